package verify_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify"
)

func contenders(t *testing.T, n int, clause string) *system {
	return unfold(t, parse(t, fmt.Sprintf(`
		byte held;
		process P[%d] {
			state waiting, inside;
			init waiting;
			%s
			trans enter: waiting -> inside { guard held == 0; effect held = 1; }, inside -> waiting { effect held = 0; };
		}
		system async;`, n, clause)), n+1)
}

func TestStrongFairnessHasNoLimit(t *testing.T) {
	for _, n := range []int{2, 63, 64, 65, 300} {
		served, stays := formula(fmt.Sprintf("G F P[%d].inside", n-1)), formula("F G P[0].waiting")
		for clause, opts := range map[string]verify.Options{"": {StrongFairness: true}, "fair strong;": {}, "fair strong enter;": {WeakFairness: true}} {
			r := check(t, contenders(t, n, clause).Model, opts, served, stays).Results
			if r[0].Verdict != verify.Holds || r[0].States > int64(4*(n+1)) || r[1].Verdict != verify.Violated || len(r[1].Trace.Cycle) != 2*n {
				t.Errorf("%d processes with %q: got %+v", n, clause, r)
			}
		}
	}
}

func TestStarvationIsExplained(t *testing.T) {
	m := contenders(t, 2, "").Model
	trace := check(t, m, verify.Options{WeakFairness: true}, formula("G F P[1].inside")).Results[0].Trace
	if u := trace.Unfair; len(u) != 1 || u[0].Process != "P[1]" || u[0].Fairness != "strong" || u[0].DisabledBy != 1 || u[0].Wait.Reason != "guard held == 0 is false" {
		t.Errorf("got %+v", u)
	}
	if _, err := verify.Replay(contenders(t, 2, "fair strong enter;").Model, trace); err == nil || !strings.Contains(err.Error(), "not strongly fair to enter of P[1]") {
		t.Errorf("under the model's own fairness: %v", err)
	}
	m = parse(t, "byte x; process P { state s; init s; trans set: s -> s { effect x = 1; }, s -> s {}; } system async;")
	trace = check(t, m, verify.Options{StrongFairness: true}, formula("F x == 1")).Results[0].Trace
	if u := trace.Unfair; len(u) != 1 || u[0] != (verify.Starvation{Process: "P", Transition: "set", Fairness: "weak"}) || len(trace.Starved) > 0 {
		t.Errorf("got %+v", u)
	}
}

func TestOptionalStepIsNeverForced(t *testing.T) {
	m := parse(t, "process P { state up, down; init up; final down; optional crash; trans crash: up -> down {}; } system async;")
	r := check(t, m, verify.Options{StrongFairness: true},
		formula("F P.down"), verify.Property{Kind: verify.NoDeadlock}, formula("G P.up"), formula("X P.down || G P.up"), possible("P.down")).Results
	for i, steps := range []int{0, 0, 1, 2} {
		if r[i].Verdict != verify.Violated || len(r[i].Trace.Prefix) != steps || (len(r[i].Trace.Optional) == 1) != (steps == 0) {
			t.Errorf("%s: got %s", r[i].Property, r[i].Trace)
		}
	}
	if r[4].Verdict != verify.Holds {
		t.Error("an optional step is possible")
	}
}

func TestValueThatBlocksAProcessMatters(t *testing.T) {
	m := parse(t, `byte open, other;
		process P { state s; init s; trans s -> s {}; }
		process Q { state s, t; init s; trans s -> t { guard open == 1; }; }
		system async;`)
	if unused := check(t, m, verify.Options{WeakFairness: true}, formula("F Q.t")).Results[0].Trace.Unused; len(unused) != 1 || unused[0] != "other" {
		t.Errorf("got %q", unused)
	}
}

// With many threads, the edges of a fair cycle are often stored before those of the way to it.
func TestStronglyFairCycleIsFoundOnManyThreads(t *testing.T) {
	m := parse(t, `
		int s;
		process P { state a; init a; trans a -> a { effect s = s < 20000 ? s + 1 : 10000; }; }
		process Q { state a; init a; trans a -> a { guard s % 29 == 3; effect s = s / 400 * 400; }; }
		process R { state a; init a; trans a -> a { guard s % 31 == 3 && s < 19500; effect s = s + 500; }; }
		system async;`)
	for seed := range uint64(40) {
		opts := verify.Options{StrongFairness: true, Options: explore.Options{Workers: 16, Seed: seed}}
		if r := check(t, m, opts, formula("F G s % 2 == 0")).Results[0]; r.Verdict != verify.Violated {
			t.Fatalf("seed %d: got %+v", seed, r)
		}
	}
}
