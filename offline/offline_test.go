package offline

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

var algorithms = map[string]Algorithm{
	"auto": Auto, "kosaraju": Kosaraju, "dcsc": DCSC, "hong": Hong, "coloring": Coloring,
	"multipivot": MultiPivot, "sccmulti": SCCMulti, "sccmulti-pa": SCCMultiPA,
	"auto sweeping at once": autoWithThreshold(1), "auto sweeping soon": autoWithThreshold(24),
}

func checkAll(t *testing.T, cases []graphtest.Case, workerCounts ...int) {
	for name, algorithm := range algorithms {
		for _, workers := range workerCounts {
			t.Run(fmt.Sprintf("%s/%d", name, workers), func(t *testing.T) {
				for i, c := range cases {
					got, err := algorithm(t.Context(), c.Graph, explore.Options{Workers: workers, Seed: uint64(i)})
					if err != nil {
						t.Fatalf("%s: %v", c.Name, err)
					}
					c.Check(t, got)
				}
			})
		}
	}
}

func TestAllSmallGraphs(t *testing.T) {
	checkAll(t, graphtest.Small(), 1, 2, 8)
}

func TestRandomGraphs(t *testing.T) {
	orders := []int{7, 64, 65, 700}
	if searchtest.Stress() {
		orders = append(orders, 30, 128, 200, 3000, 10_000)
	}
	for seed, order := range orders {
		checkAll(t, graphtest.Random(uint64(seed), order), 1, 2, 8)
	}
}

// Only a subgraph of many thousand vertices is divided by several threads.
func TestLargeSubgraphs(t *testing.T) {
	var cases []graphtest.Case
	for name, g := range graphtest.Shapes(1, 10_000) {
		if strings.HasPrefix(name, "shuffled layered") || strings.HasPrefix(name, "dense") {
			cases = append(cases, graphtest.NewCase(name, g))
		}
	}
	checkAll(t, cases, 3)
}

func wantLimit(t *testing.T, name string, err error, want explore.Limit) {
	t.Helper()
	if got := new(explore.LimitError); !errors.As(err, &got) || got.Limit != want {
		t.Errorf("%s: got %v, want %v", name, err, want)
	}
}

// Whichever allocation is the one refused, the outcome is an error or the right answer.
func TestEveryMemoryLimit(t *testing.T) {
	for _, c := range graphtest.Random(1, 300)[2:8] {
		for name, algorithm := range algorithms {
			for memory := int64(1); ; memory += 1 + memory/16 {
				got, err := algorithm(t.Context(), c.Graph, explore.Options{Workers: 2, Memory: memory})
				if err == nil {
					if memory < 4*int64(c.Graph.Order()) {
						t.Errorf("%s fits in %d bytes, less than its result", name, memory)
					}
					c.Check(t, got)
					break
				}
				wantLimit(t, name, err, explore.OutOfMemory)
			}
		}
	}
}

func TestStateLimit(t *testing.T) {
	_, err := Auto(t.Context(), graph.FromEdges(3, nil), explore.Options{MaxStates: 2})
	wantLimit(t, "auto", err, explore.OutOfStates)
}

// Steps go on after an interrupt with whatever the last one left half done.
func TestInterruptAtAnyMoment(t *testing.T) {
	for _, c := range graphtest.Random(2, 2500)[1:4] {
		for name, algorithm := range algorithms {
			for delay := time.Duration(0); ; delay += time.Microsecond + delay/4 {
				ctx, cancel := context.WithTimeout(t.Context(), delay)
				got, err := algorithm(ctx, c.Graph, explore.Options{Workers: 2})
				cancel()
				if err == nil && delay > 0 {
					c.Check(t, got)
					break
				}
				wantLimit(t, name, err, explore.OutOfTime)
			}
		}
	}
}

func TestProgressIsReported(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var got explore.Progress
	opts := explore.Options{Memory: 1000, Progress: func(p explore.Progress) { got = p; cancel() }}
	_, err := run(ctx, graph.FromEdges(5, nil), opts, func(j *job) graph.Partition {
		j.settled.Add(int64(len(j.resultArray(2))))
		<-j.ctx.Done()
		return graph.Partition{}
	})
	wantLimit(t, "waiting job", err, explore.Interrupted)
	if want := (explore.Progress{Done: 2, Total: 5, Memory: 8, MemoryLimit: 1000}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAssignSeesEveryVertex(t *testing.T) {
	c := graphtest.Random(3, 100)[0]
	labels := make([]uint32, c.Graph.Order())
	assign := func(s explore.State, component uint32) { labels[s[0]] = component }
	if _, err := Auto(t.Context(), c.Graph, explore.Options{Assign: assign}); err != nil {
		t.Fatal(err)
	}
	c.Check(t, graph.NewPartition(labels))
}
