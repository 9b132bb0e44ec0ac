package syntax

// This file runs participle on one piece of a file, and words its syntax errors.

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/lasso-mc/lasso/internal/textio"
)

var (
	declarationRule = newRule[Declaration]()
	localRule       = newRule[localLine]()
	behaviourRule   = newRule[behaviourLine]()
)

// A rule parses a piece by the grammar in T. It is built on first use, so that a
// command that reads no model does not pay for it.
type rule[T any] func() *participle.Parser[T]

func newRule[T any]() rule[T] {
	return sync.OnceValue(func() *participle.Parser[T] {
		return participle.MustBuild[T](participle.Lexer(tokenNames{}), participle.UseLookahead(0))
	})
}

// parse reads the next piece. After an error it returns an empty T.
func (r rule[T]) parse(p *fileParser) *T {
	start, depth := p.next.Pos.Offset, p.depth
	if tokens := p.piece(); p.err == nil {
		tree, err := r.match(tokens)
		if err == nil {
			return tree
		}
		if _, worded := errors.AsType[*Error](err); !worded {
			err = r.explain(tokens, failureOffset(err), p.types)
		}
		p.fail(preferUnsupported(err, p.scanner.text, start, depth))
	}
	return new(T)
}

func (r rule[T]) match(tokens tokenList) (*T, error) {
	in, err := lexer.Upgrade(&tokens)
	if err != nil {
		return nil, err
	}
	return r().ParseFromLexer(in)
}

// maxProbed bounds the tokens that explain parses again for each candidate.
const maxProbed = 20000

// candidates are the tokens that explain tries, in the order in which it lists them.
const candidates = `name ; , : = .. [ ] { } ( ) const byte int Type type def channel process
	system async property invariant possible reachable ltl state init commit accept assert final optional fair weak strong trans in`

// explain describes the syntax error at offset by what could have stood there.
// Participle's own message quotes grammar rules, so this tries each candidate in turn.
func (r rule[T]) explain(tokens []lexer.Token, offset int, types map[string]bool) error {
	at := max(0, slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.Pos.Offset >= offset }))
	found := &tokens[at]
	if at > maxProbed {
		return errorAt(offset, "did not expect %s here", describe(found, endOfFile))
	}
	accepts := func(kind lexer.TokenType, text string) bool {
		return r.acceptsPrefix(append(tokens[:at:at], lexer.Token{Type: kind, Value: text, Pos: found.Pos}))
	}
	var words, shown []string
	takesName, takesType := accepts(identToken, "name"), accepts(typeToken, "Type")
	for _, candidate := range strings.Fields(candidates) {
		switch kind, _ := classify(candidate); {
		case candidate == "Type" && takesType:
			words, shown = slices.AppendSeq(words, maps.Keys(types)), append(shown, "a declared type")
		case !accepts(kind, candidate):
		case candidate == "name" && !takesType:
			shown = append(shown, "a name")
		case kind == symbolToken:
			shown = append(shown, Quote(candidate))
		case kind == keywordToken || !takesName: // `ltl` and `in` are names too.
			words, shown = append(words, candidate), append(shown, Quote(candidate))
		}
	}
	err := unexpected(found, alternatives(shown), endOfFile)
	if found.Type == identToken {
		err.Message += textio.DidYouMean(found.Value, words)
	}
	return err
}

// acceptsPrefix reports whether a piece can start with these tokens.
func (r rule[T]) acceptsPrefix(tokens []lexer.Token) bool {
	_, err := r.match(tokens)
	return err == nil || failureOffset(err) == noOffset
}

func failureOffset(err error) int {
	if own, ok := errors.AsType[*Error](err); ok {
		return own.Offset
	}
	if foreign, ok := errors.AsType[participle.Error](err); ok {
		return foreign.Position().Offset
	}
	return noOffset
}

// noOffset is the place of what is not in the source.
const noOffset = -1

// A tokenList gives participle tokens that are already scanned.
type tokenList []lexer.Token

// Next ends the list with the EOF that participle requires. No rule reads that
// unless it is given only the start of a piece.
func (l *tokenList) Next() (lexer.Token, error) {
	if len(*l) == 0 {
		return lexer.EOFToken(lexer.Position{Offset: noOffset}), nil
	}
	t := (*l)[0]
	*l = (*l)[1:]
	return t, nil
}

// tokenNames tells participle what the grammar calls the kinds of token.
type tokenNames struct{}

func (tokenNames) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": identToken, "Type": typeToken}
}

// Lex is never called, since rules are given tokens and not text.
func (tokenNames) Lex(string, io.Reader) (lexer.Lexer, error) { return nil, errors.ErrUnsupported }
