package graph

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/atomicfile"
)

// WriteOptions say how to write a graph.
type WriteOptions struct {
	// Format is the format. If it is "", [Save] goes by the extension and
	// [Write] writes an edge list.
	Format Format

	// Names names the vertices, in the formats that store names. If it is nil,
	// they are numbered from 0.
	Names *Names

	// Initial is the initial state, in the formats that store one.
	Initial uint32

	// TempDir is the folder for scratch files. If it is "", [Save] uses the
	// file's own and [Write] the system's.
	TempDir string
}

// Save writes src to the file at path, which appears complete or not at all. A
// path that ends in .gz or .zst is compressed, and "-" is standard output.
func Save(ctx context.Context, path string, src Source, wo WriteOptions, opts explore.Options) error {
	file, err := atomicfile.Create(path)
	if err != nil {
		return err
	}
	defer file.Discard()
	wo.Format, wo.TempDir = cmp.Or(wo.Format, FormatOf(path)), cmp.Or(wo.TempDir, file.Dir())
	if err := Write(ctx, file, src, wo, opts); err != nil {
		return err
	}
	return file.Commit()
}

// Write writes src to w without holding its edges in memory. If src is
// [Labelled], so is the output where the format allows. An edge list leaves out
// the vertices that have no edge; [Isolated] counts them.
func Write(ctx context.Context, w io.Writer, src Source, wo WriteOptions, opts explore.Options) error {
	if wo.Names != nil && wo.Names.Len() != src.Order() {
		return fmt.Errorf("%d names were given for %d vertices", wo.Names.Len(), src.Order())
	}
	if int(wo.Initial) >= max(src.Order(), 1) {
		return fmt.Errorf("the initial state %d is not among the %d vertices", wo.Initial, src.Order())
	}
	edges := checkedSource{src, opts.Progress}
	t := &textWriter{out: w, edges: edges, names: wo.Names}
	if labelled, ok := src.(Labelled); ok && labelled.HasLabels() {
		t.labelled = labelled
	}
	switch cmp.Or(wo.Format, EdgeList) {
	case Binary:
		return writeBinary(ctx, w, edges, wo, opts)
	case EdgeList:
		return t.edgeList(ctx, '\t')
	case CSV:
		return t.edgeList(ctx, ',')
	case MatrixMarket:
		return t.matrixMarket(ctx)
	case DIMACS:
		return t.dimacs(ctx)
	case Aldebaran:
		return t.aldebaran(ctx, wo.Initial)
	case DOT:
		return t.dot(ctx)
	case GraphML:
		return t.graphML(ctx)
	case AdjacencyList:
		return t.adjacencyList(ctx)
	case METIS:
		return errors.New("the METIS format holds undirected graphs, and is only read; choose another")
	}
	return fmt.Errorf("no graph format is called %q", wo.Format)
}

// Isolated returns the number of vertices that no edge touches.
func Isolated(ctx context.Context, src Source) (int, error) {
	touched := &numbering{}
	var own []Edge
	err := checkedSource{Source: src}.Scan(ctx, func(batch []Edge) error {
		own = append(own[:0], batch...)
		touched.record(own, nil)
		return nil
	})
	return src.Order() - touched.count(), err
}
