package verify_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/atomsyntax"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/sparsetest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model"
)

// A system is a model's whole state space, in breadth-first order. The oracles in
// this file work on it by the definitions, and use neither the product nor a search.
type system struct {
	*model.Model
	states []explore.State
	depths []int
	edges  [][]systemEdge // a state with no required one has a last to itself, without movers
}

type systemEdge struct {
	target int
	movers []int
	names  []string // of the movers' transitions
}

// isRequired knows an optional transition by the name that [sparsetest.Assuming] gives it.
func (e systemEdge) isRequired() bool { return len(e.movers) > 0 && !slices.Contains(e.names, "o") }

func (e systemEdge) moves(f sparsetest.Fairness) bool {
	i := slices.Index(e.movers, f.Process)
	return i >= 0 && (f.Transition == "" || f.Transition == e.names[i])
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
				e.movers, e.names = append(e.movers, transition.Process), append(e.names, transition.Name)
			}
			edges = append(edges, e)
		}
		if !slices.ContainsFunc(edges, systemEdge.isRequired) {
			edges = append(edges, systemEdge{target: v})
		}
		s.edges = append(s.edges, edges)
	}
	return s
}

// AtomSyntax lets an atom use len and defs.
func (s *system) AtomSyntax() atomsyntax.Syntax {
	return atomsyntax.DVE{HasLocal: s.HasLocal, IsCalled: func(name string) bool { return name == "len" || s.Declares(name) }}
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

// everyProcess returns fairness of one kind to all processes, or none.
func (s *system) everyProcess(weak, strong bool) (fair []sparsetest.Fairness) {
	for process := range s.Processes() {
		if weak || strong {
			fair = append(fair, sparsetest.Fairness{Process: process, Strong: strong})
		}
	}
	return fair
}

func (s *system) enables(state int, f sparsetest.Fairness) bool {
	return slices.ContainsFunc(s.edges[state], func(e systemEdge) bool { return e.isRequired() && e.moves(f) })
}

// fair reports whether a run that takes all these arcs for ever is fair.
func (s *system) fair(arcs []arc, fair []sparsetest.Fairness) bool {
	return !slices.ContainsFunc(fair, func(f sparsetest.Fairness) bool {
		taken := slices.ContainsFunc(arcs, func(a arc) bool { return a.moves(f) })
		enabled := slices.ContainsFunc(arcs, func(a arc) bool { return s.enables(a.source, f) })
		disabled := slices.ContainsFunc(arcs, func(a arc) bool { return !s.enables(a.source, f) })
		return !taken && enabled && (f.Strong || !disabled)
	})
}

// violates decides a formula from the components of an explicit product. It tries every set of
// strongly fair actors as those that a run in the end never enables.
func (s *system) violates(t testing.TB, f *ltl.Formula, fair []sparsetest.Fairness) bool {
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
	strong := slices.DeleteFunc(slices.Clone(fair), func(f sparsetest.Fairness) bool { return !f.Strong })
	enabled, ever := make([]int, len(s.states)), 0
	for state := range enabled {
		for i, f := range strong {
			if s.enables(state, f) {
				enabled[state], ever = enabled[state]|1<<i, ever|1<<i
			}
		}
	}
	for avoided := range 1 << len(strong) {
		if avoided&^ever != 0 {
			continue
		}
		var kept []graph.Edge
		for i, e := range edges {
			if enabled[arcs[i].source]&avoided == 0 {
				kept = append(kept, e)
			}
		}
		component := graphtest.Oracle(graph.FromEdges(len(pairs), kept)).Component
		inner, seen := map[uint32][]arc{}, map[uint32]uint64{}
		for i, e := range edges {
			if c := component[e.From]; c == component[e.To] && enabled[arcs[i].source]&avoided == 0 {
				inner[c], seen[c] = append(inner[c], arcs[i]), seen[c]|marks[i]
			}
		}
		for c, arcs := range inner {
			if seen[c] == 1<<a.Marks()-1 && s.fair(arcs, fair) {
				return true
			}
		}
	}
	return false
}

// hasBadLasso tries every run of a prefix and a cycle of so many steps in all,
// without any automaton.
func (s *system) hasBadLasso(t testing.TB, f *ltl.Formula, fair []sparsetest.Fairness, most int) bool {
	letters := s.letters(t, f.Atoms())
	var extend func(state int, path []arc, word []ltl.Letter) bool
	extend = func(state int, path []arc, word []ltl.Letter) bool {
		for start, a := range path {
			if a.source == state && s.fair(path[start:], fair) && !f.Holds(ltl.Word{Prefix: word[:start], Cycle: word[start:]}) {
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
