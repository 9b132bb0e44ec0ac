//go:build mpi

package mpi

/*
#cgo pkg-config: mpi-c
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

// must ends the job with Lasso's status for "incomplete". MPI's own handler would
// exit with the error's number, which may read as "violated".
static void must(int code) {
	char text[MPI_MAX_ERROR_STRING];
	int length;
	if (code == MPI_SUCCESS) return;
	MPI_Error_string(code, text, &length);
	fprintf(stderr, "incomplete: MPI failed: %s\n", text);
	MPI_Abort(MPI_COMM_WORLD, 3);
}

// Before MPI 4, no error handler can be set for the start, and Open MPI's own ends
// the job with status 1. This one takes its place, so that the start returns its error.
#if defined(OPEN_MPI) && OMPI_MAJOR_VERSION < 5
void ompi_mpi_errors_are_fatal_comm_handler(MPI_Comm *comm, int *code, ...) {
	if (comm && code) must(*code);
}
#endif

// start returns the level of thread support, or -1 if MPI did not start.
static int start(int *rank, int *size) {
	int provided;
	if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &provided) != MPI_SUCCESS) return -1;
	MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
	must(MPI_Comm_rank(MPI_COMM_WORLD, rank));
	must(MPI_Comm_size(MPI_COMM_WORLD, size));
	return provided;
}

static void all_to_all(void *send, void *receive, int each) {
	must(MPI_Alltoall(send, each, MPI_UINT64_T, receive, each, MPI_UINT64_T, MPI_COMM_WORLD));
}

typedef struct { void *words; int count, peer, incoming; } piece;

// Messages between two ranks do not overtake each other, so pieces need no tags.
static void transfer(piece *pieces, int n) {
	MPI_Request *requests = malloc(n * sizeof *requests);
	must(requests ? MPI_SUCCESS : MPI_ERR_NO_MEM);
	for (int i = 0; i < n; i++) {
		piece p = pieces[i];
		must(p.incoming ? MPI_Irecv(p.words, p.count, MPI_UINT32_T, p.peer, 0, MPI_COMM_WORLD, &requests[i])
		                : MPI_Isend(p.words, p.count, MPI_UINT32_T, p.peer, 0, MPI_COMM_WORLD, &requests[i]));
	}
	must(MPI_Waitall(n, requests, MPI_STATUSES_IGNORE));
	free(requests);
}
*/
import "C"

import (
	"errors"
	"runtime"
	"slices"
	"unsafe"
)

// maxPieceWords is the most words in one message: far below the range of an int,
// even in bytes, and short enough for a test to exceed.
const maxPieceWords = 1 << 22

type world struct {
	rank, size int
	pieces     []C.piece
}

// Init joins the job that this process was started in, or else makes a job of
// one. It may be called once.
func Init() (Transport, error) {
	runtime.LockOSThread()
	var rank, size C.int
	switch threads := C.start(&rank, &size); {
	case threads < 0:
		return nil, errors.New("MPI did not start; check that the launcher and its settings suit the MPI library of this build")
	case threads < C.MPI_THREAD_FUNNELED:
		return nil, errors.New("the MPI library did not start with MPI_THREAD_FUNNELED, which a Go program needs")
	}
	return &world{rank: int(rank), size: int(size)}, nil
}

func (w *world) Rank() int { return w.rank }
func (w *world) Size() int { return w.size }

func (w *world) AllToAll(send, receive []uint64) {
	C.all_to_all(unsafe.Pointer(&send[0]), unsafe.Pointer(&receive[0]), C.int(len(send)/w.size))
}

func (w *world) Transfer(out, in [][]uint32) {
	var pinner runtime.Pinner
	defer pinner.Unpin()
	post := func(messages [][]uint32, incoming C.int) {
		// Starting at the next rank keeps all from sending to the same one first.
		for step := 1; step < w.size; step++ {
			peer := (w.rank + step) % w.size
			for words := range slices.Chunk(messages[peer], maxPieceWords) {
				pinner.Pin(&words[0])
				w.pieces = append(w.pieces, C.piece{words: unsafe.Pointer(&words[0]), count: C.int(len(words)), peer: C.int(peer), incoming: incoming})
			}
		}
	}
	post(in, 1)
	post(out, 0)
	if len(w.pieces) > 0 {
		C.transfer(&w.pieces[0], C.int(len(w.pieces)))
	}
	clear(w.pieces) // C must never see a pointer that is no longer pinned
	w.pieces = w.pieces[:0]
}

func (w *world) Finalize() {
	C.MPI_Finalize()
	runtime.UnlockOSThread()
}
