package main

// This file is "lasso compare --update".

import (
	"context"
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/compare"
	"github.com/lasso-mc/lasso/explore"
)

func addCompareUpdateFlag(cmd *cobra.Command, f *compareFlags) {
	cmd.Flags().BoolVar(&f.update, "update", false,
		"take a graph and its change files, and compare updating with recomputing by --algo (default: auto,coloring)")
}

func (f *compareFlags) updatePlan(a *app, paths []string) (compare.UpdatePlan, error) {
	plan := compare.UpdatePlan{
		Read: f.input.options(a), Repeats: int(f.repeat),
		Options: explore.Options{Seed: f.seed, Memory: f.memory, MaxStates: f.maxStates},
	}
	plan.Read.TempDir = f.tmp
	switch {
	case len(paths) < 2 || isModel(paths[0]):
		return plan, usagef("--update wants a graph and at least one change file")
	case f.report.path != "" || f.baseline != "tarjan":
		return plan, usagef("--update takes neither --report nor --baseline")
	case len(f.workerCounts) > 1, len(f.workerCounts) == 1 && (f.workerCounts[0] < 1 || f.workerCounts[0] > explore.MaxWorkers):
		return plan, usagef("with --update, -j wants one number from 1 to %d", explore.MaxWorkers)
	case len(f.workerCounts) == 1:
		plan.Options.Workers = f.workerCounts[0]
	}
	names := f.algos
	if len(names) == 0 {
		names = []string{"auto", "coloring"}
	}
	chosen, err := compare.Choose(names, false)
	if err != nil {
		return plan, usageError{err}
	}
	for _, algorithm := range chosen {
		if algorithm.InMemory != nil {
			plan.Baselines = append(plan.Baselines, algorithm)
		} else if slices.Contains(names, algorithm.Name) {
			return plan, usagef("--update recomputes with in-memory algorithms, and %s is not one", algorithm.Name)
		}
	}
	return plan, nil
}

// compareUpdates runs the comparison. Every run reads the files anew, so piped ones are copied first.
func (a *app) compareUpdates(ctx context.Context, paths []string, f *compareFlags) error {
	plan, err := f.updatePlan(a, paths)
	if err != nil {
		return err
	}
	kept := make([]string, len(paths))
	for i, path := range paths {
		input := compare.Input{Name: path, Path: path}
		remove, err := input.Keep(a.in, f.tmp)
		if err != nil {
			return err
		}
		defer remove()
		kept[i] = input.Path
	}
	plan.Graph, plan.Changes, plan.Timeout = kept[0], kept[1:], f.timeout

	a.meter.Start("comparing", "")
	result, err := compare.RunUpdates(ctx, plan)
	a.meter.Stop()
	result.Input = paths[0]
	switch {
	case err != nil && !isLimit(err):
		return err
	case a.json:
		a.printJSON(result)
	case f.csv:
		err = errors.Join(err, result.WriteCSV(a.out))
	default:
		a.out.UpdateComparison(result)
	}
	if !result.Equal {
		return reported(statusViolated)
	}
	return err
}
