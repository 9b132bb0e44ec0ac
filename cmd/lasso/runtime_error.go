package main

import (
	"context"
	"errors"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// traceError shows a shortest run to a run-time error, if that is what a search of
// m ended with. It returns the error that the command ends with.
func (a *app) traceError(ctx context.Context, m *model.Model, opts explore.Options, err error) error {
	if !errors.As(err, new(*explore.PostError)) {
		return err
	}
	a.meter.Start("tracing a run-time error", "states")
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
