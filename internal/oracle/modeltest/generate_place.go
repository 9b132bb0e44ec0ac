package modeltest

// This file makes the expressions that start with a name.

import "fmt"

// target returns a place that can be assigned, or nil if none has a wanted type.
func (g *generator) target(wanted func(*typ) bool, depth int) *expr {
	all := filter(g.scope, func(v *variable) bool { return v.role == stored && v.typ.has(wanted) })
	if len(all) == 0 {
		return nil
	}
	return g.descend(use(pick(g, all...)), wanted, depth)
}

// read returns a use of any name, or nil if none has a wanted type.
func (g *generator) read(wanted func(*typ) bool, depth int) *expr {
	offers := func(v *variable) bool {
		if v.role == defined {
			return wanted(v.typ) && (depth > 0 || len(v.parameters) == 0)
		}
		return v.typ.has(wanted)
	}
	t := pick(g, g.templates...)
	if locals := filter(t.locals, offers); len(locals) > 0 && g.oneIn(6) {
		e := use(pick(g, locals...))
		if e.process, e.y = t, g.instanceIndex(t, depth); e.variable.role == constant || !e.typ.isScalar() && g.classic {
			e.y = g.instanceIndex(t, 0)
		}
		return g.descend(e, wanted, depth)
	}
	all := filter(g.scope, offers)
	if len(all) == 0 {
		return nil
	}
	if others := filter(all, func(v *variable) bool { return v.role > constant }); len(others) > 0 && g.oneIn(2) {
		all = others
	}
	e := use(pick(g, all...))
	for _, p := range e.variable.parameters {
		e.arguments = append(e.arguments, g.valueOf(p.typ, depth-1))
	}
	return g.descend(e, wanted, depth)
}

// descend adds indexes and fields to e until it has a wanted type.
func (g *generator) descend(e *expr, wanted func(*typ) bool, depth int) *expr {
	for t := e.typ; !wanted(t); t = e.typ {
		if t.kind == array {
			e.path, e.typ = append(e.path, selector{index: g.index(0, t.length, depth)}), t.element
		} else {
			f := pick(g, filter(t.fields, func(f *variable) bool { return f.typ.has(wanted) })...)
			e.path, e.typ = append(e.path, selector{field: f}), f.typ
		}
	}
	return e
}

func (g *generator) instanceIndex(t *template, depth int) *expr {
	switch {
	case t.index == nil:
		return nil
	case t.index.typ.isEnum():
		if depth <= 0 {
			return g.literalOf(t.index.typ)
		}
		return g.valueOf(t.index.typ, depth-1)
	}
	return g.index(t.index.typ.low, int(t.index.typ.count()), depth)
}

// index returns one of n values from low. It is a number if depth is 0.
func (g *generator) index(low int32, n, depth int) *expr {
	if depth <= 0 || g.oneIn(3) {
		return number(int(low) + g.IntN(n))
	}
	fits := func(t *typ) bool { return t.within(low, low+int32(n-1)) }
	if g.risks() {
		fits = (*typ).isScalar
	}
	if e := g.read(fits, depth-1); e != nil && g.oneIn(2) {
		return e
	}
	return g.within(g.arithmetic(depth-1), low, n)
}

// within makes e one of n values from low, unless this is the place for a fault.
func (g *generator) within(e *expr, low int32, n int) *expr {
	if g.risks() {
		return e
	}
	return reduced(e, low, n)
}

func reduced(e *expr, low int32, n int) *expr {
	if e = binary(binary(e, "&", number(255)), "%", number(n)); low != 0 {
		return binary(e, "+", number(int(low)))
	}
	return e
}

// constantOf returns a constant expression that a scalar type accepts.
func (g *generator) constantOf(t *typ) *expr {
	names := filter(g.scope, func(v *variable) bool { return (v.role == constant || v.role == bound) && t.accepts(v.typ) })
	if g.oneIn(2) {
		return literal(t, min(max(0, t.low), t.high)) // A favourite, so that messages often match.
	}
	if len(names) == 0 || g.oneIn(3) {
		return g.literalOf(t)
	}
	e := use(pick(g, names...))
	if t.wraps() && g.oneIn(4) {
		return binary(e, pick(g, "+", "-"), number(1))
	}
	return e
}

// boundName returns a name for a quantifier, choose or for. Its range is short, and may be empty.
func (g *generator) boundName() *variable {
	v := &variable{name: fmt.Sprint(pick(g, "k", "k", "k", "g", "v"), 1+g.IntN(2)), role: bound}
	if v.typ = g.someType(); v.typ.isScalar() && v.typ.count() <= 4 {
		return v
	}
	low := pick[int32](g, 0, 0, 0, 1, -1)
	v.typ = &typ{kind: checked, low: low, high: low + pick[int32](g, -1, 0, 1, 1, 2, 2)}
	v.low, v.high = number(int(low)), number(int(v.typ.high))
	outer := filter(g.scope, func(u *variable) bool { return u.role == bound && u.typ.isNumber() && u.typ.within(-2, 3) })
	if len(outer) > 0 && g.oneIn(2) {
		u := pick(g, outer...)
		v.high, v.typ.high = use(u), u.typ.high
	}
	return v
}
