package main

import (
	"context"
	"encoding/json"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// checkAlgorithm returns the named algorithm for this machine, or for the MPI job.
func (a *app) checkAlgorithm(name string) (decompose.Algorithm, error) {
	if a.world == nil {
		return lookupOnTheFly(name)
	}
	algorithm, err := a.clusterAlgorithm(name)
	return decompose.Algorithm{Name: string(algorithm.Method), OnTheFly: algorithm}, err
}

// loadProperties returns the properties to check in m.
func (a *app) loadProperties(ctx context.Context, p *propertyFlags, m *model.Model) ([]verify.Property, error) {
	return fromRankZero(ctx, a,
		func() ([]verify.Property, error) { return p.of(m) },
		func(properties []verify.Property) (string, error) {
			text, err := json.Marshal(properties)
			return string(text), err
		},
		func(text string) (properties []verify.Property, err error) {
			err = json.Unmarshal([]byte(text), &properties)
			return properties, err
		})
}

// findError is [verify.FindError], on all ranks if there are several.
func (a *app) findError(ctx context.Context, m *model.Model, opts explore.Options) (*verify.Trace, error) {
	search := verify.Options{Options: opts}
	if a.world != nil {
		search.Algorithm = cluster.Algorithm{World: a.world}
	}
	return verify.FindError(ctx, m, search)
}
