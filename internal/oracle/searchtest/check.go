package searchtest

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

// CheckNumbered compares a decomposition of the whole graph with the oracle's.
func CheckNumbered(a explore.Algorithm, c graphtest.Case, opts explore.Options) error {
	got, err := a.Decompose(context.Background(), c.Graph, opts)
	if err != nil {
		return err
	}
	if !graph.NewPartition(got.Representative).Equal(c.Want) {
		return errors.New("wrong partition")
	}
	return checkCounts(got, c, make([]int, c.Graph.Order()))
}

// CheckImplicit compares an on-the-fly decomposition of what vertex 0 reaches
// with the oracle's.
func CheckImplicit(a explore.Algorithm, c graphtest.Case, width int, opts explore.Options) error {
	g := Implicit{Graph: c.Graph, Width: width}
	oracleOf := map[uint32]uint32{}
	assigned, mixed := 0, false
	opts.Assign = func(s explore.State, component uint32) {
		want := c.Want.Component[g.Vertex(s)]
		if earlier, ok := oracleOf[component]; ok && earlier != want {
			mixed = true
		}
		oracleOf[component] = want
		assigned++
	}
	got, err := a.Decompose(context.Background(), g, opts)
	if err != nil {
		return err
	}
	// If no component mixes two of the oracle's, equal counts make the partitions equal.
	if mixed || int64(len(oracleOf)) != got.SCCs || int64(assigned) != got.States {
		return errors.New("wrong partition")
	}
	return checkCounts(got, c, Distances(c.Graph))
}

// checkCounts compares got with the vertices whose distance is not negative.
func checkCounts(got explore.Components, c graphtest.Case, distance []int) error {
	var want explore.Components
	members, cyclic := map[uint32]int64{}, map[uint32]bool{}
	for v, d := range distance {
		if degree := len(c.Graph.Successors(uint32(v))); d >= 0 {
			members[c.Want.Component[v]]++
			want.States++
			want.Transitions += int64(degree)
			want.Deadlocks += int64(1 - min(degree, 1))
			for _, w := range c.Graph.Successors(uint32(v)) {
				if c.Want.Component[w] == c.Want.Component[v] {
					cyclic[c.Want.Component[v]] = true
				}
			}
		}
	}
	want.Cyclic = int64(len(cyclic))
	bySize := map[int64]int64{}
	for _, size := range members {
		bySize[size]++
	}
	for _, size := range slices.Sorted(maps.Keys(bySize)) {
		want.Sizes = append(want.Sizes, explore.SizeCount{Size: size, Count: bySize[size]})
		want.SCCs, want.Largest = want.SCCs+bySize[size], size
	}
	describe := func(c explore.Components) string {
		return fmt.Sprint(c.States, c.Transitions, c.Deadlocks, c.SCCs, c.Cyclic, c.Largest, c.Sizes)
	}
	if describe(got) != describe(want) {
		return fmt.Errorf("states, transitions, deadlocks, SCCs, cyclic, largest, sizes: got %s, want %s", describe(got), describe(want))
	}
	return nil
}

// CheckCycle compares a search for an accepting cycle with the oracle's
// components, and follows the lasso that it returns.
func CheckCycle(a explore.Algorithm, g Implicit, components graph.Partition, opts explore.Options) error {
	got, err := a.FindCycle(context.Background(), g, opts)
	if err != nil {
		return err
	}
	if found, want := len(got.Cycle) > 0, HasAcceptingCycle(g, components); found != want {
		return fmt.Errorf("accepting cycle: got %t, want %t", found, want)
	} else if !found {
		return nil
	}
	start, _, err := g.Follow(0, got.Prefix)
	if err != nil {
		return fmt.Errorf("prefix: %w", err)
	}
	end, marks, err := g.Follow(start, got.Cycle)
	if err != nil {
		return fmt.Errorf("cycle: %w", err)
	}
	if end != start || marks&g.Needed != g.Needed {
		return fmt.Errorf("the cycle goes from %d to %d past marks %b", start, end, marks)
	}
	return nil
}

// HasAcceptingCycle reports whether a reachable component has all marks on edges inside it.
func HasAcceptingCycle(g Implicit, components graph.Partition) bool {
	inside := map[uint32]explore.Marks{}
	for v, distance := range Distances(g.Graph) {
		component := components.Component[v]
		for e := g.Graph.Offsets[v]; distance >= 0 && e < g.Graph.Offsets[v+1]; e++ {
			if components.Component[g.Graph.Targets[e]] != component {
				continue
			}
			if inside[component] |= g.Marks[e]; inside[component]&g.Needed == g.Needed {
				return true
			}
		}
	}
	return false
}

// Follow checks that path leads on from vertex v, and returns its end and its marks.
func (g Implicit) Follow(v uint32, path []explore.Step) (end uint32, marks explore.Marks, err error) {
	for i, step := range path {
		targets := g.Graph.Successors(v)
		if !slices.Equal(step.From, g.State(v)) || step.Edge >= len(targets) || !slices.Equal(step.To, g.State(targets[step.Edge])) {
			return 0, 0, fmt.Errorf("step %d, %v, is no edge of vertex %d", i, step, v)
		}
		if g.Marks != nil {
			marks |= g.Marks[int(g.Graph.Offsets[v])+step.Edge]
		}
		v = targets[step.Edge]
	}
	return v, marks, nil
}

// ExpandedUntilCycle returns the vertices that one thread of a expands, in order, until
// it reports an accepting cycle. The edges are as for [Parse].
func ExpandedUntilCycle(t *testing.T, a explore.Algorithm, edges string, seed uint64) []uint32 {
	t.Helper()
	g := &Recorder{Implicit: Parse(edges)}
	got, err := a.FindCycle(t.Context(), g, explore.Options{Workers: 1, Seed: seed})
	if err != nil || len(got.Cycle) == 0 {
		t.Fatalf("%s: no accepting cycle, error %v", edges, err)
	}
	return g.Expanded[:got.Expansions] // The other calls traced the lasso.
}
