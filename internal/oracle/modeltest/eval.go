package modeltest

import "slices"

// A context is where an expression is evaluated.
type context struct {
	*State
	process  int
	bindings *binding
}

// A binding gives a bound name its value, or a parameter its argument.
type binding struct {
	name     *variable
	value    int32
	argument *expr
	caller   *binding // what the argument's names mean
	outer    *binding
}

func (c context) with(name *variable, value int32) context {
	c.bindings = &binding{name: name, value: value, outer: c.bindings}
	return c
}

func (c context) lookUp(name *variable) *binding {
	b := c.bindings
	for b.name != name {
		b = b.outer
	}
	return b
}

// each returns a context for each value of a bound name, in rising order.
func (c context) each(name *variable) (all []context) {
	low, high := name.typ.low, name.typ.high
	if c.note(rangeOverType, name.low == nil); name.low != nil {
		low, high = c.eval(name.low), c.eval(name.high)
	}
	for value := low; value <= high; value++ {
		all = append(all, c.with(name, value))
	}
	return all
}

// A fault is the panic of a run-time error.
type fault struct{}

func truth(b bool) int32 {
	if b {
		return 1
	}
	return 0
}

func (c context) holds(e *expr) bool { return e == nil || c.eval(e) != 0 }

func (c context) eval(e *expr) int32 {
	switch e.op {
	case "number":
		return e.value
	case "variable":
		return c.values(e)[0]
	case "state":
		return truth(c.control[c.instanceOf(e)] == int(e.value))
	case "len":
		n := len(c.queues[e.channel.offset+c.index(e.x, 0, e.channel.count)])
		c.note(bufferLength, n > 0)
		return int32(n)
	case "forall", "exists", "count", "sum":
		return c.quantify(e)
	case "?":
		if c.note(conditional, true); c.holds(e.x) {
			return c.eval(e.y)
		}
		return c.eval(e.z)
	case "&&", "and":
		return truth(c.holds(e.x) && c.holds(e.y))
	case "||", "or":
		return truth(c.holds(e.x) || c.holds(e.y))
	case "imply":
		return truth(!c.holds(e.x) || c.holds(e.y))
	case "!", "not":
		return truth(!c.holds(e.x))
	case "~":
		return ^c.eval(e.x)
	}
	if e.y == nil {
		return -c.eval(e.x)
	}
	if e.x.is((*typ).isRecord) {
		c.note(recordComparison, true)
		return truth(slices.Equal(c.values(e.x), c.values(e.y)) == (e.op == "=="))
	}
	c.note(enumComparison, e.x.is((*typ).isEnum) && e.y.is((*typ).isEnum))
	return operators[e.op](c.eval(e.x), c.eval(e.y))
}

func (c context) quantify(e *expr) (total int32) {
	for _, inner := range c.each(e.variable) {
		switch value := inner.eval(e.x); {
		case e.op == "sum":
			c.note(summing, true)
			total += value
		case e.op == "count":
			c.note(counting, true)
			total += truth(value != 0)
		case (value != 0) == (e.op == "exists"):
			return truth(value != 0)
		}
	}
	return total + truth(e.op == "forall")
}

var operators = map[string]func(x, y int32) int32{
	"+":  func(x, y int32) int32 { return x + y },
	"-":  func(x, y int32) int32 { return x - y },
	"*":  func(x, y int32) int32 { return x * y },
	"/":  func(x, y int32) int32 { return x / divisor(y) },
	"%":  func(x, y int32) int32 { return x % divisor(y) },
	"<<": func(x, y int32) int32 { return x << (y & 31) },
	">>": func(x, y int32) int32 { return x >> (y & 31) },
	"&":  func(x, y int32) int32 { return x & y },
	"|":  func(x, y int32) int32 { return x | y },
	"^":  func(x, y int32) int32 { return x ^ y },
	"==": func(x, y int32) int32 { return truth(x == y) },
	"!=": func(x, y int32) int32 { return truth(x != y) },
	"<":  func(x, y int32) int32 { return truth(x < y) },
	"<=": func(x, y int32) int32 { return truth(x <= y) },
	">":  func(x, y int32) int32 { return truth(x > y) },
	">=": func(x, y int32) int32 { return truth(x >= y) },
}

func divisor(y int32) int32 {
	if y == 0 {
		panic(fault{})
	}
	return y
}

// index returns the position of e among so many values from low, or 0 if there is no e.
func (c context) index(e *expr, low int32, length int) int {
	if e == nil {
		return 0
	}
	c.note(enumIndex, e.is((*typ).isEnum))
	i := int(c.eval(e)) - int(low)
	if i < 0 || i >= length {
		panic(fault{})
	}
	return i
}

func (c context) instanceOf(e *expr) int {
	if e.y == nil {
		return e.process.first
	}
	domain := e.process.index.typ
	return e.process.first + c.index(e.y, domain.low, int(domain.count()))
}

// values returns the scalars of e. Those of a stored variable are the state's own.
func (c context) values(e *expr) []int32 {
	if e.op != "variable" {
		return []int32{c.eval(e)}
	}
	values, t := c.whole(e), e.variable.typ
	for _, s := range e.path {
		if s.field != nil {
			c.note(nestedRecord, s.field.typ.has((*typ).isRecord))
			values, t = values[s.field.offset:], s.field.typ
		} else {
			c.note(arrayOfArrays, t.element.kind == array)
			values, t = values[c.index(s.index, 0, t.length)*t.element.size():], t.element
		}
	}
	return values[:t.size()]
}

// whole is like values, but ignores the path.
func (c context) whole(e *expr) []int32 {
	v := e.variable
	switch c.note(shadowingName, v.shadows); {
	case v.role == bound:
		return []int32{c.lookUp(v).value}
	case v.role == parameter:
		c.note(compoundArgument, !v.typ.isScalar())
		b := c.lookUp(v)
		c.bindings = b.caller
		return c.values(b.argument)
	case v.role == defined:
		c.note(globalDef, !v.local)
		c.note(localDef, v.local)
		caller := c.bindings
		for i, p := range v.parameters {
			c.bindings = &binding{name: p, argument: e.arguments[i], caller: caller, outer: c.bindings}
		}
		return c.values(v.body)
	case e.process != nil:
		return c.locals[c.instanceOf(e)][v.offset:]
	case v.local:
		return c.locals[c.process][v.offset:]
	}
	return c.globals[v.offset:]
}
