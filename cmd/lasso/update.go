package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/offline/incremental"
)

// updateFlags are the flags of "lasso update".
type updateFlags struct {
	*limitFlags
	input        graphFlags
	method       string
	save, labels sideFile
	verify       bool
	show         int
}

func newUpdateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "update GRAPH [CHANGES...]",
		GroupID: groupGraphs,
		Short:   "Keep a graph's components current over batches of edge changes",
		Long: `Keep the strongly connected components of a graph current while edges come and go.

GRAPH is a graph file, or a file that --save wrote. Each CHANGES file is one batch
of lines "+ u v" (insert an edge) and "- u v" (delete one), applied in order. A new
name is a new vertex. A batch with a bad line or a missing edge changes nothing
and ends the command; --save and --labels then keep the batches before it.

Components are named by their first vertex.`,
		Example: `  lasso update edges.txt monday.txt tuesday.txt --labels components.tsv
  lasso update edges.txt --save state.lsc
  lasso update state.lsc wednesday.txt --save state.lsc --verify`,
		Args: operands("GRAPH", "[CHANGES...]"),
	}
	f := &updateFlags{limitFlags: addLimitFlags(cmd)}
	f.addTmpFlag(cmd)
	f.input.register(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.method, "method", string(incremental.Auto),
		"treat each batch by `METHOD`: update (Inc-SCC), recompute, or auto (a variant of Inc-SCC, or recomputing if cheaper)")
	flags.StringVar(&f.save.path, "save", "", "write the final graph and its components to `FILE`, to resume from")
	flags.StringVar(&f.labels.path, "labels", "", "write each vertex and its final component to `FILE`")
	flags.BoolVar(&f.verify, "verify", false, "check every batch against a fresh run of Tarjan's algorithm")
	flags.IntVar(&f.show, "show", 5, "list the `N` largest merges and splits of a batch, with N parts of each; -1 for all")
	completeWith(cmd, "method", string(incremental.Auto), string(incremental.Update), string(incremental.Recompute))

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.check(args); err != nil {
			return err
		}
		ctx, opts, end := a.begin(cmd, f.limitFlags)
		defer end()
		return (&updateRun{app: a, flags: f, opts: opts}).run(ctx, args[0], args[1:])
	}
	return cmd
}

// check finds usage errors before the graph is loaded, which may take long.
func (f *updateFlags) check(inputs []string) error {
	if !slices.Contains([]incremental.Method{incremental.Auto, incremental.Update, incremental.Recompute}, incremental.Method(f.method)) {
		return usagef("no method `%s`: use auto, update or recompute", f.method)
	}
	if isModel(inputs[0]) {
		return usagef("%s is a model: 'lasso dump' turns it into a graph", inputs[0])
	}
	if first := slices.Index(inputs, textio.Stdin); first >= 0 && slices.Contains(inputs[first+1:], textio.Stdin) {
		return usagef("standard input can be read only once")
	}
	return nil
}

// An updateRun is one use of "lasso update".
type updateRun struct {
	*app
	flags   *updateFlags
	opts    explore.Options
	tracker *incremental.Tracker
	names   *graph.Names
}

// run applies the batches, and writes --save and --labels even if a later batch fails.
func (r *updateRun) run(ctx context.Context, path string, changes []string) error {
	save, labels := &r.flags.save, &r.flags.labels
	discard, err := r.createSideFiles(save, labels)
	defer discard()
	if err != nil {
		return err
	}

	applied, err := r.applyAll(ctx, path, changes)
	r.meter.Stop()
	if mismatch, ok := errors.AsType[*incremental.MismatchError](err); ok {
		difference := fmt.Errorf("Tarjan's algorithm puts %q in the component of %q, not of %q", //nolint:staticcheck // Tarjan is a name.
			r.names.Name(mismatch.Vertex), r.names.Name(mismatch.Want), r.names.Name(mismatch.Got))
		r.diag.Printf("%s %v\n", r.diag.Paint(report.Bad, "verification failed:"), difference)
		r.printFailure(difference)
		return reported(statusViolated)
	}
	if isLimit(err) && r.json {
		r.printJSON(report.NewUpdate(applied+1, r.opts.Threads(), r.tracker))
	}
	if err != nil && applied == 0 {
		return err
	}
	if !isLimit(err) {
		r.printFailure(err)
	}
	// Batches that were reported must not be lost, even to an interrupt.
	keep := func(f *sideFile, content func(io.Writer) error) error {
		failure := f.write(content)
		if failure == nil && err != nil && f.path != "" {
			r.diag.Printf("%s holds the state after batch %d, %s\n", f.path, applied, textio.Name(changes[applied-1]))
		}
		return failure
	}
	unsaved := errors.Join(
		keep(save, func(w io.Writer) error { return r.tracker.Save(context.WithoutCancel(ctx), w, r.names) }),
		keep(labels, func(w io.Writer) error { return graph.WriteLabels(w, r.names, r.tracker.Partition().Component) }),
	)
	r.printFailure(unsaved)
	return errors.Join(err, unsaved)
}

// printFailure writes the last line of JSON, for an err that is not nil.
func (r *updateRun) printFailure(err error) {
	if err != nil && r.json {
		r.printJSON(failureOf(err))
	}
}

// applyAll loads the graph, applies the batches and returns how many it reported.
func (r *updateRun) applyAll(ctx context.Context, path string, changes []string) (applied int, err error) {
	ro := r.flags.input.options(r.app)
	ro.TempDir = r.flags.tmp
	r.meter.Start("loading", "edges")
	config := incremental.Config{Method: incremental.Method(r.flags.method)}
	if r.tracker, r.names, err = incremental.Load(ctx, path, ro, config, r.opts); err != nil {
		return 0, err
	}
	if len(changes) == 0 && r.flags.verify {
		if err := r.tracker.Verify(ctx); err != nil {
			return 0, err
		}
	}
	r.meter.Stop()
	if !r.json || len(changes) == 0 { // JSON has a line for the graph only if it has none for a batch
		r.printBatch(0, report.Batch{File: textio.Name(path), Verified: len(changes) == 0 && r.flags.verify})
	}
	for i, path := range changes {
		r.meter.Start("applying "+textio.Name(path), "changes")
		result, err := r.tracker.ApplyFile(ctx, path, r.names, graph.ReadOptions{Names: ro.Names, Warner: ro.Warner})
		if err != nil {
			return i, err
		}
		verified := r.flags.verify
		if verified {
			if err = r.tracker.Verify(ctx); err != nil && !isLimit(err) {
				return i, err
			}
			verified = err == nil
		}
		r.meter.Stop()
		r.printBatch(i+1, report.Batch{Result: result, File: textio.Name(path), Asked: config.Method, Verified: verified})
		if err != nil {
			return i + 1, err
		}
	}
	return len(changes), nil
}

func (r *updateRun) printBatch(number int, b report.Batch) {
	update := report.NewUpdate(number, r.opts.Threads(), r.tracker).Completed(b, r.names, r.flags.show)
	if r.json {
		r.printJSON(update)
	} else {
		r.out.Update(update)
	}
}
