package verify_test

import (
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify"
)

// The walker has a long way to go, and the noise makes the levels wide. The guard keeps a
// reduction from dropping the noise.
const noisyWalk = `byte n, a, b, c, d;
	process Walker { state s; init s; trans s -> s { guard n < 200 && a + b + c + d != 1000; effect n = n + 1; }; }
	process Noise { state s; init s; trans
		s -> s { effect a = a + 1; }, s -> s { effect b = b + 1; }, s -> s { effect c = c + 1; }, s -> s { effect d = d + 1; }; }
	system async;`

func TestDiveFindsWhatBreadthFirstCannot(t *testing.T) {
	m, opts := parse(t, noisyWalk), verify.Options{Options: explore.Options{Workers: 1, MaxStates: 600_000}}
	if got := check(t, m, opts, invariant("n < 200")).Results[0]; got.Verdict != verify.Incomplete {
		t.Errorf("without dives, got %+v", got)
	}
	opts.Reduce = verify.ReduceAuto
	results := check(t, m, opts, invariant("n < 200"), invariant("n < 3"), invariant("n <= 200")).Results
	if deep := results[0]; !deep.Dived || deep.Verdict != verify.Violated || len(deep.Trace.Prefix) > 300 {
		t.Errorf("got %+v, want a dive's trace of 200 to 300 steps", deep)
	}
	if near := results[1]; near.Dived || len(near.Trace.Prefix) != 3 {
		t.Errorf("got %+v, want a shortest trace", near)
	}
	if open := results[2]; open.Dived || open.Verdict != verify.Incomplete {
		t.Errorf("got %+v, want no verdict", open)
	}
}
