// Package stored keeps the edges that a search generates, for analyses that go over them many times.
// An edge takes 8 bytes and a state 16, besides the search's own.
//
// Start with [Graph]. search.go fills one while an algorithm runs, components.go decomposes it and
// its parts, and path.go finds the way through it.
package stored

import (
	"context"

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

	// The stacks of Decompose.
	frames mem.Stack[frame]
	open   mem.Stack[ID]     // the states that are visited and in no component yet
	bounds mem.Stack[uint32] // the heights at which a component may start

	// The scratch of Path.
	parents mem.Array[ID]
	queue   mem.Stack[ID]
}

type node struct {
	end    int    // one more than where its edges end; 0 until it is expanded
	degree uint32 // how many they are
	height uint32 // in open, from 1; 0 if it is unvisited, or settled
}

// New returns a graph without edges. Budget, which may be nil, is charged for all but the scratch of
// [Graph.Path], so that a violation found just before the limit is still reported.
func New(ctx context.Context, initial ID, budget *limit.Budget) *Graph {
	g := &Graph{Initial: initial, ctx: ctx}
	g.nodes.Budget, g.edges.Budget, g.frames.Budget, g.open.Budget, g.bounds.Budget = budget, budget, budget, budget, budget
	return g
}

// Free returns the memory of g, which may be nil.
func (g *Graph) Free() {
	if g == nil {
		return
	}
	g.nodes.Free()
	g.edges.Free()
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
	g.edges.Len += copy(g.edges.Data[g.edges.Len:], edges)
	g.nodes.Data[source] = node{end: g.edges.Len + 1, degree: uint32(len(edges))}
	g.Expanded++
	return nil
}

// Order returns a number above every ID.
func (g *Graph) Order() int { return len(g.nodes.Data) }

// IsExpanded reports whether a state's edges are known.
func (g *Graph) IsExpanded(v ID) bool { return int(v) < len(g.nodes.Data) && g.nodes.Data[v].end > 0 }

// Edges returns the edges of an expanded state, in the order of its Post.
func (g *Graph) Edges(v ID) []Edge {
	n := &g.nodes.Data[v]
	return g.edges.Data[n.end-1-int(n.degree) : n.end-1]
}
