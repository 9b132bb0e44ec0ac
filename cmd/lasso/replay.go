package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/verify"
)

func newReplayCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:     "replay MODEL TRACE",
		GroupID: groupModels,
		Short:   "Confirm a saved counterexample, or see where a changed model leaves it",
		Long: `Run a counterexample that 'lasso check --trace' saved. The trace carries its
property and its -D, -I and --language.

Exit status: 0 if it is a run of the model and violates the property; 1 if not,
with the first step that the model no longer allows.`,
		Example: `  lasso check model.dve --trace bug.json
  lasso replay model.dve bug.json
  lasso replay mended.dve bug.json`,
		Args:              operands("MODEL", "TRACE"),
		ValidArgsFunction: completeInput,
	}
	overrides := addModelFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return a.replay(cmd.Context(), args[0], args[1], overrides)
	}
	return cmd
}

func (a *app) replay(ctx context.Context, modelPath, tracePath string, overrides *modelFlags) error {
	saved, err := limit.Await(ctx, func() (*verify.Trace, error) { return verify.LoadTrace(tracePath) })
	if err != nil {
		return withAdvice(err, diag.ErrNotTrace, "; 'lasso check --trace FILE' saves one")
	}
	m, err := a.loadModel(ctx, modelPath, overrides.over(recordedOptions(saved, modelPath)))
	if err != nil {
		return err
	}
	result := report.Replay{Saved: saved}
	result.Confirmed, err = limit.Await(ctx, func() (*verify.Trace, error) { return verify.Replay(m, saved) })
	if err != nil && !errors.As(err, &result.Refuted) {
		return err
	}
	a.warnOfModel(m)
	if a.json {
		a.printJSON(result)
	} else {
		a.out.Replay(result)
	}
	if result.Refuted != nil {
		return reported(statusViolated)
	}
	return nil
}
