// Package gen generates the synthetic graphs and models of the literature on
// strongly connected components.
//
// [New] returns a graph of one of the [Families], and [Model] the text of a model. A
// graph is a [graph.Source] that makes its edges anew on each scan, so it may be far
// larger than memory. Equal parameters give equal graphs.
package gen

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/textio"
)

// Params size a graph. A zero field takes the family's default, and a family
// ignores the fields that it does not describe.
type Params struct {
	Vertices    int64    // 1,000,000 by default
	Degree      int64    // edges per vertex
	Size        int64    // vertices in each cycle or planted component
	Count       int64    // planted components
	Probability *float64 // of reversing or rewiring an edge
	Shuffle     bool     // number the vertices at random, where they have an order
	Seed        uint64
}

// A Family is a kind of graph.
type Family struct {
	Name, Summary string

	// What the fields of [Params] with these names mean for this family, and
	// their defaults; "" if it has no use for one.
	Degree, Size, Count, Probability string

	build func(Params) (*source, error)
}

// Families returns all kinds of graph.
func Families() []Family {
	const (
		perVertex = "edges per vertex"
		cycleSize = "vertices in each cycle (default 10)"
		sccSize   = "vertices in each planted SCC"
		sccCount  = "planted SCCs"
	)
	return []Family{
		{Name: "cycles", Summary: "Separable cycles", Size: cycleSize, build: separableCycles},
		{Name: "chained-cycles", Summary: "Cycles, each with an edge to the next", Size: cycleSize, build: chainedCycles},
		{Name: "mesh", Summary: "A permuted mesh: a 3D grid with some edges reversed",
			Probability: "reversing an edge (default 0.4)", build: mesh},
		{Name: "watts-strogatz", Summary: "A small world: a ring with some edges rewired",
			Degree: perVertex + " (default 4)", Probability: "rewiring an edge (default 0.1)", build: wattsStrogatz},
		{Name: "rmat", Summary: "The scale-free R-MAT graph of Graph500", Degree: perVertex + " (default 16)", build: rmat},
		{Name: "erdos-renyi", Summary: "Edges between vertices picked uniformly", Degree: perVertex + " (default 5)", build: erdosRenyi},
		{Name: "massive-scc", Summary: "One massive SCC planted in an acyclic graph", Degree: perVertex + " (default 5)",
			Size: sccSize + " (default 1/75 of all)", Count: sccCount + " (default 1)", build: massiveSCC},
		{Name: "large-scc", Summary: "Large SCCs planted in an acyclic graph", Degree: perVertex + " (default 5)",
			Size: sccSize + " (default 1/3750 of all)", Count: sccCount + " (default 50)", build: largeSCC},
		{Name: "small-scc", Summary: "Small SCCs planted in an acyclic graph", Degree: perVertex + " (default 5)",
			Size: sccSize + " (default 40)", Count: sccCount + " (default one per 3000 vertices)", build: smallSCC},
		{Name: "path", Summary: "One long path", build: path},
		{Name: "star", Summary: "A hub with an edge to and from each other vertex", build: star},
	}
}

// Kinds returns the names of the families.
func Kinds() []string {
	var names []string
	for _, family := range Families() {
		names = append(names, family.Name)
	}
	return names
}

// New returns a graph of the named family.
func New(kind string, p Params) (graph.Source, error) {
	const defaultVertices, maxDegree = 1_000_000, 1 << 20
	p.Vertices = cmp.Or(p.Vertices, defaultVertices)
	index := slices.Index(Kinds(), kind)
	switch {
	case index < 0:
		return nil, fmt.Errorf("no family of graphs is called `%s`%s", kind, textio.DidYouMean(kind, Kinds()))
	case min(p.Vertices, p.Degree, p.Size, p.Count) < 0:
		return nil, errors.New("a graph's sizes cannot be negative")
	case max(p.Vertices, p.Size, p.Count) > graph.MaxOrder:
		return nil, fmt.Errorf("a graph has at most %d vertices", graph.MaxOrder)
	case p.Degree > maxDegree:
		return nil, fmt.Errorf("the degree is at most %d", maxDegree)
	case !(0 <= p.probability(0) && p.probability(0) <= 1):
		return nil, errors.New("a probability lies between 0 and 1")
	}
	s, err := Families()[index].build(p)
	if err != nil {
		return nil, err
	}
	s.order, s.seed, s.shuffle = int(p.Vertices), p.Seed, s.shuffle || p.Shuffle
	return s, nil
}

func (p Params) probability(fallback float64) float64 {
	if p.Probability == nil {
		return fallback
	}
	return *p.Probability
}

// A source makes its edges in steps, each of which appends a few.
type source struct {
	size    int64
	steps   int64
	step    func(edges []graph.Edge, i int64, r *random) []graph.Edge
	shuffle bool
	order   int
	seed    uint64
}

func (s *source) Order() int  { return s.order }
func (s *source) Size() int64 { return s.size }

func (s *source) Scan(ctx context.Context, visit func([]graph.Edge) error) error {
	const batchSize = 1 << 13
	r := newRandom(s.seed)
	shuffle := newPermutation(uint64(s.order), r)
	var batch []graph.Edge
	for i := int64(0); i < s.steps; {
		for batch = batch[:0]; i < s.steps && len(batch) < batchSize; i++ {
			batch = s.step(batch, i, r)
		}
		for j := 0; s.shuffle && j < len(batch); j++ {
			batch[j] = edge(shuffle.at(int64(batch[j].From)), shuffle.at(int64(batch[j].To)))
		}
		if err := limit.Context(ctx); err != nil {
			return err
		}
		if err := visit(batch); err != nil {
			return err
		}
	}
	return nil
}

func edge(from, to int64) graph.Edge { return graph.Edge{From: uint32(from), To: uint32(to)} }

// oneByOne returns the source of size edges, which nth makes in order.
func oneByOne(size int64, nth func(i int64, r *random) graph.Edge) *source {
	return &source{size: size, steps: size, step: func(edges []graph.Edge, i int64, r *random) []graph.Edge {
		return append(edges, nth(i, r))
	}}
}
