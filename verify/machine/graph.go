package machine

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// A graph numbers a machine's states as they are met, and serves one search thread. An edge's label
// is twice its actor's index in fair, or len(fair), plus 1 if the step is optional.
type graph[S comparable] struct {
	Machine[S]
	numbers map[S]uint32
	nodes   []node[S]
	fair    []string        // the weakly and the strongly fair actors, sorted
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
	target, label uint32
}

func newGraph[S comparable](m Machine[S]) *graph[S] {
	g := &graph[S]{Machine: m, numbers: map[S]uint32{}, actors: map[string]bool{}}
	g.fair = slices.Compact(slices.Sorted(slices.Values(slices.Concat(m.Fair, m.StronglyFair))))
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
	for _, e := range g.edges(s) {
		out.Targets, out.Labels = append(out.Targets, e.target), append(out.Labels, e.label)
	}
	return nil
}

func (g *graph[S]) edges(s explore.State) []edge {
	if !g.nodes[s[0]].expanded {
		var edges []edge
		for _, step := range g.Next(g.value(s)) {
			edges = append(edges, edge{step.Actor, step.Action, g.number(step.State), g.label(step)})
			if len(g.fair) > 0 && !g.actors[step.Actor] {
				g.actors[step.Actor] = true
			}
		}
		g.nodes[s[0]].edges, g.nodes[s[0]].expanded = edges, true
	}
	return g.nodes[s[0]].edges
}

func (g *graph[S]) label(step Step[S]) uint32 {
	actor, isFair := slices.BinarySearch(g.fair, step.Actor)
	if !isFair {
		actor = len(g.fair)
	}
	if g.Optional != nil && g.Optional(step) {
		return uint32(2*actor + 1)
	}
	return uint32(2 * actor)
}

func isOptional(label uint32) bool { return label%2 == 1 }

// optional tells by label which steps are optional.
func (g *graph[S]) optional() []bool { return slices.Repeat([]bool{false, true}, len(g.fair)+1) }

// mayStay reports whether a state has no step, or only optional ones.
func (g *graph[S]) mayStay(s explore.State) bool {
	return !slices.ContainsFunc(g.edges(s), func(e edge) bool { return !isOptional(e.label) })
}

func (g *graph[S]) isFinal(s explore.State) bool { return g.Final != nil && g.Final(g.value(s)) }

func (g *graph[S]) fairness() fairness.Assumptions {
	a := fairness.Assumptions{Actors: len(g.fair), Labels: 2 * (len(g.fair) + 1), Movers: func(label uint32) (enabled, moved []int) {
		if actor := int(label / 2); actor < len(g.fair) {
			moved = []int{actor}
		}
		if isOptional(label) {
			return nil, moved
		}
		return moved, moved
	}}
	for _, name := range g.fair {
		a.Strong = append(a.Strong, slices.Contains(g.StronglyFair, name))
	}
	return a
}
