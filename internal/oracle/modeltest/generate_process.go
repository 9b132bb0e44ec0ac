package modeltest

import (
	"fmt"
	"slices"
)

// addTemplate declares a process. Its transitions come later, as they may observe any other.
func (g *generator) addTemplate() {
	t := &template{name: fmt.Sprint("P", len(g.templates)), first: len(g.instances)}
	domain := &typ{kind: checked}
	if g.oneIn(4) {
		t.index = g.templateIndex()
		domain = t.index.typ
	}
	t.locals = g.variables(true, g.IntN(3))
	for range 1 + g.IntN(4) {
		t.committed, t.final = append(t.committed, g.oneIn(12)), append(t.final, g.Assumptions && !g.oneIn(3))
	}
	t.initial = g.IntN(len(t.committed))
	g.templates = append(g.templates, t)
	for self := domain.low; self <= domain.high; self++ {
		g.instances = append(g.instances, instance{t, self})
	}
}

func (g *generator) templateIndex() *variable {
	if t := g.someType(); t.isScalar() && t.count() <= 3 {
		return &variable{name: "me", role: bound, typ: t}
	}
	if g.oneIn(3) {
		return &variable{name: "me", role: bound, typ: &typ{kind: checked, low: 1, high: 2}, low: number(1), high: number(2)}
	}
	return &variable{name: "self", role: bound, typ: &typ{kind: checked, high: 1}}
}

func (g *generator) fill(t *template) {
	if g = g.enter(t.locals...); t.index != nil {
		g = g.enter(t.index)
	}
	t.defs = g.newDefs(t.locals, true)
	g = g.enter(t.defs...)
	states := len(t.committed)
	for from := range states {
		t.transitions = append(t.transitions, g.transition(from, (from+1)%states, 1))
		for range pick(g, 0, 1, 2, 2, 3) {
			t.transitions = append(t.transitions, g.transition(from, g.IntN(states), 3))
		}
	}
	if g.oneIn(8) {
		t.assertion = g.condition(1)
	}
	if g.Assumptions {
		g.assume(t)
	}
}

// assume makes some of the names optional, and some of the rest fair.
func (g *generator) assume(t *template) {
	var others []string
	for _, tr := range t.transitions {
		switch {
		case tr.name == "" || slices.Contains(others, tr.name) || slices.Contains(t.optional, tr.name):
		case g.oneIn(2):
			t.optional = append(t.optional, tr.name)
		default:
			others = append(others, tr.name)
		}
	}
	for range g.IntN(3) {
		clause := fairClause{strong: g.oneIn(2), names: filter(others, func(string) bool { return g.oneIn(2) })}
		t.fair = append(t.fair, clause)
		names := clause.names
		if len(names) == 0 {
			names = []string{""}
		}
		for i, p := range g.instances {
			for _, name := range names {
				if p.template == t {
					g.Fairness = append(g.Fairness, Fairness{i, name, clause.strong})
				}
			}
		}
	}
}

// transition makes one that is the more often blocked, the greater blocking is, up to 4.
func (g *generator) transition(from, to, blocking int) *transition {
	t := &transition{from: from, to: to}
	if g.adds(2) {
		t.name = pick(g, "t0", "t0", "t1", "t2", "s0", "g0", "choose", "weak")
	}
	for len(t.choose) < 2 && g.adds(5) {
		if v := g.boundName(); !named(t.choose, v.name) {
			t.choose, g = append(t.choose, v), g.enter(v)
		}
	}
	if g.IntN(6) < blocking {
		t.guard = g.condition(g.IntN(3))
	}
	if len(g.channels) > 0 && g.IntN(4) < blocking {
		g.synchronise(t)
	}
	t.effects = g.statements(2)
	if g.IntN(12) < blocking {
		g.count(t)
	}
	return t
}

// count makes t step a variable towards a limit, the shape that range analysis lives on.
func (g *generator) count(t *transition) {
	counter, limit := g.target((*typ).isNumber, 0), g.number()
	test, next := binary(counter, pick(g, "<", "<=", "!=", ">", "=="), limit), binary(counter, pick(g, "+", "+", "-"), number(pick(g, 1, 1, 1, 7)))
	position := len(t.effects)
	if !counter.typ.wraps() && !g.risks() {
		if t.channel != nil {
			return // The message or the partner could change the counter after the guard.
		}
		position = 0
		if test, next = binary(counter, "<", number(int(counter.typ.high))), binary(counter, "+", number(1)); g.oneIn(3) {
			test, next = binary(counter, "!=", number(int(counter.typ.low))), binary(counter, "-", number(1))
		}
	}
	if t.guard != nil {
		test = binary(test, "&&", t.guard)
	}
	t.guard, t.effects = test, slices.Insert(t.effects, position, &statement{target: counter, value: next})
}

func (g *generator) statements(depth int) (all []*statement) {
	for n := pick(g, 0, 1, 1, 2, 2); n > 0; n-- {
		s := g.statement(depth)
		if s.separator = pick(g, ",", ";"); (n == 1 || s.target == nil) && g.oneIn(2) {
			s.separator = ""
		}
		all = append(all, s)
	}
	return all
}

func (g *generator) statement(depth int) *statement {
	switch {
	case depth > 0 && g.adds(6):
		return &statement{condition: g.condition(g.IntN(2)), body: g.statements(depth - 1), otherwise: g.statements(depth - 1)}
	case depth > 0 && g.adds(8):
		v := g.boundName()
		return &statement{index: v, body: g.enter(v).statements(depth - 1)}
	}
	target := g.target(pick(g, (*typ).isScalar, (*typ).isScalar, (*typ).isScalar, (*typ).isRecord), 1)
	if target == nil {
		target = g.target((*typ).isScalar, 1)
	}
	return &statement{target: target, value: g.storable(target.typ)}
}

func (g *generator) synchronise(t *transition) {
	t.channel, t.sends = pick(g, g.channels...), g.oneIn(2)
	switch n := t.channel.count; {
	case n == 0:
	case g.oneIn(3):
		t.dynamic, t.index = true, g.target(func(t *typ) bool { return t.within(0, int32(n-1)) }, 0)
		if t.index == nil || g.oneIn(2) {
			t.index = g.within(g.target((*typ).isNumber, 0), 0, n)
		}
	default:
		t.index = reduced(g.constantOf(anyNumber), 0, n)
	}
	for _, it := range t.channel.items {
		if t.sends && g.oneIn(2) && it.isScalar() {
			t.items = append(t.items, item{expr: g.constantOf(it)})
		} else if t.sends {
			t.items = append(t.items, item{expr: g.storable(it)})
		} else {
			t.items = append(t.items, g.received(it))
		}
	}
}

func (g *generator) received(t *typ) item {
	switch {
	case g.adds(4) && !named(g.scope, "_"):
		return item{}
	case g.adds(2) && t.isScalar():
		return item{g.constantOf(t), true}
	case t.isNumber() && g.risks():
		return item{expr: g.target((*typ).isNumber, 1)}
	}
	return item{expr: g.target(func(u *typ) bool { return u.accepts(t) }, 1)}
}
