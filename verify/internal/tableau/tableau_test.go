package tableau

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/ltl"
)

type anyAtom struct{}

func (anyAtom) Declares(string) bool          { return false }
func (anyAtom) HasLocal(_, _ string) bool     { return false }
func (anyAtom) CheckAtom(string) (int, error) { return 0, nil }

func parse(t *testing.T, text string) *ltl.Formula {
	t.Helper()
	f, err := ltl.Parse("test", text, anyAtom{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func newWord(loop int, letters ...ltl.Letter) *Word {
	return &Word{letters, make([]ltl.Letter, len(letters)), loop}
}

func randomWord(random *rand.Rand) *Word {
	letters := make([]ltl.Letter, 1+random.IntN(5))
	for i := range letters {
		letters[i] = random.Uint64N(8)
	}
	return newWord(random.IntN(len(letters)), letters...)
}

func holds(f *ltl.Formula, w *Word) bool {
	return f.Holds(ltl.Word{Prefix: w.Letters[:w.Loop], Cycle: w.Letters[w.Loop:]})
}

// accepts builds the product of a tableau and a word. It then removes, until none is left,
// each vertex that cannot go on to pass every mark.
func accepts(t *testing.T, tableau *Tableau, w *Word) bool {
	type vertex struct {
		state    []uint32
		position int
	}
	type edge struct {
		from, to int
		marks    uint64
	}
	var edges []edge
	vertices, expander := []vertex{{tableau.Initial(), 0}}, tableau.NewExpander()
	index := map[string]int{fmt.Sprint(vertices[0]): 0}
	for from := 0; from < len(vertices); from++ {
		v := vertices[from]
		targets, marks, err := expander.Moves(t.Context(), v.state, w.Letters[v.position], 0)
		if err != nil {
			t.Fatal(err)
		}
		for i, state := range slices.Collect(slices.Chunk(targets, tableau.Words())) {
			to := vertex{state, w.after(v.position)}
			if _, seen := index[fmt.Sprint(to)]; !seen {
				index[fmt.Sprint(to)], vertices = len(vertices), append(vertices, to)
			}
			edges = append(edges, edge{from, index[fmt.Sprint(to)], marks[i] | 1<<tableau.Marks()})
		}
	}
	all := uint64(2)<<tableau.Marks() - 1 // with one more mark, which every edge has
	for before := -1; before != len(edges); {
		before = len(edges)
		reachable := make([]uint64, len(vertices))
		for range vertices {
			for _, e := range edges {
				reachable[e.from] |= e.marks | reachable[e.to]
			}
		}
		edges = slices.DeleteFunc(edges, func(e edge) bool { return reachable[e.to] != all })
	}
	return len(edges) > 0
}

func TestTableauAgreesWithEvaluation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		f, marks := parse(t, ltltest.Formula(random, 1+random.IntN(8), []string{"a", "b", "c"})), 1+random.IntN(3)
		tableau := New(f, marks)
		if tableau.Marks() > marks {
			t.Fatalf("%s has %d marks, want at most %d", f, tableau.Marks(), marks)
		}
		for range 5 {
			if w := randomWord(random); accepts(t, tableau, w) != holds(f, w) {
				t.Fatalf("%s with %d marks on %v: want %v", f, marks, w, holds(f, w))
			}
		}
	}
}

// split searches a list of words. It returns the one that was found, if any, and the number of searches.
func split(t *testing.T, f *ltl.Formula, words ...*Word) (last *Word, searches int) {
	found, err := Split(f, ltl.MaxMarks, func(tableau *Tableau) (*Word, error) {
		searches, last = searches+1, nil
		if i := slices.IndexFunc(words, func(w *Word) bool { return accepts(t, tableau, w) }); i >= 0 {
			last = words[i]
		}
		return last, nil
	})
	if err != nil {
		t.Fatal(err)
	}
	if !found {
		last = nil
	}
	return last, searches
}

func TestSplitAgreesWithEvaluation(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 300 {
		f := parse(t, ltltest.Combination(random, 1+random.IntN(4), []string{"a", "b", "c"}))
		words := []*Word{randomWord(random), randomWord(random), randomWord(random)}
		want := slices.ContainsFunc(words, func(w *Word) bool { return holds(f, w) })
		if got, _ := split(t, f, words...); (got != nil) != want || want && !holds(f, got) {
			t.Fatalf("%s: found %v, want a word: %v", f, got, want)
		}
	}
}

func TestSplitLeavesOutNeedlessAssumptions(t *testing.T) {
	f := parse(t, "F goal && "+ltltest.Repeated("(GF a# -> GF b#)", " && ", 20))
	if found, searches := split(t, f, newWord(0, 0)); found != nil || searches != 2 {
		t.Errorf("found %v in %d searches, want nothing in 2", found, searches)
	}
}

func TestUnknownAtomMattersOnlyWhereItIsRead(t *testing.T) {
	const guard, guarded = 1, 2
	f := parse(t, "G (guard -> (guarded && F done))")
	tableau := New(f, 1)
	for letter, want := range map[ltl.Letter]bool{0: false, guard: true} {
		if _, _, err := tableau.NewExpander().Moves(t.Context(), tableau.Initial(), letter, guarded); errors.Is(err, ErrUnknownAtom) != want {
			t.Errorf("on letter %d, Moves gives the error %v", letter, err)
		}
		if got := Reads(f, []ltl.Letter{0, letter}, []ltl.Letter{guarded, guarded}); got != want {
			t.Errorf("on letter %d, Reads gives %v", letter, got)
		}
	}
}
