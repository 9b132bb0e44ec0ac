package syntax

// This file parses expressions and formulas.

import (
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// Parse reads an expression.
func (e *Expr) Parse(in *lexer.PeekingLexer) error {
	*e = *resume(in).expression()
	return nil
}

func (e *Expr) isVariable() bool { return e.Kind == Ident || e.Kind == Index || e.Kind == Field }

func (e *Expr) quote() string { return quote(token.Spell(e.Span)) }

// The levels of precedence that C lacks, and those between them. All operators group to the left.
const (
	impliesLevel = iota + 1
	orLevel
	andLevel
	untilLevel
	valueLevel // the loosest of the operators on numbers
)

// precedence returns how tightly a binary operator of C binds, or 0 for any other token.
func precedence(operator string) int {
	switch operator {
	case "||":
		return orLevel
	case "&&":
		return andLevel
	case "|":
		return valueLevel
	case "^":
		return valueLevel + 1
	case "&":
		return valueLevel + 2
	case "==", "!=":
		return valueLevel + 3
	case "<", "<=", ">", ">=":
		return valueLevel + 4
	case "<<", ">>":
		return valueLevel + 5
	case "+", "-":
		return valueLevel + 6
	case "*", "/", "%":
		return valueLevel + 7
	}
	return 0
}

// spellings has the operators of formulas that have another, usual spelling.
var spellings = map[string]string{
	"always": "[]", "eventually": "<>", "next": "X", "until": "U", "stronguntil": "U", "weakuntil": "W",
	"release": "V", "implies": "->", "equivalent": "<->", `/\`: "&&", `\/`: "||",
}

// infix returns the next token as a binary operator, with a level of 0 if it is none.
func (p *parser) infix() (operator string, level int) {
	operator = p.next()
	switch {
	case p.atBreak():
		return "", 0
	case !p.inFormula:
		return operator, precedence(operator)
	case p.atDeclared() && p.tokens[p.at()].StartsLine:
		return "", 0
	case operator == "R" && p.declares != nil:
		operator = "V"
	case spellings[operator] != "":
		operator = spellings[operator]
	}
	switch operator {
	case "->", "<->":
		return operator, impliesLevel
	case "U", "W", "V":
		return operator, untilLevel
	}
	return operator, precedence(operator)
}

// temporalPrefixes returns the temporal operators that the next token stands for: two for GF.
func (p *parser) temporalPrefixes() (operators []string) {
	word := p.next()
	if !p.inFormula || p.atDeclared() {
		return nil
	}
	if usual := spellings[word]; usual != "" {
		word = usual
	}
	if word == "[]" || word == "<>" || word == "X" {
		return []string{word}
	}
	if p.declares != nil && strings.Trim(word, "GFX") == "" {
		for _, letter := range word {
			operators = append(operators, map[rune]string{'G': "[]", 'F': "<>", 'X': "X"}[letter])
		}
	}
	return operators
}

func (p *parser) atDeclared() bool { return p.declares != nil && p.atName() && p.declares(p.next()) }

func (p *parser) formula() *Expr {
	p.inFormula = true
	e := p.expression()
	p.inFormula = false
	return e
}

var functions = setOf("len empty nempty full nfull eval enabled pc_value get_priority")

func (p *parser) atExpression() bool {
	switch p.next() {
	case "(", "-", "~", "!", "!!", "true", "false", "skip", "timeout", "np_", "run":
		return true
	}
	return p.atName() || p.in.Peek().Type == numberToken || functions[p.next()]
}

func (p *parser) expression() *Expr {
	outer := p.awaitsColon
	p.awaitsColon = false
	e := p.binary(impliesLevel)
	p.awaitsColon = outer
	return e
}

// expressions reads Expr (',' Expr)*.
func (p *parser) expressions() (list []*Expr) {
	for more := true; more; more = p.accept(",") {
		list = append(list, p.expression())
	}
	return list
}

// binary reads operands joined by operators of at least the given precedence.
func (p *parser) binary(minLevel int) *Expr {
	start, x := p.at(), p.unary()
	for {
		operator, level := p.infix()
		if level < minLevel {
			return x
		}
		p.take()
		x = p.finish(start, &Expr{Kind: Binary, Text: operator, X: x, Y: p.binary(level + 1)})
	}
}

func (p *parser) unary() (e *Expr) {
	p.descend()
	start, operators := p.at(), p.temporalPrefixes()
	switch word := p.next(); {
	case operators != nil:
		// Spin reads [] x > 1 as ([] x) > 1, which means nothing, and is silent about it.
		p.take()
		e = p.binary(valueLevel)
	case word == "-" || word == "~" || word == "!" || word == "!!":
		p.take()
		operators, e = strings.Split(word, ""), p.unary()
	case word == "(":
		e = p.parenthesised()
	case p.atName():
		e = p.reference()
	default:
		e = p.finish(start, p.builtIn())
	}
	for i := len(operators) - 1; i >= 0; i-- {
		e = p.finish(start, &Expr{Kind: Unary, Text: operators[i], X: e})
	}
	p.exprDepth--
	return e
}

// parenthesised reads '(' Expr ')' or '(' Expr '->' Expr ':' Expr ')'.
func (p *parser) parenthesised() *Expr {
	start := p.at()
	p.take()
	x := p.expression()
	var y *Expr
	switch {
	case p.accept("->"):
		outer := p.awaitsColon
		p.awaitsColon = true
		y, p.awaitsColon = p.binary(impliesLevel), outer
	case p.next() == ":" && x.Kind == Binary && x.Text == "->" && !x.Parenthesised: // in a formula
		x, y = x.X, x.Y
	default:
		p.expect(")")
		x.Parenthesised = true
		return x
	}
	p.expect(":")
	z := p.expression()
	p.expect(")")
	return p.finish(start, &Expr{Kind: Conditional, X: x, Y: y, Z: z})
}

// builtIn reads a number, or an operand that starts with a keyword.
func (p *parser) builtIn() *Expr {
	if !p.atExpression() {
		p.expected("an expression")
	}
	switch word := p.take().Text; {
	case word == "true" || word == "skip":
		return &Expr{Kind: Number, Text: word, Value: 1}
	case word == "false":
		return &Expr{Kind: Number, Text: word}
	case word == "timeout" || word == "np_":
		return &Expr{Kind: Ident, Text: word}
	case word == "run":
		e := &Expr{Kind: Run, Text: p.name().Text}
		if p.expect("("); p.next() != ")" {
			e.Args = p.expressions()
		}
		if p.expect(")"); p.accept("priority") {
			e.X = p.unary()
		}
		return e
	case functions[word]:
		p.expect("(")
		e := &Expr{Kind: Call, Text: word, X: p.expression()}
		p.expect(")")
		return e
	default:
		return &Expr{Kind: Number, Text: word, Value: p.value(word)}
	}
}

// value returns that of the number just read. As in Spin, 010 is ten, and '\0' is '0'.
func (p *parser) value(number string) int32 {
	switch quoted := number[0] == '\'' && number[len(number)-1] == '\''; {
	case quoted && len(number) == 3 && number[1] != '\\':
		return int32(number[1])
	case quoted && len(number) == 4 && number[1] == '\\':
		if i := strings.IndexByte("nrtf", number[2]); i >= 0 {
			return int32("\n\r\t\f"[i])
		}
		return int32(number[2])
	case quoted:
		p.fail(p.at()-1, "%s is not one ASCII character", quote(number))
	}
	value, err := strconv.ParseUint(number, 10, 32)
	if err != nil {
		p.fail(p.at()-1, "%s is not a decimal number from 0 to 4294967295", quote(number))
	}
	return int32(value)
}

// reference reads one of these:
//
//	variable
//	variable ('?' | '??') '[' arguments ']'
//	Name ('[' Expr ']')? ('@' Name | ':' variable)
func (p *parser) reference() *Expr {
	start, name := p.at(), p.next()
	if p.atInline() {
		p.fail(start, "the inline %s can be used only as a statement, or as in `x = %s()`", quote(name), name)
	}
	x := p.variable()
	isProcess := x.Kind == Ident || x.Kind == Index && x.X.Kind == Ident
	switch next := p.next(); {
	case (next == "?" || next == "??") && p.ahead(1) == "[":
		p.take()
		p.take()
		m := &Message{Channel: x, Doubled: next == "??", Args: p.receiveArgs(nil)}
		p.expect("]")
		return p.finish(start, &Expr{Kind: Poll, Message: m})
	case isProcess && p.accept("@"):
		return p.finish(start, &Expr{Kind: RemoteLabel, X: x, Text: p.name().Text})
	case isProcess && next == ":" && p.isProctype(name):
		p.take()
		return p.finish(start, &Expr{Kind: RemoteVar, X: x, Y: p.variable()})
	}
	return x
}

// isProctype reports whether a name with a colon after it starts a remote reference.
// Only a formula can name a proctype that is declared later.
func (p *parser) isProctype(name string) bool {
	if p.proctypes == nil { // With no model at hand, any name does that can.
		return !p.awaitsColon && p.isName(1)
	}
	declared, exists := p.proctypes[name]
	return declared || exists && p.inFormula
}

// variable reads Name ('[' Expr ']')? ('.' variable)?.
func (p *parser) variable() (x *Expr) {
	start := p.at()
	for kind := Ident; kind == Ident || p.accept("."); kind = Field {
		if !p.atName() {
			p.expected("a name")
		}
		x = p.finish(start, &Expr{Kind: kind, X: x, Text: p.take().Text})
		if p.accept("[") {
			x = &Expr{Kind: Index, X: x, Y: p.expression()}
			p.expect("]")
			p.finish(start, x)
		}
	}
	return x
}

// finish gives e the tokens from start up to here.
func (p *parser) finish(start int, e *Expr) *Expr {
	e.Span = p.since(start)
	e.raise(e.X, e.Y, e.Z)
	e.raise(e.Args...)
	if e.Message != nil {
		e.raise(e.Message.Channel)
		e.raise(e.Message.Args...)
	}
	p.limitDepth(start, int(e.height))
	return e
}

func (e *Expr) raise(operands ...*Expr) {
	for _, x := range operands {
		if x != nil {
			e.height = max(e.height, x.height+1)
		}
	}
}

func (p *parser) descend() {
	p.limitDepth(p.at(), p.exprDepth)
	p.exprDepth++
}

func (p *parser) limitDepth(at, depth int) {
	if depth > maxExprDepth {
		p.fail(at, "this expression has more than %d operators in a row, or brackets inside one another", maxExprDepth)
	}
}
