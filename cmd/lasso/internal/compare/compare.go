// Package compare is the work of "lasso compare". It runs several SCC algorithms on the
// same inputs, each run in a process of its own, and confirms that they find the same
// partitions. Start reading at [Run], or at [RunUpdates] for --update.
package compare

import (
	"context"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/internal/limit"
)

// A Plan says what to compare.
type Plan struct {
	Inputs   []Input
	Baseline decompose.Algorithm // runs on every input, first; speed-ups are over its first row
	Workers  []int               // a parallel algorithm gets a row for each
	Repeats  int

	// Measure runs one algorithm once. An error ends the comparison.
	Measure func(ctx context.Context, in Input, algorithm string, workers int) (Row, error)
}

// An Input is a model or a graph, with the algorithms to run on it.
type Input struct {
	Name       string // as the user gave it
	Path       string
	Flags      []string // of "lasso scc", for every run
	Algorithms []decompose.Algorithm
}

// Choose looks up the named algorithms, where "all" stands for every one. Without
// names it returns those on the fly, and for a graph also those in memory.
func Choose(names []string, forModel bool) ([]decompose.Algorithm, error) {
	if len(names) == 0 {
		return slices.DeleteFunc(decompose.Algorithms(), func(a decompose.Algorithm) bool {
			return a.OnTheFly == nil && (forModel || a.InMemory == nil)
		}), nil
	}
	var chosen []decompose.Algorithm
	for _, name := range names {
		if name == "all" {
			chosen = append(chosen, decompose.Algorithms()...)
			continue
		}
		a, err := decompose.Lookup(strings.TrimSpace(name))
		if err != nil {
			return nil, err
		}
		chosen = append(chosen, a)
	}
	return chosen, nil
}

// Run carries out the plan. If ctx ends, it returns the rows so far with a
// [*explore.LimitError].
func Run(ctx context.Context, plan Plan) (Result, error) {
	result := Result{Baseline: plan.Baseline.Name, Repeats: plan.Repeats, Rows: []Row{}}
	var err error
	for _, in := range plan.Inputs {
		var rows []Row
		rows, err = plan.runInput(ctx, in)
		if result.Rows = append(result.Rows, rows...); err != nil {
			break
		}
	}
	result.Equal = !slices.ContainsFunc(result.Rows, func(r Row) bool { return r.Status == Differs })
	result.Complete = err == nil && !slices.ContainsFunc(result.Rows, func(r Row) bool { return !r.Finished() })
	return result, err
}

// A series is the runs that make one row.
type series struct {
	algorithm string
	workers   int
	runs      []Row
}

func (p Plan) seriesOf(in Input) []series {
	var all []series
	for _, a := range append([]decompose.Algorithm{p.Baseline}, in.Algorithms...) {
		for _, workers := range p.Workers {
			if !a.Parallel {
				workers = 1
			}
			if !slices.ContainsFunc(all, func(s series) bool { return s.algorithm == a.Name && s.workers == workers }) {
				all = append(all, series{algorithm: a.Name, workers: workers})
			}
		}
	}
	return all
}

func (p Plan) runInput(ctx context.Context, in Input) ([]Row, error) {
	all := p.seriesOf(in)
	err := p.interleave(ctx, in, all)
	var rows []Row
	var reference string // the digest of the first run that finished
	for _, s := range all {
		if len(s.runs) == 0 {
			continue
		}
		if reference == "" {
			reference = s.runs[0].Digest
		}
		row := s.summarise(reference)
		row.Input, row.Algorithm, row.Workers = in.Name, s.algorithm, s.workers
		rows = append(rows, row)
		if base := rows[0]; base.Finished() && row.Finished() && row.Seconds > 0 {
			rows[len(rows)-1].Speedup = base.Seconds / row.Seconds
		}
	}
	return rows, err
}

// interleave lets the series take turns, so that a slow spell of the machine affects
// them all. A run that does not finish is not repeated.
func (p Plan) interleave(ctx context.Context, in Input, all []series) error {
	for range p.Repeats {
		for i := range all {
			s := &all[i]
			if n := len(s.runs); n > 0 && !s.runs[n-1].Finished() {
				continue
			}
			run, err := p.Measure(ctx, in, s.algorithm, s.workers)
			if stop := limit.Context(ctx); stop != nil {
				return stop
			}
			if err != nil {
				return err
			}
			s.runs = append(s.runs, run)
		}
	}
	return nil
}

// summarise returns the first run that went wrong, or else the medians.
func (s series) summarise(reference string) Row {
	var seconds []float64
	var peaks []int64
	for _, run := range s.runs {
		if !run.Finished() {
			return run
		}
		if run.Digest != reference {
			run.Status = Differs
			return run
		}
		seconds, peaks = append(seconds, run.Seconds), append(peaks, run.PeakBytes)
	}
	row := s.runs[0]
	row.Seconds, row.PeakBytes, row.Samples = median(seconds), median(peaks), seconds
	return row
}

func median[T int64 | float64](values []T) T {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
