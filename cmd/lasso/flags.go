package main

// This file holds the types of flag values that several commands share.

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// parseScaled reads a positive number with an optional suffix K, M, G or T,
// each worth step times the one before.
func parseScaled(text string, step float64) (n float64, ok bool) {
	text = strings.NewReplacer("_", "", " ", "").Replace(strings.ToUpper(text))
	scale := 1.0
	for power, suffix := range []string{"K", "M", "G", "T"} {
		if number, found := strings.CutSuffix(text, suffix); found {
			text, scale = number, math.Pow(step, float64(power+1))
			break
		}
	}
	n, err := strconv.ParseFloat(text, 64)
	n *= scale
	return n, err == nil && n >= 1 && n < math.MaxInt64
}

// A sizeValue is a flag that takes a number of bytes: 4096, 512M, 1.5GiB.
type sizeValue int64

func (v *sizeValue) Type() string   { return "size" }
func (v *sizeValue) String() string { return strconv.FormatInt(int64(*v), 10) }

func (v *sizeValue) Set(text string) error {
	text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B")
	n, ok := parseScaled(text, 1024)
	if !ok {
		return errors.New("want a size such as 512M or 8G")
	}
	*v = sizeValue(n)
	return nil
}

// A countValue is a flag that takes a positive count: 5000, 10M, 1e6.
type countValue struct {
	n   *int64
	max int64 // 0 for no bound
}

func (v *countValue) Type() string   { return "count" }
func (v *countValue) String() string { return strconv.FormatInt(*v.n, 10) }

func (v *countValue) Set(text string) error {
	n, ok := parseScaled(text, 1000)
	if !ok || math.Abs(n-math.Round(n)) > 1e-3 {
		return errors.New("want a whole number of at least 1")
	}
	if v.max > 0 && n > float64(v.max) {
		return fmt.Errorf("want at most %d", v.max)
	}
	*v.n = int64(math.Round(n))
	return nil
}

// A durationValue is a flag that takes a positive time: 90s, 1h30m, or plain seconds.
type durationValue time.Duration

func (v *durationValue) Type() string { return "duration" }

func (v *durationValue) String() string {
	if *v == 0 {
		return "0"
	}
	return time.Duration(*v).String()
}

func (v *durationValue) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return errors.New("want a time such as 90s, 5m or 1h30m")
	}
	*v = durationValue(d)
	return nil
}

// completeWith offers fixed values when the shell completes the named flag.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	offer := cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)
	_ = cmd.RegisterFlagCompletionFunc(flag, offer) // It fails only for a flag that does not exist.
}
