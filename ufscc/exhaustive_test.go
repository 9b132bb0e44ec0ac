//go:build schedule

package ufscc

import (
	"errors"
	"fmt"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
	"github.com/lasso-mc/lasso/tarjan"
)

// TestEveryInterleaving checks the real worker and union-find code under every
// sequentially consistent order of their atomic steps. The interleavings form a
// graph, which the sequential algorithm searches for deadlocks, endless runs and
// wrong results.
func TestEveryInterleaving(t *testing.T) {
	tests := []struct {
		edges   string // see searchtest.Parse
		workers int
		inHead  int // how many of them have their bits in a node's head; the rest have theirs in an extra word
		long    bool
	}{
		{"01 10", 2, 2, false},
		{"01 10", 2, 0, false},
		{"01 02 12 10 21", 2, 2, false},
		{"01 02 12 21", 2, 2, false},
		{"01 02 12 21", 2, 1, false},
		{"01a 10b", 2, 2, false},
		{"01a 10b", 2, 1, false},
		{"01a 11b 12a 22a", 2, 2, false},
		{"01 02b 10a 20", 2, 2, false},
		{"01 02b 10a 20", 2, 0, false},
		{"00a", 3, 3, false},
		{"01 10", 3, 3, false},
		{"01a 10b", 3, 3, false},
		{"01 12 13 21a 30b", 2, 2, false},
		{"00a 01b", 3, 3, true},
		{"01 10", 3, 1, true},
		{"01 12 20", 2, 2, true},
		{"01 12 20", 2, 0, true},
		{"01 11a 12 20b", 2, 2, true},
		{"01 02 13 23 30", 2, 2, true},
		{"01 02 10 12 20 21", 2, 2, true},
		{"01 12 20", 3, 3, true},
	}
	for _, test := range tests {
		if test.long && !searchtest.Stress() {
			continue
		}
		t.Run(fmt.Sprintf("%d workers, %d in the head, on %s", test.workers, test.inHead, test.edges), func(t *testing.T) {
			s := newScenario(t, test.edges, test.workers, test.inHead)
			got, err := tarjan.Algorithm{}.Decompose(t.Context(), s, explore.Options{Memory: 12 << 30})
			if err != nil {
				t.Fatal(err)
			}
			if got.Largest > 1 {
				t.Error("some schedule never ends")
			}
			t.Logf("%d states", got.States)
		})
	}
}

// A scenario is the graph of the interleavings of some workers on a small graph.
// A state is each worker's point, and then all words of the nodes.
type scenario struct {
	want      graphtest.Case
	accepting bool
	idle      int // workers that take the first bits, and never run

	space    *space.Space
	threads  []*space.Thread
	machines []*machine
	vertexOf map[space.ID]uint32
	words    []*uint32
	wordOf   map[*uint32]int
}

func newScenario(t *testing.T, text string, workers, inHead int) *scenario {
	t.Helper()
	g, goal := searchtest.Parse(text), space.Components
	if g.Needed != 0 {
		goal = space.Cycle
	}
	idle := unionfind.SpareWorkers(g.Needed, 0) - inHead
	nodeWords := unionfind.NodeWords(g.Needed, idle+workers)
	sp, err := space.Open(t.Context(), g, goal, explore.Options{}, nodeWords)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(sp.Close)
	s := &scenario{
		want: graphtest.NewCase(text, g.Graph), space: sp, idle: idle,
		vertexOf: map[space.ID]uint32{}, wordOf: map[*uint32]int{},
	}
	s.accepting = g.Needed != 0 && searchtest.HasAcceptingCycle(g, s.want.Want)
	for i := range workers {
		s.threads = append(s.threads, sp.NewThread(i))
	}
	for id := sp.Initial; int(id) <= g.Graph.Order(); id++ {
		if err := s.threads[0].Expand(id); err != nil {
			t.Fatal(err)
		}
		s.vertexOf[id] = s.threads[0].Session.Load(id)[0]
		for i := range nodeWords {
			s.wordOf[sp.Nodes.At(id, i)] = workers + len(s.words)
			s.words = append(s.words, sp.Nodes.At(id, i))
		}
	}
	for i := range workers {
		s.machines = append(s.machines, newMachine(s, i))
	}
	return s
}

func (s *scenario) Words() int { return len(s.machines) + len(s.words) }

// Initial has every worker at the first point that it learnt. Three workers that
// unite sets have too many interleavings from there, so they first go, one after
// another, up to the last vertex's edges.
func (s *scenario) Initial() explore.State {
	state := make(explore.State, s.Words())
	if len(s.machines) < 3 || s.want.Want.Largest() == 1 {
		return state
	}
	for i, m := range s.machines {
		for p := m.points[0]; int(p.snapshot.expanding) != len(s.vertexOf); p = m.points[state[i]] {
			move := m.step(p, state[p.word])
			state[i], state[p.word] = move.to, move.written
		}
	}
	return state
}

func (s *scenario) Post(state explore.State, out *explore.Edges) error {
	ended := 0
	for i, m := range s.machines {
		p := m.points[state[i]]
		if p.ended {
			ended++
		} else if p.locked == 0 || state[p.word] != p.locked {
			move := m.step(p, state[p.word])
			next := out.Add(state)
			next[i], next[p.word] = move.to, move.written
		}
	}
	switch {
	case ended == len(s.machines):
		return errors.Join(s.checkPartition(state), s.checkTotals(state))
	case len(out.Targets) == 0:
		return errors.New("deadlock")
	case ended > 0: // the first worker to end stops a real search
		return s.checkPartition(state)
	}
	return nil
}

func (s *scenario) checkPartition(state explore.State) error {
	for i, word := range s.words {
		*word = state[len(s.machines)+i]
	}
	sets := unionfind.New(s.space.Nodes, s.space.Acceptance, s.idle+len(s.machines))
	labels := make([]uint32, len(s.vertexOf))
	for id, v := range s.vertexOf {
		if labels[v] = s.vertexOf[sets.Find(id).Root]; !sets.Find(id).Dead() {
			return fmt.Errorf("wrong result: vertex %d is still live", v)
		}
	}
	if !graph.NewPartition(labels).Equal(s.want.Want) {
		return fmt.Errorf("wrong result: partition %v", labels)
	}
	return nil
}

func (s *scenario) checkTotals(state explore.State) error {
	var total snapshot
	for i, m := range s.machines {
		r := m.points[state[i]].snapshot
		total.finished += r.finished
		total.transitions += r.transitions
		total.accepting = total.accepting || r.accepting
	}
	if total.finished != int64(s.want.Want.Count()) || total.transitions != s.want.Graph.Size() || total.accepting != s.accepting {
		return fmt.Errorf("wrong result: %d SCCs, %d transitions, accepting %t", total.finished, total.transitions, total.accepting)
	}
	return nil
}
