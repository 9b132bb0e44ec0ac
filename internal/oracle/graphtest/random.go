package graphtest

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/lasso-mc/lasso/graph"
)

// Random returns two graphs of each of several shapes, all with the given
// positive number of vertices: one numbered as it was built, one shuffled.
// They have self-loops, parallel edges and isolated vertices.
func Random(seed uint64, order int) []Case {
	var cases []Case
	for name, g := range Shapes(seed, order) {
		cases = append(cases, NewCase(name, g))
	}
	return cases
}

// Shapes yields the names and graphs of [Random], without asking the oracle.
func Shapes(seed uint64, order int) iter.Seq2[string, *graph.Graph] {
	return func(yield func(string, *graph.Graph) bool) {
		for i, shape := range shapes {
			b := &builder{Rand: rand.New(rand.NewPCG(seed, uint64(i))), order: order}
			shape.build(b)
			name := fmt.Sprintf("%s (seed %d, %d vertices)", shape.name, seed, order)
			if !yield(name, graph.FromEdges(order, b.edges)) {
				return
			}
			b.shuffle()
			if !yield("shuffled "+name, graph.FromEdges(order, b.edges)) {
				return
			}
		}
	}
}

var shapes = []struct {
	name  string
	build func(*builder)
}{
	{"critical", func(b *builder) { b.scatter(b.order * 6 / 5) }},
	{"sparse", func(b *builder) { b.scatter(b.order * 2) }},
	{"dense", func(b *builder) { b.scatter(b.order * 8) }},
	{"skewed", (*builder).skewed},
	{"acyclic", func(b *builder) { b.risingEdges(b.order*3, b.order) }},
	{"path", (*builder).path},
	{"cycle", func(b *builder) { b.path(); b.add(b.order-1, 0) }},
	{"star", (*builder).star},
	{"mesh", (*builder).mesh},
	{"separate cycles", func(b *builder) { b.cycles(9) }},
	{"chained cycles", func(b *builder) { b.cycles(9); b.path() }},
	{"layered", func(b *builder) { b.cycles(1 + b.order/8); b.risingEdges(b.order, 1+b.order/16) }},
}

type builder struct {
	*rand.Rand
	order int
	edges []graph.Edge
}

// add ignores an edge that leaves the graph, so shapes need not mind their borders.
func (b *builder) add(from, to int) {
	if max(from, to) < b.order {
		b.edges = append(b.edges, graph.Edge{From: uint32(from), To: uint32(to)})
	}
}

func (b *builder) shuffle() {
	name := b.Perm(b.order)
	for i, e := range b.edges {
		b.edges[i] = graph.Edge{From: uint32(name[e.From]), To: uint32(name[e.To])}
	}
	b.Shuffle(len(b.edges), func(i, j int) { b.edges[i], b.edges[j] = b.edges[j], b.edges[i] })
}

func (b *builder) scatter(edges int) {
	for range edges {
		b.add(b.IntN(b.order), b.IntN(b.order))
	}
}

func (b *builder) skewed() {
	vertex := func() int { return int(math.Pow(b.Float64(), 4) * float64(b.order)) }
	for range b.order * 4 {
		b.add(vertex(), vertex())
	}
}

// risingEdges adds edges that lead to higher vertices, at most reach away.
func (b *builder) risingEdges(edges, reach int) {
	for range edges {
		v := b.IntN(b.order)
		b.add(v, v+1+b.IntN(reach))
	}
}

func (b *builder) path() {
	for v := range b.order {
		b.add(v, v+1)
	}
}

func (b *builder) star() {
	for v := 1; v < b.order; v++ {
		if b.IntN(2) == 0 {
			b.add(0, v)
		}
		if b.IntN(2) == 0 {
			b.add(v, 0)
		}
	}
}

func (b *builder) mesh() {
	side := int(math.Sqrt(float64(b.order)))
	for v := range b.order {
		for _, w := range []int{v + 1, v + side} {
			if b.IntN(5) < 2 && w < b.order {
				b.add(w, v)
			} else {
				b.add(v, w)
			}
		}
	}
}

// cycles covers the vertices with disjoint cycles of random lengths up to maxLength.
func (b *builder) cycles(maxLength int) {
	for first := 0; first < b.order; {
		last := min(first+b.IntN(maxLength), b.order-1)
		for v := first; v < last; v++ {
			b.add(v, v+1)
		}
		b.add(last, first)
		first = last + 1
	}
}
