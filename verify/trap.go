package verify

// This file describes a trap in the model's words.

import (
	"context"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/ufscc"
	"github.com/lasso-mc/lasso/verify/internal/trap"
)

// describeTrap returns a trap after a state of the model that was searched, or nil if a limit comes
// first. Lifted is that state in the model itself.
func (c *checker) describeTrap(ctx context.Context, p *compiled, r *model.Reduction, from, lifted explore.State, precision trap.Precision) *Trap {
	m, opts := c.subject(r), c.opts.Options
	if precision == trap.Shortest {
		opts.Workers = 1 // The model is small, and its choice among several traps should repeat.
	}
	way, _, err := ufscc.Algorithm{}.FindTerminal(ctx, trap.From(m, from), opts)
	if len(way) > 0 {
		if from = way[len(way)-1].To; r != nil {
			way, err = r.Lift(lifted, way)
		}
	}
	if err != nil {
		return nil
	} else if len(way) > 0 {
		lifted = way[len(way)-1].To
	}
	inside, err := summariseTrap(ctx, m, from, opts)
	if err != nil {
		return nil
	}
	t := &Trap{
		States: inside.states, Distance: len(way), Reduced: r != nil, Approximate: precision == trap.Doomed, Moving: []Value{},
	}
	// A twin may leave out fields of messages, which then seem not to change.
	t.Values = newValues(slices.DeleteFunc(p.goal.invariant.Unchanged(lifted, inside.varying), func(v model.Value) bool { return r != nil && v.IsBuffer() }))
	moving := map[string]bool{}
	for i, process := range m.Processes() {
		if names := inside.controlStates(process, i); len(names) > 0 {
			t.Moving, moving[process.Name] = append(t.Moving, Value{process.Name, strings.Join(names, ", ")}), true
		}
	}
	t.Stuck = append([]Blocked{}, slices.DeleteFunc(Explain(c.model, lifted), func(b Blocked) bool { return moving[b.Process] })...)
	addOtherReasons(c.model, lifted, t.Stuck)
	return t
}

// addOtherReasons adds to the waits of stuck processes the reasons that they have in some later states of a trap.
func addOtherReasons(m *model.Model, from explore.State, stuck []Blocked) {
	const maxStates, maxReasons = 64, 3
	if !slices.ContainsFunc(stuck, func(b Blocked) bool { return len(b.Waits) > 0 }) {
		return
	}
	later := space.Walk(trap.From(m, from), maxStates)
	for _, b := range stuck {
		process := slices.IndexFunc(m.Processes(), func(p model.Process) bool { return p.Name == b.Process })
		reasons := map[Move][]string{}
		for s := range slices.Chunk(later, m.Words()) {
			for _, w := range m.Waits(s, process) {
				if move := newMove(m, w.Transition); !slices.Contains(reasons[move], w.Reason) {
					reasons[move] = append(reasons[move], w.Reason)
				}
			}
		}
		for i, w := range b.Waits {
			if all := reasons[w.Move]; len(all) > maxReasons {
				b.Waits[i].Reason = strings.Join(all[:maxReasons], ", or ") + ", or the like"
			} else if len(all) > 1 {
				b.Waits[i].Reason = strings.Join(all, ", or ")
			}
		}
	}
}

// A trapSummary is what some states of a trap and their edges have in common.
type trapSummary struct {
	states   int64
	varying  []uint32 // the bits in which some state differs from the first
	labels   []bool   // that some edge has
	controls [][]bool // by process and control state
	moves    []bool   // by process
}

func summariseTrap(ctx context.Context, m *model.Model, start explore.State, opts explore.Options) (*trapSummary, error) {
	parts := make([]*trapSummary, opts.Threads())
	search, err := bfs.Run(ctx, trap.From(m, start), opts, func(thread int) bfs.BatchVisitor {
		s := newTrapSummary(m)
		parts[thread] = s
		return bfs.EachState(func(v *bfs.Visit) bool {
			s.add(m, start, v)
			return false
		})
	})
	if search.Close(); err != nil {
		return nil, err
	}
	total := newTrapSummary(m)
	for _, part := range parts {
		total.merge(m, part)
	}
	return total, nil
}

func newTrapSummary(m *model.Model) *trapSummary {
	s := &trapSummary{varying: make([]uint32, m.Words()), moves: make([]bool, len(m.Processes()))}
	for _, p := range m.Processes() {
		s.controls = append(s.controls, make([]bool, len(p.States)))
	}
	return s
}

func (s *trapSummary) add(m *model.Model, start explore.State, v *bfs.Visit) {
	s.states++
	for i, word := range v.State {
		s.varying[i] |= word ^ start[i]
	}
	for process, seen := range s.controls {
		seen[m.Control(v.State, process)] = true
	}
	for _, label := range v.Labels {
		if missing := int(label) + 1 - len(s.labels); missing > 0 {
			s.labels = append(s.labels, make([]bool, missing)...)
		}
		s.labels[label] = true
	}
}

func (s *trapSummary) merge(m *model.Model, part *trapSummary) {
	s.states += part.states
	for i, bits := range part.varying {
		s.varying[i] |= bits
	}
	for process, states := range part.controls {
		for state, seen := range states {
			s.controls[process][state] = s.controls[process][state] || seen
		}
	}
	for label, taken := range part.labels {
		if taken {
			_, moved := m.Movers(uint32(label))
			for _, process := range moved {
				s.moves[process] = true
			}
		}
	}
}

// controlStates returns those that a process goes through, or none if it stays where it is.
func (s *trapSummary) controlStates(p model.Process, process int) (names []string) {
	for state, seen := range s.controls[process] {
		if seen {
			names = append(names, p.States[state])
		}
	}
	if len(names) == 1 && !s.moves[process] {
		return nil
	}
	return names
}
