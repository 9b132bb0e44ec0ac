package verify_test

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

func possible(text string) verify.Property { return verify.Property{Kind: verify.Possible, Text: text} }
func reachable(text string) verify.Property {
	return verify.Property{Kind: verify.Reachable, Text: text}
}

// leaky loses its token in the second step if LEAK is set. N bits make it large, and never let it deadlock.
const leaky = `
const byte N = 1, LEAK = 1;
byte tokens = 1;
process User {
	state idle, busy;
	init idle;
	trans idle -> busy { guard tokens > 0; effect tokens = 0; },
	      busy -> idle { effect tokens = 1; },
	      busy -> idle { guard LEAK; };
}
process Bit[N] { state off, on; init off; trans off -> on {}, on -> off {}; }
system async;`

func leakyWith(t *testing.T, bits, leak int) *model.Model {
	return must(model.Parse("leaky.dve", leaky, map[string]int{"N": bits, "LEAK": leak}))(t)
}

func TestTrapIsDescribed(t *testing.T) {
	trace := check(t, leakyWith(t, 1, 1), verify.Options{}, possible("tokens == 1")).Results[0].Trace
	trap := *trace.Trap
	if len(trap.Stuck) != 1 || trap.Stuck[0].Process != "User" || trap.Stuck[0].Waits[0].Reason != "guard tokens > 0 is false" {
		t.Errorf("stuck: %+v", trap.Stuck)
	}
	trap.Stuck = nil
	want := verify.Trap{States: 2, Moving: []verify.Value{{Name: "Bit[0]", Value: "off, on"}}, Values: []verify.Value{{Name: "tokens", Value: "0"}}}
	if len(trace.Prefix) != 2 || !reflect.DeepEqual(trap, want) {
		t.Errorf("got %s with %+v", trace, trap)
	}
	_, err := verify.Replay(leakyWith(t, 1, 0), trace)
	if refuted, ok := errors.AsType[*verify.ReplayError](err); !ok || refuted.Step != 2 {
		t.Errorf("without the leak: %v", err)
	}
	trace.Prefix = trace.Prefix[:1]
	if _, err := verify.Replay(leakyWith(t, 1, 1), trace); err == nil || !strings.Contains(err.Error(), "no trap") {
		t.Errorf("before the point of no return: %v", err)
	}
}

// The trap alone has more states than the searches that improve the trace.
func TestWayToALargeTrapIsShort(t *testing.T) {
	for _, reduce := range []verify.Reduce{verify.ReduceNever, verify.ReduceAuto} {
		m := leakyWith(t, 17, 1)
		trace := check(t, m, verify.Options{Reduce: reduce}, possible("tokens == 1")).Results[0].Trace
		if len(trace.Prefix) > 4 || trace.Trap.States != 1<<17 {
			t.Errorf("got %s with a trap of %d states", trace, trace.Trap.States)
		}
		must(verify.Replay(m, trace))(t)
	}
}

func TestLimitGivesNoVerdictOnPossibleOrReachable(t *testing.T) {
	for _, reduce := range []verify.Reduce{verify.ReduceNever, verify.ReduceAuto, verify.ReduceAlways} {
		for _, most := range []int64{1, 100, 2047} {
			opts := verify.Options{Options: explore.Options{MaxStates: most}, Reduce: reduce}
			never := reachable("tokens == 2 && (forall i in 0..N-1: Bit[i].on)")
			for _, r := range check(t, leakyWith(t, 10, 0), opts, possible("tokens == 1"), never).Results {
				if r.Verdict != verify.Incomplete && r.States > most {
					t.Errorf("%s is %s after %d of %d states", r.Property, r.Verdict, r.States, most)
				} else if r.Verdict != verify.Incomplete && !r.Reduced {
					t.Errorf("%s is %s within %d states", r.Property, r.Verdict, most)
				}
			}
		}
	}
}

func TestRunTimeErrorIsNoTrap(t *testing.T) {
	m := parse(t, "byte a[2], i; process P { state s; init s; trans s -> s { effect a[i] = 1, i = i + 1; }; } system async;")
	for _, p := range []verify.Property{possible("true"), possible("a[i] == 0"), reachable("i == 5"), reachable("a[i] == 7")} {
		if r := check(t, m, verify.Options{}, p).Results[0]; r.Verdict != verify.Violated || r.Trace.Error == "" || len(r.Trace.Prefix) != 2 || r.Trace.Trap != nil {
			t.Errorf("%s: got %+v", p, r)
		}
	}
	if r := check(t, m, verify.Options{}, reachable("i == 2")).Results[0]; r.Verdict != verify.Holds {
		t.Errorf("the state with the error is reachable: got %+v", r)
	}
}

func TestPossibleAndReachableInPromela(t *testing.T) {
	m := must(model.Parse("test.pml", "byte x; active proctype P() { do :: x < 2 -> x++ :: x == 1 -> x-- :: x == 2 od }", nil))(t)
	r := check(t, m, verify.Options{}, possible("x == 2"), possible("x == 0"), reachable("x == 2"), reachable("x == 3")).Results
	for i, want := range []verify.Verdict{verify.Holds, verify.Violated, verify.Holds, verify.Violated} {
		if r[i].Verdict != want {
			t.Errorf("%s is %s", r[i].Property, r[i].Verdict)
		}
	}
	if len(r[1].Trace.Prefix) != 3 || len(r[2].Trace.Prefix) != 4 { // The guard x < 2 already commits to the second increment.
		t.Errorf("got %s\nand %s", r[1].Trace, r[2].Trace)
	}
}

// A sorted send and a random receive work in temporaries, which are in no state.
func TestTrapOfAModelWithTemporaries(t *testing.T) {
	m := parsePromela(t, "byte x; chan q = [2] of {byte}; active proctype P() { q!!2; q!!1; q??2; x = 1 }")
	if r := check(t, m, verify.Options{}, possible("x == 5")).Results[0]; r.Verdict != verify.Violated || r.Trace.Trap == nil {
		t.Errorf("got %+v", r)
	}
}

func TestTrapHasWhatHoldsAllThroughIt(t *testing.T) {
	m := parse(t, `
		byte x; channel c; channel {byte} full[1];
		process P { state s; init s; trans s -> s { effect x = 1 - x; }, s -> s { sync full!7; }; }
		process Q { state s, t; init s; trans s -> t { guard x == 1; sync c!; }; }
		system async;`)
	trap := check(t, m, verify.Options{}, possible("len(full) == 0 && x == 0")).Results[0].Trace.Trap
	if reason := trap.Stuck[0].Waits[0].Reason; !strings.Contains(reason, "guard x == 1 is false") || !strings.Contains(reason, "ready to receive on c") {
		t.Error(reason)
	}
	if !reflect.DeepEqual(trap.Values, []verify.Value{{Name: "full", Value: "[7]"}}) {
		t.Error(trap.Values)
	}
	m = must(model.Parse("test.pml", "byte x, y; active proctype P() { x = 1; do :: y = 1 - y od }", nil))(t)
	for _, reduce := range []verify.Reduce{verify.ReduceNever, verify.ReduceAlways} {
		trap = check(t, m, verify.Options{Reduce: reduce}, possible("x == 0")).Results[0].Trace.Trap
		if !reflect.DeepEqual(trap.Values, []verify.Value{{Name: "x", Value: "1"}}) || trap.Reduced != (trap.States == 1) {
			t.Errorf("got %+v", *trap)
		}
	}
}
