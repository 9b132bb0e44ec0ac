package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
)

// A sample is one complete run of a program.
type sample struct {
	cost
	answer
}

// A program solves one case in one way. It gets the size of the case as Lasso reports it (zero
// in Lasso's own first run), for peers whose tables are sized in advance. Compiling and finding a
// table size are no part of the sample.
type program struct {
	name string
	run  func(ctx context.Context, size int64) (sample, error)
}

// A benchCase is one row of the table. If a peer has several programs, the fastest counts.
type benchCase struct {
	name  string
	lasso program
	peers map[string][]program
}

// measure runs a command and parses its output.
func measure(ctx context.Context, dir string, parse func(output) (answer, error), command ...string) (sample, error) {
	out, err := execute(ctx, dir, command...)
	if err != nil {
		return sample{}, err
	}
	found, err := parse(out)
	return sample{out.cost, found}, err
}

// compareAll prints the table, each row as it completes. A failed case does not stop the others.
func compareAll(ctx context.Context, s *settings, cases []benchCase, stdout, stderr io.Writer) error {
	t := newTable(stdout, s.beside)
	failed := 0
	for _, c := range cases {
		r, err := c.compare(ctx, s)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err != nil:
			failed++
			t.addFailure(c.name)
			fmt.Fprintf(stderr, "%s: %v\n", c.name, err)
		default:
			t.add(r)
		}
	}
	if failed > 0 {
		return fmt.Errorf("%d of %d cases failed, so there is no summary", failed, len(cases))
	}
	t.summarise()
	fmt.Fprintf(stdout, "\n%s; workers: %d; runs per median: %d.\n", cmp.Or(s.timed, "Whole processes"), s.workers, s.repeat)
	return nil
}

func (c benchCase) compare(ctx context.Context, s *settings) (row, error) {
	programs := []program{c.lasso}
	for _, peer := range s.beside {
		programs = append(programs, c.peers[peer]...)
	}
	costs, size, err := interleave(ctx, programs, s.repeat)
	if err != nil {
		return row{}, err
	}
	r := row{name: c.name, size: size, lasso: medianCost(costs[c.lasso.name])}
	for _, peer := range s.beside {
		r.peers = append(r.peers, fastest(c.peers[peer], costs))
	}
	return r, nil
}

// interleave lets the programs take turns, and compares every answer with the first.
func interleave(ctx context.Context, programs []program, repeat int) (costs map[string][]cost, size int64, err error) {
	costs = map[string][]cost{}
	var first answer
	for round := range repeat {
		for i, p := range programs {
			got, err := p.run(ctx, first.size)
			if err != nil {
				return nil, 0, fmt.Errorf("%s: %w", p.name, err)
			}
			if round == 0 && i == 0 {
				first = got.answer
			}
			if err := got.confirm(first); err != nil {
				return nil, 0, fmt.Errorf("%s disagrees with %s: %w", p.name, programs[0].name, err)
			}
			costs[p.name] = append(costs[p.name], got.cost)
		}
	}
	return costs, first.size, nil
}

func fastest(programs []program, costs map[string][]cost) peerCost {
	var best peerCost
	for i, p := range programs {
		if c := medianCost(costs[p.name]); i == 0 || c.seconds < best.seconds {
			best.cost = c
			if len(programs) > 1 {
				best.program = p.name
			}
		}
	}
	return best
}

func medianCost(costs []cost) cost {
	var seconds, megabytes []float64
	for _, c := range costs {
		seconds, megabytes = append(seconds, c.seconds), append(megabytes, c.megabytes)
	}
	return cost{median(seconds), median(megabytes)}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return (values[(len(values)-1)/2] + values[len(values)/2]) / 2
}
