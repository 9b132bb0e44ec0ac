package graph

import "github.com/lasso-mc/lasso/explore"

// A Graph is a directed multigraph on the vertices 0 to Order()-1, in
// compressed sparse row form. It implements [explore.Numbered].
type Graph struct {
	// Offsets has one entry per vertex and a last one: the edges that leave v
	// are Targets[Offsets[v]:Offsets[v+1]].
	Offsets []uint64
	Targets []uint32
}

// An Edge leads from one vertex to another.
type Edge struct {
	From, To uint32
}

// FromEdges returns the graph with the given edges, whose ends must all be less
// than order.
func FromEdges(order int, edges []Edge) *Graph {
	g := &Graph{Offsets: make([]uint64, order+1), Targets: make([]uint32, len(edges))}
	for _, e := range edges {
		g.Offsets[e.From]++
	}
	for v := range order {
		g.Offsets[v+1] += g.Offsets[v]
	}
	for i := len(edges) - 1; i >= 0; i-- {
		e := edges[i]
		g.Offsets[e.From]--
		g.Targets[g.Offsets[e.From]] = e.To
	}
	return g
}

// Order returns the number of vertices.
func (g *Graph) Order() int { return max(len(g.Offsets)-1, 0) }

// Size returns the number of edges.
func (g *Graph) Size() int64 { return int64(len(g.Targets)) }

// Successors returns the targets of v's edges. The caller must not change them.
func (g *Graph) Successors(v uint32) []uint32 { return g.Targets[g.Offsets[v]:g.Offsets[v+1]] }

// Words returns 1: a state is a vertex number.
func (g *Graph) Words() int { return 1 }

// Initial returns vertex 0.
func (g *Graph) Initial() explore.State { return explore.State{0} }

// Post adds the edges that leave vertex s[0] to out.
func (g *Graph) Post(s explore.State, out *explore.Edges) error {
	out.Targets = append(out.Targets, g.Successors(s[0])...)
	return nil
}
