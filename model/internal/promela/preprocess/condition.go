package preprocess

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A value is an integer of an #if, where C computes with 64 bits.
type value struct {
	n        int64
	unsigned bool
}

func truth(b bool) value {
	if b {
		return value{n: 1}
	}
	return value{}
}

// A condition parses and evaluates the expression of an #if. Its methods take live,
// which is false in an operand that is not evaluated, where a division by zero is no error.
type condition struct {
	word    item
	rest    []item
	nesting int
}

func (p *preprocessor) evaluate(word item, line []item) bool {
	c := condition{word: word, rest: p.expandWith(word, line, p.replaceDefined)}
	v := c.binary(1, true)
	if len(c.rest) > 0 {
		c.fail("an operator")
	}
	return v.n != 0
}

// replaceDefined returns t, or the value of the `defined NAME` or `defined(NAME)` that it starts.
func (p *preprocessor) replaceDefined(t item) item {
	if t.Text != "defined" {
		return t
	}
	name, ok := p.read()
	if name.Text == "(" {
		name, _ = p.read()
		closing, _ := p.read()
		ok = closing.Text == ")"
	}
	if !ok || name.Kind != token.Name {
		panic(t.Errorf("`defined` needs the name of a macro, alone or in parentheses"))
	}
	return t.with(token.Number, strconv.FormatInt(truth(p.Defined(name.Text)).n, 10))
}

func (c *condition) fail(expected string) {
	if len(c.rest) == 0 {
		panic(c.word.Errorf("expected %s at the end of this #%s", expected, c.word.Text))
	}
	panic(c.rest[0].Errorf("expected %s in this #%s, found `%s`", expected, c.word.Text, textio.Cut(c.rest[0].Text, 40)))
}

func (c *condition) expect(text string) {
	if len(c.rest) == 0 || c.rest[0].Text != text {
		c.fail("`" + text + "`")
	}
	c.rest = c.rest[1:]
}

const unaryPrecedence = 13

var precedence = map[string]int{
	",": 1, "?": 2, "||": 3, "&&": 4, "|": 5, "^": 6, "&": 7, "==": 8, "!=": 8,
	"<": 9, "<=": 9, ">": 9, ">=": 9, "<<": 10, ">>": 10, "+": 11, "-": 11, "*": 12, "/": 12, "%": 12,
}

// binary reads an expression whose operators have at least the given precedence.
func (c *condition) binary(least int, live bool) value {
	if c.nesting++; c.nesting > maxNesting {
		panic(c.word.Errorf("this #%s is nested more than %d deep", c.word.Text, maxNesting))
	}
	left := c.operand(live)
	for len(c.rest) > 0 && precedence[c.rest[0].Text] >= least {
		op, isTrue := c.rest[0], left.n != 0
		c.rest = c.rest[1:]
		if op.Text == "?" {
			yes := c.binary(1, live && isTrue)
			c.expect(":")
			if left = c.binary(precedence["?"], live && !isTrue); isTrue {
				left.n = yes.n
			}
			left.unsigned = left.unsigned || yes.unsigned
			continue
		}
		decided := op.Text == "&&" && !isTrue || op.Text == "||" && isTrue
		right := c.binary(precedence[op.Text]+1, live && !decided)
		if right.n == 0 && (op.Text == "/" || op.Text == "%") {
			if live {
				panic(op.Errorf("division by zero in this #%s", c.word.Text))
			}
			right.n = 1
		}
		left = apply(op.Text, left, right)
	}
	c.nesting--
	return left
}

func (c *condition) operand(live bool) (v value) {
	if len(c.rest) == 0 {
		c.fail("a number")
	}
	line := c.rest
	t := line[0]
	c.rest = line[1:]
	switch t.Text {
	case "(":
		v = c.binary(1, live)
		c.expect(")")
	case "+":
		v = c.binary(unaryPrecedence, live)
	case "-":
		v = apply("-", value{}, c.binary(unaryPrecedence, live))
	case "~":
		v = apply("^", value{n: -1}, c.binary(unaryPrecedence, live))
	case "!", "!!":
		v = truth((c.binary(unaryPrecedence, live).n == 0) == (t.Text == "!"))
	default:
		var ok bool
		if v, ok = number(t.Text); !ok && t.Kind != token.Name { // a name that is no macro is 0
			c.rest = line
			c.fail("a number")
		}
	}
	return v
}

// number returns the value of one of C's integer or character constants.
func number(text string) (value, bool) {
	if inner, ok := strings.CutPrefix(text, "'"); ok {
		if n, err := strconv.ParseUint(strings.Trim(inner, `\'`), 8, 8); err == nil && inner[0] == '\\' {
			return value{n: int64(int8(n))}, true // Go's octal escapes need three digits
		}
		r, multibyte, tail, err := strconv.UnquoteChar(inner, '\'')
		return value{n: int64(int8(r))}, err == nil && !multibyte && tail == "'"
	}
	digits := strings.TrimRight(text, "uUlL")
	n, err := strconv.ParseUint(digits, 0, 64)
	if err != nil || strings.ContainsAny(digits, "_oO") { // Go's, but not C's
		return value{}, false
	}
	return value{int64(n), n > math.MaxInt64 || strings.ContainsAny(text, "uU")}, true
}

func apply(op string, a, b value) value {
	v := value{unsigned: a.unsigned || b.unsigned}
	order := cmp.Compare(a.n, b.n)
	if v.unsigned {
		order = cmp.Compare(uint64(a.n), uint64(b.n))
	}
	switch op {
	case ",":
		return b
	case "||":
		return truth(a.n != 0 || b.n != 0)
	case "&&":
		return truth(a.n != 0 && b.n != 0)
	case "==", "!=":
		return truth((order == 0) == (op == "=="))
	case "<", ">=":
		return truth((order < 0) == (op == "<"))
	case ">", "<=":
		return truth((order > 0) == (op == ">"))
	case "<<", ">>":
		return shift(op == "<<", a, b)
	case "|":
		v.n = a.n | b.n
	case "^":
		v.n = a.n ^ b.n
	case "&":
		v.n = a.n & b.n
	case "+":
		v.n = a.n + b.n
	case "-":
		v.n = a.n - b.n
	case "*":
		v.n = a.n * b.n
	case "/":
		if v.n = a.n / b.n; v.unsigned {
			v.n = int64(uint64(a.n) / uint64(b.n))
		}
	case "%":
		v.n = a.n - apply("/", a, b).n*b.n
	}
	return v
}

// shift shifts the other way by a negative count, as gcc does.
func shift(left bool, a, count value) value {
	if count.n < 0 && !count.unsigned {
		left, count.n = !left, -count.n
	}
	switch {
	case left:
		a.n <<= uint64(count.n)
	case a.unsigned:
		a.n = int64(uint64(a.n) >> uint64(count.n))
	default:
		a.n >>= uint64(count.n)
	}
	return a
}
