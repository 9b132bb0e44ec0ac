package decompose

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/limit"
)

// outputs are the files of the labels and of the condensation. Each is nil unless it
// was asked for.
type outputs struct {
	labels, dag *atomicfile.File
}

// createOutputs comes first, so that a bad path shows before any long work.
func (r *run) createOutputs() (err error) {
	if err := r.refuseOverwriting(); err != nil {
		return err
	}
	if r.opts.Labels != "" {
		r.labels, err = atomicfile.Create(r.opts.Labels)
	}
	if r.opts.Condense != "" && err == nil {
		r.dag, err = atomicfile.Create(r.opts.Condense)
	}
	return err
}

// refuseOverwriting returns an error if an output is the input or the other output.
func (r *run) refuseOverwriting() error {
	uses := map[atomicfile.ID]string{}
	if r.in.isFile {
		uses[atomicfile.InputID(r.in.path)] = "the input"
	}
	for _, output := range []struct{ option, path string }{{"Options.Labels", r.opts.Labels}, {"Options.Condense", r.opts.Condense}} {
		if output.path == "" {
			continue
		}
		d, err := atomicfile.Locate(output.path)
		if err != nil {
			return err
		}
		if id := d.ID(); id != (atomicfile.ID{}) && uses[id] != "" { // A device has no ID, and may be shared.
			return fmt.Errorf("%s: %s names the same file as %s", output.path, output.option, uses[id])
		}
		uses[d.ID()] = output.option
	}
	return nil
}

func (o *outputs) discardOutputs() {
	for _, file := range []*atomicfile.File{o.labels, o.dag} {
		if file != nil {
			file.Discard()
		}
	}
}

// writeOutputs commits the files only once both are written, so that a limit leaves neither.
func (r *run) writeOutputs(ctx context.Context, writeLabels func(io.Writer) error) error {
	if r.dag != nil {
		if err := r.writeCondensation(ctx); err != nil {
			return err
		}
	}
	if r.labels != nil {
		r.phase("writing labels", "vertices")
		if err := writeLabels(contextWriter{ctx, r.labels}); err != nil {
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
	r.phase("condensing", "edges")
	src, p := r.source, r.result.Partition
	held := 4 * int64(len(p.Component)+len(p.Sizes))
	if g := r.result.Graph; g != nil {
		src, held = g, held+r.graphBytes
	}
	opts := r.searchBeside(held)
	dag, err := graph.Condense(ctx, src, p, opts)
	if err != nil {
		return err
	}
	wo := graph.WriteOptions{Format: graph.FormatOf(r.opts.Condense), TempDir: cmp.Or(r.opts.TempDir, r.dag.Dir())}
	if wo.Format == graph.EdgeList || wo.Format == graph.CSV {
		if r.result.Isolated, err = graph.Isolated(ctx, dag); err != nil {
			return err
		}
	}
	return graph.Write(ctx, r.dag, dag, wo, opts)
}

// A contextWriter fails once its context has ended.
type contextWriter struct {
	ctx context.Context
	io.Writer
}

func (w contextWriter) Write(p []byte) (int, error) {
	if err := limit.Context(w.ctx); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
