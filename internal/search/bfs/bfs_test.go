package bfs_test

import (
	"errors"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/search/bfs"
)

// serially returns visitors that call visit one at a time.
func serially(visit func(*bfs.Visit) bool) func(int) bfs.BatchVisitor {
	var mutex sync.Mutex
	return func(int) bfs.BatchVisitor {
		return bfs.EachState(func(v *bfs.Visit) bool {
			mutex.Lock()
			defer mutex.Unlock()
			return visit(v)
		})
	}
}

func TestVisitsEveryStateOnceByDepth(t *testing.T) {
	for seed, size := range []struct{ order, width int }{{1, 1}, {200, 70}, {6000, 5}} {
		for _, c := range graphtest.Random(uint64(seed), size.order) {
			for _, workers := range []int{1, 2, 16} {
				checkSearch(t, c.Name, searchtest.Implicit{Graph: c.Graph, Width: size.width}, workers)
			}
		}
	}
}

func checkSearch(t *testing.T, name string, g searchtest.Implicit, workers int) {
	t.Helper()
	want := searchtest.Distances(g.Graph)
	got := slices.Repeat([]int{-1}, len(want))
	vertexOf, targetsOf := map[bfs.ID]uint32{}, map[uint32][]bfs.ID{}
	var last bfs.Visit
	s, err := bfs.Run(t.Context(), g, explore.Options{Workers: workers}, serially(func(v *bfs.Visit) bool {
		vertex := g.Vertex(v.State)
		if got[vertex] >= 0 || v.Depth < last.Depth {
			t.Errorf("%s: vertex %d comes twice, or after a deeper one", name, vertex)
		}
		got[vertex], vertexOf[v.ID], targetsOf[vertex], last = v.Depth, vertex, slices.Clone(v.Targets), *v
		return false
	}))
	t.Cleanup(s.Close)
	if err != nil || !slices.Equal(got, want) || s.Counts.States != int64(len(vertexOf)) {
		t.Fatalf("%s, %d workers: wrong depths or count, or error %v", name, workers, err)
	}
	numbered := make([]bool, len(vertexOf))
	for id, vertex := range vertexOf {
		numbered[s.Number(id)] = true
		if !slices.EqualFunc(targetsOf[vertex], g.Graph.Successors(vertex), func(id bfs.ID, w uint32) bool { return vertexOf[id] == w }) {
			t.Fatalf("%s: wrong targets of vertex %d", name, vertex)
		}
	}
	if slices.Contains(numbered, false) {
		t.Errorf("%s: the numbers have a gap", name)
	}
	path, err := s.PathTo(last.ID)
	end, _, errFollow := g.Follow(0, path)
	if err := errors.Join(err, errFollow); err != nil || end != vertexOf[last.ID] || len(path) != last.Depth {
		t.Errorf("%s: a path of %d steps ends at %d, error %v", name, len(path), end, err)
	}
}

func TestVisitorSeesErrorsAndStops(t *testing.T) {
	failure := errors.New("no way on")
	var failed bfs.ID
	s, err := bfs.Run(t.Context(), searchtest.Counter{Last: 5000, Fail: failure}, explore.Options{Workers: 3},
		serially(func(v *bfs.Visit) bool {
			failed = v.ID
			return errors.Is(v.Err, failure)
		}))
	t.Cleanup(s.Close)
	path, errPath := s.PathTo(failed)
	if err := errors.Join(err, errPath); err != nil || len(path) != 5000 || s.Counts.Deadlocks != 0 {
		t.Errorf("got %d steps and %d deadlocks, error %v", len(path), s.Counts.Deadlocks, err)
	}
}

func TestLimitIsNeverTakenForTheEnd(t *testing.T) {
	for _, opts := range []explore.Options{{Workers: 4, MaxStates: 3000}, {Workers: 4, Memory: 1 << 18}} {
		s, err := bfs.Run(t.Context(), searchtest.Counter{Last: math.MaxUint32}, opts, serially(func(*bfs.Visit) bool { return false }))
		s.Close()
		if _, ok := errors.AsType[*explore.LimitError](err); !ok {
			t.Errorf("%+v: got %v, want a limit", opts, err)
		}
	}
}
