package cluster

import (
	"fmt"
	"slices"
	"sync"
	"testing"
)

// A fakeRank is one goroutine's end of a job inside the test process.
type fakeRank struct {
	rank    int
	headers [][]chan []uint64 // by sender and receiver
	bodies  [][]chan []uint32
}

func channels[T any](size int) [][]chan T {
	all := make([][]chan T, size)
	for i := range size * size {
		all[i/size] = append(all[i/size], make(chan T, 2))
	}
	return all
}

func (f *fakeRank) Rank() int { return f.rank }
func (f *fakeRank) Size() int { return len(f.headers) }
func (f *fakeRank) Finalize() {}

func (f *fakeRank) AllToAll(send, receive []uint64) {
	each, send := len(send)/f.Size(), slices.Clone(send)
	for peer := range f.Size() {
		f.headers[f.rank][peer] <- send[peer*each:][:each]
	}
	for peer := range f.Size() {
		copy(receive[peer*each:], <-f.headers[peer][f.rank])
	}
}

func (f *fakeRank) Transfer(out, in [][]uint32) {
	for peer, words := range out {
		if peer != f.rank && len(words) > 0 {
			f.bodies[f.rank][peer] <- slices.Clone(words)
		}
	}
	for peer, words := range in {
		if peer != f.rank && len(words) > 0 {
			if got := <-f.bodies[peer][f.rank]; len(got) != copy(words, got) || len(got) != len(words) {
				panic("a message does not have the length that was announced")
			}
		}
	}
}

// onRanks runs work on every rank of a fake job, and fails the test with its errors.
// A short queue makes small inputs take many rounds, as large ones do.
func onRanks(t *testing.T, size int, work func(*World) error) {
	t.Helper()
	headers, bodies := channels[[]uint64](size), channels[[]uint32](size)
	var ranks sync.WaitGroup
	for rank := range size {
		ranks.Go(func() {
			w := newWorld(&fakeRank{rank, headers, bodies})
			w.maxQueued = 200
			err := work(w)
			if err != nil {
				t.Errorf("rank %d of %d: %v", rank, size, err)
			}
			w.Leave(0, err)
		})
	}
	ranks.Wait()
}

var methods = []Method{DCSC, SCCMulti, SCCMultiPA}

func (a Algorithm) String() string {
	return fmt.Sprintf("%s (never gather: %t)", a.Method, a.neverGather)
}
