package tableau

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/term"
	"github.com/lasso-mc/lasso/ltl"
)

// simplificationFuel bounds the simplification before a split, which can do without it.
const simplificationFuel = 4_000_000

// Split looks for a word that satisfies f, in a set of words that only search
// knows, such as the runs of a model. Given a tableau of at most so many marks, or
// one, search returns a word of the set that it accepts, or nil. If Split finds a
// word, it is the last that search returned. An error from search ends it. Only
// search heeds a time limit, so that the ranks of a cluster stop together.
//
// It starts with few of the conjuncts of f, and adds one only when the word that
// was found breaks it. A disjunction is added as one case for each of its operands.
// So assumptions that the answer does not need cost nothing, and n conditions of
// strong fairness seldom take the 2^n guesses that one automaton must make.
func Split(f *ltl.Formula, marks int, search func(*Tableau) (*Word, error)) (found bool, err error) {
	s := &splitter{Factory: term.NewFactory(bdd.New(simplificationFuel)), marks: marks, search: search, costs: map[*term.Term]int{}}
	root := f.Term(s.Factory)
	if s.Table.Exhausted() {
		s.Factory = term.NewPlainFactory(bdd.New(0))
		root = f.Term(s.Factory)
	}
	// Conjuncts without an until term make the product smaller, by ruling out prefixes.
	pending, active := term.Partition(s.pieces(root), func(t *term.Term) bool {
		return slices.ContainsFunc(t.Subterms(), func(u *term.Term) bool { return u.Kind == term.Until })
	})
	return s.solve(active, pending)
}

type splitter struct {
	*term.Factory
	marks  int
	search func(*Tableau) (*Word, error)

	searches int
	shortcut int                // the cases that were taken up since the last search
	costs    map[*term.Term]int // for a disjunction, the searches that it last took to rule out all its cases
}

// mostShortcuts is how many cases may go by without a search, and so without a look at the clock.
const mostShortcuts = 1000

// pieces returns terms whose conjunction is t. It takes apart what simplification
// joins: G (a && b), and F (a && b) for universal a and b.
func (s *splitter) pieces(t *term.Term) (pieces []*term.Term) {
	for _, c := range t.Conjuncts() {
		if !c.IsAlways() && !isLasting(c) {
			pieces = append(pieces, c)
			continue
		}
		for _, inner := range c.Args[1].Conjuncts() {
			pieces = append(pieces, s.Verbatim(c.Kind, c.Args[0], inner))
		}
	}
	return pieces
}

// isLasting reports whether t is F a, for an a that stays true once it is.
func isLasting(t *term.Term) bool { return t.IsEventually() && t.Args[1].Universal }

// cases returns terms whose disjunction is t.
func (s *splitter) cases(t *term.Term) []*term.Term {
	cases := s.pieces(t.Not)
	for i, c := range cases {
		cases[i] = c.Not
	}
	return cases
}

// join returns the conjunction of terms. It makes F G a && F G b into F (G a && G b),
// which needs one guess instead of two.
func (s *splitter) join(terms []*term.Term) *term.Term {
	lasting, rest := term.Partition(terms, isLasting)
	for i, t := range lasting {
		lasting[i] = t.Args[1]
	}
	if len(lasting) > 0 {
		rest = append(rest, s.Verbatim(term.Until, s.Top, s.Conjoin(lasting...)))
	}
	return s.Conjoin(rest...)
}

// solve reports whether some word satisfies all the terms. Only the active ones go into the search.
func (s *splitter) solve(active, pending []*term.Term) (found bool, err error) {
	tableau := newTableau(s.Factory, s.join(active), s.marks)
	tableau.partial = len(pending) > 0
	s.searches, s.shortcut = s.searches+1, 0
	word, err := s.search(tableau)
	if word == nil || err != nil {
		return false, err
	}
	return s.refine(active, pending, &valuation{s.Table, word, map[*term.Term][]bool{}})
}

// refine is solve, given a word that satisfies the active terms.
func (s *splitter) refine(active, pending []*term.Term, word *valuation) (found bool, err error) {
	if s.shortcut++; s.shortcut > mostShortcuts {
		return s.solve(active, pending)
	}
	broken, _ := term.Partition(pending, func(t *term.Term) bool { return !word.values(t)[0] })
	if len(broken) == 0 {
		return true, nil
	}
	if slices.ContainsFunc(broken, func(t *term.Term) bool { return slices.Contains(active, t.Not) }) {
		return false, nil
	}
	next := s.choose(broken, active, pending)
	_, pending = term.Partition(pending, func(t *term.Term) bool { return t == next })
	if !s.isDisjunction(next) {
		return s.solve(append(slices.Clip(active), next), pending)
	}
	before := s.searches
	for _, c := range s.cases(next) {
		if found, err := s.refine(active, slices.Concat(pending, s.pieces(c)), word); found || err != nil {
			return found, err
		}
	}
	s.costs[next] = s.searches - before
	return false, nil
}

func (s *splitter) isDisjunction(t *term.Term) bool { return len(s.cases(t)) > 1 }

// choose returns the broken term to add next. Any would give the right answer.
//
// A goal, which is most often the broken guarantee, comes before an assumption, and so
// does the last disjunction, which is most often the choice of that guarantee. Other
// disjunctions come last, and of those first the one that was quickest to rule out
// elsewhere. Among equals it takes the one that shares most atoms with the active terms.
func (s *splitter) choose(broken, active, pending []*term.Term) *term.Term {
	disjunctions, _ := term.Partition(pending, s.isDisjunction)
	rank := func(t *term.Term) int {
		cost, tried := s.costs[t]
		switch isChoice := s.isDisjunction(t); {
		case !isChoice && !t.Universal:
			return -3
		case !isChoice:
			return -1
		case len(disjunctions) == 1:
			return -2
		case tried:
			return cost
		}
		return math.MaxInt
	}
	var atoms uint64
	for _, t := range active {
		atoms |= t.Atoms
	}
	return slices.MinFunc(broken, func(a, b *term.Term) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), bits.OnesCount64(b.Atoms&atoms)-bits.OnesCount64(a.Atoms&atoms))
	})
}
