package decompose

// This file finds self-loops, the only cycles that the sizes of the components do
// not show. Every run pays for it, so it takes no scan of its own.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// A vertexSet has a bit for each vertex.
type vertexSet []uint64

func newVertexSet(order int) vertexSet { return make(vertexSet, (order+63)/64) }

func (s vertexSet) add(v uint32)      { s[v/64] |= 1 << (v % 64) }
func (s vertexSet) has(v uint32) bool { return s[v/64]&(1<<(v%64)) != 0 }

// all yields the members in rising order.
func (s vertexSet) all(yield func(uint32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(uint32(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// countCyclic counts the cyclic components of a result that has its partition.
func (r *run) countCyclic(ctx context.Context) error {
	g, p := r.result.Graph, r.result.Partition
	if g != nil {
		r.loops = newVertexSet(g.Order())
		const grain = 1 << 16 // a multiple of 64, so that no two threads share a word
		err := parallel.For(ctx, r.Options.Threads(), g.Order(), grain, func(_, lo, hi int) {
			for v := uint32(lo); v < uint32(hi); v++ {
				if p.Sizes[p.Component[v]] == 1 && slices.Contains(g.Successors(v), v) {
					r.loops.add(v)
				}
			}
		})
		if err != nil {
			return err
		}
	}
	r.result.Cyclic = 0
	for _, s := range r.result.Sizes {
		if s.Size > 1 {
			r.result.Cyclic += s.Count
		}
	}
	for v := range r.loops.all {
		if p.Sizes[p.Component[v]] == 1 {
			r.result.Cyclic++
		}
	}
	return nil
}

// A watchedSource notes the self-loops of a graph during its first scan.
type watchedSource struct {
	graph.Source
	loops   vertexSet
	scanned bool
}

func watchSource(src graph.Source) *watchedSource {
	return &watchedSource{Source: src, loops: newVertexSet(src.Order())}
}

func (s *watchedSource) Scan(ctx context.Context, visit func([]graph.Edge) error) error {
	if s.scanned {
		return s.Source.Scan(ctx, visit)
	}
	order := uint32(s.Order())
	err := s.Source.Scan(ctx, func(edges []graph.Edge) error {
		for _, e := range edges {
			if e.From == e.To && e.From < order { // visit reports a vertex out of range
				s.loops.add(e.From)
			}
		}
		return visit(edges)
	})
	s.scanned = err == nil
	return err
}

// ScanBytes keeps the disk algorithms' count of blocks what it is for the source itself.
func (s *watchedSource) ScanBytes() int64 {
	if file, ok := s.Source.(*graph.File); ok {
		return file.ScanBytes()
	}
	return 8 * s.Size()
}
