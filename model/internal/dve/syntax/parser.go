package syntax

import "github.com/alecthomas/participle/v2/lexer"

// A tokenStream is a [scanner], or participle's tokens when a rule calls back.
type tokenStream interface {
	Peek() *lexer.Token
	Next() *lexer.Token
}

// A parser is the state of the parts that are written by hand. It keeps its first
// error, after which it accepts nothing, so its callers need not check at each step.
type parser struct {
	in     tokenStream
	next   *lexer.Token // in.Peek(), which is too slow to call for every test
	end    int          // the offset after the last token consumed
	ending string       // what messages call the end of in
	err    error

	nesting int    // of the expression or effect that is being read
	nodes   []Expr // allocated in batches

	// readsLocal is set only in a condition, where -> may be an implication. It reports
	// whether the next token, an arrow after the name owner, reads a local instead.
	readsLocal func(owner string) bool
}

func newParser(in tokenStream, ending string) parser {
	return parser{in: in, next: in.Peek(), ending: ending}
}

func (p *parser) advance() {
	p.end = tokenEnd(p.next)
	p.in.Next()
	p.next = p.in.Peek()
}

// accept consumes the next token if it has this text.
func (p *parser) accept(text string) bool {
	if p.err != nil || p.next.Value != text {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected(Quote(text))
	}
}

// expectAs is expect, with other words for what could have come next.
func (p *parser) expectAs(text, wanted string) {
	if !p.accept(text) {
		p.expected(wanted)
	}
}

func (p *parser) expected(wanted string) {
	if p.err == nil {
		p.err = unexpected(p.next, wanted, p.ending)
	}
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

// nest goes one level deeper into an expression or an effect.
func (p *parser) nest(what string) {
	if p.nesting++; p.nesting > MaxNesting {
		p.fail(errorAt(p.next.Pos.Offset, "this %s is nested more than %d deep", what, MaxNesting))
	}
}

func (p *parser) name() Name {
	name := Name{p.next.Pos.Offset, p.next.Value}
	if p.next.Type != identToken {
		p.expected("a name")
	} else {
		p.advance()
	}
	return name
}
