package graph

// This file hands a text file to the reader of its format, and stores the edges.

import (
	"context"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/graph/internal/numbered"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/progress"
	"github.com/lasso-mc/lasso/internal/spool"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A textFile is a File that is being parsed.
type textFile struct {
	*File
	lines    *lines.Reader
	options  ReadOptions
	limits   explore.Options // with the default memory applied
	sizeHint int64           // bytes on disk; 0 if unknown
	throttle progress.Throttle
}

func (t *textFile) read(ctx context.Context) error {
	if t.options.Format == "" {
		if err := t.detectFormat(); err != nil {
			return err
		}
	}
	switch t.format {
	case EdgeList, CSV:
		return t.readEdgeList(ctx)
	case AdjacencyList:
		return t.readAdjacencyList(ctx)
	case MatrixMarket:
		return t.readNumbered(ctx, numbered.MatrixMarket{})
	case DIMACS:
		return t.readNumbered(ctx, numbered.DIMACS{})
	case Aldebaran:
		return t.readNumbered(ctx, numbered.Aldebaran{})
	case METIS:
		header, err := numbered.ReadMETIS(ctx, t.lines, t.add)
		t.setHeader(header)
		return err
	case DOT:
		return t.readDOT(ctx)
	case GraphML:
		return t.readGraphML(ctx)
	default:
		return textio.Errorf(t.name, "no graph format is called %q", t.format)
	}
}

// readNumbered reads a format with a header and then one edge a line.
func (t *textFile) readNumbered(ctx context.Context, s numbered.Syntax) error {
	if t.options.Labels && t.format.HasLabels() {
		t.labelled = spool.New[LabelledEdge](t.options.TempDir, t.spoolBytes())
		t.closers = append(t.closers, t.labelled.Close)
	}
	var labelled []LabelledEdge
	header, err := numbered.Read(ctx, t.lines, s, t.limits.Threads(), t.HasLabels(), func(edges []Edge, labels *intern.List) error {
		if t.HasLabels() {
			labelled = labelled[:0]
			for i, e := range edges {
				labelled = append(labelled, LabelledEdge{e, t.labelNames.Add(labels.At(i))})
			}
			if err := t.labelled.Append(labelled); err != nil {
				return err
			}
		}
		return t.add(edges)
	})
	t.setHeader(header)
	return err
}

func (t *textFile) setHeader(h numbered.Header) {
	t.order, t.initial, t.names = int(h.Order), h.Initial, Numbered(int(h.Order), h.First)
}

func (t *textFile) tableOptions() edgelist.Options {
	o := t.options
	return edgelist.Options{
		Separator: o.Separator, Header: o.Header, Columns: o.Columns, Names: o.Names,
		Undirected: o.Undirected, FormatGiven: o.Format != "",
	}
}

// assignVertices gives each name its vertex, and renumbers the edges to match.
func (t *textFile) assignVertices(ctx context.Context, seen *numbering) error {
	if seen.count() > MaxOrder {
		return errTooManyVertices(t.name)
	}
	t.names = seen.finish()
	t.order = t.names.Len()
	if seen.isIdentity() {
		return nil
	}
	parts := threadsFor(t.limits, t.size)
	return forEachPart(parts, func(part int) error { return t.edges.Rewrite(ctx, part, parts, seen.renumber) })
}

// spoolBytes returns the memory that a list of parsed edges may take.
func (t *textFile) spoolBytes() int64 {
	if t.options.OnDisk {
		return 0
	}
	return t.limits.Memory / 4
}

// appendEdge appends e and, if it is undirected and no self-loop, its reverse.
func appendEdge(edges []Edge, e Edge, undirected bool) []Edge {
	if undirected && e.From != e.To {
		return append(edges, e, Edge{e.To, e.From})
	}
	return append(edges, e)
}

// add appends parsed edges to the graph.
func (t *textFile) add(edges []Edge) error {
	t.size += int64(len(edges))
	t.throttle.Report(t.limits.Progress, func() explore.Progress {
		return explore.Progress{Done: t.size, Memory: t.edges.MemoryBytes(), MemoryLimit: t.limits.Memory}
	})
	return t.edges.Append(edges)
}

func errTooManyVertices(file string) error {
	return textio.Errorf(file, "it has too many vertices; the limit is %d", MaxOrder)
}
