// Package stored keeps the edges that a search generates, for analyses that go over them many times.
// An edge takes 8 bytes and a state 12, besides the search's own.
//
// Start with [Graph]. search.go fills one while an algorithm runs, components.go decomposes it and
// its parts, and path.go finds the way through it.
package stored

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// An ID names a state, as in the search.
type ID = space.ID

// An Edge leads to a state.
type Edge struct {
	To    ID
	Label uint32
}

// A Graph is the states that a search has expanded so far, with all their edges. Its other states
// have no edges and are in no component. It serves one goroutine at a time, and must be freed.
type Graph struct {
	Initial  ID
	Expanded int

	ctx   context.Context
	nodes mem.Array[node] // by ID
	edges mem.Stack[Edge]

	// The scratch of Decompose. Heights are read for every edge, so they are kept small and apart.
	heights mem.Array[uint32] // by ID: in open, from 1; 0 if it is unvisited, or settled
	frames  mem.Stack[frame]
	open    mem.Stack[ID]     // the states that are visited and in no component yet
	bounds  mem.Stack[uint32] // the heights at which a component may start

	// The scratch of Path.
	parents mem.Array[ID]
	queue   mem.Stack[ID]
}

// A node is 0 until its state is expanded. It then has the number of the edges in its low bits,
// and above them one more than where they start.
type node uint64

const degreeBits = 26

func (n node) span() (start, end int) {
	start = int(n>>degreeBits) - 1
	return start, start + int(n&(1<<degreeBits-1))
}

// New returns a graph without edges. Budget, which may be nil, is charged for all but the scratch of
// [Graph.Path], so that a violation found just before the limit is still reported.
func New(ctx context.Context, initial ID, budget *limit.Budget) *Graph {
	g := &Graph{Initial: initial, ctx: ctx}
	g.nodes.Budget, g.edges.Budget = budget, budget
	g.heights.Budget, g.frames.Budget, g.open.Budget, g.bounds.Budget = budget, budget, budget, budget
	return g
}

// Free returns the memory of g, which may be nil.
func (g *Graph) Free() {
	if g == nil {
		return
	}
	g.nodes.Free()
	g.edges.Free()
	g.heights.Free()
	g.frames.Free()
	g.open.Free()
	g.bounds.Free()
	g.parents.Free()
	g.queue.Free()
}

// Add gives a state its edges, unless it has them already.
func (g *Graph) Add(source ID, edges []Edge) error {
	if g.IsExpanded(source) {
		return nil
	}
	if len(edges) >= 1<<degreeBits {
		return &explore.LimitError{Limit: explore.StepTooLarge, Detail: "a state has too many edges to store"}
	}
	highest := source
	for _, e := range edges {
		highest = max(highest, e.To)
	}
	if n := int(highest) + 1; n > len(g.nodes.Data) {
		if err := g.nodes.Grow(n + n/8); err != nil {
			return err
		}
	}
	if err := g.edges.Reserve(len(edges)); err != nil {
		return err
	}
	g.nodes.Data[source] = node(g.edges.Len+1)<<degreeBits | node(len(edges))
	g.edges.Len += copy(g.edges.Data[g.edges.Len:], edges)
	g.Expanded++
	return nil
}

// Order returns a number above every ID.
func (g *Graph) Order() int { return len(g.nodes.Data) }

// IsExpanded reports whether a state's edges are known.
func (g *Graph) IsExpanded(v ID) bool { return int(v) < len(g.nodes.Data) && g.nodes.Data[v] != 0 }

// Edges returns the edges of an expanded state, in the order of its Post.
func (g *Graph) Edges(v ID) []Edge {
	start, end := g.nodes.Data[v].span()
	return g.edges.Data[start:end]
}
