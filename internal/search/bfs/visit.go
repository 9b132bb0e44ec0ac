package bfs

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// A Batch shows states with consecutive IDs to a [BatchVisitor]. It is valid only during the call.
// A state whose Post fails has no edges, and the search goes on.
type Batch struct {
	*space.Batch
	First ID
	Depth int // distance from the initial state

	Budget *limit.Budget // of the search, for a visitor that needs memory

	words int
}

// State returns the i-th state.
func (b *Batch) State(i int) explore.State { return b.States[i*b.words:][:b.words:b.words] }

// A BatchVisitor sees the states that one thread expands, and may stop the search.
// Every state is seen once, and only after all states of lesser depth.
type BatchVisitor = func(*Batch) (stop bool)

// A Visit shows one state of a batch.
type Visit struct {
	ID      ID
	Depth   int
	State   explore.State
	Err     error
	Targets []ID
	Labels  []uint32 // if the graph is Labelled
}

// EachState returns a visitor that shows one state at a time.
func EachState(visit func(*Visit) (stop bool)) BatchVisitor {
	var v Visit
	return func(b *Batch) bool {
		for i := range b.Len() {
			v.ID, v.Depth, v.State, v.Err, v.Labels = b.First+ID(i), b.Depth, b.State(i), b.Err(i), b.Labels(i)
			if v.Targets, _ = b.Edges(i); visit(&v) {
				return true
			}
		}
		return false
	}
}
