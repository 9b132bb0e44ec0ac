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
	queues  [][]message // by channel
}

// A message has the scalars of each item.
type message [][]int32

// Initial returns the initial state.
func (m *Model) Initial() *State {
	s := &State{model: m, globals: initialValues(m.globals)}
	for _, p := range m.instances {
		s.control, s.locals = append(s.control, p.initial), append(s.locals, initialValues(p.locals))
	}
	for _, c := range m.channels {
		s.queues = append(s.queues, make([][]message, max(c.count, 1))...)
	}
	return s
}

func initialValues(variables []*variable) (values []int32) {
	for _, v := range variables {
		values = append(values, v.initial...)
	}
	return values
}

func (s *State) note(f Feature, occurs bool) { s.model.note(f, occurs) }

func (s *State) clone() *State {
	t := &State{s.model, slices.Clone(s.control), slices.Clone(s.globals), slices.Clone(s.locals), slices.Clone(s.queues)}
	for i := range t.locals {
		t.locals[i] = slices.Clone(t.locals[i])
	}
	return t
}

func (s *State) key() string {
	var key []byte
	for _, c := range s.control {
		key = append(key, byte(c))
	}
	rows := append([][]int32{s.globals}, s.locals...)
	for _, q := range s.queues {
		key, rows = append(key, byte(len(q))), append(rows, slices.Concat(q...)...)
	}
	for _, v := range slices.Concat(rows...) {
		key = append(key, byte(v), byte(v>>8), byte(v>>16), byte(v>>24))
	}
	return string(key)
}

// Control returns the control state of each process.
func (s *State) Control() []int { return s.control }

// MayEnd reports whether every process is in a final state.
func (s *State) MayEnd() bool {
	for i, p := range s.model.instances {
		if !p.final[s.control[i]] {
			return false
		}
	}
	s.note(finalState, true)
	return true
}

// Values returns the text of each scalar and buffer, by name.
func (s *State) Values() map[string]string {
	all := map[string]string{}
	add := func(prefix string, variables []*variable, values []int32) {
		for _, v := range variables {
			if v.role == stored {
				v.typ.showEach(all, prefix+v.name, values[v.offset:])
			}
		}
	}
	add("", s.model.globals, s.globals)
	for i, p := range s.model.instances {
		name := p.name
		if p.index != nil {
			name += "[" + p.index.typ.show([]int32{p.self}) + "]"
		}
		add(name+"->", p.locals, s.locals[i])
	}
	for _, c := range s.model.channels {
		for i := 0; c.capacity > 0 && i < max(c.count, 1); i++ {
			name, messages := c.name, []string{}
			if c.count > 0 {
				name += fmt.Sprintf("[%d]", i)
			}
			for _, m := range s.queues[c.offset+i] {
				messages = append(messages, c.show(m))
			}
			all[name] = "[" + list(messages) + "]"
		}
	}
	return all
}

func (c *channel) show(m message) string {
	var texts []string
	for i, t := range c.items {
		texts = append(texts, t.show(m[i]))
	}
	return braced(texts)
}
