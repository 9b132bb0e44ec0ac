package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// Limits on expressions, which keep every recursion over them shallow.
const (
	MaxNesting = 500   // brackets and prefix operators inside one another
	MaxHeight  = 10000 // operators in a row
)

// A Kind says which fields of an [Expr] are set.
type Kind uint8

// The kinds of expression.
const (
	Number     Kind = iota // Value
	Quoted                 // "Text"
	Ident                  // Text
	Index                  // X[Y]
	Dot                    // X.Text
	Arrow                  // X->Text
	Unary                  // Text X
	Binary                 // X Text Y
	Quantifier             // forall (Value 1) or exists (Value 0) Text in X.X..X.Y: Y
)

// An Expr is a node of an expression.
type Expr struct {
	Kind          Kind
	Parenthesised bool
	height        uint16
	Value         int32
	Offset        int // of its name or operator
	Text          string
	X, Y          *Expr
}

// A Phrase is a whole expression and the bytes of the source that it spans.
type Phrase struct {
	Root       *Expr
	Start, End int
}

// Parse reads an expression by precedence climbing; a grammar rule for each
// level would cost a dozen nodes per operand.
func (p *Phrase) Parse(in *lexer.PeekingLexer) error {
	parser := exprParser{in: in, ending: "the end of the file"}
	*p = parser.phrase()
	return parser.err
}

// IsNegation reports whether e is !X or not X.
func (e *Expr) IsNegation() bool { return e.Kind == Unary && (e.Text == "!" || e.Text == "not") }

// Contains reports whether e or any node below it is wanted.
func (e *Expr) Contains(wanted func(*Expr) bool) bool {
	return e != nil && (wanted(e) || e.X.Contains(wanted) || e.Y.Contains(wanted))
}

// Unindexed returns X if e is X[Y], and else e.
func (e *Expr) Unindexed() *Expr {
	if e.Kind == Index {
		return e.X
	}
	return e
}

type tokens interface {
	Peek() *lexer.Token
	Next() *lexer.Token
}

// An exprParser keeps its first error, after which it consumes nothing.
type exprParser struct {
	in      tokens
	ending  string // what to call the end of in
	end     int    // of the last token consumed
	nesting int
	nodes   []Expr // allocated in batches
	err     error

	// In a condition, -> may be an implication. There this reports whether the next
	// token, an arrow after the name owner, reads a local instead.
	readsLocal func(owner string) bool
}

func (p *exprParser) phrase() Phrase {
	start := p.in.Peek().Pos.Offset
	root := p.expression()
	return Phrase{root, start, p.end}
}

// expression reads operands joined by implications. Those written imply group to the
// left, as in DiVinE, but a chain with an arrow groups to the right, as in a formula.
func (p *exprParser) expression() *Expr {
	x := p.binary(1)
	var chain []*Expr // each operator, with the operand after it as Y
	for p.err == nil && p.atImplication() {
		e := p.take(Binary)
		e.Y, chain = p.binary(1), append(chain, e)
	}
	if !slices.ContainsFunc(chain, func(e *Expr) bool { return e.Text != "imply" }) {
		for _, e := range chain {
			x = p.join(e, x, e.Y)
		}
		return x
	}
	right := chain[len(chain)-1].Y
	for i := len(chain) - 1; i > 0; i-- {
		right = p.join(chain[i], chain[i-1].Y, right)
	}
	return p.join(chain[0], x, right)
}

func (p *exprParser) atImplication() bool {
	operator := p.in.Peek().Value
	return operator == "imply" || p.readsLocal != nil && (operator == "->" || operator == "<->")
}

func precedence(operator string) int {
	switch operator {
	case "||", "or":
		return 1
	case "&&", "and":
		return 2
	case "|":
		return 3
	case "^":
		return 4
	case "&":
		return 5
	case "==", "!=":
		return 6
	case "<", "<=", ">", ">=":
		return 7
	case "<<", ">>":
		return 8
	case "+", "-":
		return 9
	case "*", "/", "%":
		return 10
	}
	return 0
}

// binary reads operands joined by operators of at least the given precedence.
func (p *exprParser) binary(least int) *Expr {
	x := p.unary()
	for p.err == nil {
		level := precedence(p.in.Peek().Value)
		if level < least {
			break
		}
		e := p.take(Binary)
		x = p.join(e, x, p.binary(level+1))
	}
	return x
}

func (p *exprParser) unary() *Expr {
	if p.nesting++; p.nesting > MaxNesting {
		p.fail(errorAt(p.in.Peek().Pos.Offset, "this expression is nested more than %d deep", MaxNesting))
	}
	e := p.prefixed()
	p.nesting--
	return e
}

func (p *exprParser) prefixed() *Expr {
	if p.err != nil {
		return &Expr{}
	}
	switch p.in.Peek().Value {
	case "-", "+", "~", "!", "not":
		e := p.take(Unary)
		return p.join(e, p.unary(), nil)
	case "(":
		p.expect("(")
		x := p.expression()
		p.expect(")")
		x.Parenthesised = true
		return x
	case "true":
		e := p.take(Number)
		e.Value = 1
		return e
	case "false":
		return p.take(Number)
	}
	return p.operand()
}

func (p *exprParser) operand() *Expr {
	switch p.in.Peek().Type {
	case numberToken:
		return p.number()
	case quotedToken:
		e := p.take(Quoted)
		e.Text = e.Text[1 : len(e.Text)-1]
		return e
	case identToken:
		e := p.take(Ident)
		if (e.Text == "forall" || e.Text == "exists") && p.in.Peek().Type == identToken {
			return p.quantifier(e.Text == "forall")
		}
		return p.suffixes(e)
	}
	p.fail(unexpected(p.in.Peek(), "an expression", p.ending))
	return &Expr{}
}

func (p *exprParser) number() *Expr {
	e := p.take(Number)
	digits, base := e.Text, 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	value, err := strconv.ParseInt(digits, base, 32)
	if err != nil {
		p.fail(errorAt(e.Offset, "%s is not a number from 0 to 2147483647", Quote(e.Text)))
	}
	e.Value = int32(value)
	return e
}

func (p *exprParser) suffixes(x *Expr) *Expr {
	for p.err == nil {
		switch p.in.Peek().Value {
		case "[":
			e := p.take(Index)
			x = p.join(e, x, p.expression())
			p.expect("]")
		case ".":
			p.expect(".")
			x = p.join(p.name(Dot), x, nil)
		case "->":
			if name := x.Unindexed(); p.readsLocal != nil && (name.Kind != Ident || !p.readsLocal(name.Text)) {
				return x
			}
			p.expect("->")
			x = p.join(p.name(Arrow), x, nil)
		default:
			return x
		}
	}
	return x
}

func (p *exprParser) quantifier(all bool) *Expr {
	e := p.name(Quantifier)
	if all {
		e.Value = 1
	}
	p.expect("in")
	from := p.expression()
	p.expect("..")
	bounds := p.join(&Expr{Offset: e.Offset}, from, p.expression())
	p.expect(":")
	return p.join(e, bounds, p.expression())
}

// take consumes a token and makes a node of it.
func (p *exprParser) take(kind Kind) *Expr {
	t := p.in.Next()
	p.end = tokenEnd(t)
	if len(p.nodes) == cap(p.nodes) {
		p.nodes = make([]Expr, 0, min(2*cap(p.nodes)+1, 64))
	}
	p.nodes = append(p.nodes, Expr{Kind: kind, Text: t.Value, Offset: t.Pos.Offset})
	return &p.nodes[len(p.nodes)-1]
}

func (p *exprParser) name(kind Kind) *Expr {
	if p.in.Peek().Type != identToken {
		p.fail(unexpected(p.in.Peek(), "a name", p.ending))
		return &Expr{}
	}
	return p.take(kind)
}

// accept consumes the next token if it has this text.
func (p *exprParser) accept(text string) bool {
	if p.err != nil || p.in.Peek().Value != text {
		return false
	}
	p.end = tokenEnd(p.in.Next())
	return true
}

func (p *exprParser) expect(text string) {
	if !p.accept(text) {
		p.expectAs(text, Quote(text))
	}
}

func (p *exprParser) expectAs(text, wanted string) {
	if !p.accept(text) && p.err == nil {
		p.fail(unexpected(p.in.Peek(), wanted, p.ending))
	}
}

func (p *exprParser) join(e, x, y *Expr) *Expr {
	e.X, e.Y, e.height = x, y, x.height+1
	if y != nil {
		e.height = max(e.height, y.height+1)
	}
	if e.height > MaxHeight {
		p.fail(errorAt(e.Offset, "this expression has more than %d operators in a row", MaxHeight))
	}
	return e
}

func (p *exprParser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}
