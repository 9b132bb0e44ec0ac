package main

import (
	"context"
	"fmt"
	"strings"
)

// spinProgram searches a Promela model for deadlocks: depth first, on one thread, without
// partial-order reduction.
func (s *settings) spinProgram(model string) program {
	return s.verifierProgram("Spin", model, parseSpin, func(ctx context.Context, folder, source string, states int64) ([]string, error) {
		err := executeAll(ctx, folder,
			[]string{"spin", "-a", source},
			[]string{"cc", "-O2", "-DNOREDUCE", "-DSAFETY", "-DNOFAIR", "-DMEMLIM=1000000", "-o", "pan", "pan.c"})
		if err != nil {
			return nil, err
		}
		pan := func(depth int64) []string {
			const margin = 10
			return []string{"./pan", "-n", fmt.Sprint("-w", tableFor(states).log2), fmt.Sprint("-m", depth+margin)}
		}
		// Spin clears its whole stack at the start, so a trial finds how much of it is needed.
		trial, err := execute(ctx, folder, pan(states)...)
		if err != nil {
			return nil, err
		}
		counts, err := findCounts(trial, map[string]string{"depth": `depth reached (\d+)`})
		return pan(counts["depth"]), err
	})
}

// parseSpin reads a verifier's report. Its exit status is zero whatever happened.
func parseSpin(out output) (answer, error) {
	switch log := out.stdout; {
	case strings.Contains(log, "invalid end state (at depth"):
		return answer{verdict: violated}, nil
	case out.status != 0, !strings.Contains(log, "errors: 0"),
		strings.Contains(log, "Search not completed"), strings.Contains(log, "max search depth too small"):
		return answer{}, out.failure("no complete search")
	}
	counts, err := findCounts(out, map[string]string{
		"states":  `(?m)^ *(\d+) states, stored`,
		"matched": `(?m)^ *(\d+) states, matched`,
	})
	if err != nil {
		return answer{}, err
	}
	// Every transition stores or matches a state, and none leads to the first one stored.
	states := counts["states"]
	return answer{holds, map[string]int64{"states": states, "transitions": states - 1 + counts["matched"]}, states}, nil
}
