package ltl

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
)

func checkTranslation(t *testing.T, f *Formula, a *Automaton, random *rand.Rand, words int) {
	t.Helper()
	for range words {
		if w := randomWord(random); a.Accepts(w) != f.Holds(w) {
			t.Fatalf("%s is %v on %x, but its automaton disagrees", f, f.Holds(w), w)
		}
	}
}

func TestTranslationAgreesWithEvaluation(t *testing.T) {
	atoms := []string{"a", "b", "c", "d"}
	for seed := range rounds(2000, 200_000) {
		random := rand.New(rand.NewPCG(uint64(seed), 1))
		f := mustParse(t, ltltest.Formula(random, 1+seed%16, atoms[:2+seed%3]))
		checkTranslation(t, f, mustTranslate(t, f), random, 40)
	}
}

// byDefinition evaluates e by looking at every later position that differs.
func byDefinition(e *expr, w Word, i int) bool {
	left := func(i int) bool { return byDefinition(e.left, w, i) }
	right := func(i int) bool { return byDefinition(e.right, w, i) }
	until := func(hold, goal func(int) bool) bool {
		for j, n := i, 0; n < w.length(); j, n = w.after(j), n+1 {
			if goal(j) || !hold(j) {
				return goal(j)
			}
		}
		return false
	}
	not := func(f func(int) bool) func(int) bool { return func(i int) bool { return !f(i) } }
	anywhere := func(int) bool { return true }
	return map[operator]func() bool{
		opAtom:          func() bool { return w.letter(i)&(1<<e.atom) != 0 },
		opTrue:          func() bool { return true },
		opNot:           func() bool { return !left(i) },
		opAnd:           func() bool { return left(i) && right(i) },
		opOr:            func() bool { return left(i) || right(i) },
		opImplies:       func() bool { return !left(i) || right(i) },
		opEquivalent:    func() bool { return left(i) == right(i) },
		opNext:          func() bool { return left(w.after(i)) },
		opEventually:    func() bool { return until(anywhere, left) },
		opAlways:        func() bool { return !until(anywhere, not(left)) },
		opUntil:         func() bool { return until(left, right) },
		opRelease:       func() bool { return !until(not(left), not(right)) },
		opWeakUntil:     func() bool { return until(left, right) || !until(anywhere, not(left)) },
		opStrongRelease: func() bool { return !until(not(left), not(right)) && until(anywhere, left) },
	}[e.op]()
}

func TestEvaluationFollowsTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for i := range 1000 {
		f, w := mustParse(t, ltltest.Formula(random, 1+i%4, []string{"a", "b"})), randomWord(random)
		if f.Holds(w) != byDefinition(f.root, w, 0) {
			t.Fatalf("%s is not %v on %x", f, f.Holds(w), w)
		}
	}
}

var chain = ltltest.Repeated

var (
	weakChain   = "!(" + chain("GF a#", " && ", 8) + " -> G(p -> F q))"
	strongChain = "!(" + chain("(GF a# -> GF b#)", " && ", 8) + " -> G(p -> F q))"
)

func TestAutomataAreSmall(t *testing.T) {
	for _, c := range []struct {
		formula       string
		states, marks int
	}{
		{"true", 1, 0},
		{"G a && F !a", 1, 0},
		{"G a", 1, 0},
		{"F a", 2, 1},
		{"a U b", 2, 1},
		{"a W b", 2, 0},
		{"GF a", 1, 1},
		{"FG a", 2, 1},
		{"G(a -> F b)", 2, 1},
		{"!G(a -> F b)", 2, 1},
		{"GF a && GF (a && b)", 1, 1},
		{"GF a || GF b", 1, 1},
		{"FG a && FG b", 2, 1},
		{"X X GF X a", 1, 1},
		{"a U (b U c)", 3, 1},
		{chain("GF a#", " && ", 64), 1, 64},
		{weakChain, 2, 8},
		{"!(" + chain("GF a#", " && ", 8) + " -> " + chain("GF b#", " && ", 8) + ")", 9, 8},
		{"!(" + chain("(FG a# -> GF b#)", " && ", 8) + " -> GF p)", 2, 8},
		{strongChain, 514, 8},
	} {
		f := mustParse(t, c.formula)
		a := mustTranslate(t, f)
		if a.States() > c.states || a.Marks() > c.marks {
			t.Errorf("%s has %d states and %d marks, want %d and %d", f, a.States(), a.Marks(), c.states, c.marks)
		}
		checkTranslation(t, f, a, rand.New(rand.NewPCG(3, 3)), 30)
	}
}

func TestResponseIsDeterministic(t *testing.T) {
	a := mustTranslate(t, mustParse(t, "G(a -> F b) && (c U d)"))
	for state := range a.States() {
		for letter := range Letter(16) {
			if moves := a.AppendMoves(nil, state, letter); len(moves) > 1 {
				t.Errorf("state %d has the moves %v on %04b", state, moves, letter)
			}
		}
	}
}

func TestRefusesHugeAutomata(t *testing.T) {
	for _, text := range []string{
		chain("F a#", " && ", 40),
		chain("GF a#", " && ", 64) + " && GF(a0 <-> a1)",
		"!(" + ltltest.Unbuildable("G a", "t#") + ")",
	} {
		if _, err := Translate(mustParse(t, text)); err == nil || !strings.Contains(err.Error(), "test:1:1: the formula is too large") {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func BenchmarkFairnessChain(b *testing.B) {
	for name, text := range map[string]string{"weak": weakChain, "strong": strongChain} {
		b.Run(name, func(b *testing.B) {
			f := mustParse(b, text)
			for b.Loop() {
				a := mustTranslate(b, f)
				b.ReportMetric(float64(a.States()), "states")
				b.ReportMetric(float64(a.Marks()), "marks")
			}
		})
	}
}
