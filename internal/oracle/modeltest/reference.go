package modeltest

import (
	"fmt"
	"slices"
)

// A State is a state of the reference evaluator.
type State struct {
	model   *Model
	control []int
	globals []int32
	locals  [][]int32   // by process
	queues  [][][]int32 // by channel, then message
}

// A Move is a process's transition, by its position in the source.
type Move struct{ Process, Transition int }

// An Edge is one transition, or a sender's and a receiver's.
type Edge struct {
	Moves []Move
	To    *State
}

// Initial returns the initial state.
func (m *Model) Initial() *State {
	s := &State{model: m, globals: initialValues(m.globals)}
	for _, p := range m.instances {
		s.control, s.locals = append(s.control, p.initial), append(s.locals, initialValues(p.locals))
	}
	for _, c := range m.channels {
		s.queues = append(s.queues, make([][][]int32, max(c.count, 1))...)
	}
	return s
}

func initialValues(variables []*variable) (values []int32) {
	for _, v := range variables {
		for i := range max(v.length, 1) {
			if values = append(values, 0); i < len(v.initial) {
				values[len(values)-1] = wrap(v.kind, v.initial[i])
			}
		}
	}
	return values
}

func (s *State) clone() *State {
	t := &State{s.model, slices.Clone(s.control), slices.Clone(s.globals), slices.Clone(s.locals), slices.Clone(s.queues)}
	for i := range t.locals {
		t.locals[i] = slices.Clone(t.locals[i])
	}
	return t
}

func (s *State) key() string {
	var key []rune
	for _, c := range s.control {
		key = append(key, rune(c))
	}
	for _, values := range slices.Concat([][]int32{s.globals}, s.locals, slices.Concat(s.queues...)) {
		for _, v := range values {
			key = append(key, v&255, v>>8&255)
		}
	}
	for _, q := range s.queues {
		key = append(key, rune(len(q)))
	}
	return string(key)
}

// Control returns the control state of each process.
func (s *State) Control() []int { return s.control }

// Values returns the text of each variable, element and buffer, by name.
func (s *State) Values() map[string]string {
	all := map[string]string{}
	name := func(base string, count, i int) string {
		if count == 0 {
			return base
		}
		return fmt.Sprintf("%s[%d]", base, i)
	}
	add := func(prefix string, variables []*variable, values []int32) {
		for _, v := range variables {
			for i := 0; !v.constant && i < max(v.length, 1); i++ {
				all[prefix+name(v.name, v.length, i)] = fmt.Sprint(values[v.offset+i])
			}
		}
	}
	add("", s.model.globals, s.globals)
	for i, p := range s.model.instances {
		add(name(p.name, p.count, p.self)+"->", p.locals, s.locals[i])
	}
	for _, c := range s.model.channels {
		for i := 0; c.capacity > 0 && i < max(c.count, 1); i++ {
			var messages []string
			for _, message := range s.queues[c.offset+i] {
				if messages = append(messages, list(message)); c.items > 1 {
					messages[len(messages)-1] = "{" + list(message) + "}"
				}
			}
			all[name(c.name, c.count, i)] = "[" + list(messages) + "]"
		}
	}
	return all
}

func survive(ok *bool) {
	r := recover()
	if *ok = r == nil; r != nil && r != (fault{}) {
		panic(r)
	}
}

// Holds evaluates one of the Atoms; ok is false after a run-time error.
func (m *Model) Holds(s *State, atom int) (holds, ok bool) {
	defer survive(&ok)
	return context{state: s}.holds(m.atoms[atom]), true
}

// Post returns the edges that leave s; ok is false after a run-time error.
func (m *Model) Post(s *State) (edges []Edge, ok bool) {
	defer survive(&ok)
	m.Wrapped = nil
	ready := m.ready(s)
	for _, a := range ready {
		switch t := m.transition(a); {
		case t.channel == nil || t.channel.capacity > 0:
			if next := m.alone(s, a); next != nil {
				edges = append(edges, Edge{[]Move{a}, next})
			}
		case t.sends:
			for _, b := range ready {
				if next := m.together(s, a, b); next != nil {
					edges = append(edges, Edge{[]Move{a, b}, next})
				}
			}
		}
	}
	return edges, true
}

func (m *Model) transition(a Move) *transition {
	return m.instances[a.Process].transitions[a.Transition]
}

// ready returns the transitions that the control states allow.
func (m *Model) ready(s *State) (moves []Move) {
	urgent := false
	for i, p := range m.instances {
		urgent = urgent || p.committed[s.control[i]]
	}
	for i, p := range m.instances {
		for j, t := range p.transitions {
			if t.from == s.control[i] && p.committed[t.from] == urgent {
				moves = append(moves, Move{i, j})
			}
		}
	}
	return moves
}

func (m *Model) alone(s *State, a Move) *State {
	t, before := m.transition(a), context{state: s, process: a.Process}
	if !before.holds(t.guard) {
		return nil
	}
	after := context{state: s.clone(), process: a.Process}
	if t.channel != nil {
		queue := &after.state.queues[t.channel.offset+before.index(t.index, t.channel.count)]
		switch {
		case t.sends && len(*queue) < t.channel.capacity:
			*queue = append(slices.Clip(*queue), before.message(t))
		case !t.sends && len(*queue) > 0:
			after.receive(t, (*queue)[0])
			*queue = (*queue)[1:]
		default:
			return nil
		}
	}
	after.move(t)
	return after.state
}

func (m *Model) together(s *State, a, b Move) *State {
	send, receive := m.transition(a), m.transition(b)
	if a.Process == b.Process || receive.sends || receive.channel != send.channel {
		return nil
	}
	sender, receiver := context{state: s, process: a.Process}, context{state: s, process: b.Process}
	meet := func() bool {
		return sender.index(send.index, send.channel.count) == receiver.index(receive.index, send.channel.count)
	}
	// A guard can fail only in a pair that might meet, so the order matters.
	if !send.dynamic && !receive.dynamic && !meet() || !sender.holds(send.guard) {
		return nil
	}
	sender.index(send.index, send.channel.count)
	if !receive.dynamic && !meet() || !receiver.holds(receive.guard) || !meet() {
		return nil
	}
	message := sender.message(send)
	receiver.state = s.clone()
	sender.state = receiver.state
	receiver.receive(receive, message)
	receiver.move(receive)
	sender.move(send)
	return sender.state
}

func (c context) message(t *transition) (values []int32) {
	for i, item := range t.items {
		if values = append(values, c.eval(item)); t.channel.kinds != nil {
			values[i] = c.wrap(t.channel.kinds[i], values[i])
		}
	}
	return values
}

func (c context) receive(t *transition, message []int32) {
	for i, target := range t.items {
		c.store(target, message[i])
	}
}

func (c context) move(t *transition) {
	c.state.control[c.process] = t.to
	for _, e := range t.effects {
		c.store(e[0], c.eval(e[1]))
	}
}
