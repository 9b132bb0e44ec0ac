package model

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/native"
)

// TestAgreesWithReference also tests the range analysis: a bound that is too
// tight makes a store fail, or folds an expression to the wrong constant.
func TestAgreesWithReference(t *testing.T) {
	seeds := uint64(600)
	if searchtest.Stress() {
		seeds = 30000
	}
	var total totals
	for seed := range seeds {
		total.compare(t, seed)
	}
	t.Logf("%d models: %+v", seeds, total)
	if total.Faults == 0 || total.Rendezvous == 0 || total.Wide == 0 || total.Dictionaries == 0 || total.Wraps == 0 || total.States < 20*int(seeds) {
		t.Errorf("the random models are too tame: %+v", total)
	}
	if total.Lively < int(seeds)/2 {
		t.Errorf("only %d models have more than %d states", total.Lively, fewStates)
	}
	for feature, models := range total.Features {
		if models < int(seeds)/25 {
			t.Errorf("only %d models run into this: %s", models, modeltest.Feature(feature))
		}
	}
}

func FuzzAgreesWithReference(f *testing.F) {
	f.Add(uint64(1) << 40)
	f.Fuzz(func(t *testing.T, seed uint64) {
		defer fuzztest.Bound(t)()
		new(totals).compare(t, seed)
	})
}

const fewStates = 10

type totals struct {
	States, Faults, Rendezvous, Wide, Dictionaries, Wraps int

	Lively   int                        // the models with more than fewStates
	Features [modeltest.NumFeatures]int // the models that ran into each
}

// A twin is one state in both evaluators.
type twin struct {
	packed explore.State
	plain  *modeltest.State
}

type comparison struct {
	*testing.T
	*totals
	seed  uint64
	ref   *modeltest.Model
	m     *Model
	atoms *PredicateSet
}

func (c *comparison) fail(format string, args ...any) {
	c.Helper()
	c.Fatalf("seed %d: %s\n%s", c.seed, fmt.Sprintf(format, args...), c.ref.Source)
}

// compare walks the first states of a random model, in random order so as to go deep.
func (total *totals) compare(t *testing.T, seed uint64) {
	c := &comparison{T: t, totals: total, seed: seed}
	c.ref = modeltest.Random(seed, modeltest.Options{Faults: seed%2 == 1, Large: seed%8 < 6, Assumptions: seed%3 > 0})
	c.compile()
	c.sameFairness()
	rng := rand.New(rand.NewPCG(seed, 1))
	open := []twin{{c.m.Initial(), c.ref.Initial()}}
	c.sameState(open[0])
	if spare := c.m.SpareBits(); spare > 0 {
		open[0].packed[c.m.Words()-1] |= rng.Uint32() << (32 - spare)
	}
	seen := map[string]bool{}
	for len(open) > 0 && len(seen) < 60 {
		i := len(open) - 1 - rng.IntN(min(len(open), 4))
		s := open[i]
		open = slices.Delete(open, i, i+1)
		if key := fmt.Sprint(s.packed); !seen[key] {
			seen[key] = true
			c.States++
			c.sameAtoms(s)
			open = append(open, c.sameEdges(s)...)
		}
	}
	if len(seen) > fewStates {
		c.Lively++
	}
	for feature, used := range c.ref.Used {
		if used {
			c.Features[feature]++
		}
	}
}

func (c *comparison) compile() {
	var err error
	if c.m, err = Parse("random.dve", c.ref.Source, nil); err != nil {
		c.fail("%v", err)
	}
	if native.Supported() && c.m.program.Native == nil {
		c.fail("no machine code")
	}
	if c.m.Words() > 8 {
		c.Wide++
	}
	if slices.ContainsFunc(c.m.program.Layout.Fields, func(f layout.Field) bool { return f.Dictionary != nil }) {
		c.Dictionaries++
	}
	atoms := make([]*Predicate, len(c.ref.Atoms))
	for i, text := range c.ref.Atoms {
		if atoms[i], err = c.m.Compile(text); err != nil {
			c.fail("%s: %v", text, err)
		}
	}
	if c.atoms, err = c.m.NewPredicateSet(atoms); err != nil {
		c.fail("%v", err)
	}
}

func (c *comparison) sameFairness() {
	got, want := map[modeltest.Fairness]bool{}, map[modeltest.Fairness]bool{}
	for _, f := range c.m.Fairness() {
		got[modeltest.Fairness(f)] = true
	}
	for _, f := range c.ref.Fairness {
		want[f] = true
	}
	if !maps.Equal(got, want) {
		c.fail("the fairness is %v, want %v", got, want)
	}
}

func (c *comparison) sameState(s twin) {
	got, want := c.m.Values(s.packed), s.plain.Values()
	if len(got) != len(want) {
		c.fail("values are %v, want %v", got, want)
	}
	for _, v := range got {
		if v.Text != want[v.Name] {
			c.fail("%s is %s, want %s", v.Name, v.Text, want[v.Name])
		}
	}
	for p, want := range s.plain.Control() {
		if got := c.m.Control(s.packed, p); got != want {
			c.fail("process %d is in state %d, want %d", p, got, want)
		}
	}
	if got := c.m.MayEnd(s.packed); got != s.plain.MayEnd() {
		c.fail("MayEnd is %v in %v", got, s.plain.Control())
	}
}

func (c *comparison) sameAtoms(s twin) {
	mask, allOK := uint64(0), true
	for i, p := range c.atoms.predicates {
		want, ok := c.ref.Holds(s.plain, i)
		if got, err := p.Holds(s.packed); got != want || (err == nil) != ok {
			c.fail("%s is %v, %v in %v", p, got, err, s.plain.Values())
		}
		if allOK = allOK && ok; want {
			mask |= 1 << i
		}
	}
	if c.atoms.mask.Native != nil {
		if got, ok := c.atoms.mask.Native.Run(s.packed); ok != allOK || ok && got != mask {
			c.fail("machine code gives %b, %v for %q in %v", got, ok, c.ref.Atoms, s.plain.Values())
		}
	}
	if got, err := c.atoms.Eval(s.packed); (err == nil) != allOK || allOK && got != mask {
		c.fail("Eval gives %b, %v, want %b", got, err, mask)
	}
}

// post runs each backend by itself, as Post would hide a false alarm of the machine code.
func (c *comparison) post(s twin, ok bool) (out explore.Edges) {
	if fault := c.m.program.Portable().Run(s.packed, &out); (fault == nil) != ok {
		c.fail("fault %v in %v %v", fault, s.plain.Control(), s.plain.Values())
	}
	c.sameWraps(ok)
	var other explore.Edges
	if c.m.program.Native != nil {
		if c.m.program.Native.Run(s.packed, &other) != ok || ok && (!slices.Equal(out.Targets, other.Targets) || !slices.Equal(out.Labels, other.Labels)) {
			c.fail("machine code gives %x from %x, want %x, %v", other, s.packed, out, ok)
		}
		c.sameWraps(ok)
	}
	if !ok {
		c.Faults++
		var fault *RuntimeError
		if err := c.m.Post(s.packed, &other); !errors.As(err, &fault) || fault.Line == 0 {
			c.fail("Post gives %v, want a run-time error", err)
		}
		clear(c.m.program.Overflows)
	}
	return out
}

// sameWraps compares what a backend has recorded with the reference, and forgets it.
func (c *comparison) sameWraps(completed bool) {
	defer clear(c.m.program.Overflows)
	if !completed {
		return // The two evaluators need not meet the fault at the same step.
	}
	recorded := false
	for i := range c.m.program.Overflows {
		if value := c.m.program.Overflows[i].Load(); value != 0 {
			if recorded = true; !slices.Contains(c.ref.Wrapped, value) {
				c.fail("store %d is said to get %d, but only %v wrap", i, value, c.ref.Wrapped)
			}
			c.Wraps++
		}
	}
	for _, value := range c.ref.Wrapped {
		isConstant := func(w ltl.Warning) bool { return strings.Contains(w.String(), fmt.Sprintf(" gets %d,", value)) }
		if !recorded && !slices.ContainsFunc(c.m.front.Warnings(c.m.program.Overflows), isConstant) {
			c.fail("%d wraps without a warning", value)
		}
	}
}

func moveOf(t Transition) modeltest.Move {
	return modeltest.Move{Process: t.Process, Transition: t.Index, Name: t.Name, Chosen: t.Chosen}
}

func (c *comparison) sameEdges(s twin) (next []twin) {
	want, ok := c.ref.Post(s.plain)
	got := c.post(s, ok)
	if !ok {
		return nil
	}
	if len(got.Labels) != len(want) {
		c.fail("%d edges, want %d, from %v %v", len(got.Labels), len(want), s.plain.Control(), s.plain.Values())
	}
	words, used := c.m.Words(), 32-c.m.SpareBits()
	moved := map[modeltest.Move]bool{}
	for i, label := range got.Labels {
		var moves []modeltest.Move
		for _, t := range c.m.Action(label) {
			moves = append(moves, moveOf(t))
			moved[moves[len(moves)-1]] = true
		}
		j := slices.IndexFunc(want, func(e modeltest.Edge) bool { return slices.Equal(e.Moves, moves) })
		if j < 0 {
			c.fail("%v is not enabled in %v", moves, s.plain.Values())
		}
		if optional := c.m.Optional(); (optional != nil && optional[label]) != want[j].Optional {
			c.fail("%v is optional: want %v", moves, want[j].Optional)
		}
		target := twin{got.Targets[i*words:][:words], want[j].To}
		c.sameState(target)
		if target.packed[words-1]>>used != s.packed[words-1]>>used {
			c.fail("%v changes the spare bits", moves)
		}
		c.Rendezvous += len(moves) - 1
		next, want = append(next, target), slices.Delete(want, j, j+1)
	}
	for p := range c.m.Processes() {
		for _, w := range c.m.Waits(s.packed, p) {
			if moved[moveOf(w.Transition)] {
				c.fail("an enabled transition is said to wait: %v", w)
			}
		}
	}
	return next
}
