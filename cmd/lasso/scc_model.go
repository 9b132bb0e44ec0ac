package main

import (
	"context"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/algorithms"
	"github.com/lasso-mc/lasso/internal/report"
)

// sccModel decomposes a model's state space while it is generated.
func (a *app) sccModel(ctx context.Context, path string, algorithm algorithms.Algorithm, f *sccFlags, opts explore.Options) error {
	m, err := a.loadModel(path, f.defines)
	if err != nil {
		return err
	}
	a.meter.Start("searching", "states")
	start := time.Now()
	components, err := algorithm.OnTheFly.Decompose(ctx, m, opts)
	result := report.SCC{Input: m.Name(), Algorithm: algorithm.Name, Model: true, Components: components, Elapsed: f.digest.searchTime(start)}
	return a.printSCC(result, f, err)
}
