package ltl

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/gabow"
)

// An scc is a strongly connected component of an automaton.
type scc struct {
	states    []int
	inner     []*edge // the edges that stay in it
	sources   []int   // for each inner edge, the index of its source in states
	accepting bool
	useful    bool    // an accepting scc can be reached from it
	needed    []int32 // marks whose presence on a cycle implies that of all
}

// prune removes the states from which nothing is accepted, and drops from each component
// the marks that it does not need. A run takes a transient edge, one between components,
// at most once, so its marks mean nothing: it gets all if markTransient, and else none.
func (a *Automaton) prune(markTransient bool) {
	component, sccs := a.sccs()
	a.marks = 0
	for i := range sccs { // successors first
		s := &sccs[i]
		a.analyse(s)
		s.useful = s.accepting
		for _, state := range s.states {
			a.edges[state] = slices.DeleteFunc(a.edges[state], func(e edge) bool {
				return component[e.target] != i && !sccs[component[e.target]].useful
			})
			s.useful = s.useful || slices.ContainsFunc(a.edges[state], func(e edge) bool { return component[e.target] != i })
		}
		if a.marks = max(a.marks, len(s.needed)); s.useful && !s.accepting && len(s.inner) > 0 {
			a.marks = max(a.marks, 1)
		}
	}
	for i, s := range sccs {
		for _, state := range s.states {
			if !s.useful {
				a.edges[state] = nil
			}
			for j := range a.edges[state] {
				e := &a.edges[state][j]
				if inner := component[e.target] == i; inner && s.accepting {
					e.missing = renameMarks(e, s.needed)
				} else {
					e.missing = a.uniformGaps(e.guard, !inner && markTransient)
				}
			}
		}
	}
	a.edges = breadthFirst(0, func(state int) []edge { return a.edges[state] })
}

func (a *Automaton) sccs() (component []int, sccs []scc) {
	successors := make([][]int, len(a.edges))
	for state, edges := range a.edges {
		for _, e := range edges {
			successors[state] = append(successors[state], e.target)
		}
	}
	component, count := gabow.Components(successors, 1)
	sccs = make([]scc, count)
	for state, c := range component {
		if c < 0 {
			continue
		}
		s := &sccs[c]
		for i := range a.edges[state] {
			if e := &a.edges[state][i]; component[e.target] == c {
				s.inner, s.sources = append(s.inner, e), append(s.sources, len(s.states))
			}
		}
		s.states = append(s.states, state)
	}
	return component, sccs
}

// analyse finds whether s is accepting, and which marks it needs.
func (a *Automaton) analyse(s *scc) {
	neverOn := map[int32]int{} // for each mark with a gap, the edges that never have it
	for _, e := range s.inner {
		for _, g := range e.missing {
			count := neverOn[g.mark]
			if g.letters == e.guard {
				count++
			}
			if neverOn[g.mark] = count; count == len(s.inner) {
				return
			}
		}
	}
	s.accepting = len(s.inner) > 0
	s.needed = slices.DeleteFunc(slices.Sorted(maps.Keys(neverOn)), s.everyCyclePasses)
	for i := len(s.needed) - 1; i >= 0; i-- {
		mark := s.needed[i]
		if slices.ContainsFunc(s.needed, func(other int32) bool { return other != mark && a.impliesMark(s, other, mark) }) {
			s.needed = slices.Delete(s.needed, i, i+1)
		}
	}
}

// impliesMark reports whether, within s, mark is present wherever other is.
func (a *Automaton) impliesMark(s *scc, other, mark int32) bool {
	return !slices.ContainsFunc(s.inner, func(e *edge) bool { return !a.table.Implies(e.gapOf(mark), e.gapOf(other)) })
}

// everyCyclePasses reports whether the edges that can lack mark form no cycle.
func (s *scc) everyCyclePasses(mark int32) bool {
	avoiding := make([][]int, len(s.states))
	for i, e := range s.inner {
		if e.gapOf(mark) == bdd.False {
			continue
		}
		target, _ := slices.BinarySearch(s.states, e.target)
		if target == s.sources[i] {
			return false
		}
		avoiding[s.sources[i]] = append(avoiding[s.sources[i]], target)
	}
	_, count := gabow.Components(avoiding, len(avoiding))
	return count == len(avoiding)
}

// renameMarks returns the gaps of e, with needed[i] as mark i.
func renameMarks(e *edge, needed []int32) []gap {
	var gaps []gap
	for i, mark := range needed {
		if letters := e.gapOf(mark); letters != bdd.False {
			gaps = append(gaps, gap{int32(i), letters})
		}
	}
	return gaps
}

// uniformGaps returns the gaps of an edge that has every mark, or none.
func (a *Automaton) uniformGaps(guard bdd.Node, marked bool) []gap {
	var gaps []gap
	for mark := 0; mark < a.marks && !marked; mark++ {
		gaps = append(gaps, gap{int32(mark), guard})
	}
	return gaps
}
