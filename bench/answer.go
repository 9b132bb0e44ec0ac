package main

import (
	"fmt"
	"regexp"
	"strconv"
)

// An answer is what one run found out.
type answer struct {
	verdict string           // holds or violated; empty if the job checks no property
	counts  map[string]int64 // named as in Lasso's JSON; programs must agree on those they share
	size    int64            // states or edges; not compared, since tools build different automata for a formula
}

const (
	holds    = "holds"
	violated = "violated"
)

// confirm fails unless a and b have something in common and agree on all of it.
func (a answer) confirm(b answer) error {
	if a.verdict != b.verdict {
		return fmt.Errorf("verdict %q against %q", a.verdict, b.verdict)
	}
	compared := a.verdict != ""
	for name, x := range a.counts {
		if y, shared := b.counts[name]; shared {
			if x != y {
				return fmt.Errorf("%s %d against %d", name, x, y)
			}
			compared = true
		}
	}
	if !compared {
		return fmt.Errorf("no count in common between %v and %v", a.counts, b.counts)
	}
	return nil
}

// verdictOnly returns a parser that leaves out the counts, for a search that is reduced.
func verdictOnly(parse func(output) (answer, error)) func(output) (answer, error) {
	return func(out output) (answer, error) {
		a, err := parse(out)
		a.counts = nil
		return a, err
	}
}

// findCounts reads, for each name, the number that its pattern captures at its last match.
func findCounts(out output, patterns map[string]string) (map[string]int64, error) {
	counts := map[string]int64{}
	for name, pattern := range patterns {
		matches := regexp.MustCompile(pattern).FindAllStringSubmatch(out.stdout+out.stderr, -1)
		if matches == nil {
			return nil, out.failure("printed no count of " + name)
		}
		n, err := strconv.ParseInt(matches[len(matches)-1][1], 10, 64)
		if err != nil {
			return nil, fmt.Errorf("count of %s: %w", name, err)
		}
		counts[name] = n
	}
	return counts, nil
}
