// Package atomsyntax is how a modelling language tells package ltl where the atoms of a
// formula end, and what their words are.
//
// Package ltl knows only what C-like languages share: words, quotations, brackets, and
// the arithmetic, bitwise and comparison operators. It asks a [Syntax] about the rest.
// What an atom means is for the ltl.Scope, which is then given the atom's text.
//
// To add a language, implement [Syntax] beside its parser, and give its ltl.Scope the
// method of [Provider]. [DVE] is the example to follow.
package atomsyntax

import (
	"strings"
	"unicode"
)

// A Provider is an ltl.Scope that has a syntax of its own.
type Provider interface {
	AtomSyntax() Syntax
}

// A Syntax is the form of one language's atoms. It need not check them: it must only
// find the right end of those that are valid.
type Syntax interface {
	// Symbol returns the token that text starts with, if it is the language's own.
	// Otherwise it returns nil, and ltl cuts the token.
	Symbol(text string) *Symbol

	// OperandEnd returns the index after the operand that starts at index start, with a
	// word, a quotation or a parenthesis. Token 0 is the first of the atom.
	OperandEnd(atom Formula, start int) int

	// Construct names, for messages, the construct that starts at token 0, if it can have
	// logical operators of the language inside it: "a quantifier". Otherwise it returns "".
	// A parenthesis that starts a construct does not start a subformula.
	Construct(tokens Tokens) string

	// IsMember reports whether word belongs to the operand that ends before it, at token
	// last, as x does in P.x. Such a word is not a #define or an operator.
	IsMember(before Tokens, last int, word string) bool

	// Binds reports whether token i declares a variable. A variable such
	// as Fa is not read as F a.
	Binds(tokens Tokens, i int) bool
}

// A Symbol is a token of a language's own.
type Symbol struct {
	Text      string
	StandsFor string // the bracket or dot that it is another spelling of, if any

	// AmongWords says that it occurs where one word may follow another, as in
	// forall i in 0..N. Elsewhere, such words mark a line of a file as prose.
	AmongWords bool
}

// Tokens is a sequence of tokens.
type Tokens interface {
	// At returns the text of a token, or what it stands for. Outside the sequence it
	// returns "".
	At(i int) string
}

// A Formula is the tokens from the start of an atom on.
type Formula interface {
	Tokens

	// After returns the index after token i and, if that opens a bracket, after its
	// partner. If there is no partner it returns the end, and ltl reports the error.
	After(i int) int

	// StartsAnother reports whether token i can start the next formula of a file: it
	// starts a line, and the line above is complete.
	StartsAnother(i int) bool
}

// WordLength returns the length of the name or number that text starts with, or 0.
func WordLength(text string) int {
	rest := strings.TrimLeftFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	return len(text) - len(rest)
}

// IsWord reports whether a token is a name or a number.
func IsWord(token string) bool { return WordLength(token) > 0 }

// Nesting returns 1 for an opening bracket, -1 for a closing one, and else 0.
func Nesting(token string) int {
	switch token {
	case "(", "[":
		return 1
	case ")", "]":
		return -1
	}
	return 0
}
