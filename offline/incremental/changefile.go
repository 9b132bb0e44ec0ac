package incremental

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// ApplyFile applies the change file at path as one batch. The file has one
// change a line, "+ u v" or "- u v", in any dialect of edge lists; "-" is
// standard input. names must name all of the tracker's vertices, and gains the
// new ones if the batch is applied. The times in the result leave out reading.
//
// A bad line, or the deletion of an edge that is not there, is an error that
// gives the line. As with [Tracker.Apply], an error changes nothing.
func (t *Tracker) ApplyFile(ctx context.Context, path string, names *graph.Names, ro graph.ReadOptions) (Result, error) {
	if err := t.checkNames(names); err != nil {
		return Result{}, err
	}
	file := changeFile{known: names, fresh: graph.Numbered(0, 0), literal: ro.Names == "text"}
	if names.Len() > 0 {
		_, file.numbered = lines.Canonical(names.Append(nil, 0))
	}
	if err := t.read(ctx, &file, path, ro); err != nil {
		return Result{}, cmp.Or(limit.Context(ctx), err)
	}
	result, err := t.Apply(ctx, file.changes)
	if missing, ok := errors.AsType[*MissingEdgeError](err); ok {
		return Result{}, &explore.InputError{
			File: textio.Name(path), Line: file.lines[missing.Index], Err: err,
			Message: fmt.Sprintf("cannot delete the edge from %q to %q: it is not in the graph", file.name(missing.From), file.name(missing.To)),
		}
	}
	if err != nil {
		return Result{}, err
	}
	var name []byte
	for v := range uint32(file.fresh.Len()) {
		name = file.fresh.Append(name[:0], v)
		names.Add(name)
	}
	return result, nil
}

func (t *Tracker) checkNames(names *graph.Names) error {
	if names == nil || names.Len() != len(t.root) {
		return fmt.Errorf("the names are not those of the graph's %d vertices", len(t.root))
	}
	return nil
}

// A changeFile is a batch as it was read.
type changeFile struct {
	changes []Change
	lines   []int // by change

	// New names are kept apart until the batch is known to be good. Their
	// vertices follow the known ones.
	known, fresh *graph.Names

	literal  bool // whether to take names as written, without respell
	numbered bool // whether the graph names its vertices by whole numbers
}

func (t *Tracker) read(ctx context.Context, f *changeFile, path string, ro graph.ReadOptions) error {
	r, err := textio.OpenContext(ctx, path)
	if err != nil {
		return err
	}
	defer r.Close()
	report := diag.NewReporter(r.Name(), ro.Warner)
	defer report.Flush()
	dialect := edgelist.Options{Separator: ro.Separator, Header: ro.Header, Columns: ro.Columns, Names: ro.Names}
	err = edgelist.ReadChanges(r, report, dialect, func(c edgelist.Change) error {
		f.changes = append(f.changes, Change{From: f.vertex(c.From), To: f.vertex(c.To), Delete: !c.Insert})
		f.lines = append(f.lines, c.Line)
		if len(f.changes)%(1<<16) != 0 {
			return nil
		}
		if _, err := t.checkLimits(f.known.Len()+f.fresh.Len(), t.Size(), len(f.changes)); err != nil {
			return err
		}
		return limit.Context(ctx)
	})
	if err == nil && len(f.changes) == 0 {
		report.Warnf(0, "the batch is empty: it has no changes")
	}
	return err
}

func (f *changeFile) vertex(name []byte) uint32 {
	if v, ok := f.known.Find(name); ok {
		return v
	}
	if usual, ok := f.respell(name); ok {
		return f.vertex(usual)
	}
	return uint32(f.known.Len()) + f.fresh.Add(name)
}

// respell returns the graph's spelling of an unknown name that a spreadsheet or
// an editor has changed: 7.0 for 7, or a no-break space for a plain one.
func (f *changeFile) respell(name []byte) ([]byte, bool) {
	if f.literal {
		return nil, false
	}
	if number, cut := bytes.CutSuffix(name, []byte(".0")); cut && f.numbered {
		_, whole := lines.Canonical(number)
		return number, whole
	}
	usual, ok := edgelist.LookAlike(name)
	if ok {
		_, ok = f.known.Find(usual)
	}
	return usual, ok
}

func (f *changeFile) name(v uint32) string {
	if known := uint32(f.known.Len()); v >= known {
		return f.fresh.Name(v - known)
	}
	return f.known.Name(v)
}
