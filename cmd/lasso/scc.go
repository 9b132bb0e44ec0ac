package main

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/digest"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/resident"
	"github.com/lasso-mc/lasso/model"
)

// sccFlags are the flags of "lasso scc".
type sccFlags struct {
	*limitFlags
	input    graphFlags
	algo     string // "" for the input's default
	labels   string
	condense string
	report   sideFile
	stats    bool
	acyclic  bool
	digest   bool
}

func newSCCCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "scc INPUT",
		GroupID: groupGraphs,
		Short:   "Find the strongly connected components of a model or a graph",
		Long: `Find the strongly connected components (SCCs) of a model's state space, while it
is generated, or of a graph file. For a graph of modest size, list the largest
components that contain a cycle, with their members and a shortest cycle each.`,
		Example: `  lasso scc example:peterson --stats
  lasso scc model.dve -D N=6 -j 8 --timeout 10m
  lasso scc edges.txt.gz --labels components.tsv
  lasso scc imports.csv --acyclic`,
		Args:              operands("INPUT"),
		ValidArgsFunction: completeInput,
	}
	f := &sccFlags{limitFlags: addLimitFlags(cmd)}
	f.addTmpFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.algo, "algo", "", "use algorithm `NAME` (default: ufscc for a model, auto for a graph)")
	f.input.register(cmd)
	f.input.allowModel(cmd)
	addFormatFlag(cmd, &f.input.read.Format, "format", "the same as --input-format `FORMAT`")
	flags.StringVar(&f.condense, "condense", "", "write the DAG of components to `FILE`, in the format of its extension")
	flags.BoolVar(&f.digest, "digest", false, "add a fingerprint of the partition, the same for every algorithm")
	flags.StringVar(&f.labels, "labels", "", "write each vertex and its component to `FILE`")
	addReportFlag(cmd, &f.report)
	flags.BoolVar(&f.stats, "stats", false, "add the distribution of sizes and the work done")
	flags.BoolVar(&f.acyclic, "acyclic", false, "if there is a cycle, show a short one and exit with status 1")
	a.addMPIFlag(cmd)
	completeWith(cmd, "algo", algorithmNames(decompose.Algorithms())...)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, opts, end := a.begin(cmd, f.limitFlags)
		defer end()
		return a.scc(ctx, args[0], f, opts)
	}
	return cmd
}

// scc runs "lasso scc".
func (a *app) scc(ctx context.Context, path string, f *sccFlags, limits explore.Options) error {
	isModel, err := a.readsAsModel(ctx, &f.input, path)
	if err == nil && !isModel {
		err = f.input.model.refuseFor(path)
	}
	if err != nil {
		return err
	}
	discard, err := a.createSideFiles(&f.report)
	defer discard()
	if err != nil {
		return err
	}
	opts, err := a.sccOptions(f, limits)
	if err != nil {
		return err
	}
	var partition digest.Partition
	if f.digest {
		opts.Assign = partition.Add
	}
	var m *model.Model // nil for a graph file
	input := decompose.File(path, f.input.options(a))
	if isModel {
		if m, err = a.loadModel(ctx, path, f.input.model.options()); err != nil {
			return err
		}
		input = decompose.Graph(m)
	}

	result, err := decompose.Run(ctx, input, opts)

	a.meter.Stop()
	if result.CycleErr != nil {
		a.warn("no cycle is shown: " + result.CycleErr.Error())
	}
	if result.GraphErr != nil {
		a.note("the page has no drawing: %v", result.GraphErr)
	}
	if m != nil {
		a.warnOfModel(m)
		err = a.traceError(ctx, m, limits, err)
	}
	shown := sccReport(path, m, result)
	if len(result.CyclicComponents) > 0 && a.world == nil && !f.digest {
		shown.PeakBytes = resident.Peak() // Spelling out their members may have raised it.
	}
	if f.digest && err == nil {
		shown.Extra = append(shown.Extra, report.NewFigure("digest", partition.String(), "digest", partition.String()))
	}
	return a.printSCC(ctx, shown, f, err)
}

// sccOptions turns the flags into options. It finds bad usage before any input is read.
func (a *app) sccOptions(f *sccFlags, limits explore.Options) (opts decompose.Options, err error) {
	if a.world != nil {
		_, err = a.clusterAlgorithm(f.algo)
	} else if f.algo != "" {
		_, err = decompose.Lookup(f.algo)
	}
	if err != nil {
		return opts, usageError{err}
	}
	if a.world != nil && f.condense != "" {
		return opts, usagef("--condense does not work with --mpi; --labels does")
	}
	return decompose.Options{
		Options: limits, Algorithm: f.algo, World: a.world, TempDir: f.tmp,
		Labels: f.labels, Condense: f.condense, ListCycles: true, FindCycle: f.acyclic, KeepGraph: f.report.path != "",
		OnPhase: a.meter.Start,
		OnFallback: func(algorithm string, memory int64) {
			a.meter.Stop()
			a.note("the graph does not fit in %s, so its edges stay on disk and %s runs in place of auto", limit.Bytes(memory), algorithm)
		},
	}, nil
}

// printSCC shows a decomposition that ended with err, and returns the error that
// the command ends with. After a limit it shows the counts so far.
func (a *app) printSCC(ctx context.Context, result report.SCC, f *sccFlags, err error) error {
	if err != nil && !isLimit(err) {
		return err
	}
	result.Complete, result.Stats, result.Cycles.Forbidden = err == nil, f.stats, f.acyclic
	if a.json {
		a.printJSON(result)
	} else {
		a.out.SCC(result)
	}
	if result.Violated() {
		err = reported(statusViolated)
	}
	return cmp.Or(f.report.write(func(w io.Writer) error {
		a.meter.Start("drawing", "")
		return result.WritePage(ctx, w)
	}), err)
}
