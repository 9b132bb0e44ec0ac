package main

import (
	"context"
	"path/filepath"
)

// A verifierBuild compiles the model at source into an executable in folder, with tables sized
// for the given number of states, and returns the command that runs it there.
type verifierBuild func(ctx context.Context, folder, source string, states int64) ([]string, error)

// verifierProgram runs a peer that generates a verifier for each model. It builds the verifier
// before the first run.
func (s *settings) verifierProgram(name, model string, parse func(output) (answer, error), build verifierBuild) program {
	var folder string
	var command []string
	return program{name, func(ctx context.Context, states int64) (sample, error) {
		if command == nil {
			source, err := filepath.Abs(model)
			if err != nil {
				return sample{}, err
			}
			if folder, err = s.modelFolder(model); err != nil {
				return sample{}, err
			}
			if command, err = build(ctx, folder, source, states); err != nil {
				return sample{}, err
			}
		}
		return measure(ctx, folder, parse, command...)
	}}
}
