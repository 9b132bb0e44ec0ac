//go:build !mpi

package mpi

import "errors"

// Init says how to get a build that has MPI.
func Init() (Transport, error) {
	return nil, errors.New("this build has no MPI; install Open MPI (Debian: libopenmpi-dev openmpi-bin) " +
		"and build with: go build -tags mpi ./cmd/lasso")
}
