package modeltest

import "slices"

func (g *generator) number() *expr {
	if g.Large && g.oneIn(4) {
		return number(pick(g, -32768, -200, -7, 8, 15, 25, 31, 32, 100, 255, 256, 32767, 65536, 1<<31-1))
	}
	return number(pick(g, 0, 0, 1, 1, 2, 2, 3, -1))
}

// stored returns a value to assign or send.
func (g *generator) stored() *expr {
	switch {
	case g.oneIn(3):
		return g.number()
	case g.IntN(5) < 2:
		return g.access(false, 1)
	case g.Large && g.oneIn(2):
		return g.arithmetic(3)
	case g.Large && g.oneIn(8):
		e := g.arithmetic(0)
		for range 10 { // more operands at once than there are registers
			e = binary(g.access(false, 1), pick(g, "-", "^", "<", "<<"), e)
		}
		return e
	case g.oneIn(2):
		return binary(g.arithmetic(2), "&", number(pick(g, 1, 3)))
	}
	return binary(g.arithmetic(2), "%", number(pick(g, 2, 3)))
}

// within makes e an index below n, unless this is the place for a fault.
func (g *generator) within(e *expr, n int) *expr {
	if g.Faults && g.oneIn(4) {
		return e
	}
	return binary(binary(e, "&", number(255)), "%", number(n))
}

func (g *generator) index(n, depth int) *expr {
	switch {
	case n == 0:
		return nil
	case depth <= 0 || g.oneIn(2):
		return number(g.IntN(n))
	}
	return g.within(g.arithmetic(depth-1), n)
}

func (g *generator) access(assignable bool, depth int) *expr {
	if t := pick(g, g.templates...); !assignable && len(t.locals) > 0 && g.oneIn(5) {
		v := pick(g, t.locals...)
		if v.constant || v.length > 0 {
			return &expr{op: "variable", variable: v, x: g.index(v.length, depth), process: t, y: g.index(t.count, 0)}
		}
		return &expr{op: "variable", variable: v, process: t, y: g.index(t.count, depth)}
	}
	v := pick(g, g.visible(assignable)...)
	return &expr{op: "variable", variable: v, x: g.index(v.length, depth)}
}

func (g *generator) arithmetic(depth int) *expr {
	switch {
	case g.quantified && g.oneIn(3):
		return &expr{op: "k"}
	case g.inside != nil && g.inside.count > 0 && g.oneIn(10):
		return &expr{op: "self"}
	case g.oneIn(5):
		return g.number()
	case depth <= 0 || g.oneIn(3):
		return g.access(false, depth)
	case g.oneIn(8):
		if e := g.condition(depth - 1); e.op != "state" || g.inside != nil {
			return e
		}
		return g.number() // in an atom, P.s == 1 may read a variable s
	case g.oneIn(7):
		return &expr{op: pick(g, "-", "~"), x: g.arithmetic(depth - 1)}
	}
	op, y := pick(g, "+", "+", "-", "-", "*", "/", "%", "<<", ">>", "&", "|", "^"), g.arithmetic(depth-1)
	switch {
	case op != "/" && op != "%", g.Faults && g.oneIn(4):
	case g.oneIn(2):
		y = number(pick(g, 1, 2, 3, 4, 8, -1, -2))
	default:
		y = binary(y, "|", number(1))
	}
	return binary(g.arithmetic(depth-1), op, y)
}

func (g *generator) condition(depth int) *expr {
	switch t := pick(g, g.templates...); {
	case depth > 0 && g.oneIn(2):
		return binary(g.condition(depth-1), pick(g, "&&", "and", "||", "or", "imply"), g.condition(depth-1))
	case depth > 0 && g.oneIn(4):
		return &expr{op: pick(g, "!", "not"), x: pick(g, g.condition, g.arithmetic)(depth - 1)}
	case depth > 0 && g.oneIn(5):
		inner := *g
		inner.quantified = true
		return &expr{op: pick(g, "forall", "exists"), value: int32(g.IntN(4) - 1), x: inner.condition(depth - 1)}
	case depth > 0 && g.IntN(5) < 3:
		return g.guardedAccess()
	case g.oneIn(4):
		return &expr{op: "state", process: t, y: g.index(t.count, depth), value: int32(g.IntN(len(t.committed)))}
	case g.oneIn(2):
		return binary(g.access(false, depth), pick(g, "==", "==", "!=", "<", ">"), g.number())
	}
	return binary(g.arithmetic(depth), pick(g, "==", "!=", "<", "<=", ">", ">="), g.arithmetic(depth))
}

// guardedAccess returns a condition that only short-circuiting keeps from failing.
func (g *generator) guardedAccess() *expr {
	i := g.access(false, 0)
	arrays := slices.DeleteFunc(g.visible(false), func(v *variable) bool { return v.length == 0 })
	if len(arrays) == 0 {
		return binary(binary(i, "==", number(0)), "||", binary(binary(number(4), "/", i), "<", number(3)))
	}
	v := pick(g, arrays...)
	inRange := binary(binary(i, ">=", number(0)), "&&", binary(i, "<", number(v.length)))
	return binary(inRange, pick(g, "&&", "imply"), binary(&expr{op: "variable", variable: v, x: i}, "!=", g.number()))
}
