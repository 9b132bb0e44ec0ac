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

// Split looks for a word that satisfies f in a set of words, such as the runs of a model.
// Only search knows that set: it is given a tableau with at most max(marks, 1) marks, and
// returns a word of the set that the tableau accepts, or nil. If Split finds a word, it
// is the last that search returned. An error from search ends it. Split itself checks no
// time limit, so that the ranks of a cluster stop together.
//
// It is counterexample-guided: it starts with few of the conjuncts of f, and adds one only
// when the word that was found violates it. A disjunction is added as one case for each of
// its operands. So assumptions that the answer does not need cost nothing, and n conditions
// of strong fairness seldom take the 2^n guesses that one automaton must make.
func Split(f *ltl.Formula, marks int, search func(*Tableau) (*Word, error)) (found bool, err error) {
	s := &splitter{Factory: term.NewFactory(bdd.New(simplificationFuel)), marks: marks, search: search, costs: map[*term.Term]int{}}
	root := s.Of(f)
	if s.Table.Exhausted() {
		s.Factory = term.NewPlainFactory(bdd.New(0))
		root = s.Of(f)
	}
	// Conjuncts without an until term make the product smaller, by ruling out prefixes.
	pending, active := term.Partition(s.conjuncts(root), func(t *term.Term) bool {
		return slices.ContainsFunc(t.Subterms(), func(u *term.Term) bool { return u.Kind == term.Until })
	})
	return s.solve(active, pending)
}

type splitter struct {
	*term.Factory
	marks  int
	search func(*Tableau) (*Word, error)

	searches    int
	refinements int                // calls of refine since the last search
	costs       map[*term.Term]int // for a disjunction, the searches that it last took to rule out all its cases
}

// maxRefinements bounds the calls of refine between searches, since only a search checks the time limit.
const maxRefinements = 1000

// conjuncts returns terms whose conjunction is t. It takes apart what simplification
// joins: G (a && b), and F (a && b) for universal a and b.
func (s *splitter) conjuncts(t *term.Term) (conjuncts []*term.Term) {
	for _, c := range t.Conjuncts() {
		if !c.IsAlways() && !isPersistence(c) {
			conjuncts = append(conjuncts, c)
			continue
		}
		for _, inner := range c.Args[1].Conjuncts() {
			conjuncts = append(conjuncts, s.Verbatim(c.Kind, c.Args[0], inner))
		}
	}
	return conjuncts
}

// isPersistence reports whether t is F a, for an a that stays true once it is.
func isPersistence(t *term.Term) bool { return t.IsEventually() && t.Args[1].Universal }

// cases returns terms whose disjunction is t.
func (s *splitter) cases(t *term.Term) []*term.Term {
	cases := s.conjuncts(t.Not)
	for i, c := range cases {
		cases[i] = c.Not
	}
	return cases
}

// join returns the conjunction of terms. It makes F G a && F G b into F (G a && G b),
// which needs one guess instead of two.
func (s *splitter) join(terms []*term.Term) *term.Term {
	persistent, rest := term.Partition(terms, isPersistence)
	for i, t := range persistent {
		persistent[i] = t.Args[1]
	}
	if len(persistent) > 0 {
		rest = append(rest, s.Verbatim(term.Until, s.Top, s.Conjoin(persistent...)))
	}
	return s.Conjoin(rest...)
}

// solve reports whether some word satisfies all the terms. Only the active ones go into the search.
func (s *splitter) solve(active, pending []*term.Term) (found bool, err error) {
	tableau := newTableau(s.Factory, s.join(active), s.marks)
	tableau.partial = len(pending) > 0
	s.searches, s.refinements = s.searches+1, 0
	word, err := s.search(tableau)
	if word == nil || err != nil {
		return false, err
	}
	return s.refine(active, pending, &valuation{s.Table, word, map[*term.Term][]bool{}})
}

// refine is solve, given a word that satisfies the active terms.
func (s *splitter) refine(active, pending []*term.Term, word *valuation) (found bool, err error) {
	if s.refinements++; s.refinements > maxRefinements {
		return s.solve(active, pending)
	}
	violated, _ := term.Partition(pending, func(t *term.Term) bool { return !word.values(t)[0] })
	if len(violated) == 0 {
		return true, nil
	}
	if slices.ContainsFunc(violated, func(t *term.Term) bool { return slices.Contains(active, t.Not) }) {
		return false, nil
	}
	next := s.choose(violated, active, pending)
	_, pending = term.Partition(pending, func(t *term.Term) bool { return t == next })
	if !s.isDisjunction(next) {
		return s.solve(append(slices.Clip(active), next), pending)
	}
	before := s.searches
	for _, c := range s.cases(next) {
		if found, err := s.refine(active, slices.Concat(pending, s.conjuncts(c)), word); found || err != nil {
			return found, err
		}
	}
	s.costs[next] = s.searches - before
	return false, nil
}

func (s *splitter) isDisjunction(t *term.Term) bool { return len(s.cases(t)) > 1 }

// choose returns the violated term to add next. Any would give the right answer.
//
// The formula is most often the negation of "assumptions imply guarantees". So the order is:
//
//  1. a term that is not universal, which is likely a negated guarantee;
//  2. the only disjunction that is left, which is likely the choice among guarantees;
//  3. a universal term, which is likely an assumption;
//  4. any other disjunction, first the one that took fewest searches to rule out before.
//
// Among equals it takes the one that shares most atoms with the active terms.
func (s *splitter) choose(violated, active, pending []*term.Term) *term.Term {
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
	return slices.MinFunc(violated, func(a, b *term.Term) int {
		return cmp.Or(cmp.Compare(rank(a), rank(b)), bits.OnesCount64(b.Atoms&atoms)-bits.OnesCount64(a.Atoms&atoms))
	})
}
