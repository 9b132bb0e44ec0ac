package main

import (
	"context"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/decompose"
	"github.com/lasso-mc/lasso/explore"
)

// sccMPI decomposes a model or a graph file together with the job's other ranks.
func (a *app) sccMPI(ctx context.Context, path string, f *sccFlags, opts explore.Options) error {
	algorithm, err := a.clusterAlgorithm(f.algo)
	if err != nil {
		return usageError{err}
	}
	if f.condense != "" {
		return usagef("--condense does not work with --mpi; --labels does")
	}
	job := decompose.Job{Read: f.input.options(a), Options: opts, Labels: f.labels, Acyclic: f.acyclic, Phase: a.meter.Start}
	job.Read.TempDir = f.tmp
	if !f.input.isModel(path) {
		result, err := decompose.FileOverMPI(ctx, algorithm, path, job)
		if err == nil && !a.follows() {
			decompose.RereadForCycles(ctx, &result, job)
		}
		return a.printSCC(ctx, result, f, err)
	}
	m, err := a.loadModel(ctx, path, f.defines)
	if err != nil {
		return err
	}
	result, err := decompose.ModelOverMPI(ctx, algorithm, m, job)
	if err == nil {
		a.showCycle(ctx, algorithm, m, &result, f, opts)
	}
	a.warnOfModel(m)
	return a.printSCC(ctx, result, f, a.traceError(ctx, m, opts, err))
}
