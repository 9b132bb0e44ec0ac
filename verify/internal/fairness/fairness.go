// Package fairness decides which runs of a labelled graph are fair to its processes.
//
// A search gets fairness as acceptance marks on edges, from [Weak.Marks]; counter.go serves
// the processes for which no mark is left. A counterexample is judged again without either,
// by [Weak.Starved].
package fairness

import "github.com/lasso-mc/lasso/explore"

// Weak is weak fairness: no process stays enabled forever without moving. The zero value
// demands nothing.
type Weak struct {
	Processes int

	// Labels below this are known before the search. The graph may number further ones
	// as it goes, without large gaps.
	Labels int

	// Movers returns the processes that an edge shows to be enabled at its source, and those
	// that move on it. It is called from many goroutines, and its results are not changed.
	Movers func(label uint32) (enabled, moved []int)
}

// Starved returns the processes that are enabled at every step of a cycle of g, and take none.
func (w Weak) Starved(g explore.Graph, cycle []explore.Step) (starved []int) {
	enabledAt, moved := make([]int, w.Processes), make([]bool, w.Processes)
	var edges explore.Edges
	for i, step := range cycle {
		edges.Reset()
		_ = g.Post(step.From, &edges) // A state on a cycle has no run-time error.
		for edge, label := range edges.Labels {
			enabled, movers := w.Movers(label)
			for _, process := range enabled {
				if enabledAt[process] == i { // at all steps before this one
					enabledAt[process]++
				}
			}
			for _, process := range movers {
				moved[process] = moved[process] || edge == step.Edge
			}
		}
	}
	for process, steps := range enabledAt {
		if steps == len(cycle) && !moved[process] {
			starved = append(starved, process)
		}
	}
	return starved
}
