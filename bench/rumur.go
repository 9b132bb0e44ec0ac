package main

import (
	"context"
	"fmt"
	"runtime"
	"strings"
)

// rumurProgram searches a Murphi model for deadlocks, without symmetry reduction. Packing states
// (on or off) trades time for memory.
func (s *settings) rumurProgram(model, packing string) program {
	return s.verifierProgram("packing "+packing, model, parseRumur, func(ctx context.Context, folder, source string, states int64) ([]string, error) {
		verifier := "./verifier-" + packing
		build := func(capacity int64) error {
			compile := []string{"cc", "-std=c11", "-O3", "-march=native", "-fwhole-program", "-o", verifier, verifier + ".c", "-lpthread"}
			if runtime.GOARCH == "amd64" {
				compile = append(compile, "-mcx16")
			}
			return executeAll(ctx, folder, []string{
				"rumur", "--deadlock-detection=stuck", "--symmetry-reduction=off", "--pack-state=" + packing,
				fmt.Sprint("--threads=", s.workers), fmt.Sprint("--set-capacity=", capacity), "--output", verifier + ".c", source,
			}, compile)
		}
		// The capacity is in bytes, so a trial finds how many slots a given one buys.
		const trialCapacity = 8 << 20
		if err := build(trialCapacity); err != nil {
			return nil, err
		}
		trial, err := execute(ctx, folder, verifier)
		if err != nil {
			return nil, err
		}
		counts, err := findCounts(trial, map[string]string{"slots": `hash table is (\d+) slots`})
		if err != nil {
			return nil, err
		}
		return []string{verifier}, build((trialCapacity << tableFor(states).log2) / counts["slots"])
	})
}

func parseRumur(out output) (answer, error) {
	switch {
	case out.status == 1 && strings.Contains(out.stdout, "\tdeadlock"):
		return answer{verdict: violated}, nil
	case out.status != 0 || !strings.Contains(out.stdout, "No error found"):
		return answer{}, out.failure("no complete search")
	}
	counts, err := findCounts(out, map[string]string{
		"states":      `(\d+) states, \d+ rules fired`,
		"transitions": `\d+ states, (\d+) rules fired`,
	})
	if err != nil {
		return answer{}, err
	}
	return answer{holds, counts, counts["states"]}, nil
}
