package verify_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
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

// A pipeline's stages are independent but for their buffers, which never stop.
const pipeline = `channel {byte} c[N + 1][2];
	process Source { byte n; state s; init s; trans s -> s { sync c[0]!n; effect n = 1 - n; }; }
	process Stage[N] { byte x; state idle, busy; init idle; trans idle -> busy { sync c[self]?x; }, busy -> idle { sync c[self + 1]!x; }; }
	process Sink { byte x, last = 1; state s, t, wrong; init s; trans
		s -> t { sync c[N]?x; }, t -> s { guard x != last; effect last = x; }, t -> wrong { guard x == last; }; }
	system async;`

func TestPartialOrderMakesAPipelineSmall(t *testing.T) {
	deadlock := verify.Property{Kind: verify.NoDeadlock}
	// With 64 stages there are more processes than a word has bits.
	for stages, properties := range map[int][]verify.Property{12: {deadlock, formula("G F Sink.t")}, 64: {deadlock}} {
		m := parse(t, fmt.Sprintf("const byte N = %d; %s", stages, pipeline))
		var states []int64
		for i, algorithm := range algorithms {
			opts := verify.Options{Reduce: verify.ReduceAuto, Algorithm: algorithm, Options: explore.Options{Workers: 1 + i%3, MaxStates: 20_000}}
			for j, got := range check(t, m, opts, properties...).Results {
				if i == 0 {
					states = append(states, got.States)
				}
				if got.Verdict != verify.Holds || !strings.HasSuffix(got.Reduction, "partial order") || got.States != states[j] {
					t.Errorf("%d stages, %T: got %+v, want it to hold by partial order after %d states", stages, algorithm, got, states[j])
				}
			}
		}
	}
}

func TestViolationIsSettledAfterTheModelsOwnSteps(t *testing.T) {
	m := must(model.Parse("m.pml", "byte x; active proctype P() { byte i; i = 1; i++; i++; x = i; i++; x = i; do :: skip od }", nil))(t)
	got := check(t, m, verify.Options{Reduce: verify.ReduceAlways}, formula("[] (x != 3)")).Results[0]
	if after := got.Trace.SettledAfter; !strings.Contains(got.Reduction, "merged") || after == nil || *after != 4 {
		t.Errorf("got %+v, want it settled after 4 steps", got)
	}
}

func TestPartialOrderIsLeftOutWhereItIsNotKnownToBeSound(t *testing.T) {
	m := parse(t, "const byte N = 1; "+pipeline)
	for hindrance, got := range map[string]verify.Result{
		"X":        check(t, m, verify.Options{Reduce: verify.ReduceAlways}, formula("G X !Sink.wrong")).Results[0],
		"fairness": check(t, m, verify.Options{Reduce: verify.ReduceAlways, WeakFairness: true}, formula("G !Sink.wrong")).Results[0],
	} {
		if want := "dead variables; no partial order with " + hindrance; got.Reduction != want {
			t.Errorf("got %q, want %q", got.Reduction, want)
		}
	}
}

func TestAutoGoesOnWhereNoReductionPays(t *testing.T) {
	m := parse(t, `byte a, b, c; process P { state s; init s; trans
		s -> s { guard a < 49; effect a = a + 1; }, s -> s { guard b < 49; effect b = b + 1; }, s -> s { guard c < 49; effect c = c + 1; }; }
		system async;`)
	for _, got := range check(t, m, verify.Options{Reduce: verify.ReduceAuto}, invariant("a < 50"), formula("G F a < 50")).Results {
		if got.Verdict != verify.Holds || got.States != 50*50*50 || got.Reduction != "none would pay" {
			t.Errorf("got %+v, want all states and no reduction", got)
		}
	}
	opts := verify.Options{Reduce: verify.ReduceAuto, Options: explore.Options{MaxStates: 110_000}}
	if got := check(t, m, opts, invariant("a < 50")).Results[0]; got.Verdict != verify.Incomplete || got.States < 110_000 || len(got.Sample.Largest) != 3 {
		t.Errorf("got %+v, want it to stop at the limit, and name three variables", got)
	}
}

func TestReducedTraceLosesTheStepsThatDoNotMatter(t *testing.T) {
	m := parse(t, `byte g;
		process Idle { byte n; state s; init s; trans s -> s { guard n < 100; effect n = n + 1; }; }
		process P { state s; init s; trans s -> s { guard g < 3; effect g = g + 1; }; }
		system async;`)
	if got := check(t, m, verify.Options{Reduce: verify.ReduceAlways}, invariant("g < 3")).Results[0]; got.States < 100 || len(got.Trace.Prefix) != 3 {
		t.Errorf("got %+v, want 3 steps from a search that took Idle's first", got)
	}
}

// A step of another process is always there to take, and must not be taken for ever.
func TestNoProcessIsPutOffForEver(t *testing.T) {
	for name, last := range map[string]string{
		"a run-time error":                "init a; trans a -> b { effect g = 1 / g; }",
		"a deadlock in a committed state": "init a; commit b; trans a -> b {}",
	} {
		m := parse(t, `byte g; process Spin { byte x; state s; init s; trans s -> s { effect x = 1 - x; }; }
			process P { state a, b; `+last+`; } system async;`)
		if got := check(t, m, verify.Options{Reduce: verify.ReduceAlways}, verify.Property{Kind: verify.NoDeadlock}).Results[0]; got.Verdict != verify.Violated {
			t.Errorf("%s: got %+v", name, got)
		}
	}
}

// S's atomic sequence is broken only if R is not ready for the rendezvous yet.
func TestLocalStepBeforeARendezvousIsNotMerged(t *testing.T) {
	for _, step := range []string{"skip", "k = 1"} {
		m := must(model.Parse("m.pml", `chan c = [0] of { bit }; chan start = [0] of { bit }; byte x;
			active proctype S() { start!1; atomic { x = 1; c!1 } }
			active proctype R() { bit k = 1; start?_; `+step+`; atomic { c?eval(k); x = 0 } }`, nil))(t)
		for _, got := range check(t, m, verify.Options{Reduce: verify.ReduceAlways}, invariant("x == 0"), formula("[] (x == 0)")).Results {
			if got.Verdict != verify.Violated {
				t.Errorf("after %s: got %+v", step, got)
			}
		}
	}
}

// In each model, P could seem independent of Q if a use of the buffer, or the place of a fault in
// a guard, were overlooked.
func TestSubtleDependencesAreKept(t *testing.T) {
	for name, source := range map[string]string{
		"a send reads the length": `active proctype P() { c!1; c!len(c) } active proctype Q() { byte v; c?_; c?v; assert(v != 0) }`,
		"an atomic receive reads the length": `active proctype P() { c!1; c!1 }
			active proctype Q() { atomic { c?_; g = len(c) }; assert(g == 0) }`,
		"an empty buffer has no oldest message": `active proctype P() { if :: c?1 -> assert(false) :: skip fi } active proctype Q() { c!1 }`,
		"a guard fails before its false part": `active proctype P() { byte k; if :: a[g] == 0 && k == 1 :: k = 1 - k; h = k fi; a[0] = k }
			active proctype Q() { g = 2; g = 0 }`,
	} {
		m := must(model.Parse("m.pml", "chan c = [2] of { byte }; byte g, h, a[2];\n"+source, nil))(t)
		for _, reduce := range []verify.Reduce{verify.ReduceNever, verify.ReduceAlways} {
			if got := check(t, m, verify.Options{Reduce: reduce}, verify.Assertions(m)...).Results[0]; got.Verdict != verify.Violated {
				t.Errorf("%s: got %+v", name, got)
			}
		}
	}
}
