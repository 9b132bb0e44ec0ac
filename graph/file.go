package graph

import (
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/graph/internal/lgr"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/spool"
)

// A File is an open graph file. It is a [Labelled] source whose counts are known
// before its edges are loaded. Close it when done.
type File struct {
	name    string
	format  Format
	order   int
	size    int64
	initial uint32
	closers []func()
	report  *diag.Reporter

	binary *lgr.Reader // nil for a text file

	// What was parsed from a text file.
	edges      *spool.Spool[Edge]
	names      *Names
	labelled   *spool.Spool[LabelledEdge] // nil unless labels were kept
	labelNames intern.Table
}

// Format returns the format that the file turned out to have.
func (f *File) Format() Format { return f.format }

// Order returns the number of vertices.
func (f *File) Order() int { return f.order }

// Size returns the number of edges.
func (f *File) Size() int64 { return f.size }

// Initial returns the vertex that the file names as its initial state, or else 0.
func (f *File) Initial() uint32 { return f.initial }

// Scan implements [Source]. It reads in order, with a fixed amount of memory.
func (f *File) Scan(ctx context.Context, visit func([]Edge) error) error {
	if f.binary != nil {
		return scanBinary(ctx, f.binary, visit)
	}
	return f.edges.Scan(ctx, visit)
}

// ScanBytes returns the bytes that one Scan reads from disk.
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *File) ScanBytes() int64 {
	if f.binary != nil {
		return f.binary.NumbersAt()
	}
	return f.edges.FileBytes()
}

// Spill moves the edges that the file holds in memory to a scratch file, as if
// it had been opened with [ReadOptions.OnDisk].
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *File) Spill(ctx context.Context) error {
	if f.binary != nil {
		return nil
	}
	return f.edges.Spill(ctx)
}

// HasLabels reports whether labels were asked for and the file has them.
func (f *File) HasLabels() bool { return f.labelled != nil }

// ScanLabelled implements [Labelled].
func (f *File) ScanLabelled(ctx context.Context, visit func([]LabelledEdge) error) error {
	return f.labelled.Scan(ctx, visit)
}

// LabelName implements [Labelled].
func (f *File) LabelName(label uint32) string { return string(f.labelNames.At(int(label))) }

// LoadBytes returns the memory that the file and [File.Load] take at their peak.
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *File) LoadBytes() int64 {
	if f.binary != nil {
		return Bytes(f.order, f.size)
	}
	return buildBytes(f.order, f.size) + f.edges.MemoryBytes() + f.names.Bytes()
}

// Load returns the graph in memory, where it stays valid after Close. Each
// vertex keeps its edges in the order of the file.
func (f *File) Load(ctx context.Context, opts explore.Options) (*Graph, error) {
	if f.binary != nil {
		return loadBinary(ctx, f.binary, 0, f.order, opts)
	}
	if err := limit.CheckMemory(opts.Memory, f.LoadBytes(), "loading "+f.name); err != nil {
		return nil, err
	}
	parts := threadsFor(opts, f.size)
	return build(ctx, f.order, f.size, parts, parts, func(part int, visit func([]Edge) error) error {
		return f.edges.ScanPart(ctx, part, parts, visit)
	})
}

// LoadRange returns the edges that leave the vertices lo to hi-1, as the rows 0
// to hi-lo-1. Targets keep their numbers, so the result is not a graph by
// itself. Of a binary file it reads and verifies only the blocks that it needs.
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *File) LoadRange(ctx context.Context, lo, hi int, opts explore.Options) (*Graph, error) {
	if err := f.checkRange(lo, hi); err != nil {
		return nil, err
	}
	if f.binary != nil {
		return loadBinary(ctx, f.binary, lo, hi, opts)
	}
	var kept []Edge
	return collectFiltered(ctx, f, hi-lo, opts, func(batch []Edge) []Edge {
		kept = kept[:0]
		for _, e := range batch {
			if lo <= int(e.From) && int(e.From) < hi {
				kept = append(kept, Edge{e.From - uint32(lo), e.To})
			}
		}
		return kept
	})
}

// Names returns the names of the vertices.
func (f *File) Names() (*Names, error) {
	if f.binary != nil {
		return readBinaryNames(f.binary, 0, f.order)
	}
	return f.names, nil
}

// NamesRange returns the names of the vertices lo to hi-1, as those of 0 to hi-lo-1.
// It is plumbing between Lasso's packages; most programs do not need it.
func (f *File) NamesRange(lo, hi int) (*Names, error) {
	if err := f.checkRange(lo, hi); err != nil {
		return nil, err
	}
	if f.binary != nil {
		return readBinaryNames(f.binary, lo, hi)
	}
	return f.names.slice(lo, hi), nil
}

func (f *File) checkRange(lo, hi int) error {
	if lo < 0 || hi < lo || hi > f.order {
		return fmt.Errorf("the range %d to %d is not within the %d vertices of %s", lo, hi, f.order, f.name)
	}
	return nil
}

// Close releases the file's memory and scratch files.
func (f *File) Close() {
	for _, release := range f.closers {
		release()
	}
	f.closers = nil
}
