// Package fairness decides which runs of a labelled graph are fair to its processes.
//
// A search gets fairness as acceptance marks on edges, from [Weak.Marks]. A counterexample
// is judged again without them, by [Weak.Starved].
package fairness

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ltl"
)

// Weak is weak fairness: no process stays enabled forever without moving. The zero value
// demands nothing.
type Weak struct {
	Processes int
	Labels    int                      // those of the graph are below this
	Movers    func(label uint32) []int // the processes that move on an edge
}

// Marks has an acceptance mark for each process. An edge carries it if the process moves
// on that edge or is disabled at its source, so a cycle with all the marks is fair.
// This adds no states to a search.
type Marks struct {
	All    explore.Marks
	movers []explore.Marks // by label
}

// Marks returns the marks of w, which follow so many marks of a property.
func (w Weak) Marks(first int) (Marks, error) {
	if first+w.Processes > ltl.MaxMarks {
		return Marks{}, fmt.Errorf("weak fairness needs an acceptance mark for each of %d processes, and the property needs %d: the limit is %d in all",
			w.Processes, first, ltl.MaxMarks)
	}
	m := Marks{All: (explore.Marks(1)<<w.Processes - 1) << first, movers: make([]explore.Marks, w.Labels)}
	for label := range m.movers {
		for _, process := range w.Movers(uint32(label)) {
			m.movers[label] |= 1 << (first + process)
		}
	}
	return m, nil
}

// Apply sets the marks of all the edges of one state. Without labels, the state is a
// deadlock, whose one edge leads to itself.
func (m *Marks) Apply(out *explore.Edges) {
	edges := max(len(out.Labels), 1)
	out.Marks = slices.Grow(out.Marks, edges)[:edges]
	if m.All == 0 || len(out.Labels) == 0 {
		for i := range out.Marks {
			out.Marks[i] = m.All
		}
		return
	}
	disabled := m.All
	for _, label := range out.Labels {
		disabled &^= m.movers[label]
	}
	for i, label := range out.Labels {
		out.Marks[i] = disabled | m.movers[label]
	}
}

// Starved returns the processes that are enabled at every step of a cycle of g, and take none.
func (w Weak) Starved(g explore.Graph, cycle []explore.Step) (starved []int) {
	enabledAt, moved := make([]int, w.Processes), make([]bool, w.Processes)
	var edges explore.Edges
	for i, step := range cycle {
		edges.Reset()
		_ = g.Post(step.From, &edges) // A state on a cycle has no run-time error.
		for edge, label := range edges.Labels {
			for _, process := range w.Movers(label) {
				if enabledAt[process] == i { // at all steps before this one
					enabledAt[process]++
				}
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
