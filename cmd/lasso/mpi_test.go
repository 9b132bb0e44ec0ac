//go:build !mpi

package main

import (
	"strings"
	"testing"
)

// Package cluster tests the build that has MPI.
func TestMPIAdvice(t *testing.T) {
	t.Setenv("OMPI_COMM_WORLD_RANK", "0")
	t.Setenv("OMPI_COMM_WORLD_SIZE", "4")
	for _, c := range []struct {
		line, advice string
		status       int
	}{
		{"scc example:peterson --mpi", "go build -tags mpi", statusBadInput},
		{"check --mpi=true example:peterson", "go build -tags mpi", statusBadInput},
		{"check example:peterson", "add --mpi", statusBadInput},
		{"scc example:peterson --mpi=false", "SCCs", statusOK},
	} {
		var output strings.Builder
		if status := run(t.Context(), strings.Fields(c.line), nil, &output, &output); status != c.status || !strings.Contains(output.String(), c.advice) {
			t.Errorf("%s: got status %d and %q, want %d and %q", c.line, status, output.String(), c.status, c.advice)
		}
	}
}
