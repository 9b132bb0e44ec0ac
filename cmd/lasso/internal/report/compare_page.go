package report

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/compare"
)

// seriesCount is the number of series colours in page/frame.css.
const seriesCount = 8

type comparePage struct {
	compare.Result
	Inputs []inputSection
}

type inputSection struct {
	Name, Counts string
	Runs         []runRow
	Plot         *speedupPlot // nil unless an algorithm ran with several numbers of workers
}

type runRow struct {
	compare.Row
	Time, Memory, Gain bar
}

// WriteComparePage writes a comparison as a self-contained HTML page.
func WriteComparePage(w io.Writer, result compare.Result, defines Defines) error {
	page := comparePage{Result: result}
	algorithms := distinct(result.Rows, func(r compare.Row) string { return r.Algorithm })
	series := func(algorithm string) int { return slices.Index(algorithms, algorithm) }
	for _, rows := range result.ByInput() {
		page.Inputs = append(page.Inputs, newInputSection(rows, series))
	}
	title := Plural(len(page.Inputs), "input")
	if len(page.Inputs) == 1 {
		title = page.Inputs[0].Name
	}
	return writePage(w, frame{Command: "compare", Title: defines.after(title), Body: page})
}

// distinct returns the values that key takes, in the order of first appearance.
func distinct[K comparable](rows []compare.Row, key func(compare.Row) K) []K {
	var keys []K
	for _, row := range rows {
		if k := key(row); !slices.Contains(keys, k) {
			keys = append(keys, k)
		}
	}
	return keys
}

func newInputSection(rows []compare.Row, series func(string) int) inputSection {
	section := inputSection{Name: rows[0].Input}
	finished := slices.DeleteFunc(slices.Clone(rows), func(r compare.Row) bool { return !r.Finished() })
	var seconds, bytes, speedup float64
	for _, r := range finished {
		seconds, bytes, speedup = max(seconds, r.Seconds), max(bytes, float64(r.PeakBytes)), max(speedup, r.Speedup)
	}
	if len(finished) > 0 {
		r := finished[0]
		section.Counts = fmt.Sprintf("%s vertices, %s, %s, the largest of size %s",
			Count(r.Vertices), Plural(r.Edges, "edge"), Plural(r.SCCs, "SCC"), Count(r.Largest))
	}
	for _, r := range rows {
		colour := series(r.Algorithm) % seriesCount
		run := runRow{
			Row:    r,
			Time:   bar{Duration(time.Duration(r.Seconds * float64(time.Second))), percentOf(r.Seconds, seconds), colour},
			Memory: bar{Bytes(r.PeakBytes), percentOf(float64(r.PeakBytes), bytes), colour},
		}
		if r.Speedup > 0 {
			run.Gain = bar{threeDigits(r.Speedup) + "×", percentOf(r.Speedup, speedup), colour}
		}
		section.Runs = append(section.Runs, run)
	}
	section.Plot = newSpeedupPlot(slices.DeleteFunc(finished, func(r compare.Row) bool { return r.Speedup == 0 }), speedup, series)
	return section
}

// The plot's data area, in the units of its viewBox.
const (
	plotWidth  = 640.0
	plotHeight = 220.0
)

// A speedupPlot shows speed-up against workers, on a logarithmic axis of workers.
type speedupPlot struct {
	Workers, Gains []tick
	Baseline       float64 // the height of speed-up 1
	Curves         []curve
}

type tick struct {
	At    float64
	Label string
}

type curve struct {
	Name   string
	Series int
	Dashed bool // its colour is in use already
	Line   string
	Points []point
}

type point struct {
	X, Y float64
	Note string
}

func newSpeedupPlot(rows []compare.Row, highest float64, series func(string) int) *speedupPlot {
	algorithms := distinct(rows, func(r compare.Row) string { return r.Algorithm })
	workers := distinct(rows, func(r compare.Row) int { return r.Workers })
	if len(algorithms) == len(rows) || len(workers) < 2 {
		return nil
	}
	step := roundStep(max(highest, 1) / 5)
	steps := math.Ceil(max(highest, 1) / step)
	minWorkers, maxWorkers := float64(slices.Min(workers)), float64(slices.Max(workers))
	x := func(n int) float64 {
		return math.Round(plotWidth * math.Log(float64(n)/minWorkers) / math.Log(maxWorkers/minWorkers))
	}
	y := func(gain float64) float64 { return math.Round(plotHeight * (1 - gain/(step*steps))) }

	plot := &speedupPlot{Baseline: y(1)}
	for _, n := range workers {
		plot.Workers = append(plot.Workers, tick{x(n), Count(n)})
	}
	for i := 0.0; i <= steps; i++ {
		plot.Gains = append(plot.Gains, tick{y(i * step), fmt.Sprintf("%.4g×", i*step)})
	}
	slices.SortStableFunc(rows, func(a, b compare.Row) int { return a.Workers - b.Workers })
	for _, name := range algorithms {
		c := curve{Name: name, Series: series(name) % seriesCount, Dashed: series(name) >= seriesCount}
		var line []string
		for _, r := range rows {
			if r.Algorithm == name {
				p := point{x(r.Workers), y(r.Speedup), fmt.Sprintf("%s, %s: %s×", name, Plural(r.Workers, "worker"), threeDigits(r.Speedup))}
				c.Points, line = append(c.Points, p), append(line, fmt.Sprintf("%g,%g", p.X, p.Y))
			}
		}
		c.Line = strings.Join(line, " ")
		plot.Curves = append(plot.Curves, c)
	}
	return plot
}

// roundStep returns the smallest of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(x)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}
