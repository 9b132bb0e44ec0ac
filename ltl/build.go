package ltl

// This file makes automata from lists of edges, for [NewBuchi] and [ParseHOA].

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// A Transition is an edge for [NewBuchi].
type Transition struct {
	From, To  int
	Atom      int // the atom that must be true to take it
	Accepting bool
}

// NewBuchi returns the automaton that accepts a word if a run on it from start
// takes accepting transitions infinitely often.
func NewBuchi(atoms []string, start int, transitions []Transition) (*Automaton, error) {
	if len(atoms) > MaxAtoms {
		return nil, fmt.Errorf("the automaton has more than %d different atoms", MaxAtoms)
	}
	table, edges := bdd.New(translationFuel), map[int][]edge{}
	for _, t := range transitions {
		if t.Atom < 0 || t.Atom >= len(atoms) {
			return nil, fmt.Errorf("a transition has atom %d, but there are only %d", t.Atom, len(atoms))
		}
		var marks uint64
		if t.Accepting {
			marks = 1
		}
		edges[t.From] = append(edges[t.From], newEdge(t.To, table.Var(t.Atom), 1, marks))
	}
	a := assemble(table, atoms, 1, []int{start}, edges)
	if a.States() > MaxStates || table.Exhausted() {
		return nil, fmt.Errorf("the automaton is too large: the limit is %d states", MaxStates)
	}
	return a, nil
}

// newEdge returns an edge that has the same marks, out of count, on every letter.
func newEdge(target int, guard bdd.Node, count int, marks uint64) edge {
	e := edge{target: target, guard: guard}
	for mark := range int32(count) {
		if marks>>mark&1 == 0 {
			e.missing = append(e.missing, gap{mark, guard})
		}
	}
	return e
}

// assemble numbers the reachable states from 0. Unless there is exactly one
// start, state 0 is new, and has the edges of them all.
func assemble(table *bdd.Table, atoms []string, marks int, starts []int, edges map[int][]edge) *Automaton {
	starts = slices.Compact(slices.Sorted(slices.Values(starts)))
	start := -1
	if len(starts) == 1 {
		start = starts[0]
	} else {
		for _, state := range starts {
			edges[start] = append(edges[start], edges[state]...)
		}
	}
	a := &Automaton{atoms: atoms, marks: marks, table: table}
	a.edges = breadthFirst(start, func(state int) []edge { return mergeParallel(table, edges[state]) })
	return a
}

// breadthFirst returns the edges of the states that start reaches, with the states
// numbered as they are met. It changes the slices that edgesOf returns.
func breadthFirst(start int, edgesOf func(state int) []edge) [][]edge {
	var all [][]edge
	queue, number := []int{start}, map[int]int{start: 0}
	for len(all) < len(queue) {
		edges := edgesOf(queue[len(all)])
		for i, e := range edges {
			if _, ok := number[e.target]; !ok {
				number[e.target] = len(queue)
				queue = append(queue, e.target)
			}
			edges[i].target = number[e.target]
		}
		all = append(all, edges)
	}
	return all
}
