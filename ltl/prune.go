package ltl

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// A region is a strongly connected component of an automaton.
type region struct {
	states    []int
	inner     []*edge // the edges that stay in it
	sources   []int   // for each inner edge, the index of its source in states
	accepting bool
	useful    bool    // an accepting region can be reached from it
	needed    []int32 // marks whose presence on a cycle implies that of all
}

// prune removes the states from which nothing is accepted, and gives each
// component the fewest marks that it can tell are enough. Marks on the edges
// between components mean nothing; those get all or none, as markBridges says.
func (a *Automaton) prune(markBridges bool) {
	component, regions := a.regions()
	a.marks = 0
	for i := range regions { // successors first
		r := &regions[i]
		a.judge(r)
		r.useful = r.accepting
		for _, state := range r.states {
			a.edges[state] = slices.DeleteFunc(a.edges[state], func(e edge) bool {
				return component[e.target] != i && !regions[component[e.target]].useful
			})
			r.useful = r.useful || slices.ContainsFunc(a.edges[state], func(e edge) bool { return component[e.target] != i })
		}
		if a.marks = max(a.marks, len(r.needed)); r.useful && !r.accepting && len(r.inner) > 0 {
			a.marks = max(a.marks, 1)
		}
	}
	for i, r := range regions {
		for _, state := range r.states {
			if !r.useful {
				a.edges[state] = nil
			}
			for j := range a.edges[state] {
				e := &a.edges[state][j]
				if inner := component[e.target] == i; inner && r.accepting {
					e.missing = renameMarks(e, r.needed)
				} else {
					e.missing = a.uniformGaps(e.guard, !inner && markBridges)
				}
			}
		}
	}
	a.edges = breadthFirst(0, func(state int) []edge { return a.edges[state] })
}

func (a *Automaton) regions() (component []int, regions []region) {
	successors := make([][]int, len(a.edges))
	for state, edges := range a.edges {
		for _, e := range edges {
			successors[state] = append(successors[state], e.target)
		}
	}
	component, count := components(successors, 1)
	regions = make([]region, count)
	for state, c := range component {
		if c < 0 {
			continue
		}
		r := &regions[c]
		for i := range a.edges[state] {
			if e := &a.edges[state][i]; component[e.target] == c {
				r.inner, r.sources = append(r.inner, e), append(r.sources, len(r.states))
			}
		}
		r.states = append(r.states, state)
	}
	return component, regions
}

// judge finds whether r is accepting, and which marks it needs.
func (a *Automaton) judge(r *region) {
	neverOn := map[int32]int{} // for each mark with a gap, the edges that never have it
	for _, e := range r.inner {
		for _, g := range e.missing {
			count := neverOn[g.mark]
			if g.letters == e.guard {
				count++
			}
			if neverOn[g.mark] = count; count == len(r.inner) {
				return
			}
		}
	}
	r.accepting = len(r.inner) > 0
	r.needed = slices.DeleteFunc(slices.Sorted(maps.Keys(neverOn)), r.everyCyclePasses)
	for i := len(r.needed) - 1; i >= 0; i-- {
		mark := r.needed[i]
		if slices.ContainsFunc(r.needed, func(other int32) bool { return other != mark && a.brings(r, other, mark) }) {
			r.needed = slices.Delete(r.needed, i, i+1)
		}
	}
}

// brings reports whether, within r, mark is present wherever other is.
func (a *Automaton) brings(r *region, other, mark int32) bool {
	return !slices.ContainsFunc(r.inner, func(e *edge) bool { return !a.table.Implies(e.gapOf(mark), e.gapOf(other)) })
}

func (r *region) everyCyclePasses(mark int32) bool {
	avoiding := make([][]int, len(r.states))
	for i, e := range r.inner {
		if e.gapOf(mark) == bdd.False {
			continue
		}
		target, _ := slices.BinarySearch(r.states, e.target)
		if target == r.sources[i] {
			return false
		}
		avoiding[r.sources[i]] = append(avoiding[r.sources[i]], target)
	}
	_, count := components(avoiding, len(avoiding))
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
