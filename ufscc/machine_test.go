//go:build schedule

package ufscc

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/internal/search/unionfind"
)

// A machine is one worker as an automaton over its atomic steps, learnt from the
// real code. A worker is deterministic given the values that its steps see, so
// to find what follows a point, its current call is run again with each word set
// to what it was the first time.
type machine struct {
	*scenario
	index        int
	points       []*point
	betweenCalls map[string]uint32 // points between calls, so that equal ones merge
}

// A point is a place just before an atomic step, or the end of the worker.
type point struct {
	snapshot snapshot // before the current call
	seen     []uint32 // by the steps of the call so far

	ended  bool
	word   int               // that the next step acts on
	locked uint32            // it waits while the word has this value, unless that is 0
	moves  map[uint32]move   // by the word's value
	next   map[uint32]uint32 // points, by the step's result: all that the worker learns of the value
}

// A move is the outcome of a step that saw some value.
type move struct {
	written uint32
	to      uint32 // a point
}

// A snapshot is all that a worker knows between two calls.
type snapshot struct {
	stack       []entry
	roots       []int
	expanding   space.ID
	sets        []unionfind.Set // of its targets, once they are found
	first       bool
	accepting   bool
	finished    int64
	transitions int64
}

type entry struct {
	state space.ID
	frame bool
	marks explore.Marks
}

func newMachine(s *scenario, index int) *machine {
	m := &machine{scenario: s, index: index, betweenCalls: map[string]uint32{}}
	m.pointAt(snapshot{stack: []entry{{state: s.space.Initial}}})
	return m
}

// step returns what happens at a point if its word has the given value.
func (m *machine) step(p *point, value uint32) move {
	next, ok := p.moves[value]
	if !ok {
		next = m.learn(p.snapshot, append(slices.Clone(p.seen), value), p.next)
		p.moves[value] = next
	}
	return next
}

func (m *machine) pointAt(r snapshot) uint32 {
	key := fmt.Sprint(r)
	if _, ok := m.betweenCalls[key]; !ok {
		if len(r.stack) == 0 {
			m.betweenCalls[key] = m.add(&point{snapshot: r, ended: true})
		} else {
			m.betweenCalls[key] = m.learn(r, nil, map[uint32]uint32{}).to
		}
	}
	return m.betweenCalls[key]
}

func (m *machine) add(p *point) uint32 {
	m.points = append(m.points, p)
	return uint32(len(m.points) - 1)
}

// learn runs one call until it has taken the steps in seen, and on to the next.
func (m *machine) learn(r snapshot, seen []uint32, known map[uint32]uint32) move {
	last, result, taken := new(uint32), uint32(0), 0
	atomic32.After = func(given uint32) { result = given }
	after, next := m.call(r, func(p *uint32, locked uint32) *point {
		if taken == len(seen) {
			return &point{snapshot: r, seen: seen, word: m.wordOf[p], locked: locked, moves: map[uint32]move{}, next: map[uint32]uint32{}}
		}
		*p, last, result = seen[taken], p, 0
		taken++
		return nil
	})
	written := *last
	if _, ok := known[result]; !ok && next != nil {
		known[result] = m.add(next)
	} else if !ok {
		known[result] = m.pointAt(after)
	}
	return move{written, known[result]}
}

// call makes the worker's next call, and breaks it off if before returns a point.
func (m *machine) call(r snapshot, before func(*uint32, uint32) *point) (after snapshot, stop *point) {
	w := m.restore(r)
	defer w.free()
	if r.expanding != 0 && w.thread.Expand(r.expanding) != nil {
		panic("a state could not be expanded again")
	}
	atomic32.Before = func(p *uint32, locked uint32) {
		if stop = before(p, locked); stop != nil {
			panic(stop)
		}
	}
	defer func() {
		if atomic32.Before, atomic32.After = nil, nil; stop != nil {
			_ = recover()
		}
	}()
	var err error
	switch {
	case r.expanding == 0:
		after.expanding, err = w.step()
	case len(r.sets) < w.thread.Degree(0):
		after.expanding, after.sets = r.expanding, w.sets.FindAll(w.thread.Targets())
	default:
		err = w.pushEdges(r.expanding, 0, r.sets)
		w.firstVisit = false
	}
	if err != nil {
		panic(err)
	}
	for position := w.stack.Top(); position >= 0; position-- {
		state, frame := w.stack.At(position)
		after.stack = slices.Insert(after.stack, 0, entry{state, frame, w.stack.Marks(position)})
	}
	after.roots, after.first = slices.Clone(w.roots.Items()), w.firstVisit
	after.accepting = r.accepting || w.sets.Accepting != 0
	after.finished, after.transitions = r.finished+w.sets.Finished, r.transitions+w.thread.Stats.Transitions
	return after, nil
}

func (m *machine) restore(r snapshot) *worker {
	thread := *m.threads[m.index] // a copy, so that its random order is the same each time
	sets := unionfind.New(m.space.Nodes, m.space.Acceptance, m.idle+len(m.threads))
	w := &worker{thread: &thread, sets: sets, bit: sets.WorkerBit(m.idle + m.index), stack: m.space.NewStack(), firstVisit: r.first}
	if w.stack.Reserve(len(r.stack)) != nil || w.roots.Reserve(len(r.roots)) != nil {
		panic("out of memory")
	}
	for _, e := range r.stack {
		if w.stack.Push(e.state, e.marks); e.frame {
			w.stack.Enter(e.state)
		}
	}
	for _, root := range r.roots {
		w.roots.Push(root)
	}
	return w
}
