package report

import (
	"fmt"
	"strconv"
	"time"

	"github.com/lasso-mc/lasso/internal/limit"
)

// An integer is any type that holds a count.
type integer interface {
	~int | ~int32 | ~int64 | ~uint32 | ~uint64
}

// Count returns n with its thousands separated: "11,845,035".
func Count[N integer](n N) string {
	digits := strconv.FormatInt(int64(n), 10)
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// Plural returns a count and a regular noun that agree: "1 state", "2 states".
func Plural[N integer](n N, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Count(n) + " " + noun
}

// Short returns x to about three digits: "950", "12.5k", "3.20M".
func Short(x float64) string {
	if x < 999.5 {
		return fmt.Sprintf("%.0f", x)
	}
	return scaled(x/1000, "k", "M", "G", "T")
}

// Bytes returns a size as the messages about limits give it: "512 B", "1.5 GiB".
func Bytes(n int64) string { return limit.Bytes(n) }

// Duration returns d to about three digits: "4.20 ms", "12.5 s", "3m05s".
func Duration(d time.Duration) string {
	if d < time.Minute {
		return scaled(float64(d)/float64(time.Microsecond), " µs", " ms", " s")
	}
	s := int64(d.Round(time.Second).Seconds())
	if s < 3600 {
		return fmt.Sprintf("%dm%02ds", s/60, s%60)
	}
	return fmt.Sprintf("%dh%02dm", s/3600, s/60%60)
}

// Percent returns part as a share of whole: "12.5%".
func Percent(part, whole int64) string {
	if part == 0 || whole == 0 {
		return "0%"
	}
	share := 100 * float64(part) / float64(whole)
	if share < 0.005 {
		return "<0.01%"
	}
	if share >= 99.95 && part < whole {
		return ">99.9%"
	}
	return threeDigits(share) + "%"
}

// scaled writes x, which is in the first unit, in the first unit that keeps it
// below 1000.
func scaled(x float64, units ...string) string {
	for len(units) > 1 && x >= 999.5 {
		x, units = x/1000, units[1:]
	}
	return threeDigits(x) + units[0]
}

func threeDigits(x float64) string {
	switch {
	case x < 9.995:
		return fmt.Sprintf("%.2f", x)
	case x < 99.95:
		return fmt.Sprintf("%.1f", x)
	default:
		return fmt.Sprintf("%.0f", x)
	}
}
