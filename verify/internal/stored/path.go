package stored

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// A Hop is an edge of a path.
type Hop struct {
	Edge
	From  ID
	Index int // among the edges of From
}

// Path returns a shortest path from an expanded state that ends with a wanted edge. It takes only
// edges to states that are within some set, or to any if that is nil.
func (g *Graph) Path(from ID, within func(ID) bool, wanted func(Hop) bool) ([]Hop, error) {
	if err := g.parents.Grow(g.Order()); err != nil {
		return nil, err
	}
	if err := g.queue.Reserve(g.Expanded); err != nil {
		return nil, err
	}
	defer func() {
		for g.queue.Len > 0 {
			g.parents.Data[g.queue.Pop()] = 0
		}
	}()
	g.parents.Data[from] = from
	g.queue.Push(from)
	for head := 0; head < g.queue.Len; {
		v := g.queue.Data[head]
		head++
		for i, e := range g.Edges(v) {
			switch hop := (Hop{e, v, i}); {
			case within != nil && !within(e.To):
			case wanted(hop):
				return g.pathEndingIn(hop), nil
			case g.parents.Data[e.To] == 0 && g.IsExpanded(e.To):
				g.parents.Data[e.To] = v
				g.queue.Push(e.To)
			}
		}
	}
	return nil, space.ErrNoPath
}

// PathTo returns a shortest path from a state to one that is wanted, which may be that state itself.
func (g *Graph) PathTo(from ID, wanted func(ID) bool) (path []Hop, end ID, err error) {
	if wanted(from) {
		return nil, from, nil
	}
	if path, err = g.Path(from, nil, func(h Hop) bool { return wanted(h.To) }); err != nil {
		return nil, 0, err
	}
	return path, path[len(path)-1].To, nil
}

func (g *Graph) pathEndingIn(last Hop) []Hop {
	path := []Hop{last}
	for v := last.From; g.parents.Data[v] != v; v = g.parents.Data[v] {
		edges := g.Edges(g.parents.Data[v])
		i := slices.IndexFunc(edges, func(e Edge) bool { return e.To == v })
		path = append(path, Hop{edges[i], g.parents.Data[v], i})
	}
	slices.Reverse(path)
	return path
}

// Steps returns a path from the initial state with its states, which it generates again.
func Steps(g explore.Graph, path []Hop) ([]explore.Step, error) {
	steps, state := make([]explore.Step, len(path)), g.Initial()
	g = space.Fork(g)
	var edges explore.Edges
	for i, hop := range path {
		edges.Reset()
		if g.Post(state, &edges) != nil || len(edges.Targets) <= hop.Index*len(state) {
			return nil, space.ErrNoPath
		}
		steps[i] = explore.Step{From: state, To: slices.Clone(edges.Targets[hop.Index*len(state):][:len(state)]), Edge: hop.Index}
		state = steps[i].To
	}
	return steps, nil
}
