package graph

// This file reads .lgr files. The checksums of package lgr catch damage; the checks here
// catch a faulty writer, whose file would otherwise crash an algorithm.

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/internal/lgr"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/textio"
)

func (f *File) openBinary(file *io.SectionReader) error {
	r, err := lgr.Open(f.name, file)
	if err != nil {
		return err
	}
	if r.Vertices > MaxOrder {
		return textio.Errorf(f.name, "it has %d vertices; the limit is %d", r.Vertices, MaxOrder)
	}
	f.format, f.binary = Binary, r
	f.order, f.size, f.initial = int(r.Vertices), int64(r.Edges), uint32(r.Initial)
	return nil
}

// readSorted fills values from c. They must be sorted, and lie from low to high.
func readSorted(r *lgr.Reader, c *lgr.Cursor, values []uint64, low, high uint64) error {
	at := c.Position()
	if err := c.Fill(flat.Bytes(values)); err != nil {
		return err
	}
	if len(values) > 0 && (values[0] < low || values[len(values)-1] > high || !slices.IsSorted(values)) {
		return r.Corrupt(at, "the numbers from here on are out of order or out of range")
	}
	return nil
}

func readTargets(r *lgr.Reader, c *lgr.Cursor, targets []uint32) error {
	at := c.Position()
	if err := c.Fill(flat.Bytes(targets)); err != nil {
		return err
	}
	for i, target := range targets {
		if uint64(target) >= r.Vertices {
			return r.Corrupt(at+4*int64(i), "an edge leads to a vertex that does not exist")
		}
	}
	return nil
}

// readOffset returns the position of the first edge of vertex v.
func readOffset(r *lgr.Reader, v int) (uint64, error) {
	low, high := uint64(0), r.Edges
	if v == 0 {
		high = 0
	}
	if uint64(v) == r.Vertices {
		low = r.Edges
	}
	var offset [1]uint64
	err := readSorted(r, r.At(r.OffsetsAt()+8*int64(v)), offset[:], low, high)
	return offset[0], err
}

func scanBinary(ctx context.Context, r *lgr.Reader, visit func([]Edge) error) error {
	_, errFirst := readOffset(r, 0)
	_, errLast := readOffset(r, int(r.Vertices))
	if err := cmp.Or(errFirst, errLast); err != nil {
		return err
	}
	offsets, targets := r.At(r.OffsetsAt()+8), r.At(0)
	rowEnds := make([]uint64, min(r.Vertices, batchSize))
	edges, column := make([]Edge, min(r.Edges, batchSize)), make([]uint32, min(r.Edges, batchSize))
	var position uint64
	for v := uint32(0); uint64(v) < r.Vertices; {
		ends := rowEnds[:min(r.Vertices-uint64(v), batchSize)]
		if err := readSorted(r, offsets, ends, position, r.Edges); err != nil {
			return err
		}
		nextRows := v + uint32(len(ends))
		for last := ends[len(ends)-1]; position < last; {
			n := min(last-position, batchSize)
			if err := cmp.Or(limit.Context(ctx), readTargets(r, targets, column[:n])); err != nil {
				return err
			}
			ended := fillEdges(edges[:n], column[:n], v, ends, position)
			if err := visit(edges[:n]); err != nil {
				return err
			}
			v, ends, position = v+uint32(ended), ends[ended:], position+n
		}
		v = nextRows
	}
	return nil
}

func loadBinary(ctx context.Context, r *lgr.Reader, lo, hi int, opts explore.Options) (*Graph, error) {
	start, errStart := readOffset(r, lo)
	end, errEnd := readOffset(r, hi)
	if err := cmp.Or(errStart, errEnd); err != nil {
		return nil, err
	}
	size := int64(max(end, start) - start) // if they are out of order, reading the offsets fails
	if err := limit.CheckMemory(opts.Memory, Bytes(hi-lo, size), "the graph"); err != nil {
		return nil, err
	}
	g := &Graph{Offsets: flat.Make[uint64](hi - lo + 1), Targets: flat.Make[uint32](int(size))}
	offsetsAt := r.OffsetsAt() + 8*int64(lo)
	err := readInParallel(ctx, r, offsetsAt, g.Offsets, opts, func(c *lgr.Cursor, offsets []uint64) error {
		return readSorted(r, c, offsets, start, end)
	})
	if err != nil {
		return nil, err
	}
	if !slices.IsSorted(g.Offsets) {
		return nil, r.Corrupt(offsetsAt, "the offsets from here on are out of order")
	}
	for v := 0; start > 0 && v < len(g.Offsets); v++ {
		g.Offsets[v] -= start
	}
	err = readInParallel(ctx, r, 4*int64(start), g.Targets, opts, func(c *lgr.Cursor, targets []uint32) error {
		return readTargets(r, c, targets)
	})
	if err != nil {
		return nil, err
	}
	return g, nil
}

// readInParallel fills array from a position in the body, with read on each piece.
func readInParallel[T any](ctx context.Context, r *lgr.Reader, at int64, array []T, opts explore.Options, read func(*lgr.Cursor, []T) error) error {
	const piece = 1 << 17
	parts := threadsFor(opts, int64(len(array)))
	return forEachPart(parts, func(part int) error {
		lo, hi := len(array)*part/parts, len(array)*(part+1)/parts
		cursor := r.At(at + int64(lo*flat.Size[T]()))
		for values := range slices.Chunk(array[lo:hi], piece) {
			if err := cmp.Or(limit.Context(ctx), read(cursor, values)); err != nil {
				return err
			}
		}
		return nil
	})
}

func readBinaryNames(r *lgr.Reader, lo, hi int) (*Names, error) {
	numbered := int(r.Vertices - r.Texts)
	names := Numbered(min(hi, numbered)-min(lo, numbered), r.First+uint64(lo))
	if r.Numbers > 0 && names.numbered > 0 {
		names.numbers = make([]uint64, names.numbered)
		if err := readSorted(r, r.At(r.NumbersAt()+8*int64(lo)), names.numbers, 0, 1<<64-1); err != nil {
			return nil, err
		}
	}
	if lo, hi = max(lo-numbered, 0), hi-numbered; hi <= lo {
		return names, nil
	}
	// The end of the name before the first is where the text starts.
	ends, before := make([]uint64, hi-lo+1), min(lo, 1)
	if err := readSorted(r, r.At(r.TextEndsAt()+8*int64(lo-before)), ends[1-before:], 0, r.TextBytes); err != nil {
		return nil, err
	}
	start := ends[0]
	for i := range ends {
		ends[i] -= start
	}
	names.texts.Ends, names.texts.Text = ends[1:], make([]byte, ends[len(ends)-1])
	return names, r.At(r.TextAt() + int64(start)).Fill(names.texts.Text)
}
