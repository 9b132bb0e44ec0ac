package verify_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model"
)

// A system is a model's whole state space, in breadth-first order. The oracles in
// this file work on it by the definitions, and use neither the product nor a search.
type system struct {
	*model.Model
	states []explore.State
	depths []int
	edges  [][]systemEdge // a deadlock has one to itself, without movers
}

type systemEdge struct {
	target int
	movers []int
}

// unfold returns nil if the model has more than so many states.
func unfold(t testing.TB, m *model.Model, most int) *system {
	s := &system{Model: m, states: []explore.State{m.Initial()}, depths: []int{0}}
	numbers := map[string]int{fmt.Sprint(m.Initial()): 0}
	for v := 0; v < len(s.states); v++ {
		if len(s.states) > most {
			return nil
		}
		var out explore.Edges
		if err := m.Post(s.states[v], &out); err != nil {
			t.Fatal(err)
		}
		var edges []systemEdge
		for i, target := range slices.Collect(slices.Chunk(out.Targets, m.Words())) {
			key := fmt.Sprint(target)
			if _, ok := numbers[key]; !ok {
				numbers[key] = len(s.states)
				s.states, s.depths = append(s.states, target), append(s.depths, s.depths[v]+1)
			}
			e := systemEdge{target: numbers[key]}
			for _, transition := range m.Action(out.Labels[i]) {
				e.movers = append(e.movers, transition.Process)
			}
			edges = append(edges, e)
		}
		if len(edges) == 0 {
			edges = []systemEdge{{target: v}}
		}
		s.edges = append(s.edges, edges)
	}
	return s
}

func (s *system) CheckAtom(text string) (int, error) {
	_, err := s.Compile(text)
	return 0, err
}

// letters returns the value of the atoms in each state.
func (s *system) letters(t testing.TB, atoms []string) []ltl.Letter {
	letters := make([]ltl.Letter, len(s.states))
	for i, atom := range atoms {
		p := must(s.Compile(atom))(t)
		for v, state := range s.states {
			if must(p.Holds(state))(t) {
				letters[v] |= 1 << i
			}
		}
	}
	return letters
}

// An arc is an edge with its source.
type arc struct {
	source int
	systemEdge
}

// fair reports whether a run that takes all these arcs for ever is weakly fair.
func (s *system) fair(arcs []arc) bool {
	for process := range s.Processes() {
		moves := func(e systemEdge) bool { return slices.Contains(e.movers, process) }
		if !slices.ContainsFunc(arcs, func(a arc) bool {
			return moves(a.systemEdge) || !slices.ContainsFunc(s.edges[a.source], moves)
		}) {
			return false
		}
	}
	return true
}

// violates decides a formula from the components of an explicit product.
func (s *system) violates(t testing.TB, f *ltl.Formula, fair bool) bool {
	a, letters := must(ltl.Translate(f.Not()))(t), s.letters(t, f.Atoms())
	pairs, numbers := [][2]int{{}}, map[[2]int]uint32{{}: 0}
	var edges []graph.Edge
	var arcs []arc
	var marks []uint64
	for v := 0; v < len(pairs); v++ {
		state := pairs[v][0]
		for _, move := range a.AppendMoves(nil, pairs[v][1], letters[state]) {
			for _, e := range s.edges[state] {
				to := [2]int{e.target, move.Target}
				if _, ok := numbers[to]; !ok {
					numbers[to], pairs = uint32(len(pairs)), append(pairs, to)
				}
				edges = append(edges, graph.Edge{From: uint32(v), To: numbers[to]})
				arcs, marks = append(arcs, arc{state, e}), append(marks, move.Marks)
			}
		}
	}
	component := graphtest.Oracle(graph.FromEdges(len(pairs), edges)).Component
	inner, seen := map[uint32][]arc{}, map[uint32]uint64{}
	for i, e := range edges {
		if c := component[e.From]; c == component[e.To] {
			inner[c], seen[c] = append(inner[c], arcs[i]), seen[c]|marks[i]
		}
	}
	for c, arcs := range inner {
		if seen[c] == 1<<a.Marks()-1 && (!fair || s.fair(arcs)) {
			return true
		}
	}
	return false
}

// hasBadLasso tries every run of a prefix and a cycle of so many steps in all,
// without any automaton.
func (s *system) hasBadLasso(t testing.TB, f *ltl.Formula, fair bool, most int) bool {
	letters := s.letters(t, f.Atoms())
	var extend func(state int, path []arc, word []ltl.Letter) bool
	extend = func(state int, path []arc, word []ltl.Letter) bool {
		for start, a := range path {
			if a.source == state && (!fair || s.fair(path[start:])) && !f.Holds(ltl.Word{Prefix: word[:start], Cycle: word[start:]}) {
				return true
			}
		}
		return len(path) < most && slices.ContainsFunc(s.edges[state], func(e systemEdge) bool {
			return extend(e.target, append(path, arc{state, e}), append(word, letters[state]))
		})
	}
	return extend(0, nil, nil)
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
