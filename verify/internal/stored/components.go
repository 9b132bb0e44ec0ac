package stored

// This file is Gabow's path-based algorithm, which can start again inside a component that it has found.

import (
	"math"

	"github.com/lasso-mc/lasso/internal/limit"
)

// settled is the height of a state that is in a finished component, or takes no part.
const settled = math.MaxUint32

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

// Has reports whether a state is in c.
func (c Component) Has(v ID) bool {
	height := int(c.g.nodes.Data[v].height)
	return c.start < height && height <= c.end
}

// Decompose visits the components of the expanded states.
func (g *Graph) Decompose(visit Visitor) error {
	g.frames.Len, g.open.Len, g.bounds.Len = 0, 0, 0
	for v := range g.nodes.Data {
		if n := &g.nodes.Data[v]; n.end > 0 {
			n.height = 0
		} else {
			n.height = settled
		}
	}
	for v := range g.nodes.Data {
		if err := g.search(ID(v), visit); err != nil {
			return err
		}
	}
	return nil
}

// Refine visits the components of what is left of c without some of its states. After that, c is no longer valid.
//
// The search cannot leave c, since every other state that c has an edge to is settled.
func (c Component) Refine(remove func(ID) bool, visit Visitor) error {
	for _, v := range c.States() {
		if remove(v) {
			c.g.nodes.Data[v].height = settled
		} else {
			c.g.nodes.Data[v].height = 0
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
	if g.nodes.Data[root].height != 0 {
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
	g.nodes.Data[v].height = uint32(g.open.Len)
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
		height := g.nodes.Data[e.To].height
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
	height := g.nodes.Data[g.frames.Pop().state].height
	if *g.bounds.Top() != height {
		return nil
	}
	g.bounds.Pop()
	c := Component{g, int(height) - 1, g.open.Len}
	if err := visit(c); err != nil {
		return err
	}
	for _, v := range c.States() {
		g.nodes.Data[v].height = settled
	}
	g.open.Len = c.start
	return nil
}
