// Package graphtest gives tests of decompositions their inputs and an
// independent oracle. A test takes cases from [Small], [Random] or [Generated], and
// passes its result to [Case.Check].
package graphtest

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/gonum/graph/topo"

	"github.com/lasso-mc/lasso/graph"
)

// Oracle returns the components of g as gonum finds them. It takes about a
// microsecond an edge.
func Oracle(g *graph.Graph) graph.Partition {
	reference := simple.NewDirectedGraph()
	for v := range g.Order() {
		reference.AddNode(simple.Node(v))
	}
	for _, e := range Edges(g) {
		if e.From != e.To { // gonum's simple graphs refuse self-loops, which join nothing
			reference.SetEdge(simple.Edge{F: simple.Node(e.From), T: simple.Node(e.To)})
		}
	}
	labels := make([]uint32, g.Order())
	for number, members := range topo.TarjanSCC(reference) {
		for _, v := range members {
			labels[v.ID()] = uint32(number)
		}
	}
	return graph.NewPartition(labels)
}

// Edges lists the edges of g by rising source.
func Edges(g *graph.Graph) []graph.Edge {
	edges := make([]graph.Edge, 0, g.Size())
	for v := range uint32(g.Order()) {
		for _, w := range g.Successors(v) {
			edges = append(edges, graph.Edge{From: v, To: w})
		}
	}
	return edges
}

// A Case is a graph with the oracle's partition. Cases are shared between
// tests, which must not change them.
type Case struct {
	Name  string // enough to build the graph again
	Graph *graph.Graph
	Want  graph.Partition
}

// NewCase asks the oracle about g.
func NewCase(name string, g *graph.Graph) Case {
	return Case{Name: name, Graph: g, Want: Oracle(g)}
}

// Check ends the test unless got is the oracle's partition.
func (c Case) Check(t testing.TB, got graph.Partition) {
	t.Helper()
	if len(got.Component) != len(c.Want.Component) {
		t.Fatalf("%s: partition of %d vertices, want %d", c.Name, len(got.Component), len(c.Want.Component))
	}
	for v, want := range c.Want.Component {
		if got.Component[v] != want {
			t.Fatalf("%s: vertex %d is in component %d of %d, want %d of %d",
				c.Name, v, got.Component[v], got.Count(), want, c.Want.Count())
		}
	}
	if !slices.Equal(got.Sizes, c.Want.Sizes) {
		t.Fatalf("%s: right components with wrong sizes", c.Name)
	}
}
