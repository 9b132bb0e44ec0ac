package decompose

import (
	"cmp"
	"context"
	"io"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/limit"
)

// outputs are the files being written; nil if not asked for.
type outputs struct {
	labels, dag *atomicfile.File
}

// createOutputs comes first, so that a bad path shows before any long work.
func (r *run) createOutputs() (err error) {
	if r.Labels != "" {
		r.labels, err = atomicfile.Create(r.Labels)
	}
	if r.Condense != "" && err == nil {
		r.dag, err = atomicfile.Create(r.Condense)
	}
	return err
}

func (o *outputs) discardOutputs() {
	for _, file := range []*atomicfile.File{o.labels, o.dag} {
		if file != nil {
			file.Discard()
		}
	}
}

func (r *run) writeOutputs(ctx context.Context, writeLabels func(io.Writer) error) error {
	if r.dag != nil {
		if err := r.writeCondensation(ctx); err != nil {
			return err
		}
	}
	if r.labels != nil {
		r.Phase("writing labels", "vertices")
		if err := writeLabels(stoppable{ctx, r.labels}); err != nil {
			return err
		}
		if err := r.labels.Commit(); err != nil {
			return err
		}
	}
	if r.dag != nil {
		return r.dag.Commit()
	}
	return nil
}

func (r *run) writeCondensation(ctx context.Context) error {
	r.Phase("condensing", "edges")
	src, p := r.onDisk, r.result.Partition
	held := 4 * int64(len(p.Component)+len(p.Sizes))
	if g := r.result.Graph; g != nil {
		src, held = g, held+graph.Bytes(g.Order(), g.Size())
	}
	opts := r.optionsBeside(held)
	dag, err := graph.Condense(ctx, src, p, opts)
	if err != nil {
		return err
	}
	wo := graph.WriteOptions{Format: graph.FormatOf(r.Condense), TempDir: cmp.Or(r.Read.TempDir, r.dag.Dir())}
	if wo.Format == graph.EdgeList || wo.Format == graph.CSV {
		isolated, err := graph.Isolated(ctx, dag)
		if err != nil {
			return err
		}
		r.noteLeftOut(isolated)
	}
	return graph.Write(ctx, r.dag, dag, wo, opts)
}

func (r *run) noteLeftOut(components int) {
	if components > 0 {
		text := report.Plural(components, "component") + " without an edge, which an edge list cannot name; .lgr and .mtx can"
		r.result.Extra = append(r.result.Extra,
			report.Extra{Key: "left_out", Value: components, Field: report.Field{Name: "left out", Value: text}})
	}
}

// A stoppable writer fails once its context has ended.
type stoppable struct {
	ctx context.Context
	io.Writer
}

func (s stoppable) Write(p []byte) (int, error) {
	if err := limit.Context(s.ctx); err != nil {
		return 0, err
	}
	return s.Writer.Write(p)
}
