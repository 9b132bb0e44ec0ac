package searchtest

// This file tests what the workers of a parallel algorithm share. They run one after
// the other on the test's goroutine, so the outcome does not depend on timing.

import (
	"errors"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A Worker is one thread's part of an algorithm, as in [unionfind.Search].
type Worker = func(*space.Thread, *unionfind.Forest) error

// A Stalled search is one whose second worker ran while the first was stuck in Post.
type Stalled struct {
	First, Second []uint32 // the vertices that each expanded; the first is stuck at its last
	Finished      int64    // components that the second finished
	Accepting     bool     // whether the second found an accepting cycle
}

// Stall runs one worker into its n-th call of Post, and then a second worker to its end.
// They look for an accepting cycle if g needs marks, and otherwise decompose it.
func Stall(t *testing.T, work Worker, g Implicit, n int, seed uint64) Stalled {
	t.Helper()
	const workers = 2
	recorder, goal := &Recorder{Implicit: g, FailAt: n}, space.Components
	if g.Needed != 0 {
		goal = space.Cycle
	}
	sp, err := space.Open(t.Context(), recorder, goal, explore.Options{Workers: workers, Seed: seed}, unionfind.NodeWords(g.Needed, workers))
	if err != nil {
		t.Fatal(err)
	}
	defer sp.Close()
	var sets *unionfind.Forest
	for index, want := range [workers]error{ErrPlanted, nil} {
		thread := sp.NewThread(index)
		sets = unionfind.New(sp.Nodes, sp.Acceptance, workers)
		err := work(thread, sets)
		thread.Close()
		if !errors.Is(err, want) {
			t.Fatalf("worker %d: got error %v, want %v", index, err, want)
		}
	}
	return Stalled{First: recorder.Expanded[:n], Second: recorder.Expanded[n:], Finished: sets.Finished, Accepting: sets.Accepting != 0}
}

// Star returns a graph whose hub, vertex 0, has edges to and from the spokes 1 to n.
// Spoke i also leads to the leaf n+i. Hub and spokes are one component, and each leaf another.
func Star(n uint32) Implicit {
	var edges []graph.Edge
	for spoke := uint32(1); spoke <= n; spoke++ {
		edges = append(edges, graph.Edge{From: 0, To: spoke}, graph.Edge{From: spoke, To: 0}, graph.Edge{From: spoke, To: n + spoke})
	}
	return Implicit{Graph: graph.FromEdges(int(2*n+1), edges), Width: 1}
}

// RunWorkers tests what UFSCC and Renault's algorithm have in common: workers search in
// different orders, and share acceptance marks.
func RunWorkers(t *testing.T, work Worker) {
	t.Helper()
	t.Run("OrdersDiffer", func(t *testing.T) {
		g := Star(12)
		first, second := Stall(t, work, g, g.Graph.Order(), 1).First, Stall(t, work, g, 1, 1).Second
		if slices.Equal(first, second) {
			t.Errorf("each worker alone expands %v", first)
		}
	})
	t.Run("MarksAreShared", func(t *testing.T) {
		// The first worker goes round one loop, and is stuck in the other. The second
		// needs only that other one, whichever it takes first.
		for seed := range uint64(16) {
			got := Stall(t, work, Parse("01a 02b 10 20"), 3, seed)
			if !got.Accepting || got.Second[len(got.Second)-1] != got.First[2] {
				t.Errorf("seed %d: got %+v, want an accepting cycle as soon as vertex %d is expanded", seed, got, got.First[2])
			}
		}
	})
}
