package main

import (
	"cmp"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
)

func init() { commands = append(commands, newSCCCommand) }

// sccFlags are the flags of "lasso scc".
type sccFlags struct {
	*limitFlags
	defines defines
	algo    string // "" for the input's default
	labels  string
	report  sideFile
	stats   bool
	acyclic bool
	sccGraphFlags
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
	f := &sccFlags{limitFlags: addLimitFlags(cmd), defines: addDefineFlag(cmd)}
	f.addTmpFlag(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.algo, "algo", "", "use algorithm `NAME` (default: ufscc for a model, auto for a graph)")
	f.registerGraphFlags(cmd)
	flags.StringVar(&f.labels, "labels", "", "write each vertex and its component to `FILE`")
	addReportFlag(cmd, &f.report)
	flags.BoolVar(&f.stats, "stats", false, "add the distribution of sizes and the work done")
	flags.BoolVar(&f.acyclic, "acyclic", false, "if there is a cycle, show a short one and exit with status 1")
	a.addMPIFlag(cmd)
	completeWith(cmd, "algo", algorithms.Names(algorithms.All())...)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, opts, end := a.begin(cmd, f.limitFlags)
		defer end()
		return a.scc(ctx, args[0], f, opts)
	}
	return cmd
}

// scc hands the input to the family of algorithms that was asked for.
func (a *app) scc(ctx context.Context, path string, f *sccFlags, opts explore.Options) error {
	if len(f.defines) > 0 && !f.input.isModel(path) {
		return usagef("-D sets a constant of a model, but %s is a graph", path)
	}
	discard, err := a.createSideFiles(&f.report)
	defer discard()
	if err != nil {
		return err
	}
	f.digest.watch(&opts)
	if a.world != nil {
		return a.sccMPI(ctx, path, f, opts)
	}
	name := algorithms.DefaultForGraphs
	if f.input.isModel(path) {
		name = algorithms.DefaultForModels
	}
	switch algorithm, err := algorithms.Lookup(cmp.Or(f.algo, name)); {
	case err != nil:
		return usageError{err}
	case f.input.isModel(path) && algorithm.OnTheFly != nil && f.labels == "" && f.condense == "":
		return a.sccModel(ctx, path, algorithm, f, opts)
	default:
		return a.sccGraph(ctx, path, algorithm, f, opts)
	}
}

// printSCC shows a decomposition that ended with err, and returns the error that
// the command ends with. After a limit it shows the counts so far.
func (a *app) printSCC(ctx context.Context, result report.SCC, f *sccFlags, err error) error {
	a.meter.Stop()
	if err != nil && !isLimit(err) {
		return err
	}
	result.Complete, result.Stats, result.Cycles.Forbidden = err == nil, f.stats, f.acyclic
	result.Defines = report.Defines(f.defines)
	f.digest.annotate(&result)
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
