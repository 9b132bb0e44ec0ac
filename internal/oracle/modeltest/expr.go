package modeltest

import "fmt"

// An expr is an operator with operands x and y, or one of these:
//
//	"number"                            value, of type typ
//	"variable"                          variable(arguments) and then path, of process[y] if process is set
//	"state"                             process[y] is in state value
//	"forall", "exists", "count", "sum"  x, for each value of variable
//	"?"                                 x ? y : z
//	"len"                               of channel[x]
type expr struct {
	op        string
	typ       *typ // nil where it can only be a number
	value     int32
	x, y, z   *expr
	variable  *variable
	arguments []*expr
	path      []selector
	process   *template
	channel   *channel
}

// A selector is an index or a field.
type selector struct {
	index *expr
	field *variable
}

func number(value int) *expr { return literal(anyNumber, int32(value)) }

func literal(t *typ, value int32) *expr { return &expr{op: "number", typ: t, value: value} }

func use(v *variable) *expr { return &expr{op: "variable", typ: v.typ, variable: v} }

func binary(x *expr, op string, y *expr) *expr { return &expr{op: op, x: x, y: y} }

func (e *expr) is(test func(*typ) bool) bool { return e.typ != nil && test(e.typ) }

func (e *expr) isQuantifier() bool { return e.op != "variable" && e.variable != nil }

var precedence = map[string]int{
	"imply": 1, "?": 2, "||": 3, "or": 3, "&&": 4, "and": 4, "|": 5, "^": 6, "&": 7, "==": 8, "!=": 8,
	"<": 9, "<=": 9, ">": 9, ">=": 9, "<<": 10, ">>": 10, "+": 11, "-": 11, "*": 12, "/": 12, "%": 12,
}

// String writes e for a place where nothing follows that a quantifier could extend over.
func (e *expr) String() string {
	if e.isQuantifier() {
		return fmt.Sprintf("%s %s: %s", e.op, e.variable.domain(), e.x)
	}
	return e.text(0)
}

// text writes e with no more parentheses than a place of that precedence needs.
func (e *expr) text(place int) string {
	const tightest = 13
	switch {
	case e.op == "number":
		return e.typ.show([]int32{e.value})
	case e.op == "variable":
		return e.placeText()
	case e.op == "state":
		return fmt.Sprintf("%s%s.s%d", e.process.name, subscript(e.y), e.value)
	case e.op == "len":
		return "len(" + e.channel.name + subscript(e.x) + ")"
	case e.isQuantifier():
		return "(" + e.String() + ")"
	case e.y == nil:
		return e.op + " " + e.x.text(tightest)
	}
	var text string
	level := precedence[e.op]
	if e.op == "?" {
		text = e.x.text(level+1) + " ? " + e.y.text(level) + " : " + e.z.text(level)
	} else {
		text = e.x.text(level) + " " + e.op + " " + e.y.text(level+1)
	}
	if level < place {
		return "(" + text + ")"
	}
	return text
}

func (e *expr) placeText() string {
	text := e.variable.name + parenthesised(e.arguments)
	if e.process != nil {
		text = e.process.name + subscript(e.y) + "->" + text
	}
	for _, s := range e.path {
		if text += subscript(s.index); s.field != nil {
			text += "." + s.field.name
		}
	}
	return text
}

func subscript(e *expr) string {
	if e == nil {
		return ""
	}
	return "[" + e.String() + "]"
}
