package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/compare"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/explore"
)

// compareFlags are the flags of "lasso compare".
type compareFlags struct {
	*limitFlags // except -j, which takes a list here
	input       graphFlags
	passedOn    *pflag.FlagSet // the flags above; each run gets them as they were given

	algos        []string
	baseline     string
	workerCounts []int
	repeat       int64
	csv          bool
	update       bool
	report       sideFile
}

func newCompareCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "compare INPUT...",
		GroupID: groupGraphs,
		Short:   "Run several SCC algorithms, confirm that they agree, and tabulate their cost",
		Long: `Run several SCC algorithms on each model or graph, confirm that they find the same
partition, and tabulate time, speed-up and peak memory. Each run is a process of its
own, and the limits apply to each.

Exit status: 0 all agree; 1 two partitions differ; 3 they agree as far as they finished.`,
		Example: `  lasso compare edges.txt --timeout 1m
  lasso compare example:peterson --algo ufscc,renault -j 1,2,4 --repeat 5
  lasso compare a.lgr b.lgr --algo all --csv > times.csv
  lasso compare --update graph.lgr monday.txt tuesday.txt`,
		Args:              operands("INPUT..."),
		ValidArgsFunction: completeInput,
	}
	f := &compareFlags{repeat: 1}
	f.addRunFlags(cmd)
	flags := cmd.Flags()
	flags.StringSliceVar(&f.algos, "algo", nil, "run the algorithms `A,B,...`, or all (default: those on the fly, and for a graph those in memory)")
	flags.StringVar(&f.baseline, "baseline", "tarjan", "also run `NAME`, and give speed-ups over it")
	flags.IntSliceVarP(&f.workerCounts, "workers", "j", nil, "run parallel algorithms with `N,M,...` threads (default: one per CPU)")
	flags.Var(&countValue{&f.repeat, 1000}, "repeat", "take the median of `N` runs")
	flags.BoolVar(&f.csv, "csv", false, "print the result as CSV")
	addCompareUpdateFlag(cmd, f)
	addReportFlag(cmd, &f.report)
	completeWith(cmd, "algo", append(algorithmNames(decompose.Algorithms()), "all")...)
	completeWith(cmd, "baseline", algorithmNames(decompose.Algorithms())...)

	cmd.RunE = func(cmd *cobra.Command, args []string) error { return a.compare(cmd.Context(), args, f) }
	return cmd
}

// addRunFlags gives cmd the flags that it shares with "lasso scc".
func (f *compareFlags) addRunFlags(cmd *cobra.Command) {
	run := &cobra.Command{}
	f.limitFlags, f.passedOn = addLimitFlags(run), run.Flags()
	f.addTmpFlag(run)
	f.input.register(run)
	f.input.allowModel(run)
	f.passedOn.VisitAll(func(flag *pflag.Flag) {
		if flag.Name != "workers" {
			cmd.Flags().AddFlag(flag)
		}
	})
}

// runFlags returns the flags for the runs on one input. Only a model gets those of a model.
func (f *compareFlags) runFlags(path string) (args []string) {
	f.passedOn.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && !slices.Contains(modelFlagNames, flag.Name) {
			args = append(args, fmt.Sprintf("--%s=%s", flag.Name, flag.Value))
		}
	})
	if !f.input.isModel(path) {
		return args
	}
	return append(args, f.input.model.args()...)
}

func (f *compareFlags) plan(paths []string) (plan compare.Plan, err error) {
	plan = compare.Plan{Workers: f.workerCounts, Repeats: int(f.repeat)}
	if len(plan.Workers) == 0 {
		plan.Workers = []int{explore.Options{}.Threads()}
	}
	if slices.Min(plan.Workers) < 1 || slices.Max(plan.Workers) > explore.MaxWorkers {
		return plan, usagef("-j wants numbers from 1 to %d", explore.MaxWorkers)
	}
	if plan.Baseline, err = decompose.Lookup(f.baseline); err != nil {
		return plan, usageError{err}
	}
	for _, path := range paths {
		chosen, err := compare.Choose(f.algos, f.input.isModel(path))
		if err != nil {
			return plan, usageError{err}
		}
		plan.Inputs = append(plan.Inputs, compare.Input{Name: path, Path: path, Flags: f.runFlags(path), Algorithms: chosen})
	}
	return plan, nil
}

func (a *app) compare(ctx context.Context, paths []string, f *compareFlags) error {
	if a.json && f.csv {
		return usagef("--json and --csv both want standard output")
	}
	if f.update {
		return a.compareUpdates(ctx, paths, f)
	}
	discard, err := a.createSideFiles(&f.report)
	defer discard()
	if err != nil {
		return err
	}
	plan, err := f.plan(paths)
	if err != nil {
		return err
	}
	for i := range plan.Inputs {
		if strings.HasPrefix(paths[i], examplePrefix) {
			continue
		}
		in := &plan.Inputs[i]
		remove, err := in.Keep(a.in, f.tmp)
		if err != nil {
			return err
		}
		defer remove()
		if err := a.prepareIncludes(ctx, in, f); err != nil {
			return err
		}
	}
	process := compare.Process{Timeout: f.timeout, Warn: newInputWarner(a).Warn}
	if process.Binary, err = os.Executable(); err != nil {
		return err
	}
	plan.Measure = func(ctx context.Context, in compare.Input, algorithm string, workers int) (compare.Row, error) {
		a.meter.Start(fmt.Sprintf("%s: %s -j %d", in.Name, algorithm, workers), "")
		return process.Measure(ctx, in, algorithm, workers)
	}
	result, err := compare.Run(ctx, plan)
	return a.printComparison(result, f, err)
}

// prepareIncludes lets the runs on a copy of a model find the files beside the original,
// and refuses an output that would overwrite an included file.
func (a *app) prepareIncludes(ctx context.Context, in *compare.Input, f *compareFlags) error {
	if !f.input.isModel(in.Name) {
		return nil
	}
	opts := f.input.model.options()
	if beside := filepath.Dir(in.Name); in.Path != in.Name {
		in.Flags, opts.IncludeDirs = slices.Insert(in.Flags, 0, "--include-dir="+beside), slices.Insert(opts.IncludeDirs, 0, beside)
	}
	if len(a.files.outputs) == 0 {
		return nil
	}
	if _, err := a.loadModel(ctx, in.Path, opts); errors.As(err, new(usageError)) {
		return err
	}
	return nil // The first run reports any other error.
}

// printComparison shows a comparison that ended with err, and returns the error
// that the command ends with.
func (a *app) printComparison(result compare.Result, f *compareFlags, err error) error {
	a.meter.Stop()
	switch {
	case len(result.Rows) == 0 && !isLimit(err):
	case a.json:
		a.printJSON(result)
	case f.csv:
		err = errors.Join(err, result.WriteCSV(a.out))
	default:
		a.out.Comparison(result)
	}
	if len(result.Rows) > 0 {
		defines := report.DefinesOf(f.input.model.options())
		err = errors.Join(err, f.report.write(func(w io.Writer) error { return report.WriteComparePage(w, result, defines) }))
	}
	if bad, ok := errors.AsType[*compare.InputError](err); ok {
		a.diag.Printf("%s\n", bad.Message)
		return reported(bad.Status)
	}
	switch {
	case !result.Equal:
		return reported(statusViolated)
	case err == nil && !result.Complete:
		return reported(statusIncomplete)
	default:
		return err
	}
}
