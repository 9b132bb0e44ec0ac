package main

import (
	"context"
	"errors"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/decompose"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// sccModel decomposes a model's state space while it is generated.
func (a *app) sccModel(ctx context.Context, path string, algorithm algorithms.Algorithm, f *sccFlags, opts explore.Options) error {
	m, err := a.loadModel(ctx, path, f.defines)
	if err != nil {
		return err
	}
	a.meter.Start("searching", "states")
	start := time.Now()
	components, err := algorithm.OnTheFly.Decompose(ctx, m, opts)
	result := report.SCC{
		Input: m.Name(), Algorithm: algorithm.Name, Model: true, Components: components,
		Elapsed: f.digest.searchTime(start), PeakBytes: report.PeakMemory(),
	}
	if err == nil {
		a.showCycle(ctx, algorithm.OnTheFly, m, &result, f, opts)
	}
	if err == nil && f.report.path != "" && result.SCCs > 1 {
		a.storeGraph(ctx, m, &result, f.tmp, opts)
	}
	a.warnOfModel(m)
	return a.printSCC(ctx, result, f, a.traceError(ctx, m, opts, err))
}

// showCycle gives a model's result the cycle that --acyclic shows. The verdict
// stands without it.
func (a *app) showCycle(ctx context.Context, algorithm explore.Algorithm, m *model.Model, result *report.SCC, f *sccFlags, opts explore.Options) {
	if !f.acyclic || result.Cyclic == 0 {
		return
	}
	a.meter.Start("finding a cycle", "states")
	cycle, err := decompose.ModelCycle(ctx, algorithm, m, opts)
	a.meter.Stop()
	if result.Cycles.Example = cycle; err != nil {
		a.warn("no cycle is shown: " + err.Error())
	}
}

// storeGraph gives a result the edges that its page draws from, which a search
// on the fly does not keep. The result stands without them.
func (a *app) storeGraph(ctx context.Context, m *model.Model, result *report.SCC, tmp string, opts explore.Options) {
	opts.Assign = nil
	job := decompose.Job{Options: opts, Phase: a.meter.Start}
	job.Read.TempDir = tmp
	job.Algorithm, _ = algorithms.Lookup(algorithms.DefaultForGraphs) // The default exists.
	stored, err := decompose.Model(ctx, m, job)
	a.meter.Stop()
	if err != nil {
		a.note("the page has no drawing: %v", err)
		return
	}
	result.Graph, result.Partition = stored.Graph, stored.Partition
}

// traceError shows a shortest run to a run-time error, if that is what a search of
// m ended with. It returns the error that the command ends with.
func (a *app) traceError(ctx context.Context, m *model.Model, opts explore.Options, err error) error {
	if !errors.As(err, new(*explore.PostError)) {
		return err
	}
	a.meter.Start("tracing a run-time error", "states")
	opts.Assign = nil
	trace, stopped := a.findError(ctx, m, opts)
	a.meter.Stop()
	if stopped != nil {
		a.note("found no trace to this error: %v", stopped)
	}
	if a.json {
		a.printJSON(struct {
			Complete bool          `json:"complete"`
			Error    string        `json:"error"`
			Trace    *verify.Trace `json:"trace,omitempty"`
		}{Error: err.Error(), Trace: trace})
	} else if trace != nil {
		a.out.Trace(trace)
		return reported(statusViolated)
	}
	return err
}
