package cluster

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/cluster/internal/mpi"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// A World is this process's place in an MPI job.
type World struct {
	comm
	memory int64 // bytes: this rank's share of what its machine has available
	stats  Stats
}

// Stats describe the last piece of work that a [World] did.
type Stats struct {
	Building    time.Duration // reading the graph or exploring the model
	Decomposing time.Duration
	Iterations  int64 // times that pivots were chosen
	Gathered    int64 // vertices that were left to the sequential finish
	Rounds      int64 // exchanges among the ranks
	BytesSent   int64 // by all ranks together, without the fixed header of each round
}

// Join starts MPI, which a process can do only once. Without mpirun or srun, the
// process is a job of one rank. Join fails if the job's size is not the launcher's,
// as when the two belong to different MPIs. Otherwise the caller must call [World.Leave].
func Join() (*World, error) {
	_, launched, known := fromEnvironment(append(mpiLaunchers, slurmStep)) // before MPI adds variables of its own
	transport, err := mpi.Init()
	if err != nil {
		return nil, err
	}
	if size := transport.Size(); known && size != launched {
		transport.Finalize()
		return nil, fmt.Errorf("the launcher started %d processes, but MPI made a job of %d; "+
			"use the mpirun of the MPI library of this build, or srun --mpi=pmix", launched, size)
	}
	return newWorld(transport), nil
}

func newWorld(transport mpi.Transport) *World {
	w := &World{comm: newComm(transport)}
	host, _ := os.Hostname() // Ranks without a name share one machine's memory, which is safe.
	machine, neighbours := xxhash.Sum64String(host), int64(0)
	for _, other := range w.allGather(machine) {
		if other == machine {
			neighbours++
		}
	}
	w.memory = limit.Share(neighbours)
	return w
}

// Rank returns this process's number, from 0.
func (w *World) Rank() int { return w.rank }

// Size returns the number of ranks.
func (w *World) Size() int { return w.size }

// Stats returns the figures of the last piece of work.
func (w *World) Stats() Stats { return w.stats }

// Share runs read on rank 0 alone, and returns its result on every rank.
// It is plumbing between Lasso's packages; most programs do not need it.
func (w *World) Share(read func() (string, error)) (text string, err error) {
	err = w.run(context.Background(), explore.Options{}, func(j *job) {
		if j.rank == 0 {
			var err error
			text, err = read()
			j.must(err)
		}
		text = unpackText(j.broadcast(0, packText(text)))
	})
	return text, err
}

// Gather returns, on every rank, the texts of all ranks in their order.
// It is plumbing between Lasso's packages; most programs do not need it.
func (w *World) Gather(text string) (texts []string, err error) {
	err = w.run(context.Background(), explore.Options{}, func(j *job) {
		j.sendAll(packText(text))
		j.exchange(counters{})
		for _, words := range j.in {
			texts = append(texts, unpackText(words))
		}
	})
	return texts, err
}

// Max returns the largest of the ranks' values.
// It is plumbing between Lasso's packages; most programs do not need it.
func (w *World) Max(value int64) (largest int64, err error) {
	largest = value
	err = w.run(context.Background(), explore.Options{}, func(j *job) {
		for _, other := range j.allGather(uint64(value)) {
			largest = max(largest, int64(other))
		}
	})
	return largest, err
}

// Leave waits for all ranks to leave, ends MPI, and returns the exit status that
// rank 0 gave. Until then, every call on a rank that is still at work fails with cause.
func (w *World) Leave(status int, cause error) int {
	if cause == nil {
		cause = errors.New("it left the job early")
	}
	for {
		if w.exchangeHeaders(leaving, counters{uint64(status)}); w.allLeaving() {
			w.transport.Finalize()
			return int(w.header(0)[headerCounters])
		}
		_ = w.agreeOnFailure(cause) // This rank has its own error.
	}
}
