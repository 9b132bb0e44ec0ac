package modeltest

import "fmt"

// An expr is an operator with operands x and y, or one of these:
//
//	"number"            value
//	"self", "k"         the process's index; the innermost quantifier's
//	"variable"          variable[x], of process[y] if process is set
//	"state"             process[y] is in state value
//	"forall", "exists"  x, for k from 0 to value
type expr struct {
	op       string
	value    int32
	x, y     *expr
	variable *variable
	process  *template
}

func number(value int) *expr { return &expr{op: "number", value: int32(value)} }

func binary(x *expr, op string, y *expr) *expr { return &expr{op: op, x: x, y: y} }

var precedence = map[string]int{
	"imply": 1, "||": 2, "or": 2, "&&": 3, "and": 3, "|": 4, "^": 5, "&": 6, "==": 7, "!=": 7,
	"<": 8, "<=": 8, ">": 8, ">=": 8, "<<": 9, ">>": 9, "+": 10, "-": 10, "*": 11, "/": 11, "%": 11,
}

func (e *expr) String() string { return e.text(0) }

// text writes e with no more parentheses than a place of that precedence needs.
func (e *expr) text(place int) string {
	const tightest = 12
	switch e.op {
	case "number":
		return fmt.Sprint(e.value)
	case "self", "k":
		return e.op
	case "variable":
		if e.process != nil {
			return e.process.name + subscript(e.y) + "->" + e.variable.name + subscript(e.x)
		}
		return e.variable.name + subscript(e.x)
	case "state":
		return fmt.Sprintf("%s%s.s%d", e.process.name, subscript(e.y), e.value)
	case "forall", "exists":
		return fmt.Sprintf("(%s k in 0..%d: %s)", e.op, e.value, e.x)
	}
	if e.y == nil {
		return e.op + " " + e.x.text(tightest)
	}
	level := precedence[e.op]
	text := e.x.text(level) + " " + e.op + " " + e.y.text(level+1)
	if level < place {
		return "(" + text + ")"
	}
	return text
}

func subscript(e *expr) string {
	if e == nil {
		return ""
	}
	return "[" + e.String() + "]"
}

// A context is where an expression is evaluated.
type context struct {
	state   *State
	process int
	k       int32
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
	case "self":
		return int32(c.state.model.instances[c.process].self)
	case "k":
		return c.k
	case "variable":
		return *c.cell(e)
	case "state":
		return truth(c.state.control[e.process.first+c.index(e.y, e.process.count)] == int(e.value))
	case "forall", "exists":
		for c.k = 0; c.k <= e.value; c.k++ {
			if holds := c.holds(e.x); holds == (e.op == "exists") {
				return truth(holds)
			}
		}
		return truth(e.op == "forall")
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
	return operators[e.op](c.eval(e.x), c.eval(e.y))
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

func (c context) index(e *expr, length int) int {
	if e == nil {
		return 0
	}
	i := int(c.eval(e))
	if i < 0 || i >= length {
		panic(fault{})
	}
	return i
}

func (c context) cell(e *expr) *int32 {
	values := c.state.globals
	if e.process != nil {
		values = c.state.locals[e.process.first+c.index(e.y, e.process.count)]
	} else if e.variable.local {
		values = c.state.locals[c.process]
	}
	return &values[e.variable.offset+c.index(e.x, e.variable.length)]
}

func (c context) store(target *expr, value int32) {
	*c.cell(target) = c.wrap(target.variable.kind, value)
}

func (c context) wrap(kind string, value int32) int32 {
	if m := c.state.model; wrap(kind, value) != value {
		m.Wrapped = append(m.Wrapped, value)
	}
	return wrap(kind, value)
}

func wrap(kind string, value int32) int32 {
	if kind == "byte" {
		return int32(uint8(value))
	}
	return int32(int16(value))
}
