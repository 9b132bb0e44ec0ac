package ltl

import (
	"encoding/binary"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/term"
)

// translationFuel bounds the work on one automaton. It counts steps of about one
// operation on a decision diagram, not seconds, so that all machines refuse the same formulas.
const translationFuel = 40_000_000

// Translate returns a small automaton that accepts the words that satisfy f.
//
// It is the tableau of Couvreur, "On-the-fly verification of linear temporal
// logic" (1999): a state is a set of terms that must hold, and an edge that
// postpones the goal of an until term lacks that term's mark. The formula is first
// simplified by rewriting, and the result is reduced as by [Automaton.Reduce].
func Translate(f *Formula) (*Automaton, error) {
	table := bdd.New(translationFuel)
	t := &translation{Factory: term.NewFactory(table), setIDs: map[string]int{}, expansions: map[*term.Term][]edge{}}
	t.set(nil)
	a := t.explore(t.DecideTogether(t.Of(f)))
	switch {
	case a.States() > MaxStates:
		return nil, f.file.errorAt(f.offset, "the formula is too large to translate: its automaton has more than %d states", MaxStates)
	case table.Exhausted():
		return nil, f.file.errorAt(f.offset, "the formula is too large to translate: it takes more than %d million steps", translationFuel/1_000_000)
	}
	a.atoms = f.atoms
	if a = a.Reduce(); a.marks > MaxMarks {
		return nil, f.file.errorAt(f.offset, "the formula is too large to translate: its automaton has more than %d acceptance marks", MaxMarks)
	}
	return a, nil
}

// A translation is the state of [Translate]. Until it ends, the target of an edge is an
// index into sets, and a mark is the ID of an until term.
type translation struct {
	*term.Factory
	sets       []termSet
	setIDs     map[string]int
	expansions map[*term.Term][]edge
}

// noObligation is the index of the empty set.
const noObligation = 0

// A termSet is a state. If it has a R b, it also has the conjuncts of b. That makes
// {GF a} and {GF a, F a} one state.
type termSet struct {
	ids       []int32 // rising
	signature uint64  // one bit for each id, to rule out most inclusions at once
}

func (s *termSet) subsetOf(other *termSet) bool {
	if s.signature&^other.signature != 0 {
		return false
	}
	rest := s.ids
	for _, id := range other.ids {
		if len(rest) > 0 && rest[0] == id {
			rest = rest[1:]
		}
	}
	return len(rest) == 0
}

// set returns the index of the set with these ids.
func (t *translation) set(ids []int32) int {
	slices.Sort(ids)
	s := termSet{ids: slices.Compact(ids)}
	key := make([]byte, 0, 2*len(ids))
	for _, id := range s.ids {
		key = binary.AppendUvarint(key, uint64(id))
		s.signature |= 1 << (uint32(id) * 0x9e3779b1 >> 26)
	}
	t.Table.Spend(term.AllocationCost + len(ids))
	index, ok := t.setIDs[string(key)]
	if !ok {
		index = len(t.sets)
		t.sets = append(t.sets, s)
		t.setIDs[string(key)] = index
	}
	return index
}

// appendClosure appends the conjuncts of u, and what they force to hold at once.
func appendClosure(ids []int32, u *term.Term) []int32 {
	for _, c := range u.Conjuncts() {
		if slices.Contains(ids, c.ID) {
			continue
		}
		ids = append(ids, c.ID)
		if c.Kind == term.Release {
			ids = appendClosure(ids, c.Args[1])
		}
	}
	return ids
}

// explore builds the states that can be reached from root, until a limit is passed.
func (t *translation) explore(root *term.Term) *Automaton {
	expanded := 0
	edges := breadthFirst(t.set(appendClosure(nil, root)), func(set int) []edge {
		if expanded++; expanded > MaxStates || t.Table.Exhausted() {
			return nil
		}
		return slices.Clone(t.expandSet(t.sets[set].ids))
	})
	return &Automaton{marks: len(t.Terms), edges: edges, table: t.Table}
}

// expandSet expands the members of a set that no other member expands already.
func (t *translation) expandSet(ids []int32) []edge {
	var forced []int32
	for _, id := range ids {
		if u := t.Terms[id]; u.Kind == term.Release {
			forced = appendClosure(forced, u.Args[1])
		}
	}
	edges := t.expand(t.Top)
	for _, id := range ids {
		if !slices.Contains(forced, id) {
			edges = t.and(edges, t.expand(t.Terms[id]))
		}
	}
	return edges
}

// expand returns the ways to satisfy u: what to read now, and what is left for later.
func (t *translation) expand(u *term.Term) []edge {
	edges, ok := t.expansions[u]
	if ok {
		return edges
	}
	later := func(v *term.Term, missing ...gap) []edge {
		return []edge{{t.set(appendClosure(nil, v)), bdd.True, missing}}
	}
	switch u.Kind {
	case term.Boolean:
		edges = t.simplify([]edge{{target: noObligation, guard: u.Label}})
	case term.Next:
		edges = later(u.Args[0])
	case term.And:
		edges = t.andTerm(t.expand(t.Top), u)
	case term.Or:
		for _, arg := range u.Args {
			edges = t.or(edges, t.expand(arg))
		}
	case term.Until:
		edges = t.or(t.expand(u.Args[1]), t.and(t.expand(u.Args[0]), later(u, gap{u.ID, bdd.True})))
	case term.Release:
		edges = t.or(t.andTerm(t.expand(u.Args[0]), u.Args[1]), t.andTerm(later(u), u.Args[1]))
	}
	t.expansions[u] = edges
	return edges
}

// andTerm narrows edges to the ways that satisfy u too. Taken one by one, conjuncts
// that the targets hold already, as in G(F a && F b), add no edges.
func (t *translation) andTerm(edges []edge, u *term.Term) []edge {
	for _, c := range u.Conjuncts() {
		edges = t.and(edges, t.expand(c))
	}
	return edges
}

func (t *translation) or(a, b []edge) []edge { return t.simplify(slices.Concat(a, b)) }

// and returns the product of two expansions.
func (t *translation) and(a, b []edge) []edge {
	var edges []edge
	for i := 0; i < len(a) && t.Table.Spend(len(b)); i++ {
		for _, e := range b {
			guard := t.Table.And(a[i].guard, e.guard)
			if guard == bdd.False {
				continue
			}
			t.Table.Spend(len(a[i].missing) + len(e.missing))
			edges = append(edges, edge{
				target: t.set(slices.Concat(t.sets[a[i].target].ids, t.sets[e.target].ids)),
				guard:  guard,
				missing: combineGaps(a[i].missing, e.missing, func(x, y bdd.Node) bdd.Node {
					return t.Table.And(guard, t.Table.Or(x, y))
				}),
			})
		}
	}
	return t.simplify(edges)
}

// simplify prefers, letter by letter, the edges that leave less to do. This is
// what makes most automata nearly deterministic.
func (t *translation) simplify(edges []edge) []edge {
	return dropDominated(t.Table, mergeParallel(t.Table, edges), func(a, b int) bool {
		return a != b && t.sets[a].subsetOf(&t.sets[b])
	})
}
