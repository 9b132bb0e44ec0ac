package main

// This file writes the graph that "lasso dump" or "lasso gen" makes, and sums it up.

import (
	"cmp"
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomicfile"
)

// outputFlags say where a command writes a graph.
type outputFlags struct {
	path   string
	format graph.Format
}

func addOutputFlags(cmd *cobra.Command) *outputFlags {
	o := &outputFlags{}
	cmd.Flags().StringVarP(&o.path, "output", "o", "", "write to `FILE`, or - for standard output; .gz and .zst compress")
	addFormatFlag(cmd, &o.format, "format", "write `FORMAT`: lgr, txt, csv, mtx, gr, aut, dot, graphml or adjlist (default: by the extension)")
	return o
}

func requireOutput(path string) error {
	if path == "" {
		return usagef("missing -o FILE; use -o - for standard output")
	}
	return nil
}

// A graphOutput is a graph file that is being made.
type graphOutput struct {
	file    *atomicfile.File
	options graph.WriteOptions
	started time.Time
	summary graphSummary
}

type graphSummary struct {
	Output   string       `json:"output"`
	Format   graph.Format `json:"format"`
	Vertices int          `json:"vertices"`
	Edges    int64        `json:"edges"`
	LeftOut  int          `json:"left_out"` // vertices without an edge, which an edge list cannot name
	Seconds  float64      `json:"seconds"`
	Complete bool         `json:"complete"`
}

// makeGraph creates the output first, so that a bad path shows before any long
// work. It keeps the file only if fill succeeds, and then prints a summary.
func (a *app) makeGraph(o *outputFlags, tmp string, fill func(*graphOutput) error) error {
	if err := requireOutput(o.path); err != nil {
		return err
	}
	if isModel(o.path) && o.format == "" {
		return usagef("%s names a model, but a graph is to be written; choose an extension such as .lgr", o.path)
	}
	out := &graphOutput{started: time.Now(), options: graph.WriteOptions{Format: cmp.Or(o.format, graph.FormatOf(o.path))}}
	out.summary = graphSummary{Output: o.path, Format: out.options.Format}
	var err error
	if out.file, err = atomicfile.Create(o.path); err == nil {
		defer out.file.Discard()
		out.options.TempDir = cmp.Or(tmp, out.file.Dir())
		if err = fill(out); err == nil {
			err = out.file.Commit()
		}
	}
	a.meter.Stop()
	if err == nil || isLimit(err) {
		out.summary.Complete = err == nil
		a.printGraphSummary(out)
	}
	return err
}

func (a *app) writeGraph(ctx context.Context, out *graphOutput, src graph.Source, opts explore.Options) (err error) {
	out.summary.Vertices, out.summary.Edges = src.Order(), src.Size()
	a.meter.Start("writing", "edges")
	if format := out.options.Format; format == graph.EdgeList || format == graph.CSV {
		if out.summary.LeftOut, err = graph.Isolated(ctx, src); err != nil {
			return err
		}
	}
	return graph.Write(ctx, out.file, src, out.options, opts)
}

func (a *app) printGraphSummary(out *graphOutput) {
	s, elapsed := out.summary, time.Since(out.started)
	if s.LeftOut > 0 && s.Complete {
		a.note("an edge list cannot name a vertex without an edge, so %s of %s are left out; .lgr and .mtx keep them",
			report.Count(s.LeftOut), report.Count(s.Vertices))
	}
	switch s.Seconds = elapsed.Seconds(); {
	case a.json:
		a.printJSON(s)
	case s.Complete && a.files.stdout == "":
		a.out.Fields(
			report.Field{Name: "written", Value: s.Output},
			report.Field{Name: "vertices", Value: report.Count(s.Vertices - s.LeftOut)},
			report.Field{Name: "edges", Value: report.Count(s.Edges)},
			report.Field{Name: "time", Value: report.Duration(elapsed)},
		)
	}
}
