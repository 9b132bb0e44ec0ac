package graph

// This file builds a [Graph] from edges in any order.

import (
	"context"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// Collect returns the graph of src, in memory. Each vertex keeps its edges in
// the order of the scan.
func Collect(ctx context.Context, src Source, opts explore.Options) (*Graph, error) {
	if f, ok := src.(*File); ok {
		return f.Load(ctx, opts)
	}
	return collect(ctx, src.Order(), src.Size(), opts, checkedSource{src, opts.Progress}.Scan)
}

func collect(ctx context.Context, order int, size int64, opts explore.Options, scan func(context.Context, func([]Edge) error) error) (*Graph, error) {
	if err := limit.CheckMemory(opts.Memory, buildBytes(order, size), "the graph"); err != nil {
		return nil, err
	}
	return build(ctx, order, size, 1, threadsFor(opts, size), func(_ int, visit func([]Edge) error) error { return scan(ctx, visit) })
}

// collectFiltered collects the edges that filter makes of each batch of src.
func collectFiltered(ctx context.Context, src Source, order int, opts explore.Options, filter func([]Edge) []Edge) (*Graph, error) {
	scan := func(ctx context.Context, visit func([]Edge) error) error {
		return src.Scan(ctx, func(batch []Edge) error { return visit(filter(batch)) })
	}
	var size int64
	if err := scan(ctx, func(batch []Edge) error { size += int64(len(batch)); return nil }); err != nil {
		return nil, err
	}
	return collect(ctx, order, size, opts, scan)
}

// TransposeBytes returns the memory that [Graph.Transpose] takes at its peak.
// It is plumbing between Lasso's packages; most programs do not need it.
func (g *Graph) TransposeBytes() int64 { return buildBytes(g.Order(), g.Size()) }

// Transpose returns the graph with every edge reversed. Each vertex lists its
// predecessors in rising order.
func (g *Graph) Transpose(ctx context.Context, opts explore.Options) (*Graph, error) {
	if err := limit.CheckMemory(opts.Memory, g.TransposeBytes(), "the reversed graph"); err != nil {
		return nil, err
	}
	size, parts := uint64(g.Size()), threadsFor(opts, g.Size())
	return build(ctx, g.Order(), g.Size(), parts, parts, func(part int, visit func([]Edge) error) error {
		return g.scanRange(ctx, size*uint64(part)/uint64(parts), size*uint64(part+1)/uint64(parts), func(batch []Edge) error {
			for i, e := range batch {
				batch[i] = Edge{e.To, e.From}
			}
			return visit(batch)
		})
	})
}

// A builder sorts edges into rows in two steps that both stay in cache. First
// it scatters them into a few hundred buckets of neighbouring vertices, already
// inside Targets; then it sorts each bucket where it lies.
type builder struct {
	*Graph
	shift  int      // a bucket has 1<<shift vertices
	rows   []uint16 // beside each target, its source within the bucket
	starts []uint64 // of each bucket in Targets, and the end of the last
}

// build makes the graph whose edges are those of the parts, one after another.
// It scans each part twice.
func build(ctx context.Context, order int, size int64, parts, threads int, scan func(part int, visit func([]Edge) error) error) (*Graph, error) {
	const bucketBits, minShift, maxShift = 9, 8, 16
	b := &builder{
		Graph: &Graph{Offsets: flat.Make[uint64](order + 1), Targets: flat.Make[uint32](int(size))},
		shift: min(max(bits.Len(uint(order))-bucketBits, minShift), maxShift),
		rows:  flat.Make[uint16](int(size)),
	}
	cursors := make([][]uint64, parts)
	err := forEachPart(parts, func(part int) error {
		cursors[part] = make([]uint64, order>>b.shift+1)
		return scan(part, func(batch []Edge) error { b.count(batch, cursors[part]); return nil })
	})
	if err != nil {
		return nil, err
	}
	b.placeBuckets(cursors)
	err = forEachPart(parts, func(part int) error {
		return scan(part, func(batch []Edge) error { b.scatter(batch, cursors[part]); return nil })
	})
	if err != nil {
		return nil, err
	}
	scratch := make([][]uint32, threads)
	err = parallel.For(ctx, threads, len(b.starts)-1, 1, func(thread, bucket, _ int) { scratch[thread] = b.sortBucket(bucket, scratch[thread]) })
	if err != nil {
		return nil, err
	}
	return b.Graph, nil
}

func (b *builder) count(batch []Edge, counts []uint64) {
	shift := b.shift & 31 // The mask spares the loop a check for an oversized shift.
	for _, e := range batch {
		counts[e.From>>shift]++
	}
}

// placeBuckets turns each part's counts into the positions where it writes.
func (b *builder) placeBuckets(cursors [][]uint64) {
	var position uint64
	for bucket := range cursors[0] {
		b.starts = append(b.starts, position)
		for _, part := range cursors {
			part[bucket], position = position, position+part[bucket]
		}
	}
	b.starts = append(b.starts, position)
}

// scatter moves each edge to the next free position of its bucket.
func (b *builder) scatter(batch []Edge, cursors []uint64) {
	targets, rows, shift := b.Targets, b.rows, b.shift&31
	mask := uint32(1)<<shift - 1
	for _, e := range batch {
		at := cursors[e.From>>shift]
		cursors[e.From>>shift] = at + 1
		targets[at], rows[at] = e.To, uint16(e.From&mask)
	}
}

// sortBucket is a counting sort. The offset after each vertex serves as its
// counter, then as its cursor, and so ends up at the end of its row.
func (b *builder) sortBucket(bucket int, scratch []uint32) []uint32 {
	start, end := b.starts[bucket], b.starts[bucket+1]
	cursors := b.Offsets[bucket<<b.shift+1 : min((bucket+1)<<b.shift+1, len(b.Offsets))]
	rows, targets := b.rows[start:end], b.Targets
	for _, row := range rows {
		cursors[row]++
	}
	position := start
	if slices.IsSorted(rows) {
		for row, count := range cursors {
			position += count
			cursors[row] = position
		}
		return scratch
	}
	for row, count := range cursors {
		cursors[row], position = position, position+count
	}
	scratch = append(scratch[:0], targets[start:end]...)
	for i, row := range rows {
		targets[cursors[row]] = scratch[i]
		cursors[row]++
	}
	return scratch
}
