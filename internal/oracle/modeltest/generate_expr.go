package modeltest

func (g *generator) number() *expr {
	if g.Large && g.oneIn(4) {
		return number(pick(g, -32768, -200, -7, 8, 15, 25, 31, 32, 100, 255, 256, 32767, 65536, 1<<31-1))
	}
	return number(pick(g, 0, 0, 1, 1, 2, 2, 3, -1))
}

func (g *generator) literalOf(t *typ) *expr {
	if t.wraps() {
		return g.number()
	}
	offset := int32(g.Int64N(min(t.count(), 4)))
	return literal(t, pick(g, t.low+offset, t.high-offset))
}

func (g *generator) access(depth int) *expr { return g.read((*typ).isNumber, depth) }

// storable returns a value to assign or send.
func (g *generator) storable(t *typ) *expr {
	if t.wraps() || t.kind == checked && g.risks() {
		return g.storedNumber()
	}
	return g.valueOf(t, 2)
}

func (g *generator) storedNumber() *expr {
	switch {
	case g.oneIn(3):
		return g.number()
	case g.IntN(5) < 2:
		return g.access(1)
	case g.Large && g.oneIn(2):
		return g.arithmetic(3)
	case g.Large && g.oneIn(8):
		e := g.arithmetic(0)
		for range 10 { // more operands at once than there are registers
			e = binary(g.access(1), pick(g, "-", "^", "<", "<<"), e)
		}
		return e
	case g.oneIn(2):
		return binary(g.arithmetic(2), "&", number(pick(g, 1, 3)))
	}
	return binary(g.arithmetic(2), "%", number(pick(g, 2, 3)))
}

// valueOf returns an expression that t accepts.
func (g *generator) valueOf(t *typ, depth int) *expr {
	switch {
	case t.wraps():
		return g.arithmetic(depth)
	case !t.isScalar():
		return g.read(t.accepts, depth)
	case depth > 0 && g.oneIn(5):
		return g.conditional(t, depth)
	case depth > 0 && t == boolType && g.oneIn(2):
		return &expr{op: "!", x: g.condition(depth - 1)}
	case depth > 0 && t.kind == checked && g.oneIn(2):
		return reduced(g.arithmetic(depth-1), t.low, int(min(t.count(), 200)))
	}
	if e := g.read(t.accepts, depth); e != nil && g.oneIn(2) {
		return e
	}
	return g.literalOf(t)
}

func (g *generator) conditional(t *typ, depth int) *expr {
	return &expr{op: "?", typ: t, x: g.condition(depth - 1), y: g.valueOf(t, depth-1), z: g.valueOf(t, depth-1)}
}

func (g *generator) quantifier(op string, body func(*generator, int) *expr, depth int) *expr {
	v := g.boundName()
	return &expr{op: op, variable: v, x: body(g.enter(v), depth-1)}
}

func (g *generator) length(depth int) *expr {
	e := &expr{op: "len", channel: pick(g, g.channels...)}
	if e.channel.count > 0 {
		e.x = g.index(0, e.channel.count, depth)
	}
	return e
}

func (g *generator) arithmetic(depth int) *expr {
	switch {
	case g.oneIn(6):
		return g.number()
	case len(g.channels) > 0 && g.adds(10):
		return g.length(depth)
	case depth <= 0 || g.oneIn(3):
		return g.access(depth)
	case g.adds(8):
		return g.conditional(anyNumber, depth)
	case g.adds(7):
		return g.quantifier("count", pick(g, (*generator).condition, (*generator).arithmetic), depth)
	case g.adds(6):
		return g.quantifier("sum", (*generator).arithmetic, depth)
	case g.oneIn(8):
		if e := g.condition(depth - 1); e.op != "state" || !g.inAtom {
			return e
		}
		return g.number() // in an atom, P.s == 1 may read a variable s
	case g.oneIn(7):
		return &expr{op: pick(g, "-", "~"), x: g.arithmetic(depth - 1)}
	}
	op, y := pick(g, "+", "+", "-", "-", "*", "/", "%", "<<", ">>", "&", "|", "^"), g.arithmetic(depth-1)
	switch {
	case op != "/" && op != "%", g.risks():
	case g.oneIn(2):
		y = number(pick(g, 1, 2, 3, 4, 8, -1, -2))
	default:
		y = binary(y, "|", number(1))
	}
	if x := g.read((*typ).isEnum, depth-1); x != nil && g.oneIn(4) {
		return binary(x, op, y)
	}
	return binary(g.arithmetic(depth-1), op, y)
}

func (g *generator) relation() string { return pick(g, "==", "!=", "<", "<=", ">", ">=") }

func (g *generator) condition(depth int) *expr {
	switch t := pick(g, g.templates...); {
	case depth > 0 && g.IntN(5) < 2:
		return binary(g.condition(depth-1), pick(g, "&&", "and", "||", "or", "imply"), g.condition(depth-1))
	case depth > 0 && g.oneIn(5):
		return &expr{op: pick(g, "!", "not"), x: pick(g, g.condition, g.arithmetic)(depth - 1)}
	case depth > 0 && g.oneIn(4):
		return g.quantifier(pick(g, "forall", "exists"), (*generator).condition, depth)
	case depth > 0 && g.oneIn(3):
		return g.guardedAccess()
	case g.oneIn(5):
		return &expr{op: "state", process: t, y: g.instanceIndex(t, depth), value: int32(g.IntN(len(t.committed)))}
	case g.adds(3):
		return g.typedCondition(depth)
	case g.oneIn(2):
		return binary(g.access(depth), pick(g, "==", "==", "!=", "<", ">"), g.number())
	}
	return binary(g.arithmetic(depth), g.relation(), g.arithmetic(depth))
}

func (g *generator) typedCondition(depth int) *expr {
	switch t := pick(g, g.types...); {
	case len(g.channels) > 0 && g.oneIn(4):
		return binary(g.length(depth), g.relation(), number(g.IntN(3)))
	case g.oneIn(6):
		return g.valueOf(boolType, depth)
	case t.isRecord():
		return binary(g.valueOf(t, depth), pick(g, "==", "!="), g.valueOf(t, depth))
	default:
		return binary(g.read(t.accepts, depth), g.relation(), g.valueOf(t, depth))
	}
}

// guardedAccess returns a condition that only short-circuiting keeps from failing.
func (g *generator) guardedAccess() *expr {
	i := g.access(0)
	element := g.read(func(t *typ) bool { return t.kind == array && t.element.isNumber() }, 0)
	if element == nil {
		return binary(binary(i, "==", number(0)), "||", binary(binary(number(4), "/", i), "<", number(3)))
	}
	inRange := binary(binary(i, ">=", number(0)), "&&", binary(i, "<", number(element.typ.length)))
	element.path, element.typ = append(element.path, selector{index: i}), element.typ.element
	if g.adds(3) {
		return binary(&expr{op: "?", x: inRange, y: element, z: g.number()}, "!=", g.number())
	}
	return binary(inRange, pick(g, "&&", "imply"), binary(element, "!=", g.number()))
}
