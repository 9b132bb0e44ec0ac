package graphtest

import (
	"fmt"
	"sync"

	"github.com/lasso-mc/lasso/graph"
)

// Small returns the 4,627 digraphs that are every one of up to three vertices
// (the empty graph too) and every one of four vertices without self-loops.
func Small() []Case { return small() }

// SmallWithLoops returns all 66,067 digraphs of up to four vertices.
func SmallWithLoops() []Case { return smallWithLoops() }

var (
	small          = sync.OnceValue(func() []Case { return digraphs(false) })
	smallWithLoops = sync.OnceValue(func() []Case { return digraphs(true) })
)

func digraphs(loopsOnFour bool) []Case {
	const diagonalOfFour = 0x8421
	var cases []Case
	for order := range 5 {
		for matrix := range 1 << (order * order) {
			if order == 4 && !loopsOnFour && matrix&diagonalOfFour != 0 {
				continue
			}
			edges := edgesOfMatrix(order, matrix)
			cases = append(cases, NewCase(fmt.Sprintf("%d vertices, edges %v", order, edges), graph.FromEdges(order, edges)))
		}
	}
	return cases
}

// edgesOfMatrix reads the bits of matrix as an adjacency matrix, row by row.
func edgesOfMatrix(order, matrix int) []graph.Edge {
	var edges []graph.Edge
	for bit := range order * order {
		if matrix>>bit&1 != 0 {
			edges = append(edges, graph.Edge{From: uint32(bit / order), To: uint32(bit % order)})
		}
	}
	return edges
}
