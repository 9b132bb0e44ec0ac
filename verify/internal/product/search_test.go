package product

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/renault"
	"github.com/lasso-mc/lasso/tarjan"
	"github.com/lasso-mc/lasso/ufscc"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

var algorithms = []explore.Algorithm{ufscc.Algorithm{}, renault.Algorithm{}, tarjan.Algorithm{}, tarjan.SetBased{}}

// A kripke is a small random system of two processes, in which any name is an atom.
// The atom a fails where g is false, if the system is faulty.
type kripke struct {
	targets, labels [][]uint32
	values          []map[string]bool
	faulty          bool
}

func newKripke(random *rand.Rand) *kripke {
	k, states := &kripke{}, 1+random.IntN(5)
	for range states {
		var targets, labels []uint32
		for range (3 + random.IntN(9)) / 4 {
			targets, labels = append(targets, random.Uint32N(uint32(states))), append(labels, random.Uint32N(2))
		}
		values := map[string]bool{}
		for _, name := range []string{"a", "b", "c", "g"} {
			values[name] = random.IntN(2) == 0
		}
		k.targets, k.labels, k.values = append(k.targets, targets), append(k.labels, labels), append(k.values, values)
	}
	return k
}

func (*kripke) Words() int                    { return 1 }
func (*kripke) Initial() explore.State        { return explore.State{0} }
func (*kripke) LabelName(uint32) string       { return "" }
func (*kripke) SpareBits() int                { return 0 }
func (*kripke) Declares(string) bool          { return false }
func (*kripke) HasLocal(_, _ string) bool     { return false }
func (*kripke) CheckAtom(string) (int, error) { return 0, nil }

func (k *kripke) Post(s explore.State, out *explore.Edges) error {
	out.Targets, out.Labels = append(out.Targets, k.targets[s[0]]...), append(out.Labels, k.labels[s[0]]...)
	return nil
}

func (k *kripke) parse(t *testing.T, text string) *ltl.Formula {
	f, err := ltl.Parse("test", text, k)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func (k *kripke) reader(f *ltl.Formula) Reader {
	return func(s explore.State) (letter, failed ltl.Letter, err error) {
		for i, atom := range f.Atoms() {
			if values := k.values[s[0]]; k.faulty && atom == "a" && !values["g"] {
				failed, err = 1<<i, errors.New("a has no value")
			} else if values[atom] {
				letter |= 1 << i
			}
		}
		return letter, failed, err
	}
}

// search looks for a run that satisfies f, by its automaton or else by splitting it.
// A run that it finds must satisfy f whatever values the failed atoms take.
func (k *kripke) search(t *testing.T, f *ltl.Formula, processes int, split bool, random *rand.Rand) Outcome {
	s, err := ForFormula(Subject{System: k, NewReader: func() Reader { return k.reader(f) }, Fairness: fairTo(processes)}, f)
	if err != nil {
		t.Fatal(err)
	}
	if split {
		s.graph = nil
	}
	found, err := s.Run(t.Context(), algorithms[random.IntN(len(algorithms))], explore.Options{Workers: 1 + random.IntN(2), Memory: 1 << 28})
	if err != nil {
		t.Fatal(err)
	}
	if len(found.Cycle) > 0 && !found.Failed {
		prefix, cycle, err := found.Graph.Run(found.Emptiness)
		whole := *k
		whole.faulty = false
		if err != nil || !f.Holds(Word(prefix, cycle, k.reader(f))) || !f.Holds(Word(prefix, cycle, whole.reader(f))) {
			t.Fatalf("%s is false on the run %v, %v of %+v (%v)", f, prefix, cycle, k, err)
		}
	}
	return found
}

// hasRun tries every run of a prefix and a cycle of up to five steps in all.
func (k *kripke) hasRun(f *ltl.Formula, path []uint32, word []ltl.Letter) bool {
	last := path[len(path)-1]
	letter, _, _ := k.reader(f)(explore.State{last})
	word, targets := append(word, letter), k.targets[last]
	if len(targets) == 0 {
		targets = []uint32{last}
	}
	return slices.ContainsFunc(targets, func(target uint32) bool {
		start := slices.Index(path, target)
		return start >= 0 && f.Holds(ltl.Word{Prefix: word[:start], Cycle: word[start:]}) || len(path) < 5 && k.hasRun(f, append(path, target), word)
	})
}

func rounds(short int) int {
	if searchtest.Stress() {
		return 50 * short
	}
	return short
}

// newLassos returns a system whose only choice is its first step, and the prefix and
// cycle of each of its runs.
func newLassos(random *rand.Rand) (k *kripke, runs [][2][]explore.Step) {
	k = &kripke{}
	add := func() explore.Step {
		k.targets, k.labels = append(k.targets, nil), append(k.labels, nil)
		k.values = append(k.values, map[string]bool{"a": random.IntN(2) == 0, "b": random.IntN(4) == 0, "c": random.IntN(4) > 0})
		return explore.Step{From: explore.State{uint32(len(k.values) - 1)}}
	}
	start := add()
	for range 1 + random.IntN(3) {
		run, loop := []explore.Step{start}, 1+random.IntN(3)
		for range loop + random.IntN(4) {
			run = append(run, add())
		}
		for i, to := range append(run[1:], run[loop]) {
			from := run[i].From[0]
			k.targets[from], k.labels[from] = append(k.targets[from], to.From[0]), append(k.labels[from], 0)
		}
		runs = append(runs, [2][]explore.Step{run[:loop], run[loop:]})
	}
	return k, runs
}

// These formulas are too large for an automaton to be the oracle.
func TestTableauAgreesWithEvaluation(t *testing.T) {
	// This is true, but its decision diagram is too large for any simplification to follow.
	hard := "G !(" + ltltest.Repeated("x#", " && ", 24) + " || " + ltltest.Repeated("x# && y#", " || ", 24) + ") && "
	random, atoms, tally := rand.New(rand.NewPCG(4, 4)), []string{"a", "b", "c"}, map[bool]int{}
	for i := range rounds(600) {
		k, runs := newLassos(random)
		text := ltltest.Combination(random, 1+random.IntN(12), atoms)
		if i%2 == 0 {
			text = ltltest.Formula(random, 1+random.IntN(24), atoms)
		}
		if i%299 == 0 {
			text = hard + "(" + text + ")"
		}
		f := k.parse(t, text)
		want := slices.ContainsFunc(runs, func(run [2][]explore.Step) bool { return f.Holds(Word(run[0], run[1], k.reader(f))) })
		tally[want]++
		s := &Search{subject: Subject{System: k, NewReader: func() Reader { return k.reader(f) }, Fairness: fairTo([]int{0, 61, 63, 200}[i%4])}, formula: f}
		whole, err := s.asWritten(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, s.graph = range []*Graph{nil, whole} {
			got, err := s.Run(t.Context(), algorithms[random.IntN(len(algorithms))], explore.Options{Workers: 1, Memory: 1 << 28})
			if s.graph == whole && isLimit(err) {
				continue // Unsplit, a long chain of <-> has too many moves.
			}
			if err != nil || len(got.Cycle) > 0 != want {
				t.Fatalf("%s, split %v: got %+v, %v, want %v on %+v", f, s.graph == nil, got, err, want, k)
			}
		}
	}
	if 3*min(tally[true], tally[false]) < max(tally[true], tally[false]) {
		t.Errorf("the cases are one-sided: %v", tally)
	}
}

func TestTooManyMovesIsALimit(t *testing.T) {
	k := &kripke{targets: [][]uint32{{0}}, labels: [][]uint32{{0}}, values: []map[string]bool{{}}}
	f := k.parse(t, "G "+ltltest.Repeated("(X a# || X X b#)", " && ", 30))
	s := &Search{subject: Subject{System: k, NewReader: func() Reader { return k.reader(f) }}, formula: f}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for ctx, want := range map[context.Context]explore.Limit{t.Context(): explore.OutOfStates, ended: explore.Interrupted} {
		var err error
		if s.graph, err = s.asWritten(ctx); err != nil {
			t.Fatal(err)
		}
		// The search's own context goes on, so that only the tableau can stop it.
		got, err := s.Run(t.Context(), tarjan.Algorithm{}, explore.Options{})
		if cut, ok := errors.AsType[*explore.LimitError](err); !ok || cut.Limit != want || len(got.Cycle) > 0 {
			t.Errorf("got %+v, %v, want %v", got, err, want)
		}
	}
}

func TestSplitAgreesWithAutomatonAndBruteForce(t *testing.T) {
	random, tally := rand.New(rand.NewPCG(1, 1)), map[bool]int{}
	for range rounds(600) {
		k := newKripke(random)
		f := k.parse(t, ltltest.Combination(random, 1+random.IntN(5), []string{"a", "b", "c"}))
		processes := []int{0, 0, 2, 63, 64, 200}[random.IntN(6)] // 63 leave one mark for the formula
		got, want := len(k.search(t, f, processes, true, random).Cycle) > 0, len(k.search(t, f, min(processes, 2), false, random).Cycle) > 0
		if tally[got]++; got != want || !got && processes == 0 && k.hasRun(f, []uint32{0}, nil) {
			t.Fatalf("%s with %d fair processes: the split says %v and the automaton %v on %+v", f, processes, got, want, k)
		}
	}
	if 3*min(tally[true], tally[false]) < max(tally[true], tally[false]) {
		t.Errorf("the cases are one-sided: %v", tally)
	}
}

// Whether or not it is guarded, a failed atom may be an error, but never changes an answer.
func TestFailedAtoms(t *testing.T) {
	guarded := []string{"b", "g && a", "g -> a", "g -> (a -> X b)", "(a <-> X b) && g", "g && (a || F b)", "!g || a && G b", "a W !g"}
	random, failures := rand.New(rand.NewPCG(2, 2)), 0
	for i := range rounds(800) {
		k, atoms := newKripke(random), guarded
		if i%4 < 2 {
			atoms = []string{"a", "b", "g"}
		}
		f := k.parse(t, ltltest.Combination(random, 1+random.IntN(5), atoms))
		want := len(k.search(t, f, 0, false, random).Cycle) > 0
		k.faulty = true
		switch got := k.search(t, f, 0, i%2 == 0, random); {
		case got.Failed && len(atoms) == len(guarded):
			t.Fatalf("%s reads a guarded atom on %+v", f, k)
		case got.Failed:
			failures++
		case len(got.Cycle) > 0 != want:
			t.Fatalf("%s: want %v on %+v", f, want, k)
		}
	}
	if failures == 0 {
		t.Error("no atom without a guard was an error")
	}
}

// Simplification takes these atoms out from behind their guards.
func TestGuardsAcrossTime(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	k := &kripke{targets: [][]uint32{{1}, {1}}, labels: [][]uint32{{0}, {0}}, values: []map[string]bool{{}, {"g": true}}, faulty: true}
	for text, want := range map[string]bool{
		"F (g && F G a)": false, "F (g && F G !a)": true, "X G F !a": true, "G F X a": false, "F G X !a": true, "X F G (a || X a)": false,
	} {
		for _, split := range []bool{false, true} {
			if got := k.search(t, k.parse(t, text), 0, split, random); got.Failed || len(got.Cycle) > 0 != want {
				t.Errorf("%s: got %+v", text, got)
			}
			if unguarded := strings.NewReplacer("X ", "", "g && ", "").Replace(text); !k.search(t, k.parse(t, unguarded), 0, split, random).Failed && !split {
				t.Errorf("%s is no error", unguarded)
			}
		}
	}
}

// fairTo returns fairness to so many processes, of which only the last two ever move.
func fairTo(processes int) fairness.Assumptions {
	if processes == 0 {
		return fairness.Assumptions{}
	}
	return fairness.Assumptions{Actors: processes, Labels: 2, Movers: func(label uint32) (enabled, moved []int) {
		moved = []int{processes - 1 - int(label)}
		return moved, moved
	}}
}
