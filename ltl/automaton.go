package ltl

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// An Automaton is a transition-based generalised Büchi automaton. It starts in
// state 0, and accepts a word if some run on it passes every mark infinitely
// often. It is safe for concurrent use.
type Automaton struct {
	atoms []string
	marks int
	edges [][]edge // by source; at most one for each target
	table *bdd.Table

	warnings []Warning
}

// An edge stands for all the transitions from one state to another. On each letter it
// carries the marks of all of them. That keeps the language, since a run that takes the
// edge infinitely often could take those transitions in turn. Marks thus depend on the
// letter, and GF a && GF b && ... is one edge, not exponentially many.
type edge struct {
	target  int
	guard   bdd.Node
	missing []gap // by rising mark
}

// A gap is the letters of an edge's guard on which a mark is missing. Edges list what
// they lack because most have nearly every mark.
type gap struct {
	mark    int32
	letters bdd.Node
}

// A Move is an edge that can be taken on some letter.
type Move struct {
	Target int
	Marks  uint64 // bit i is mark i
}

// Atoms returns the text of the atoms, in the order of a [Letter]'s bits.
// The caller must not change it.
func (a *Automaton) Atoms() []string { return a.atoms }

// Warnings tell what [ParseHOA] passed over, or why the automaton can accept nothing,
// each with its place. The caller must not change them.
func (a *Automaton) Warnings() []Warning { return a.warnings }

// States returns the number of states, which is at least one.
func (a *Automaton) States() int { return len(a.edges) }

// Marks returns the number of acceptance marks. With none, every infinite run accepts.
func (a *Automaton) Marks() int { return a.marks }

// AppendMoves appends the moves that state has on letter.
func (a *Automaton) AppendMoves(moves []Move, state int, letter Letter) []Move {
	for _, e := range a.edges[state] {
		if !a.table.Eval(e.guard, letter) {
			continue
		}
		marks := uint64(1)<<a.marks - 1
		for _, g := range e.missing {
			if a.table.Eval(g.letters, letter) {
				marks &^= 1 << g.mark
			}
		}
		moves = append(moves, Move{e.target, marks})
	}
	return moves
}

// DependsOn reports whether the moves of state on letter change with the values of
// the atoms in unknown.
// It is plumbing between Lasso's packages; most programs do not need it.
func (a *Automaton) DependsOn(state int, letter, unknown Letter) bool {
	for _, e := range a.edges[state] {
		if _, certain := a.table.EvalPartial(e.guard, letter, unknown); !certain {
			return true
		}
		for _, g := range e.missing {
			if _, certain := a.table.EvalPartial(g.letters, letter, unknown); !certain {
				return true
			}
		}
	}
	return false
}

// AcceptsAnything reports whether state has a loop with every mark on every letter.
// It is plumbing between Lasso's packages; most programs do not need it.
func (a *Automaton) AcceptsAnything(state int) bool {
	return slices.ContainsFunc(a.edges[state], func(e edge) bool {
		return e.target == state && e.guard == bdd.True && len(e.missing) == 0
	})
}

// gapOf returns the letters on which e lacks mark.
func (e *edge) gapOf(mark int32) bdd.Node {
	i, ok := slices.BinarySearchFunc(e.missing, mark, func(g gap, m int32) int { return cmp.Compare(g.mark, m) })
	if !ok {
		return bdd.False
	}
	return e.missing[i].letters
}

// combineGaps applies op to the gaps of a and b, mark by mark.
func combineGaps(a, b []gap, op func(a, b bdd.Node) bdd.Node) []gap {
	var gaps []gap
	for len(a)+len(b) > 0 {
		var g gap
		switch {
		case len(b) == 0 || len(a) > 0 && a[0].mark < b[0].mark:
			g, a = gap{a[0].mark, op(a[0].letters, bdd.False)}, a[1:]
		case len(a) == 0 || b[0].mark < a[0].mark:
			g, b = gap{b[0].mark, op(bdd.False, b[0].letters)}, b[1:]
		default:
			g, a, b = gap{a[0].mark, op(a[0].letters, b[0].letters)}, a[1:], b[1:]
		}
		if g.letters != bdd.False {
			gaps = append(gaps, g)
		}
	}
	return gaps
}

// within returns e on the given letters only.
func (e *edge) within(t *bdd.Table, letters bdd.Node) edge {
	guard := t.And(e.guard, letters)
	if guard == e.guard {
		return *e
	}
	return edge{e.target, guard, combineGaps(e.missing, nil, func(a, _ bdd.Node) bdd.Node { return t.And(a, guard) })}
}

// covers returns the letters on which e can be taken with every mark that other has.
func (e *edge) covers(t *bdd.Table, other *edge) bdd.Node {
	letters := t.And(e.guard, other.guard)
	for _, g := range e.missing {
		if letters == bdd.False {
			break
		}
		letters = t.And(letters, t.Or(g.letters.Not(), other.gapOf(g.mark)))
	}
	return letters
}

// mergeParallel leaves one edge for each target, by rising target.
func mergeParallel(t *bdd.Table, edges []edge) []edge {
	slices.SortStableFunc(edges, func(a, b edge) int { return a.target - b.target })
	merged := edges[:0]
	for _, e := range edges {
		if e.guard == bdd.False {
			continue
		}
		if len(merged) == 0 || merged[len(merged)-1].target != e.target {
			merged = append(merged, e)
			continue
		}
		last := &merged[len(merged)-1]
		guard := t.Or(last.guard, e.guard)
		last.missing = combineGaps(last.missing, e.missing, func(a, b bdd.Node) bdd.Node {
			marked := t.Or(t.And(last.guard, a.Not()), t.And(e.guard, b.Not()))
			return t.And(guard, marked.Not())
		})
		last.guard = guard
	}
	return merged
}

// dropDominated takes from each edge the letters on which another edge has all
// its marks and a better target. The order better must be strict.
func dropDominated(t *bdd.Table, edges []edge, better func(a, b int) bool) []edge {
	kept := make([]edge, 0, len(edges))
	for i := range edges {
		if !t.Spend(len(edges)/4 + 1) {
			break
		}
		e, needed := &edges[i], edges[i].guard
		for j := 0; j < len(edges) && needed != bdd.False; j++ {
			if better(edges[j].target, e.target) {
				needed = t.And(needed, edges[j].covers(t, e).Not())
			}
		}
		if needed != bdd.False {
			kept = append(kept, e.within(t, needed))
		}
	}
	return kept
}

// copyTo returns a with its labels in another table.
func (a *Automaton) copyTo(table *bdd.Table) *Automaton {
	copyNode := table.Import(a.table)
	c := &Automaton{atoms: a.atoms, marks: a.marks, edges: make([][]edge, len(a.edges)), table: table, warnings: a.warnings}
	for state, edges := range a.edges {
		for _, e := range edges {
			missing := combineGaps(e.missing, nil, func(letters, _ bdd.Node) bdd.Node { return copyNode(letters) })
			c.edges[state] = append(c.edges[state], edge{e.target, copyNode(e.guard), missing})
		}
	}
	return c
}
