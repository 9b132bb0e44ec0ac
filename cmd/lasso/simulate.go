package main

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/simulate"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model"
)

// maxSteps bounds a random run, which is kept in memory.
const maxSteps = 1_000_000

// programSteps is the default for Promela, whose steps are single statements.
const programSteps = 1000

// simulateFlags are the flags of "lasso simulate".
type simulateFlags struct {
	model       *modelFlags
	seed        uint64
	steps       int64
	stepsGiven  bool
	interactive bool
	outputOnly  bool
}

func newSimulateCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "simulate MODEL",
		GroupID: groupModels,
		Short:   "Walk through one run of a model, at random or step by step",
		Long: `Show one run of a model. A random run ends early, with status 1, in a deadlock, at
a run-time error, or where an assertion or a named invariant is false. A run that
meets none of these proves nothing: use 'lasso check' for that. A Promela
model runs its printf statements, and may also end validly, with status 0.

With -i you choose each step. ` + promptHelp,
		Example: `  lasso simulate example:alternating-bit
  lasso simulate model.dve --steps 1000 --seed 7
  lasso simulate example:philosophers-broken -i
  lasso simulate hello.pml --output-only`,
		Args:              operands("MODEL"),
		ValidArgsFunction: completeInput,
	}
	f := &simulateFlags{model: addModelFlags(cmd), steps: 20}
	flags := cmd.Flags()
	flags.Uint64Var(&f.seed, "seed", 0, "seed the random choices with `N` (default: a new seed, which is printed)")
	flags.VarP(&countValue{&f.steps, maxSteps}, "steps", "n", "take at most `N` steps; for Promela, 1000 unless this is given")
	flags.BoolVarP(&f.interactive, "interactive", "i", false, "choose each step, with undo")
	flags.BoolVar(&f.outputOnly, "output-only", false, "show only what a Promela model prints")

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !flags.Changed("seed") {
			f.seed = rand.Uint64N(1_000_000) // short enough to type
		}
		f.stepsGiven = flags.Changed("steps")
		return a.simulate(cmd.Context(), args[0], f)
	}
	return cmd
}

func (a *app) simulate(ctx context.Context, path string, f *simulateFlags) error {
	switch {
	case f.interactive && a.json:
		return usagef("-i holds a dialogue, which has no JSON form")
	case f.interactive && path == textio.Stdin:
		return usagef("-i reads your choices from standard input, so the model must be a file")
	case f.outputOnly && (f.interactive || a.json):
		return usagef("--output-only takes neither -i nor --json")
	}
	m, err := a.loadModel(ctx, path, f.model.options())
	if err != nil {
		return err
	}
	if m.Language() == model.DVE && f.outputOnly {
		return usagef("--output-only shows what a model prints, and DVE cannot print")
	}
	if m.Language() == model.Promela && !f.stepsGiven {
		f.steps = programSteps
	}
	run := simulate.New(m, f.seed)
	if f.interactive {
		defer a.warnOfModel(m)
		return a.interact(ctx, run)
	}
	err = run.TakeRandom(ctx, int(f.steps))
	a.warnOfModel(m)
	if result := (report.Simulation{Run: run, Complete: err == nil}); a.json {
		a.printJSON(result)
	} else if f.outputOnly {
		a.printOutput(run)
	} else {
		a.out.Simulation(result)
	}
	if run.Status().Bad() {
		err = cmp.Or(err, error(reported(statusViolated)))
	}
	return err
}

// printOutput gives standard output only what the model prints. Unless the run has ended
// validly, standard error tells why it stopped.
func (a *app) printOutput(run *simulate.Run) {
	a.out.Output(run)
	switch status, steps := run.Status(), report.Plural(len(run.Path()), "step"); {
	case status.Bad():
		a.diag.Outcome(run, status)
		a.note("to see the run, leave out --output-only and add --seed %d", run.Seed)
	case !status.Ended:
		a.note("the run was stopped after %s, with --seed %d; --steps allows more", steps, run.Seed)
	}
}
