package verify_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/internal/oracle/promelatest"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// maxCompared leaves out the few random models that are large.
const maxCompared = 30_000

// A reductionTally counts what the comparisons covered.
type reductionTally struct{ Checks, Smaller, Paths, Lassos, Errors int }

// compare checks a property with and without reduction. Check itself replays each trace.
func (n *reductionTally) compare(t *testing.T, m *model.Model, opts verify.Options, properties ...verify.Property) {
	t.Helper()
	opts.Workers, opts.MaxStates = 1, maxCompared
	whole := check(t, m, opts, properties...)
	if slices.ContainsFunc(whole.Results, func(r verify.Result) bool { return r.Limit != nil }) {
		return
	}
	opts.Reduce, opts.MaxStates = verify.ReduceAlways, 0
	reduced := check(t, m, opts, properties...)
	for i, got := range reduced.Results {
		want := whole.Results[i]
		if got.Verdict != want.Verdict || got.Verdict == verify.Holds && got.AutomatonStates == 0 && got.States > want.States {
			t.Fatalf("%s: got %+v, want %+v on\n%s", got.Property, got, want, m.Source())
		}
		switch n.Checks++; {
		case !got.Reduced:
		case got.Trace == nil && got.States < want.States:
			n.Smaller++
		case got.Trace == nil:
		case got.Trace.Error != "":
			n.Errors++
		case len(got.Trace.Cycle) > 0:
			n.Lassos++
		default:
			n.Paths++
		}
	}
}

func TestReductionKeepsVerdictsOfDVE(t *testing.T) {
	var n reductionTally
	for seed := range uint64(rounds(150, 8000)) {
		generated, random := modeltest.Random(seed, modeltest.Options{Faults: seed%3 == 0}), rand.New(rand.NewPCG(seed, 0))
		m, atoms := parse(t, generated.Source), generated.Atoms
		opts := verify.Options{Algorithm: algorithms[random.IntN(len(algorithms))], WeakFairness: random.IntN(2) == 0}
		n.compare(t, m, opts, verify.Property{Kind: verify.NoError})
		n.compare(t, m, opts, append(verify.Assertions(m), verify.Property{Kind: verify.NoDeadlock})...)
		n.compare(t, m, opts, invariant(atoms[random.IntN(len(atoms))]))
		n.compare(t, m, opts, formula(ltltest.Formula(random, 1+random.IntN(5), atoms)))
	}
	if t.Logf("%+v", n); min(n.Smaller, n.Paths, n.Lassos, n.Errors) < n.Checks/30 {
		t.Error("too few cases are reduced")
	}
}

func TestReductionKeepsVerdictsOfPromela(t *testing.T) {
	var n reductionTally
	for seed := range uint64(rounds(60, 2000)) {
		p := promelatest.Random(seed)
		m := must(model.Parse("random.pml", p.Source(), nil))(t)
		for _, name := range append([]string{"assertions", "deadlock"}, p.Properties...) {
			n.compare(t, m, verify.Options{WeakFairness: seed%2 == 0}, must(promelaProperties(m, name))(t)...)
		}
		// Each model remembers the statements that it has run, so these need new ones.
		unreached, complete := [2][]string{}, true
		for i, reduce := range []verify.Reduce{verify.ReduceNever, verify.ReduceAlways} {
			opts := verify.Options{Reduce: reduce, Options: explore.Options{Workers: 1, MaxStates: maxCompared}}
			report := check(t, must(model.Parse("random.pml", p.Source(), nil))(t), opts, verify.Property{Kind: verify.NoError})
			complete = complete && report.Verdict() == verify.Holds
			unreached[i] = slices.DeleteFunc(report.Warnings, func(w string) bool { return !strings.Contains(w, "never reaches") })
		}
		if complete && !slices.Equal(unreached[0], unreached[1]) {
			t.Fatalf("got %q, want %q on\n%s", unreached[1], unreached[0], p.Source())
		}
	}
	if t.Logf("%+v", n); min(n.Smaller, n.Paths, n.Lassos) < n.Checks/30 {
		t.Error("too few cases are reduced")
	}
}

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
