package modeltest

import "slices"

// A Move is a process's transition, by its position in the source and the values that it chose.
type Move struct {
	Process, Transition int
	Name, Chosen        string
}

// An Edge is one transition, or a sender's and a receiver's.
type Edge struct {
	Moves    []Move
	Optional bool
	To       *State
}

// A candidate is a transition with its chosen values, in a state whose control states allow it.
type candidate struct {
	*transition
	context
	move Move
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
	return context{State: s}.holds(m.atoms[atom]), true
}

// Post returns the edges that leave s; ok is false after a run-time error.
func (m *Model) Post(s *State) (edges []Edge, ok bool) {
	defer survive(&ok)
	m.Wrapped = nil
	ready := m.ready(s)
	for _, a := range ready {
		switch {
		case a.channel == nil || a.channel.capacity > 0:
			if next := a.alone(); next != nil {
				edges = append(edges, m.edge(next, a))
			}
		case a.sends:
			for _, b := range ready {
				if next := together(a, b); next != nil {
					edges = append(edges, m.edge(next, a, b))
				}
			}
		}
	}
	return edges, true
}

func (m *Model) edge(to *State, movers ...candidate) Edge {
	e := Edge{To: to}
	for _, a := range movers {
		e.Moves = append(e.Moves, a.move)
		e.Optional = e.Optional || slices.Contains(m.instances[a.process].optional, a.name)
		m.note(namedStep, a.name != "")
		m.note(choosing, len(a.choose) > 0)
	}
	m.note(optionalStep, e.Optional)
	return e
}

func (m *Model) ready(s *State) (all []candidate) {
	urgent := false
	for i, p := range m.instances {
		urgent = urgent || p.committed[s.control[i]]
	}
	for i, p := range m.instances {
		c := context{State: s, process: i}.with(p.index, p.self)
		for j, t := range p.transitions {
			if t.from == s.control[i] && p.committed[t.from] == urgent {
				all = append(all, candidate{t, c, Move{Process: i, Transition: j, Name: t.name}}.choices(t.choose)...)
			}
		}
	}
	return all
}

// choices returns a copy of a for each tuple of values of the names.
func (a candidate) choices(names []*variable) (all []candidate) {
	if len(names) == 0 {
		return []candidate{a}
	}
	for _, c := range a.each(names[0]) {
		b := candidate{a.transition, c, a.move}
		if b.move.Chosen != "" {
			b.move.Chosen += ", "
		}
		b.move.Chosen += names[0].name + " = " + names[0].typ.show([]int32{c.bindings.value})
		all = append(all, b.choices(names[1:])...)
	}
	return all
}

func (a candidate) queue() int {
	return a.channel.offset + a.context.index(a.transition.index, 0, a.channel.count)
}

func (a candidate) alone() *State {
	if !a.holds(a.guard) {
		return nil
	}
	if a.State = a.clone(); a.channel != nil {
		queue := &a.queues[a.queue()]
		switch {
		case a.sends && len(*queue) < a.channel.capacity:
			*queue = append(slices.Clip(*queue), a.message())
		case !a.sends && len(*queue) > 0 && a.admits(func(i int) []int32 { return (*queue)[0][i] }):
			a.receive((*queue)[0])
			*queue = (*queue)[1:]
		default:
			return nil
		}
	}
	a.finish()
	return a.State
}

func together(sender, receiver candidate) *State {
	if sender.process == receiver.process || receiver.sends || receiver.channel != sender.channel {
		return nil
	}
	meet := func() bool { return sender.queue() == receiver.queue() }
	// A guard can fail only in a pair that might meet, so the order matters.
	if !sender.dynamic && !receiver.dynamic && !meet() || !sender.holds(sender.guard) {
		return nil
	}
	sender.queue()
	if !receiver.dynamic && !meet() || !receiver.holds(receiver.guard) || !meet() || !receiver.admits(sender.offer) {
		return nil
	}
	message := sender.message()
	receiver.State = receiver.clone()
	sender.State = receiver.State
	receiver.receive(message)
	receiver.finish()
	sender.finish()
	return sender.State
}

// offer returns an item for a receiver to match. Nothing is stored yet, so no range is checked.
func (a candidate) offer(i int) []int32 {
	values := slices.Clone(a.values(a.items[i].expr))
	values[0] = a.channel.items[i].wrap(values[0])
	return values
}

// admits asks for the items that a receive matches, from left to right until one differs.
func (a candidate) admits(sent func(i int) []int32) bool {
	for i, item := range a.items {
		if item.matches && !slices.Equal(sent(i), a.values(item.expr)) {
			a.noteReceive(bufferMismatch, rendezvousMismatch)
			return false
		}
	}
	return true
}

func (a candidate) noteReceive(buffered, direct Feature) {
	a.note(buffered, a.channel.capacity > 0)
	a.note(direct, a.channel.capacity == 0)
}

func (a candidate) message() (m message) {
	for i, item := range a.items {
		m = append(m, a.convert(a.channel.items[i], a.values(item.expr)))
		a.note(recordMessage, item.is((*typ).isRecord))
	}
	return m
}

func (a candidate) receive(m message) {
	for i, item := range a.items {
		switch {
		case item.matches:
			a.noteReceive(bufferMatch, rendezvousMatch)
		case item.expr == nil:
			a.noteReceive(bufferDiscard, rendezvousDiscard)
		default:
			a.store(item.expr, m[i])
		}
	}
}

func (a candidate) finish() {
	a.control[a.process] = a.to
	a.run(a.effects)
}

func (c context) run(statements []*statement) {
	for _, s := range statements {
		switch {
		case s.target != nil:
			c.store(s.target, c.values(s.value))
		case s.index != nil:
			for _, inner := range c.each(s.index) {
				c.note(forEffect, len(s.body) > 0)
				inner.run(s.body)
			}
		case c.holds(s.condition):
			c.note(ifEffect, len(s.body) > 0)
			c.run(s.body)
		default:
			c.note(elseEffect, len(s.otherwise) > 0)
			c.run(s.otherwise)
		}
	}
}

func (c context) store(target *expr, values []int32) {
	t := target.typ
	copy(c.values(target), c.convert(t, values))
	c.note(rangeStore, t.kind == checked && t != boolType)
	c.note(negativeRange, t.kind == checked && t.low < 0)
	c.note(rangeWithoutZero, t.low > 0 || t.high < 0)
	c.note(boolStore, t == boolType)
	c.note(enumStore, t.isEnum())
	c.note(recordStore, t.isRecord())
}

// convert returns a copy of a value as a variable of type t holds it.
func (c context) convert(t *typ, values []int32) []int32 {
	if t.isRecord() {
		return slices.Clone(values)
	}
	value := values[0]
	if t.wrap(value) != value {
		c.model.Wrapped = append(c.model.Wrapped, value)
	} else if value < t.low || value > t.high {
		c.note(rangeError, true)
		panic(fault{})
	}
	return []int32{t.wrap(value)}
}
