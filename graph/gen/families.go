package gen

import (
	"cmp"
	"math/bits"

	"github.com/lasso-mc/lasso/graph"
)

const defaultCycle = 10

// nextInCycle returns the successor of v when n vertices form cycles of the
// given size, and a shorter last one.
func nextInCycle(v, size, n int64) int64 {
	if (v+1)%size == 0 || v+1 == n {
		return v - v%size
	}
	return v + 1
}

func separableCycles(p Params) (*source, error) {
	size := cmp.Or(p.Size, defaultCycle)
	return oneByOne(p.Vertices, func(v int64, _ *random) graph.Edge { return edge(v, nextInCycle(v, size, p.Vertices)) }), nil
}

func chainedCycles(p Params) (*source, error) {
	n, size := p.Vertices, cmp.Or(p.Size, defaultCycle)
	return &source{size: n + (n-1)/size, steps: n, step: func(edges []graph.Edge, v int64, _ *random) []graph.Edge {
		next := nextInCycle(v, size, n)
		if edges = append(edges, edge(v, next)); next <= v && v+1 < n {
			edges = append(edges, edge(v, v+1))
		}
		return edges
	}}, nil
}

// mesh fills the smallest cube that holds the vertices, layer by layer.
func mesh(p Params) (*source, error) {
	n, reversal, side := p.Vertices, p.probability(0.4), int64(1)
	for side*side*side < n {
		side++
	}
	strides := []int64{1, side, side * side}
	var size int64
	for _, stride := range strides {
		// A vertex has an edge along this axis unless it lies on the far face of the
		// cube, as the last stride vertices of each period do.
		candidates, period := max(n-stride, 0), stride*side
		size += candidates/period*(period-stride) + min(candidates%period, period-stride)
	}
	return &source{size: size, steps: n, step: func(edges []graph.Edge, v int64, r *random) []graph.Edge {
		for _, stride := range strides {
			switch {
			case v/stride%side == side-1 || v+stride >= n:
			case r.chance(reversal):
				edges = append(edges, edge(v+stride, v))
			default:
				edges = append(edges, edge(v, v+stride))
			}
		}
		return edges
	}}, nil
}

// wattsStrogatz links each vertex to the next ones on a ring, or by chance to any.
func wattsStrogatz(p Params) (*source, error) {
	n, degree, rewiring := p.Vertices, cmp.Or(p.Degree, 4), p.probability(0.1)
	return oneByOne(n*degree, func(i int64, r *random) graph.Edge {
		v, distance := i/degree, i%degree+1
		if r.chance(rewiring) {
			distance = r.below(n-1) + 1
		}
		return edge(v, (v+distance)%n)
	}), nil
}

// rmat descends into one quadrant of the adjacency matrix for each bit, with
// Graph500's probabilities. It draws again if it lands outside the graph.
func rmat(p Params) (*source, error) {
	const a, b, c = 57 << 16 / 100, 19 << 16 / 100, 19 << 16 / 100 // of 65536
	n, levels := p.Vertices, bits.Len64(uint64(p.Vertices-1))
	s := oneByOne(n*cmp.Or(p.Degree, 16), func(_ int64, r *random) graph.Edge {
		for {
			var from, to int64
			var draws uint64
			for level := range levels {
				if draws >>= 16; level%4 == 0 {
					draws = r.Uint64()
				}
				// Each is 1 if the draw is past that quadrant; branches would be mispredicted.
				draw := draws & 0xffff
				pastA, pastB, pastC := (a-1-draw)>>63, (a+b-1-draw)>>63, (a+b+c-1-draw)>>63
				from, to = from<<1|int64(pastB), to<<1|int64(pastA^pastB^pastC)
			}
			if max(from, to) < n {
				return edge(from, to)
			}
		}
	})
	s.shuffle = true
	return s, nil
}

func erdosRenyi(p Params) (*source, error) {
	n := p.Vertices
	return oneByOne(n*cmp.Or(p.Degree, 5), func(_ int64, r *random) graph.Edge { return edge(r.below(n), r.below(n)) }), nil
}

func path(p Params) (*source, error) {
	return oneByOne(p.Vertices-1, func(v int64, _ *random) graph.Edge { return edge(v, v+1) }), nil
}

func star(p Params) (*source, error) {
	leaves := p.Vertices - 1
	return oneByOne(2*leaves, func(i int64, _ *random) graph.Edge {
		if i < leaves {
			return edge(0, i+1)
		}
		return edge(i-leaves+1, 0)
	}), nil
}
