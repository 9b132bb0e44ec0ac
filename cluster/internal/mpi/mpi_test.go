//go:build mpi

package mpi

import (
	"os"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/cluster/internal/mpitest"
)

// TestTransfer runs itself under mpirun, with a message that must be cut into pieces.
func TestTransfer(t *testing.T) {
	if os.Getenv("LASSO_TEST_RANK") == "" {
		t.Setenv("LASSO_TEST_RANK", "1")
		if output, err := mpitest.Command(t, 3, os.Args[0], "-test.run=^TestTransfer$").CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	transport, err := Init()
	if err != nil || transport.Size() != 3 {
		t.Fatal("not one of three ranks:", err)
	}
	defer transport.Finalize()
	message := func(from, to int) []uint32 {
		words := make([]uint32, []int{7, 2*maxPieceWords + 1, 0}[from])
		for i := range words {
			words[i] = uint32(i*9 + from*3 + to)
		}
		return words
	}
	rank, lengths, announced := transport.Rank(), make([]uint64, 3), make([]uint64, 3)
	out, in := make([][]uint32, 3), make([][]uint32, 3)
	for peer := range out {
		out[peer] = message(rank, peer)
		lengths[peer] = uint64(len(out[peer]))
	}
	transport.AllToAll(lengths, announced)
	for peer := range in {
		in[peer] = make([]uint32, announced[peer])
	}
	transport.Transfer(out, in)
	for peer := range in {
		if peer != rank && !slices.Equal(in[peer], message(peer, rank)) {
			t.Errorf("rank %d got a wrong message from rank %d", rank, peer)
		}
	}
}
