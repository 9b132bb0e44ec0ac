package main

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/graph/dump"
	"github.com/lasso-mc/lasso/internal/limit"
)

func newDumpCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "dump INPUT -o FILE",
		GroupID: groupGraphs,
		Short:   "Write a model's state space as a graph, or convert a graph",
		Long: `Write a model's state space as a graph, or convert a graph to another format.

Edges are streamed through scratch files beside the output, so they need not fit
in memory. The file appears complete or not at all. A model's initial state is the
first vertex, and .aut and .dot carry the labels of its transitions.

Formats: .lgr (binary, the fastest to load), .mtx, .gr, .aut, .dot, .graphml,
.adjlist, .csv, and an edge list for any other extension.
Add .gz or .zst to compress.`,
		Example: `  lasso dump example:peterson -o peterson.aut
  lasso dump model.dve -D N=3 -o - --format dot | dot -Tsvg > model.svg
  lasso dump edges.csv.gz -o edges.lgr`,
		Args:              operands("INPUT"),
		ValidArgsFunction: completeInput,
	}
	output, limits := addOutputFlags(cmd), addLimitFlags(cmd)
	limits.addTmpFlag(cmd)
	cmd.Flags().Lookup("tmp").Usage = "keep temporary files in `DIR` (default: beside the output)"
	var input graphFlags
	input.register(cmd)
	input.allowModel(cmd)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, opts, end := a.begin(cmd, limits)
		defer end()
		return a.makeGraph(output, limits.tmp, func(out *graphOutput) error {
			if input.isModel(args[0]) {
				return a.dumpModel(ctx, args[0], input.model, out, opts)
			}
			if err := input.model.refuseFor(args[0]); err != nil {
				return err
			}
			return a.convertGraph(ctx, args[0], input.options(a), out, opts)
		})
	}
	return cmd
}

func (a *app) dumpModel(ctx context.Context, path string, f *modelFlags, out *graphOutput, opts explore.Options) error {
	m, err := a.loadModel(ctx, path, f.options())
	if err != nil {
		return err
	}
	a.meter.Start("searching", "states")
	space, err := dump.Explore(ctx, m, dump.Options{Labels: out.options.Format.HasLabels(), TempDir: out.options.TempDir}, opts)
	if a.warnOfModel(m); err != nil {
		return a.traceError(ctx, m, opts, err)
	}
	defer space.Close()
	return a.writeGraph(ctx, out, space, opts)
}

func (a *app) convertGraph(ctx context.Context, path string, ro graph.ReadOptions, out *graphOutput, opts explore.Options) error {
	ro.Labels, ro.OnDisk, ro.TempDir = out.options.Format.HasLabels(), true, out.options.TempDir
	a.meter.Start("reading", "edges")
	f, err := graph.Open(ctx, path, ro, opts)
	if err != nil {
		return err
	}
	defer f.Close()
	if opts.MaxStates > 0 && int64(f.Order()) > opts.MaxStates {
		return limit.States(opts.MaxStates)
	}
	if out.options.Names, err = f.Names(); err != nil {
		return err
	}
	out.options.Initial = f.Initial()
	if !out.options.Format.KeepsNames(out.options.Names) {
		a.meter.Stop()
		a.note("the %s format numbers its vertices itself, so their names change; .lgr and edge lists keep them", out.options.Format)
	}
	return a.writeGraph(ctx, out, f, opts)
}
