package modeltest

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

type generator struct {
	*rand.Rand
	Options
	*Model
	inside     *template // nil in an atom
	quantified bool
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

func generate(rng *rand.Rand, opts Options) *Model {
	g := &generator{Rand: rng, Options: opts, Model: &Model{}}
	g.globals = g.variables(false, 1+g.IntN(3))
	queues := 0
	for i := range g.IntN(3) {
		c := g.channel(fmt.Sprint("c", i), queues)
		g.channels, queues = append(g.channels, c), queues+max(c.count, 1)
	}
	for len(g.instances) < 2 || len(g.instances) < 4 && g.oneIn(3) {
		g.addTemplate()
	}
	for _, g.inside = range g.templates {
		g.fill(g.inside)
	}
	g.inside = nil
	for i := range 6 {
		atom := g.condition(i / 3)
		g.atoms, g.Atoms = append(g.atoms, atom), append(g.Atoms, atom.String())
	}
	return g.Model
}

// variables always starts with a scalar that can be assigned.
func (g *generator) variables(local bool, n int) (all []*variable) {
	if g.Large {
		n *= 2
	}
	offset := 0
	for i := range n {
		v := &variable{name: fmt.Sprint("g", i), kind: pick(g, "byte", "int"), offset: offset, local: local}
		if local {
			v.name = fmt.Sprint(pick(g, "v", "v", "s", "g"), i) // also a state's name, or a global's
		}
		if i > 0 {
			v.constant, v.length = g.oneIn(6), pick(g, 0, 0, 1, 2, 3)
		}
		if g.Large && v.length > 0 && g.oneIn(3) {
			v.length = pick(g, 5, 9, 20, 150)
		}
		for range g.IntN(v.length + 3) {
			v.initial = append(v.initial, g.number().value)
		}
		all, offset = append(all, v), offset+max(v.length, 1)
	}
	return all
}

func (g *generator) channel(name string, offset int) *channel {
	c := &channel{name: name, items: g.IntN(3), count: pick(g, 0, 0, 2), offset: offset}
	if c.items > 0 && !g.oneIn(3) {
		c.capacity = pick(g, 0, 0, 1, 2, 3)
		for range c.items {
			c.kinds = append(c.kinds, pick(g, "byte", "int"))
		}
	}
	return c
}

func (g *generator) addTemplate() {
	t := &template{name: fmt.Sprint("P", len(g.templates)), count: pick(g, 0, 0, 0, 2), first: len(g.instances)}
	t.locals = g.variables(true, g.IntN(3))
	for range 1 + g.IntN(4) {
		t.committed = append(t.committed, g.oneIn(12))
	}
	t.initial = g.IntN(len(t.committed))
	g.templates = append(g.templates, t)
	for self := range max(t.count, 1) {
		g.instances = append(g.instances, instance{t, self})
	}
}

func (g *generator) fill(t *template) {
	states := len(t.committed)
	for from := range states {
		t.transitions = append(t.transitions, g.transition(from, (from+1)%states))
		for range g.IntN(3) {
			t.transitions = append(t.transitions, g.transition(from, g.IntN(states)))
		}
	}
	if g.oneIn(8) {
		t.assertion = g.condition(1)
	}
}

func (g *generator) transition(from, to int) *transition {
	t := &transition{from: from, to: to}
	if g.oneIn(2) {
		t.guard = g.condition(g.IntN(3))
	}
	if len(g.channels) > 0 && g.IntN(5) < 2 {
		g.synchronise(t)
	}
	for range g.IntN(3) {
		t.effects = append(t.effects, [2]*expr{g.access(true, 1), g.stored()})
	}
	if g.oneIn(4) {
		g.count(t)
	}
	return t
}

// count makes t step a variable towards a limit, the shape that range analysis lives on.
func (g *generator) count(t *transition) {
	counter, limit, step := g.access(true, 0), g.number(), pick(g, "+", "+", "-")
	test := binary(counter, pick(g, "<", "<=", "!=", ">", "=="), limit)
	if t.guard != nil {
		test = binary(test, "&&", t.guard)
	}
	t.guard = test
	t.effects = append(t.effects, [2]*expr{counter, binary(counter, step, number(pick(g, 1, 1, 1, 7)))})
}

func (g *generator) synchronise(t *transition) {
	t.channel, t.sends = pick(g, g.channels...), g.oneIn(2)
	switch n := t.channel.count; {
	case n == 0:
	case g.oneIn(3):
		t.dynamic, t.index = true, g.within(&expr{op: "variable", variable: g.visible(true)[0]}, n)
	case g.inside.count > 0:
		t.index = binary(binary(&expr{op: "self"}, "+", number(g.IntN(n))), "%", number(n))
	default:
		t.index = number(g.IntN(n))
	}
	for range t.channel.items {
		if t.sends {
			t.items = append(t.items, g.stored())
		} else {
			t.items = append(t.items, g.access(true, 1))
		}
	}
}

// visible returns the variables in scope, a scalar first.
func (g *generator) visible(assignable bool) (all []*variable) {
	if g.inside != nil {
		all = slices.Clone(g.inside.locals)
	}
	for _, v := range g.globals {
		if !slices.ContainsFunc(all, func(local *variable) bool { return local.name == v.name }) {
			all = append(all, v)
		}
	}
	return slices.DeleteFunc(all, func(v *variable) bool { return assignable && v.constant })
}
