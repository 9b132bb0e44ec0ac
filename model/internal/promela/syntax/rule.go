package syntax

// This file joins participle to the parts that are written by hand.

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

var (
	unitRule   = newRule[Unit]()
	inlineRule = newRule[inline]()
	stmtRule   = newRule[Stmt]()
	varRule    = newRule[taggedVar]()
)

// A taggedVar has the tags of a Var without the Parse method, which participle would prefer.
type taggedVar Var

// A rule parses by the tags of T, and never backtracks. It is built on first use.
type rule[T any] func() *participle.Parser[T]

func newRule[T any]() rule[T] {
	return sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(tokenNames{}), participle.UseLookahead(0))
	})
}

// parse reads one T, which messages call what.
func (r rule[T]) parse(p *parser, what string) *T {
	in, start := p.in, p.at()
	tree, err := r().ParseFromLexer(in, participle.AllowTrailing(true))
	p.in = in
	if err == nil {
		return tree
	}
	if p.at() > start {
		mismatch, ok := errors.AsType[*participle.UnexpectedTokenError](err)
		if !ok {
			p.fail(start, "this has a list of %d items or more, which is too long", participle.MaxIterations)
		}
		what = wanted(mismatch)
	}
	p.expected(what)
	return nil
}

// wanted words the first item of the rest of a rule. Participle gives that only as text.
func wanted(err *participle.UnexpectedTokenError) string {
	item := regexp.MustCompile(`\(expected \(*(?:"([^"]+)"|<?(\w+))`).FindStringSubmatch(err.Message())
	switch {
	case item == nil:
		return ""
	case item[1] == ":" && strings.Contains(err.Message(), `"in"`):
		return "`:` or `in`"
	case item[1] != "":
		return quote(item[1])
	}
	return map[string]string{
		"Name": "a name", "Type": "a type", "Decl": "a declaration", "string": "a string",
		"Option": "`::`", "Block": "`{`", "For": "`(`", "Range": "`(`",
	}[item[2]]
}

// parsers has the parser of each lexer in use, by the address of its first token.
// Participle gives a Parse method nothing but a copy of the lexer.
var parsers sync.Map

func firstToken(in *lexer.PeekingLexer) *lexer.Token { return &in.Range(0, 1)[0] }

// resume returns the parser to which participle hands back its input.
func resume(in *lexer.PeekingLexer) *parser {
	found, _ := parsers.Load(firstToken(in))
	p := found.(*parser)
	p.in = in
	return p
}

// The kinds of token that participle tells apart.
const (
	identToken lexer.TokenType = iota + 1
	numberToken
	stringToken
	otherToken
)

// A buffer is a lexer that is filled again for each use of an inline, since a new one allocates five times what it keeps.
type buffer struct {
	in   *lexer.PeekingLexer
	size int
}

// load returns tokens as participle reads them. Their offsets are their indexes.
func (b *buffer) load(tokens []token.Token) *lexer.PeekingLexer {
	if b.size <= len(tokens) {
		count := blanks(len(tokens))
		b.in, _ = lexer.Upgrade(&count) // Blanks never fail.
		b.size = len(tokens) + 1
	}
	in := b.in
	in.LoadCheckpoint(lexer.Checkpoint{})
	list := in.Range(0, lexer.RawCursor(len(tokens)+1))
	for i, t := range tokens {
		kind := otherToken
		switch {
		case isIdent(t):
			kind = identToken
		case t.Kind == token.Number:
			kind = numberToken
		case t.Kind == token.String:
			kind = stringToken
		}
		list[i] = lexer.Token{Type: kind, Value: t.Text, Pos: lexer.Position{Offset: i}}
	}
	list[len(tokens)] = lexer.EOFToken(lexer.Position{Offset: len(tokens)})
	return in
}

// blanks is a lexer that gives so many empty tokens.
type blanks int

func (n *blanks) Next() (t lexer.Token, _ error) {
	if *n--; *n < 0 {
		t.Type = lexer.EOF
	}
	return t, nil
}

// tokenNames tells participle what the grammar calls the kinds of token.
type tokenNames struct{}

func (tokenNames) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": identToken, "String": stringToken}
}

// Lex is never called, since rules are given tokens and not text.
func (tokenNames) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }
