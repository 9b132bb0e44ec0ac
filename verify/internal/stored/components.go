package stored

// This file is Gabow's path-based algorithm, which can start again inside a component that it has found.

import (
	"math"

	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// settled is the height of a state that is in a finished component, or takes no part.
const settled = math.MaxUint32

// distance is how many states ahead edges are prefetched. Their nodes are, twice as far.
const distance = 8

type frame struct {
	state ID
	next  uint32 // of its edges
}

// A Component is a strongly connected component. It is valid only while it is visited.
type Component struct {
	g          *Graph
	start, end int // in open
}

// A Visitor sees each component after all that it leads to. Its error ends the decomposition.
type Visitor func(Component) error

// States returns the states of c.
func (c Component) States() []ID { return c.g.open.Data[c.start:c.end] }

// Each yields the states of c with their edges, which it prefetches.
func (c Component) Each(yield func(ID, []Edge) bool) {
	g, states := c.g, c.States()
	for i, v := range states {
		if i+2*distance < len(states) {
			prefetch.Line(&g.nodes.Data[states[i+2*distance]])
			g.prefetchEdges(states[i+distance])
		}
		if !yield(v, g.Edges(v)) {
			return
		}
	}
}

func (g *Graph) prefetchEdges(v ID) {
	if edges := g.Edges(v); len(edges) > 0 {
		prefetch.Line(&edges[0])
		prefetch.Line(&edges[len(edges)-1])
	}
}

// Has reports whether a state is in c.
func (c Component) Has(v ID) bool {
	height := int(c.g.heights.Data[v])
	return c.start < height && height <= c.end
}

// Decompose visits the components of the expanded states that can be reached from some starts, or
// all of them if isStart is nil.
func (g *Graph) Decompose(isStart func(ID) bool, visit Visitor) error {
	if err := g.heights.Grow(g.Order()); err != nil {
		return err
	}
	g.frames.Len, g.open.Len, g.bounds.Len = 0, 0, 0
	for v, n := range g.nodes.Data {
		if g.heights.Data[v] = 0; n == 0 {
			g.heights.Data[v] = settled
		}
	}
	for v := range ID(g.Order()) {
		if g.heights.Data[v] == 0 && (isStart == nil || isStart(v)) {
			if err := g.search(v, visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// Refine visits the components of what is left of c without the states that have certain edges.
// After that, c is no longer valid.
//
// The search cannot leave c, since every other state that c has an edge to is settled.
func (c Component) Refine(remove func([]Edge) bool, visit Visitor) error {
	for v, edges := range c.Each {
		if remove(edges) {
			c.g.heights.Data[v] = settled
		} else {
			c.g.heights.Data[v] = 0
		}
	}
	for i := c.start; i < c.end; i++ {
		if err := c.g.search(c.g.open.Data[i], visit); err != nil {
			return err
		}
	}
	return nil
}

// search settles all that an unvisited state leads to. It leaves what is on the stacks as it is.
func (g *Graph) search(root ID, visit Visitor) error {
	if g.heights.Data[root] != 0 {
		return nil
	}
	base := g.frames.Len
	err := g.enter(root)
	for err == nil && g.frames.Len > base {
		if child := g.nextChild(); child != 0 {
			err = g.enter(child)
		} else {
			err = g.leave(visit)
		}
	}
	return err
}

func (g *Graph) enter(v ID) error {
	const statesPerPoll = 1 << 14
	if v%statesPerPoll == 0 {
		if err := limit.Context(g.ctx); err != nil {
			return err
		}
	}
	if err := g.open.Append(v); err != nil {
		return err
	}
	g.heights.Data[v] = uint32(g.open.Len)
	for _, e := range g.Edges(v) {
		prefetch.Line(&g.heights.Data[e.To])
		prefetch.Line(&g.nodes.Data[e.To])
	}
	if err := g.bounds.Append(uint32(g.open.Len)); err != nil {
		return err
	}
	return g.frames.Append(frame{state: v})
}

// nextChild follows the edges of the top frame up to an unvisited state, and returns that or 0.
func (g *Graph) nextChild() ID {
	top := g.frames.Top()
	for _, e := range g.Edges(top.state)[top.next:] {
		top.next++
		height := g.heights.Data[e.To]
		if height == 0 {
			return e.To
		}
		for *g.bounds.Top() > height {
			g.bounds.Pop()
		}
	}
	return 0
}

// leave pops the top frame, and visits the component that starts there, if one does.
func (g *Graph) leave(visit Visitor) error {
	height := g.heights.Data[g.frames.Pop().state]
	if n := g.frames.Len; n > 2*distance { // Deep in the stack, edges have left the cache.
		prefetch.Line(&g.nodes.Data[g.frames.Data[n-2*distance].state])
		g.prefetchEdges(g.frames.Data[n-distance].state)
	}
	if *g.bounds.Top() != height {
		return nil
	}
	g.bounds.Pop()
	c := Component{g, int(height) - 1, g.open.Len}
	if err := visit(c); err != nil {
		return err
	}
	for _, v := range c.States() {
		g.heights.Data[v] = settled
	}
	g.open.Len = c.start
	return nil
}
