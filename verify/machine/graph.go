package machine

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// A graph numbers a machine's states as they are met, and serves one search
// thread. An edge's label is its actor's index in Fair, or len(Fair).
type graph[S comparable] struct {
	Machine[S]
	numbers map[S]uint32
	nodes   []node[S]
	actors  map[string]bool // of the steps so far, if any actor is fair
}

// A node keeps its edges, so that their order is fixed even if Next ranges over a map.
type node[S comparable] struct {
	value    S
	edges    []edge
	expanded bool
}

type edge struct {
	actor, action string
	target        uint32
}

func newGraph[S comparable](m Machine[S]) *graph[S] {
	m.Fair = slices.Compact(slices.Sorted(slices.Values(m.Fair)))
	g := &graph[S]{Machine: m, numbers: map[S]uint32{}, actors: map[string]bool{}}
	g.number(m.Initial)
	return g
}

func (g *graph[S]) number(value S) uint32 {
	n, ok := g.numbers[value]
	if !ok {
		n = uint32(len(g.nodes))
		g.numbers[value], g.nodes = n, append(g.nodes, node[S]{value: value})
	}
	return n
}

func (g *graph[S]) value(s explore.State) S { return g.nodes[s[0]].value }

func (*graph[S]) Words() int              { return 1 }
func (*graph[S]) SpareBits() int          { return 0 }
func (*graph[S]) Initial() explore.State  { return explore.State{0} }
func (*graph[S]) LabelName(uint32) string { return "" }

func (g *graph[S]) Post(s explore.State, out *explore.Edges) error {
	if !g.nodes[s[0]].expanded {
		var edges []edge
		for _, step := range g.Next(g.value(s)) {
			edges = append(edges, edge{step.Actor, step.Action, g.number(step.State)})
			if len(g.Fair) > 0 && !g.actors[step.Actor] {
				g.actors[step.Actor] = true
			}
		}
		g.nodes[s[0]].edges, g.nodes[s[0]].expanded = edges, true
	}
	for _, e := range g.nodes[s[0]].edges {
		label, fair := slices.BinarySearch(g.Fair, e.actor)
		if !fair {
			label = len(g.Fair)
		}
		out.Targets, out.Labels = append(out.Targets, e.target), append(out.Labels, uint32(label))
	}
	return nil
}

// fairness returns weak fairness to the actors in Fair.
func (g *graph[S]) fairness() fairness.Weak {
	return fairness.Weak{Processes: len(g.Fair), Labels: len(g.Fair) + 1, Movers: func(label uint32) (enabled, moved []int) {
		if int(label) < len(g.Fair) {
			moved = []int{int(label)}
		}
		return moved, moved
	}}
}
