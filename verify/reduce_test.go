package verify_test

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify"
)

// Only the counters make this large.
const counted = `byte a, b, c, n;
	process Noise { state s; init s; trans s -> s { effect a = a + 1; }, s -> s { effect b = b + 1; }, s -> s { effect c = c + 1; }; }
	process Walker { state s; init s; trans s -> s { guard n < 200; effect n = n + 1, a = n; }; }
	system async;`

func TestAutoReducesOnlyPastASmallSpace(t *testing.T) {
	m, opts := parse(t, counted), verify.Options{Reduce: verify.ReduceAuto, Options: explore.Options{MaxStates: 5000}}
	if got := check(t, m, opts, invariant("n < 3")).Results[0]; got.Reduced || len(got.Trace.Prefix) != 3 {
		t.Errorf("got %+v, want an unreduced search", got)
	}
	results := check(t, m, opts, invariant("n < 3"), invariant("n < 200"), invariant("n <= 200"), formula("G (n == 200 -> G n == 200)")).Results
	if near := results[0]; len(near.Trace.Prefix) != 3 {
		t.Errorf("got %+v, want the trace of the first search", near)
	}
	if deep := results[1].Trace; len(deep.Prefix) != 200 || !slices.Contains(deep.Prefix[199].Changes, verify.Value{Name: "a", Value: "200"}) {
		t.Errorf("got %v, want 200 steps with the true values of a", deep)
	}
	for _, got := range results[2:] {
		if !got.Reduced || got.Verdict != verify.Holds || got.States > 2*201 {
			t.Errorf("got %+v, want it to hold after reduction", got)
		}
	}
}

func TestLassoClosesInTheUnreducedModel(t *testing.T) {
	for period, modulus := range map[int]string{2: "2", 100: "100"} {
		m := parse(t, "byte n; process P { state s, t; init s; trans s -> s { effect n = (n + 1) % "+modulus+"; }; } system async;")
		got := check(t, m, verify.Options{Reduce: verify.ReduceAlways}, formula("F P.t")).Results[0]
		if len(got.Trace.Prefix) > 1 || len(got.Trace.Cycle) != period {
			t.Errorf("got %v, want a cycle of %d steps", got.Trace, period)
		}
	}
}
