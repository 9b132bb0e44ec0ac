// Package mpi binds the few calls of the MPI C API that Lasso needs. Without the
// build tag "mpi" it holds only an Init that fails.
//
// Three rules of the standard shape it:
//
//   - Threads. A Go program always has several, and goroutines move among them.
//     Init asks for MPI_THREAD_FUNNELED and locks its goroutine to its thread;
//     every later call must come from that goroutine.
//   - Counts are C ints. Transfer cuts long messages into pieces, and uses no
//     displacements, which overflow sooner still.
//   - A buffer belongs to MPI until its request completes. Every call completes
//     its requests before it returns, and pins the Go memory meanwhile.
//
// A communicator is unusable after a failed call, so one ends the whole job.
package mpi
