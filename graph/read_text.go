package graph

import (
	"context"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A textFile is a File that is being parsed.
type textFile struct {
	*File
	lines    *lines.Reader
	options  ReadOptions
	limits   explore.Options // with the default memory applied
	sizeHint int64           // bytes on disk; 0 if unknown
	reported time.Time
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
		return t.readDeclared(ctx, matrixMarket{})
	case DIMACS:
		return t.readDeclared(ctx, dimacs{})
	case Aldebaran:
		return t.readDeclared(ctx, aldebaran{})
	case METIS:
		return t.readMETIS(ctx)
	case DOT:
		return t.readDOT(ctx)
	case GraphML:
		return t.readGraphML(ctx)
	default:
		return textio.Errorf(t.name, "no graph format is called %q", t.format)
	}
}

func (t *textFile) layout() edgelist.Options {
	o := t.options
	return edgelist.Options{
		Separator: o.Separator, Header: o.Header, Columns: o.Columns, Names: o.Names,
		Undirected: o.Undirected, FormatGiven: o.Format != "",
	}
}

// number gives each name its vertex, and renumbers the edges to match.
func (t *textFile) number(ctx context.Context, seen *numbering) error {
	if seen.count() > MaxOrder {
		return errTooManyVertices(t.name)
	}
	t.names = seen.finish()
	t.order = t.names.Len()
	if seen.isIdentity() {
		return nil
	}
	parts := threadsFor(t.limits, t.size)
	return inParallel(parts, func(part int) error { return t.edges.Rewrite(ctx, part, parts, seen.renumber) })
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
	const interval = 200 * time.Millisecond
	t.size += int64(len(edges))
	if t.limits.Progress != nil && time.Since(t.reported) >= interval {
		t.reported = time.Now()
		t.limits.Progress(explore.Progress{Done: t.size, Memory: t.edges.MemoryBytes(), MemoryLimit: t.limits.Memory})
	}
	return t.edges.Append(edges)
}
