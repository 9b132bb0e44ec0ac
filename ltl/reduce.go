package ltl

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// Bounds on the effort of reduction, which is never needed for a right answer.
const (
	simulationFuel     = 4_000_000
	maxSimulatedStates = 2048
	maxReductionRounds = 4
)

// Reduce returns an automaton that accepts the same words as a, with as few
// states, marks and choices as pruning and direct simulation give.
func (a *Automaton) Reduce() *Automaton {
	best := a.copyTo(bdd.New(translationFuel))
	best.prune(false)
	if best.table.Exhausted() {
		return a
	}
	for round := 0; round < maxReductionRounds && best.States() <= maxSimulatedStates; round++ {
		// Transient edges may have all marks or none, and each choice reveals other simulations.
		next := best.copyTo(bdd.New(simulationFuel))
		for _, markTransient := range []bool{true, false} {
			next.quotient(next.simulation())
			next.prune(markTransient)
		}
		if next.table.Exhausted() {
			break
		}
		shrunk := next.size() < best.size()
		if best = next; !shrunk {
			break
		}
	}
	return best
}

func (a *Automaton) size() int {
	size := a.States() + a.marks
	for _, edges := range a.edges {
		size += len(edges)
	}
	return size
}

// simulation returns the greatest relation in which simulates[p][q] means that p
// can match each move of q on the same letter, with at least its marks, and
// reach a state that again simulates the one that q reached.
func (a *Automaton) simulation() (simulates [][]bool) {
	simulates = make([][]bool, a.States())
	for p := range simulates {
		simulates[p] = slices.Repeat([]bool{true}, a.States())
	}
	for changed := true; changed && !a.table.Exhausted(); {
		changed = false
		for p, row := range slices.Backward(simulates) { // successors tend to come later
			for q := len(row) - 1; q >= 0 && a.table.Spend(1); q-- {
				if p != q && row[q] && !a.matchesMoves(p, q, simulates) {
					row[q], changed = false, true
				}
			}
		}
	}
	return simulates
}

// matchesMoves reports whether p can match each move of q, under the relation so far.
func (a *Automaton) matchesMoves(p, q int, simulates [][]bool) bool {
	for i := range a.edges[q] {
		move := &a.edges[q][i]
		left := move.guard // the letters on which it is not matched yet
		for j := 0; j < len(a.edges[p]) && left != bdd.False; j++ {
			if reply := &a.edges[p][j]; simulates[reply.target][move.target] {
				left = a.table.And(left, reply.covers(a.table, move).Not())
			}
		}
		if !a.table.Spend(len(a.edges[p])) || left != bdd.False {
			return false
		}
	}
	return true
}

// quotient merges the states that simulate each other, and drops each move that
// a move to a stronger state makes needless.
func (a *Automaton) quotient(simulates [][]bool) {
	first := make([]int, a.States()) // the lowest state that is equivalent to each
	for state := range first {
		for !simulates[state][first[state]] || !simulates[first[state]][state] {
			first[state]++
		}
	}
	for state, edges := range a.edges {
		for i := range edges {
			edges[i].target = first[edges[i].target]
		}
		a.edges[state] = dropDominated(a.table, mergeParallel(a.table, edges), func(p, q int) bool {
			return p != q && simulates[p][q]
		})
	}
}
