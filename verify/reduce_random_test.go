package verify_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/internal/oracle/promelatest"
	"github.com/lasso-mc/lasso/internal/oracle/sparsetest"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// maxCompared leaves out the few random models that are large.
const maxCompared = 30_000

// A reductionTally counts what the comparisons covered. Smaller are the checks that hold after
// fewer states, and the next three the reduced ones with each kind of trace.
type reductionTally struct{ Checks, Reduced, PartialOrder, Holds, Smaller, Paths, Lassos, Errors int }

// compare checks properties with and without reduction, and reports whether the model was small
// enough. Check itself replays each trace.
func (n *reductionTally) compare(t *testing.T, m *model.Model, opts verify.Options, properties ...verify.Property) bool {
	t.Helper()
	workers := opts.Workers
	opts.Workers, opts.MaxStates = 1, maxCompared
	whole := check(t, m, opts, properties...)
	if slices.ContainsFunc(whole.Results, func(r verify.Result) bool { return r.Limit != nil }) {
		return false
	}
	opts.Reduce, opts.Workers, opts.MaxStates = verify.ReduceAlways, max(workers, 1), 0
	for i, got := range check(t, m, opts, properties...).Results {
		want := whole.Results[i]
		if got.Verdict != want.Verdict || got.Verdict == verify.Holds && got.AutomatonStates == 0 && got.States > want.States {
			t.Fatalf("reduction changes the verdict of %s: got %+v, want %+v on\n%s", got.Property, got, want, m.Source())
		}
		n.add(got, want)
	}
	return true
}

func (n *reductionTally) add(got, unreduced verify.Result) {
	if n.Checks++; got.Verdict == verify.Holds {
		n.Holds++
	}
	if !got.Reduced {
		return
	}
	if n.Reduced++; strings.HasSuffix(got.Reduction, "partial order") {
		n.PartialOrder++
	}
	switch {
	case got.Trace == nil && got.States < unreduced.States:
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

// stutterFree are formulas whose verdicts depend on the order of a few changes, or on one run that goes on for ever.
var stutterFree = []string{
	"G (%s -> G %s)", "G (%s -> F %s)", "%s U %s", "%s W %s", "F %s || F %s", "G F %s -> G F %s", "F G %s || G %s", "F (%s && %s)", "G !(%s && %s)",
}

func TestReductionKeepsVerdictsOfSparseModels(t *testing.T) {
	for name, generate := range map[string]func(uint64) sparsetest.Model{"random.dve": sparsetest.DVE, "random.pml": sparsetest.Promela} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			var n reductionTally
			for seed := range uint64(rounds(250, 8000)) {
				generated := generate(seed)
				n.compareSparse(t, must(model.Parse(name, generated.Source, nil))(t), generated.Atoms, rand.New(rand.NewPCG(seed, 0)))
				if seed%4 == 1 {
					compareWarnings(t, name, generated.Source)
				}
			}
			if t.Logf("%+v", n); n.PartialOrder < n.Checks/2 || n.Smaller < n.Holds/2 || min(n.Paths, n.Lassos, n.Errors) < n.Checks/50 {
				t.Error("too few cases are reduced")
			}
		})
	}
}

func (n *reductionTally) compareSparse(t *testing.T, m *model.Model, atoms []string, random *rand.Rand) {
	t.Helper()
	opts := verify.Options{Algorithm: algorithms[random.IntN(len(algorithms))], Options: explore.Options{Workers: 1 + random.IntN(8)/7*3}}
	if !n.compare(t, m, opts, verify.Property{Kind: verify.NoError}) {
		return
	}
	n.compare(t, m, opts, verify.Property{Kind: verify.NoDeadlock})
	if assertions := verify.Assertions(m); len(assertions) > 0 {
		n.compare(t, m, opts, assertions...)
	}
	atom := func() string { return "(" + atoms[random.IntN(len(atoms))] + ")" }
	for range 2 {
		a, b := atom(), atom()
		n.compare(t, m, opts, invariant(a+" || "+b), invariant("!"+a+" || !"+b))
		n.compare(t, m, opts, formula(fmt.Sprintf(stutterFree[random.IntN(len(stutterFree))], atom(), atom())))
	}
	opts.WeakFairness = random.IntN(4) == 0
	text := ltltest.Formula(random, 1+random.IntN(4), atoms)
	n.compare(t, m, opts, formula(strings.NewReplacer(" M ", " W ", " R ", " V ").Replace(text))) // Promela has neither.
}

// compareWarnings requires that what a reduced search says is never reached, is never reached.
func compareWarnings(t *testing.T, name, source string) {
	t.Helper()
	var unreached [2][]string
	for i, reduce := range []verify.Reduce{verify.ReduceNever, verify.ReduceAlways} {
		// Each model remembers the statements that it has run, so each check needs a new one.
		opts := verify.Options{Reduce: reduce, Options: explore.Options{Workers: 1, MaxStates: maxCompared}}
		report := check(t, must(model.Parse(name, source, nil))(t), opts, verify.Property{Kind: verify.NoError})
		if report.Verdict() != verify.Holds {
			return
		}
		unreached[i] = slices.DeleteFunc(report.Warnings, func(w string) bool { return !strings.Contains(w, "never reaches") })
	}
	if !slices.Equal(unreached[0], unreached[1]) {
		t.Fatalf("reduction changes the warnings: got %q, want %q on\n%s", unreached[1], unreached[0], source)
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
		compareWarnings(t, "random.pml", p.Source())
	}
	if t.Logf("%+v", n); min(n.Smaller, n.Paths, n.Lassos) < n.Checks/30 {
		t.Error("too few cases are reduced")
	}
}
