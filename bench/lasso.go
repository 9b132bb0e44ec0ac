package main

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strconv"
)

func buildLasso(ctx context.Context, folder string) (string, error) {
	build := []string{"go", "build", "-o", folder + string(filepath.Separator), "github.com/lasso-mc/lasso/cmd/lasso"}
	return filepath.Join(folder, "lasso"), executeAll(ctx, "", build)
}

// lassoProgram runs the binary under test with the given arguments.
func (s *settings) lassoProgram(name string, workers int, parse func(output) (answer, error), args ...string) program {
	return program{name, func(ctx context.Context, _ int64) (sample, error) {
		return measure(ctx, "", parse, s.lassoCommand(workers, args...)...)
	}}
}

func (s *settings) lassoCommand(workers int, args ...string) []string {
	return slices.Concat([]string{s.lasso}, args, []string{"--json", "-j", strconv.Itoa(workers)})
}

// parseLassoSCC reads what `lasso scc --json` says of a model.
func parseLassoSCC(out output) (answer, error) {
	var r struct {
		Complete                                      bool
		States, Transitions, Deadlocks, SCCs, Largest int64
	}
	if err := json.Unmarshal([]byte(out.stdout), &r); err != nil || out.status != 0 || !r.Complete {
		return answer{}, out.failure("no complete decomposition")
	}
	return answer{size: r.States, counts: map[string]int64{
		"states": r.States, "transitions": r.Transitions, "deadlocks": r.Deadlocks, "sccs": r.SCCs, "largest": r.Largest,
	}}, nil
}

// parseLassoCheck reads what `lasso check --json` says of one property. States are counted only
// if it holds, since a search stops wherever it meets a violation.
func parseLassoCheck(out output) (answer, error) {
	var r struct {
		Verdict string
		Results []struct{ States int64 }
	}
	err := json.Unmarshal([]byte(out.stdout), &r)
	status, decided := map[string]int{holds: 0, violated: 1}[r.Verdict]
	if err != nil || !decided || status != out.status || len(r.Results) != 1 {
		return answer{}, out.failure("no verdict on exactly one property")
	}
	a := answer{verdict: r.Verdict, size: r.Results[0].States}
	if a.verdict == holds {
		a.counts = map[string]int64{"states": a.size}
	}
	return a, nil
}

// parseLassoAssertions reads what `lasso check --json` says of properties that share one search.
// They must hold, or there is no count of states to compare.
func parseLassoAssertions(out output) (answer, error) {
	var r struct {
		Verdict string
		Results []struct{ States int64 }
	}
	if err := json.Unmarshal([]byte(out.stdout), &r); err != nil || out.status != 0 || r.Verdict != holds || len(r.Results) == 0 {
		return answer{}, out.failure("no complete search")
	}
	states := r.Results[0].States
	return answer{holds, map[string]int64{"states": states}, states}, nil
}
