package syntax

// This file has the parser's state, and its steps over tokens.

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// The limits keep every recursion over the tree shallow, and the tree small.
const (
	maxStmtDepth = 1000      // sequences inside one another; the body of an inline is one
	maxExprDepth = 10_000    // brackets and operators inside one another, as in a+a+a+...
	maxExpansion = 2_000_000 // tokens from all uses of inlines together
)

var (
	basicTypes = setOf(typeWords)
	embeddedC  = setOf(cWords)
	keywords   = setOf(typeWords, cWords, `active assert atomic break d_step D_proctype do else empty enabled eval
		false fi for full get_priority goto hidden if init inline len local ltl nempty never nfull notrace np_ od of
		pc_value printf printm priority proctype provided return run select set_priority show skip timeout trace
		true typedef unless xr xs`)
)

const (
	typeWords = "bit bool byte chan int mtype pid short unsigned"
	cWords    = "c_code c_decl c_expr c_state c_track"
)

func isIdent(t token.Token) bool { return t.Kind == token.Name && !keywords[t.Text] }

func setOf(lists ...string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(strings.Join(lists, " ")) {
		set[word] = true
	}
	return set
}

// A parser stops at its first error, by a panic that [run] recovers.
type parser struct {
	input
	source *textio.Source
	ending string // what messages call the end of the input
	units  []*Unit

	typedefs  map[string]bool
	proctypes map[string]bool // all of the file, and true once declared; nil outside a file
	inlines   map[string]*inline
	declares  func(name string) bool // nil but for ParseFormulas

	uses     []token.Token // the names of the inlines that are being expanded, outermost first
	buffers  []buffer      // for each depth of those
	expanded int           // the tokens of all uses so far

	stmtDepth, exprDepth int
	inFormula            bool
	awaitsColon          bool // directly in the Y of (X -> Y : Z)
}

// An input is a list of tokens, and a place in it.
type input struct {
	tokens []token.Token
	in     *lexer.PeekingLexer // the same tokens, as participle sees them
	breaks []bool              // for each token, whether a line end before it would end a statement
}

func run[T any](p *parser, tokens []token.Token, parse func() T) (tree T, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *explore.InputError:
			err = cause
		default:
			panic(cause)
		}
	}()
	p.read(tokens, func() { tree = parse() })
	return tree, nil
}

// read makes tokens the input while parse runs.
func (p *parser) read(tokens []token.Token, parse func()) {
	if len(p.buffers) == len(p.uses) {
		p.buffers = append(p.buffers, buffer{})
	}
	outer, in := p.input, p.buffers[len(p.uses)].load(tokens)
	parsers.Store(firstToken(in), p)
	defer parsers.Delete(firstToken(in))
	p.input = input{tokens, in, lineBreaks(tokens, len(p.uses) > 0)}
	parse()
	p.input = outer
}

// lineBreaks finds the line ends that can stand for a semicolon: those inside braces,
// but outside parentheses and brackets. One does so if the statement could end there,
// except that Spin reads on after np_, and in an inline after timeout.
func lineBreaks(tokens []token.Token, inInline bool) []bool {
	breaks := make([]bool, len(tokens)+1)
	braces, brackets := 0, 0
	for i, t := range tokens {
		if t.StartsLine && braces > 0 && brackets == 0 {
			before := tokens[i-1].Text
			breaks[i] = before != "np_" && (before != "timeout" || !inInline)
		}
		switch t.Text {
		case "(", "[":
			brackets++
		case ")", "]":
			brackets--
		case "{":
			braces++
		case "}":
			braces, brackets = braces-1, 0 // An unused inline need not balance them.
		}
	}
	return breaks
}

func (p *parser) at() int       { return p.in.Cursor() }
func (p *parser) next() string  { return p.in.Peek().Value }
func (p *parser) atEnd() bool   { return p.in.Peek().EOF() }
func (p *parser) atName() bool  { return p.in.Peek().Type == identToken }
func (p *parser) atBreak() bool { return p.breaks[p.at()] && !p.inFormula }

// ahead returns the text of the token n after the next, or "".
func (p *parser) ahead(n int) string {
	if i := p.at() + n; i >= 0 && i < len(p.tokens) {
		return p.tokens[i].Text
	}
	return ""
}

// isName reports whether the token n after the next is an identifier.
func (p *parser) isName(n int) bool { return p.ahead(n) != "" && isIdent(p.tokens[p.at()+n]) }

func (p *parser) since(start int) Span { return p.tokens[start:p.at():p.at()] }

func (p *parser) take() token.Token { return p.tokens[p.in.Next().Pos.Offset] }

func (p *parser) accept(text string) bool {
	if p.next() != text {
		return false
	}
	p.in.Next()
	return true
}

func (p *parser) expect(text string) {
	if !p.accept(text) {
		p.expected(quote(text))
	}
}

func (p *parser) name() *Name {
	if !p.atName() {
		p.expected("a name")
	}
	return &Name{p.take()}
}
