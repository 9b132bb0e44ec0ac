package mpi

// A Transport connects the ranks of one job. All of them must make the same
// calls in the same order.
type Transport interface {
	Rank() int
	Size() int

	// AllToAll cuts send into one equal, short part for each rank, and fills
	// receive with the parts meant for this one.
	AllToAll(send, receive []uint64)

	// Transfer sends out[r] to each other rank r and fills in[r] from it. The two
	// ends must agree on the length.
	Transfer(out, in [][]uint32)

	// Finalize ends the use of MPI, for good.
	Finalize()
}
