package graph

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// Condense returns the graph of p's components: vertex c is component c, and
// has one edge to each other component that an edge of g leads to from c, in
// rising order. If p holds the strongly connected components, it is acyclic.
func Condense(ctx context.Context, g Source, p Partition, opts explore.Options) (*Graph, error) {
	var crossing []Edge
	dag, err := collectFiltered(ctx, g, p.Count(), opts, func(batch []Edge) []Edge {
		crossing = crossing[:0]
		for _, e := range batch {
			if from, to := p.Component[e.From], p.Component[e.To]; from != to {
				crossing = append(crossing, Edge{from, to})
			}
		}
		return crossing
	})
	if err != nil {
		return nil, err
	}
	dag.dropParallelEdges()
	return dag, nil
}

func (g *Graph) dropParallelEdges() {
	var start, kept uint64
	for v := range g.Order() {
		row := g.Targets[start:g.Offsets[v+1]]
		slices.Sort(row)
		kept += uint64(copy(g.Targets[kept:], slices.Compact(row)))
		start, g.Offsets[v+1] = g.Offsets[v+1], kept
	}
	g.Targets = g.Targets[:kept]
}
