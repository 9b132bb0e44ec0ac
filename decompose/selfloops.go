package decompose

// This file finds self-loops, the only cycles that the sizes of the components do
// not show. Every run needs them, so on disk they are noted during the algorithm's
// first scan, and cost no scan of their own.

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// singletonSelfLoops returns the vertices that have a self-loop and are a component by
// themselves.
func singletonSelfLoops(ctx context.Context, g *graph.Graph, p graph.Partition, workers int) (bitset.Set, error) {
	const grain = 1 << 16 // a multiple of 64, so that no two threads share a word of the set
	loops := bitset.New(g.Order())
	err := parallel.For(ctx, workers, g.Order(), grain, func(_, lo, hi int) {
		if p.Count() == g.Order() { // Every vertex is alone, so the partition need not be read.
			addSelfLoops(loops, g, lo, hi)
			return
		}
		var buffer [1024]uint32
		for ; lo < hi; lo += len(buffer) {
			for _, v := range singletonsWithEdges(buffer[:], g, p, lo, min(lo+len(buffer), hi)) {
				if slices.Contains(g.Successors(v), v) {
					loops.Add(v)
				}
			}
		}
	})
	return loops, err
}

// addSelfLoops adds the vertices from lo to below hi that have a self-loop.
func addSelfLoops(loops bitset.Set, g *graph.Graph, lo, hi int) {
	targets, edge := g.Targets, g.Offsets[lo]
	for i, end := range g.Offsets[lo+1 : hi+1] {
		for v := uint32(lo + i); edge < end; edge++ {
			if targets[edge] == v {
				loops.Add(v)
			}
		}
	}
}

// singletonsWithEdges lists in buffer the vertices from lo to below hi that could have a
// self-loop that counts. It does not branch, since in a scale-free graph a branch is often mispredicted.
func singletonsWithEdges(buffer []uint32, g *graph.Graph, p graph.Partition, lo, hi int) []uint32 {
	n, offsets := 0, g.Offsets[lo:hi+1]
	for i, component := range p.Component[lo:hi] {
		alone, hasEdges := (uint64(p.Sizes[component])-2)>>63, (offsets[i]-offsets[i+1])>>63 // 1 if the difference is negative
		buffer[n] = uint32(lo + i)
		n += int(alone & hasEdges)
	}
	return buffer[:n]
}

// countCyclic counts the cyclic components, once the partition and the self-loops are known.
func (r *run) countCyclic() {
	p := r.result.Partition
	r.result.Cyclic = 0
	for _, s := range r.result.Sizes {
		if s.Size > 1 {
			r.result.Cyclic += s.Count
		}
	}
	for v := range r.selfLoops.All() {
		if p.Sizes[p.Component[v]] == 1 {
			r.result.Cyclic++
		}
	}
}

// A selfLoopRecorder is a source that notes its self-loops during its first full scan.
type selfLoopRecorder struct {
	graph.Source
	selfLoops bitset.Set
	scanned   bool
}

func newSelfLoopRecorder(src graph.Source) *selfLoopRecorder {
	return &selfLoopRecorder{Source: src, selfLoops: bitset.New(src.Order())}
}

func (s *selfLoopRecorder) Scan(ctx context.Context, visit func([]graph.Edge) error) error {
	if s.scanned {
		return s.Source.Scan(ctx, visit)
	}
	order := uint32(s.Order())
	err := s.Source.Scan(ctx, func(edges []graph.Edge) error {
		for _, e := range edges {
			if e.From == e.To && e.From < order { // visit reports a vertex out of range
				s.selfLoops.Add(e.From)
			}
		}
		return visit(edges)
	})
	s.scanned = err == nil
	return err
}

// ScanBytes passes on the size of a scan, from which the algorithms count their blocks.
func (s *selfLoopRecorder) ScanBytes() int64 {
	if file, ok := s.Source.(*graph.File); ok {
		return file.ScanBytes()
	}
	return 8 * s.Size()
}
