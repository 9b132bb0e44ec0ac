package main

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/verify"
)

// checkFlags are the flags of "lasso check".
type checkFlags struct {
	*limitFlags
	model      *modelFlags
	properties *propertyFlags
	algo       string
	fair       string
	reduce     string
	trace      sideFile
	report     sideFile
	junit      sideFile
}

func newCheckCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "check MODEL",
		GroupID: groupModels,
		Short:   "Verify a model, and show a counterexample if it is wrong",
		Long: `Verify properties of a model. Each gets a verdict, and each violation a trace that
has been replayed on the model.

With no property flag, check the model's assertions and named properties, and then
its property process if it has one, else deadlock freedom. Property flags may be
repeated and mixed, and then only they are checked.`,
		Example: `  lasso check example:philosophers
  lasso check mutex.dve --invariant 'not (P.critical && Q.critical)'
  lasso check mutex.dve --ltl 'G (P.waiting -> F P.critical)' --fair weak
  lasso check pool.dve --possible 'Main.returned' --reachable 'total == JOBS'
  lasso check model.dve -D N=5 --deadlock --trace bug.json
  lasso check queue.pml -DSIZE=4 -DDEBUG -I lib`,
		Args:              operands("MODEL"),
		ValidArgsFunction: completeInput,
	}
	f := &checkFlags{properties: addPropertyFlags(cmd), limitFlags: addLimitFlags(cmd), model: addModelFlags(cmd)}
	flags := cmd.Flags()
	flags.StringVar(&f.algo, "algo", decompose.DefaultForModels, "look for accepting cycles with algorithm `NAME`")
	flags.StringVar(&f.fair, "fair", "none", "consider only runs with this `KIND` of fairness; weak: no process stays enabled forever without moving; strong: nor is one enabled again and again without moving")
	flags.StringVar(&f.reduce, "reduce", "auto", "`WHEN` to take shortcuts; auto: a large search reduces the model and dives for deep bugs; always: a small one reduces too; never: all states, and shortest traces")
	flags.StringVar(&f.trace.path, "trace", "", "save the first counterexample to `FILE`, for replay")
	flags.StringVar(&f.junit.path, "junit", "", "write the verdicts to `FILE` as JUnit XML")
	addReportFlag(cmd, &f.report)
	a.addMPIFlag(cmd)
	completeWith(cmd, "algo", algorithmNames(onTheFlyAlgorithms())...)
	completeWith(cmd, "fair", "none", "weak", "strong")
	completeWith(cmd, "reduce", "auto", "always", "never")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, opts, end := a.begin(cmd, f.limitFlags)
		defer end()
		return a.check(ctx, args[0], f, opts)
	}
	return cmd
}

func (a *app) check(ctx context.Context, path string, f *checkFlags, opts explore.Options) error {
	algorithm, err := a.checkAlgorithm(f.algo)
	if err != nil {
		return usageError{err}
	}
	if !slices.Contains([]string{"none", "weak", "strong"}, f.fair) {
		return usagef("--fair takes weak, strong or none, not `%s`", f.fair)
	}
	reduce, ok := map[string]verify.Reduce{"auto": verify.ReduceAuto, "always": verify.ReduceAlways, "never": verify.ReduceNever}[f.reduce]
	if !ok {
		return usagef("--reduce takes auto, always or never, not `%s`", f.reduce)
	}
	result := report.Check{Algorithm: algorithm.Name, WeakFairness: f.fair == "weak", StrongFairness: f.fair == "strong", Unreduced: reduce == verify.ReduceNever}
	if result.Model, err = a.loadModel(ctx, path, f.model.options()); err != nil {
		return err
	}
	result.Defines = report.DefinesOf(result.Model.Options())
	properties, err := a.loadProperties(ctx, f.properties, result.Model)
	if err != nil {
		return err
	}
	discard, err := a.createSideFiles(&f.trace, &f.report, &f.junit)
	defer discard()
	if err != nil {
		return err
	}
	result.Report, err = verify.Check(ctx, result.Model, properties, verify.Options{
		Options: opts, Algorithm: algorithm.OnTheFly, WeakFairness: result.WeakFairness, StrongFairness: result.StrongFairness,
		Reduce: reduce, Starting: a.announceSearch,
	})
	a.meter.Stop()
	if err != nil {
		return withAdvice(err, diag.ErrTemporalInvariant, " (--ltl)")
	}
	result.Warnings = append(result.Warnings, a.seenByOtherRanks(result.Model)...)
	status := a.printCheck(result)
	saved := errors.Join(saveTrace(&f.trace, result, f.model), f.report.write(result.WritePage), f.junit.write(result.WriteJUnit))
	return cmp.Or(saved, status)
}

func (a *app) announceSearch(properties []verify.Property) {
	if len(properties) > 1 {
		a.meter.Start("checking safety", "states")
	} else {
		a.meter.Start("checking "+report.Abridge(properties[0].String(), 24), "states")
	}
}

// printCheck shows the verdicts, and returns the error that the command ends with.
func (a *app) printCheck(result report.Check) error {
	if a.json {
		a.warn(result.Warnings...)
		a.printJSON(result)
	} else {
		a.out.Check(result)
		a.warn(result.Warnings...)
	}
	if result.Verdict() == verify.Violated {
		return reported(statusViolated)
	}
	for _, r := range result.Results {
		if r.Limit != nil {
			return r.Limit
		}
	}
	return nil
}

// saveTrace writes the first counterexample, if there is one, or else the first way to a state that was asked for.
func saveTrace(file *sideFile, result report.Check, f *modelFlags) error {
	first := slices.IndexFunc(result.Results, func(r verify.Result) bool {
		return r.Trace != nil && r.Verdict == result.Verdict()
	})
	if first < 0 {
		return nil
	}
	trace := *result.Results[first].Trace
	recordOptions(&trace, result.Model, string(f.language))
	return file.write(trace.Save)
}
