package graph

import (
	"context"
	"regexp"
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
	layout := edgelist.Options{Separator: t.options.Separator, Header: t.options.Header, Columns: t.options.Columns, Names: t.options.Names}
	head, err := t.lines.Peek()
	if err != nil {
		return err
	}
	if announced := sniff(head); t.options.Format == "" && announced != EdgeList {
		t.format = announced
	}
	switch t.format {
	case EdgeList, CSV:
		if t.options.Format == "" && looksLikeModel(head) {
			return textio.Errorf(t.name, "this looks like a DVE model, not a graph; --model reads it as one, and --input-format txt as an edge list")
		}
		return t.readEdgeList(ctx, layout)
	case MatrixMarket:
		return t.readDeclared(ctx, matrixMarket{})
	case DIMACS:
		return t.readDeclared(ctx, dimacs{})
	case Aldebaran:
		return t.readDeclared(ctx, aldebaran{})
	default:
		return textio.Errorf(t.name, "Lasso cannot read the %s format; save the graph as an edge list", t.format)
	}
}

var processBlock = regexp.MustCompile(`process\s+\w+\s*(\[[^{}]*\]\s*)?\{(?s:.*?)\binit\s+\w+\s*;`)

// looksLikeModel reports whether text starts like DVE, whose lines can pass for edges.
func looksLikeModel(text []byte) bool {
	return processBlock.Match(text[:min(len(text), 1<<14)])
}

// spoolBytes returns the memory that a list of parsed edges may take.
func (t *textFile) spoolBytes() int64 {
	if t.options.OnDisk {
		return 0
	}
	return t.limits.Memory / 4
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
