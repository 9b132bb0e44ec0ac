// Package tableau checks the formulas whose automata are too large to build. Package
// product uses it when [ltl.Translate] gives up, and to confirm a run-time error in an atom.
//
// Start at [Tableau], an automaton that is expanded only as far as a search needs. [Split]
// divides a formula among several searches, each with a smaller tableau.
package tableau

import (
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/term"
	"github.com/lasso-mc/lasso/ltl"
)

// A Tableau is an automaton that is never built: an [Expander] works out its moves
// for one state and one letter at a time. It serves where [ltl.Translate] would give too
// many states or edges, of which a search meets few. It is safe for concurrent use.
//
// A state has a bit for each term that must hold. So its encoding depends on the
// formula alone, and is the same in every thread and process.
type Tableau struct {
	table   *bdd.Table
	root    *term.Term
	partial bool // root is weaker than the formula

	members []*term.Term // the terms that a state can hold, by bit
	info    []termInfo   // by ID of term

	// Each until term has a mark of its own, or else is in the queue, whose terms share the
	// last mark by degeneralisation. A state then has one more word, which says whose turn
	// it is. The turn passes on when its term is not postponed, and a full round earns the mark.
	marked, queue []*term.Term
}

// A termInfo is what a tableau knows of a term.
type termInfo struct {
	bit    int  // in a state, or -1
	recurs bool // the term is F a within G F a, and a is temporal
}

// New returns a tableau that accepts the words that satisfy f, with at most
// max(marks, 1) marks. The formula is not simplified, so the tableau never reads an atom
// sooner than f does.
func New(f *ltl.Formula, marks int) *Tableau {
	terms := term.NewPlainFactory(bdd.New(0))
	return newTableau(terms, terms.Of(f), marks)
}

func newTableau(f *term.Factory, root *term.Term, marks int) *Tableau {
	t := &Tableau{table: f.Table, root: root, info: slices.Repeat([]termInfo{{bit: -1}}, len(f.Terms))}
	t.addMembers(root.Conjuncts()...)
	var untils []*term.Term
	for _, u := range root.Subterms() {
		switch u.Kind {
		case term.Next:
			t.addMembers(u.Args[0].Conjuncts()...)
		case term.Until:
			t.addMembers(u)
			untils = append(untils, u)
		case term.Release:
			t.addMembers(u)
			for _, c := range u.Args[1].Conjuncts() {
				t.addMembers(c)
				if u.IsAlways() && c.IsEventually() && c.Args[1].Temporal {
					t.info[c.ID].recurs = true
				}
			}
		default:
		}
	}
	// Pursuing n goals of G F at once takes 2^n states; taking them in turn takes about n.
	t.queue, t.marked = term.Partition(untils, func(u *term.Term) bool { return t.info[u.ID].recurs })
	if marks = min(max(marks, 1), ltl.MaxMarks); t.Marks() > marks {
		t.queue, t.marked = append(t.queue, t.marked[marks-1:]...), t.marked[:marks-1]
	}
	return t
}

func (t *Tableau) addMembers(terms ...*term.Term) {
	for _, u := range terms {
		if t.info[u.ID].bit < 0 {
			t.info[u.ID].bit, t.members = len(t.members), append(t.members, u)
		}
	}
}

// Marks returns the number of acceptance marks.
func (t *Tableau) Marks() int { return len(t.marked) + min(len(t.queue), 1) }

// Words returns the length of a state, which is at least one.
func (t *Tableau) Words() int { return t.setWords() + min(len(t.queue), 1) }

// setWords returns the length of a set of members, with room for one more bit.
func (t *Tableau) setWords() int { return len(t.members)/32 + 1 }

// Initial returns the state that the tableau starts in.
func (t *Tableau) Initial() []uint32 {
	state := make([]uint32, t.Words())
	t.require(state, t.root)
	return state
}

// AcceptsAnything reports whether the formula is known to hold on all words that lead to state.
func (t *Tableau) AcceptsAnything(state []uint32) bool {
	return !t.partial && slices.Max(state[:t.setWords()]) == 0
}

// require adds to a set the conjuncts of u, and what they force to hold at once.
func (t *Tableau) require(set bitSet, u *term.Term) {
	if u.Kind == term.And {
		for _, c := range u.Args {
			t.require(set, c)
		}
	} else if bit := t.info[u.ID].bit; !u.IsConstant(bdd.True) && !set.has(bit) {
		if set.add(bit); u.Kind == term.Release {
			t.require(set, u.Args[1])
		}
	}
}

// A bitSet has words of 32 bits, unlike a bitset.Set, because it is part of a state.
type bitSet []uint32

func (s bitSet) has(bit int) bool { return s[bit/32]>>(bit%32)&1 == 1 }
func (s bitSet) add(bit int)      { s[bit/32] |= 1 << (bit % 32) }

func (s bitSet) subsetOf(other bitSet) bool {
	for i, word := range s {
		if word&^other[i] != 0 {
			return false
		}
	}
	return true
}

func (s bitSet) each(visit func(bit int) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !visit(32*i + bits.TrailingZeros32(word)) {
				return
			}
		}
	}
}
