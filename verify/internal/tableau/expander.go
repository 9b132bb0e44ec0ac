package tableau

import (
	"context"
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/term"
	"github.com/lasso-mc/lasso/ltl"
)

// Bounds on the work for one state and letter, in words compared.
const (
	maxExpansionWork = 1 << 27
	minExpansionWork = 1 << 17 // is done before the context is first checked
	costOfWord       = 16      // the charge for storing a word, so that work bounds memory too
)

// ErrUnknownAtom reports that a state's moves depend on an atom that has no value.
var ErrUnknownAtom = errors.New("the moves depend on an atom that has no value")

// An Expander works out the moves of a [Tableau] for one goroutine.
//
// It expands each term, on the letter, into branches, each of which is one choice of how
// to satisfy it. A branch is two sets of members, end to end: the terms that it leaves for
// the next state, and the until terms that it postpones. In the second set, the bit after
// the last member says that it relies on an unknown atom. A branch is dropped if another
// is a subset of it.
type Expander struct {
	tableau *Tableau
	size    int // of a branch, in words

	// The rest belongs to one call of Moves.
	letter, unknown ltl.Letter
	turn            *term.Term  // the term of the queue whose turn it is
	expansions      []expansion // by ID of term
	call            int
	arena           []uint32
	work            int
	expired         func() error
	err             error
}

// branches is a list of branches, end to end.
type branches []uint32

// An expansion caches the branches of a term during one call of Moves.
type expansion struct {
	branches branches
	call     int // in which they were found
}

// NewExpander returns an expander of t.
func (t *Tableau) NewExpander() *Expander {
	return &Expander{tableau: t, size: 2 * t.setWords(), expansions: make([]expansion, len(t.info))}
}

// Moves returns the moves of a state on a letter: their targets, end to end, and
// the marks of each. They are right for all values of the atoms in unknown, or else
// the error is [ErrUnknownAtom]. It is an [*explore.LimitError] if the moves are too
// many, or if they take long and ctx has ended.
func (x *Expander) Moves(ctx context.Context, state []uint32, letter, unknown ltl.Letter) (targets []uint32, marks []uint64, err error) {
	t, turn := x.tableau, 0
	x.letter, x.unknown, x.arena, x.work, x.err = letter, unknown, x.arena[:0], 0, nil
	x.call, x.expired = x.call+1, func() error { return limit.Context(ctx) }
	if len(t.queue) > 0 {
		turn = int(state[t.setWords()])
		x.turn = t.queue[turn]
	}
	all := x.expandState(state[:t.setWords()])
	if x.err != nil {
		return nil, nil, x.err
	}
	for branch := range slices.Chunk(all, x.size) {
		next, postponed := bitSet(branch[:x.size/2]), bitSet(branch[x.size/2:])
		if postponed.has(len(t.members)) {
			return nil, nil, ErrUnknownAtom
		}
		passed, nextTurn := t.marksOf(postponed, turn)
		if targets, marks = append(targets, next...), append(marks, passed); len(t.queue) > 0 {
			targets = append(targets, uint32(nextTurn))
		}
	}
	return targets, marks, nil
}

// marksOf returns the marks of a move, and whose turn it is afterwards.
func (t *Tableau) marksOf(postponed bitSet, turn int) (marks uint64, nextTurn int) {
	for mark, u := range t.marked {
		if !postponed.has(t.info[u.ID].bit) {
			marks |= 1 << mark
		}
	}
	for turn < len(t.queue) && !postponed.has(t.info[t.queue[turn].ID].bit) {
		if turn++; turn == len(t.queue) {
			return marks | 1<<len(t.marked), 0
		}
	}
	return marks, turn
}

// expandState expands the members of a state that no other member expands already.
func (x *Expander) expandState(state bitSet) branches {
	t, forced := x.tableau, bitSet(x.newBranch())
	for bit := range state.each {
		if u := t.members[bit]; u.Kind == term.Release {
			t.require(forced, u.Args[1])
		}
	}
	var factors []branches
	for bit := range state.each {
		if !forced.has(bit) {
			factors = append(factors, x.expand(t.members[bit]))
		}
	}
	return x.all(factors...)
}

func (x *Expander) expand(u *term.Term) (found branches) {
	if known := x.expansions[u.ID]; known.call == x.call {
		return known.branches
	}
	switch u.Kind {
	case term.Boolean:
		if value, certain := x.tableau.table.EvalPartial(u.Label, x.letter, x.unknown); !certain {
			found = x.newBranch()
			bitSet(found[x.size/2:]).add(len(x.tableau.members))
		} else if value {
			found = x.newBranch()
		}
	case term.Next:
		found = x.later(u.Args[0])
	case term.And:
		factors := make([]branches, 0, 8)
		for _, arg := range u.Args {
			factors = append(factors, x.expand(arg))
		}
		found = x.all(factors...)
	case term.Or:
		for _, arg := range u.Args {
			found = x.or(found, x.expand(arg))
		}
	case term.Until:
		found = x.or(x.expand(u.Args[1]), x.and(x.expand(u.Args[0]), x.postpone(u)))
	case term.Release:
		factors := append(make([]branches, 0, 8), x.or(x.expand(u.Args[0]), x.later(u)))
		for _, c := range u.Args[1].Conjuncts() {
			if u.IsAlways() && x.tableau.info[c.ID].recurs && c != x.turn {
				factors = append(factors, x.postpone(c)) // The goal comes again, so it can wait for its turn.
			} else {
				factors = append(factors, x.expand(c))
			}
		}
		found = x.all(factors...)
	}
	x.expansions[u.ID] = expansion{found, x.call}
	return found
}

// later returns the branch that leaves u for the next state.
func (x *Expander) later(u *term.Term) branches {
	branch := x.newBranch()
	x.tableau.require(bitSet(branch), u)
	return branch
}

// postpone returns the branch that leaves the goal of an until term for later.
func (x *Expander) postpone(until *term.Term) branches {
	branch := x.later(until)
	bitSet(branch[x.size/2:]).add(x.tableau.info[until.ID].bit)
	return branch
}

// all returns the product of factors. Those with one branch go first, which keeps the
// partial products small.
func (x *Expander) all(factors ...branches) branches {
	product := x.newBranch()
	for _, choice := range []bool{false, true} {
		for _, factor := range factors {
			if len(factor) > x.size == choice {
				product = x.and(product, factor)
			}
		}
	}
	return product
}

func (x *Expander) and(a, b branches) branches {
	if len(a) == 0 || len(b) == 0 || !x.spend(len(a)/x.size*len(b)*costOfWord) {
		return nil
	}
	start := len(x.arena)
	for i := 0; i < len(a); i += x.size {
		for j := 0; j < len(b); j += x.size {
			for k, word := range a[i : i+x.size] {
				x.arena = append(x.arena, word|b[j+k])
			}
		}
	}
	return x.minimal(x.arena[start:])
}

func (x *Expander) or(a, b branches) branches {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0 || !x.spend((len(a)+len(b))*costOfWord):
		return a
	}
	start := len(x.arena)
	x.arena = append(append(x.arena, a...), b...)
	return x.minimal(x.arena[start:])
}

// minimal keeps, in place, the branches of which no other is a subset.
func (x *Expander) minimal(candidates branches) branches {
	kept := candidates[:x.size]
next:
	for rest := candidates[x.size:]; len(rest) > 0 && x.spend(len(kept)); rest = rest[x.size:] {
		branch := bitSet(rest[:x.size])
		for i := len(kept) - x.size; i >= 0; i -= x.size {
			if other := bitSet(kept[i : i+x.size]); other.subsetOf(branch) {
				continue next
			} else if branch.subsetOf(other) {
				copy(other, kept[len(kept)-x.size:])
				kept = kept[:len(kept)-x.size]
			}
		}
		kept = append(kept, branch...)
	}
	return kept
}

// newBranch returns the branch that leaves nothing to do.
func (x *Expander) newBranch() branches {
	x.arena = append(x.arena, make([]uint32, x.size)...)
	return x.arena[len(x.arena)-x.size:]
}

// spend counts work, and reports whether it may go on. If not, Moves returns x.err.
func (x *Expander) spend(work int) bool {
	if x.work += work; x.work > minExpansionWork && x.err == nil {
		if x.err = x.expired(); x.work > maxExpansionWork {
			x.err = &explore.LimitError{Limit: explore.OutOfStates, Detail: "the formula's automaton has too many moves from one state"}
		}
	}
	return x.err == nil
}
