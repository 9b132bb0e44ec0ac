package graph

// This file is the external sort that puts edges in the order of an .lgr file.

import (
	"context"
	"errors"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/internal/spool"
)

// A sorter orders edges by source in bounded memory, and keeps the order of
// those with one source. What does not fit is distributed to scratch files by ranges
// of sources, which are sorted in turn.
type sorter struct {
	dir          string
	capacity     int64 // edges that are sorted in memory
	emit         func([]Edge) error
	edges, spare []Edge
}

// A scanner is the part of a Source that sorting needs.
type scanner interface {
	Size() int64
	Scan(ctx context.Context, visit func([]Edge) error) error
}

type spooledEdges struct{ *spool.Spool[Edge] }

func (s spooledEdges) Size() int64 { return s.Len() }

// newSorter returns a sorter that takes 16 MiB, or less under a tight limit.
// More would save no time: the passes would only leave the cache.
func newSorter(dir string, memory int64, emit func([]Edge) error) *sorter {
	const minEdges, maxEdges, bytesPerEdge = 1 << 10, 1 << 20, 16
	s := &sorter{dir: dir, capacity: maxEdges, emit: emit}
	if memory > 0 {
		s.capacity = min(max(memory/2/bytesPerEdge, minEdges), maxEdges)
	}
	return s
}

// sort emits the edges of src, whose sources are lo to hi-1.
func (s *sorter) sort(ctx context.Context, src scanner, lo, hi int) error {
	switch sorted, err := isSorted(ctx, src); {
	case err != nil:
		return err
	case sorted:
		return src.Scan(ctx, s.emit)
	case src.Size() <= s.capacity:
		return s.sortInMemory(ctx, src, lo, hi)
	default:
		return s.sortOnDisk(ctx, src, lo, hi)
	}
}

var errUnsorted = errors.New("edges out of order")

// isSorted costs little if the answer is no, as it stops at the first edge out of order.
func isSorted(ctx context.Context, src scanner) (bool, error) {
	var last uint32
	err := src.Scan(ctx, func(batch []Edge) error {
		for _, e := range batch {
			if e.From < last {
				return errUnsorted
			}
			last = e.From
		}
		return nil
	})
	if errors.Is(err, errUnsorted) {
		return false, nil
	}
	return true, err
}

// sortInMemory is a radix sort, from the lowest digit up.
func (s *sorter) sortInMemory(ctx context.Context, src scanner, lo, hi int) error {
	const digitBits = 11
	if size := int(src.Size()); cap(s.edges) < size {
		room := min(2*size, int(s.capacity))
		s.edges, s.spare = make([]Edge, room), make([]Edge, room)
	}
	edges, spare := s.edges[:0], s.spare[:src.Size()]
	if err := src.Scan(ctx, func(batch []Edge) error { edges = append(edges, batch...); return nil }); err != nil {
		return err
	}
	for shift := 0; shift < bits.Len(uint(hi-1-lo)); shift += digitBits {
		digit := func(e Edge) uint32 { return (e.From - uint32(lo)) >> (shift & 31) % (1 << digitBits) }
		var cursors [1 << digitBits]int
		for _, e := range edges {
			cursors[digit(e)]++
		}
		position := 0
		for d, count := range cursors {
			cursors[d], position = position, position+count
		}
		for _, e := range edges {
			spare[cursors[digit(e)]] = e
			cursors[digit(e)]++
		}
		edges, spare = spare, edges
	}
	for batch := range slices.Chunk(edges, batchSize) {
		if err := s.emit(batch); err != nil {
			return err
		}
	}
	return nil
}

func (s *sorter) sortOnDisk(ctx context.Context, src scanner, lo, hi int) error {
	const maxRangeBits = 7 // each range has an open file and a buffer
	rangeBits := min(bits.Len64(uint64(2*src.Size()/s.capacity)), maxRangeBits)
	shift := max(bits.Len(uint(hi-1-lo))-rangeBits, 0)
	ranges := make([]*spool.Spool[Edge], (hi-1-lo)>>shift+1)
	for i := range ranges {
		ranges[i] = spool.New[Edge](s.dir, 0)
		defer ranges[i].Close()
	}
	if err := distribute(ctx, src, ranges, uint32(lo), shift); err != nil {
		return err
	}
	for i, edges := range ranges {
		if err := s.sort(ctx, spooledEdges{edges}, lo+i<<shift, min(lo+(i+1)<<shift, hi)); err != nil {
			return err
		}
		edges.Close() // frees its disk space early
	}
	return nil
}

// distribute appends each edge to ranges[(source-lo)>>shift].
func distribute(ctx context.Context, src scanner, ranges []*spool.Spool[Edge], lo uint32, shift int) error {
	buffers := make([][]Edge, len(ranges))
	err := src.Scan(ctx, func(batch []Edge) error {
		for _, e := range batch {
			i := (e.From - lo) >> (shift & 31)
			if buffers[i] = append(buffers[i], e); len(buffers[i]) == spool.Batch {
				if err := ranges[i].Append(buffers[i]); err != nil {
					return err
				}
				buffers[i] = buffers[i][:0]
			}
		}
		return nil
	})
	for i := 0; err == nil && i < len(ranges); i++ {
		err = ranges[i].Append(buffers[i])
	}
	return err
}
