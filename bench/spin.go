package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"path/filepath"
	"slices"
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
		return fitStack(ctx, folder, states, "./pan", "-n", fmt.Sprint("-w", tableFor(states).log2))
	})
}

// spinAssertions checks the assertions of a Promela model on the very states that Lasso stores.
func (s *settings) spinAssertions(model string) program {
	return s.verifierProgram("Spin", model, parseSpin, func(ctx context.Context, folder, source string, states int64) ([]string, error) {
		command, err := buildFitting(ctx, folder, source, states, unreducedBuild)
		return append(command, hashTableFor(states)), err
	})
}

// spinDefaults checks the assertions with all that Spin reduces by default. A trial counts its states.
func (s *settings) spinDefaults(model string) program {
	return s.verifierProgram("Spin", model, parseSpin, func(ctx context.Context, folder, source string, states int64) ([]string, error) {
		command, err := buildFitting(ctx, folder, source, states, defaultBuild)
		if err != nil {
			return nil, err
		}
		trial, err := measure(ctx, folder, parseSpin, command...)
		return append(command, hashTableFor(trial.size)), err
	})
}

func hashTableFor(states int64) string {
	return fmt.Sprint("-w", max(minTableLog2, bits.Len64(uint64(max(states, 1)-1))))
}

// buildFitting builds a verifier with room for a state, and returns the command that checks its assertions.
func buildFitting(ctx context.Context, folder, source string, states int64, build func(source string, vectorBytes int) [][]string) ([]string, error) {
	for vectorBytes := defaultVectorBytes; ; vectorBytes *= 2 {
		if err := executeAll(ctx, folder, build(source, vectorBytes)...); err != nil {
			return nil, err
		}
		if command, err := fitStack(ctx, folder, states, "./pan", "-n", "-E"); !errors.Is(err, errVectorFull) {
			return command, err
		}
	}
}

// spinPipeline is like spinAssertions, but it keeps Spin's default sizes, and its cost includes the build.
func (s *settings) spinPipeline(model string) program {
	return program{"Spin", func(ctx context.Context, _ int64) (sample, error) {
		source, err := filepath.Abs(model)
		if err != nil {
			return sample{}, err
		}
		folder, err := s.modelFolder(model)
		if err != nil {
			return sample{}, err
		}
		var total cost
		var out output
		for _, command := range append(unreducedBuild(source, defaultVectorBytes), []string{"./pan", "-n", "-E"}) {
			if out, err = execute(ctx, folder, command...); err != nil {
				return sample{}, err
			}
			if out.status != 0 {
				return sample{}, out.failure(command[0] + " failed")
			}
			total = cost{total.seconds + out.seconds, max(total.megabytes, out.megabytes)}
		}
		found, err := parseSpin(out)
		return sample{total, found}, err
	}}
}

// defaultVectorBytes is Spin's own limit on the size of a state.
const defaultVectorBytes = 1024

var errVectorFull = errors.New("a state is larger than VECTORSZ")

// unreducedBuild returns the commands that build a verifier which merges no statements, drops no
// variables and reduces no orders.
func unreducedBuild(source string, vectorBytes int) [][]string {
	return [][]string{{"spin", "-a", "-o1", "-o2", "-o3", source}, append(compileVerifier(vectorBytes), "-DNOREDUCE")}
}

func defaultBuild(source string, vectorBytes int) [][]string {
	return [][]string{{"spin", "-a", source}, compileVerifier(vectorBytes)}
}

func compileVerifier(vectorBytes int) []string {
	return []string{"cc", "-O2", "-w", "-DSAFETY", "-DNOCLAIM", "-DMEMLIM=1000000", fmt.Sprint("-DVECTORSZ=", vectorBytes), "-o", "pan", "pan.c"}
}

// fitStack adds to a verifier's command the depth that its search needs. Spin clears its whole
// stack at the start, so trials find how much of it that is.
func fitStack(ctx context.Context, folder string, states int64, pan ...string) ([]string, error) {
	const margin = 10
	withDepth := func(depth int64) []string { return append(slices.Clip(pan), fmt.Sprint("-m", depth+margin)) }
	// The steps inside an atomic add to the depth, but not to the states.
	for depth := states; depth < math.MaxInt32-margin; depth *= 2 {
		trial, err := execute(ctx, folder, append(withDepth(depth), "-b")...)
		switch {
		case err != nil:
			return nil, err
		case strings.Contains(trial.stdout, "VECTORSZ"):
			return nil, errVectorFull
		case !strings.Contains(trial.stdout, "max search depth too small"):
			counts, err := findCounts(trial, map[string]string{"depth": `depth reached (\d+)`})
			return withDepth(counts["depth"]), err
		}
	}
	return nil, errors.New("the search is deeper than -m can be")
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
	counts, err := findCounts(out, map[string]string{"states": `(?m)^ *(\d+) states, stored`})
	if err != nil {
		return answer{}, err
	}
	// Every transition stores or matches a state, and none leads to the first one stored. Spin
	// rounds a count of nine digits, which then cannot be compared.
	if exact, err := findCounts(out, map[string]string{"matched": `(?m)^ *(\d+) states, matched`}); err == nil {
		counts["transitions"] = counts["states"] - 1 + exact["matched"]
	}
	return answer{holds, counts, counts["states"]}, nil
}
