// Package token has the tokens of Promela, with the places where their author wrote them.
//
// Macros, inlines and included files are all expanded as tokens, so a place is never lost
// to text that is joined and read again. Start with [Token].
package token

import (
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds. A keyword is a Name.
const (
	Name   Kind = iota
	Number      // also a character constant, with its quotation marks
	String      // with its quotation marks
	Symbol
)

// A Token is one word or symbol.
type Token struct {
	Kind Kind
	Text string

	// Source and Offset are where it was written. For a token from the body of a
	// macro, that is where the outermost macro was used.
	Source *textio.Source
	Offset int

	Spaced     bool // white space or a comment comes before it
	StartsLine bool // of the expanded text, in which a macro and its arguments are on one line

	Use *Use // the outermost use of a macro that it is part of, if any
}

// A Use is one use of a macro.
type Use struct {
	Macro  string
	Text   string // as written, with its arguments, on one line
	Tokens int    // in its expansion
}

// Line returns the line of t's place, from 1.
func (t Token) Line() int { return t.Source.Line(t.Offset) }

// Errorf returns an error at the place of t.
func (t Token) Errorf(format string, args ...any) *explore.InputError {
	err := textio.ErrorAt(t.Source.Name, t.Source.Text, t.Offset, format, args...)
	if t.Use != nil {
		err.Message += " (in the macro " + t.Use.Macro + ")"
	}
	return err
}

// Warningf returns a warning at the place of t. Kind is as in [textio.NewWarning].
func (t Token) Warningf(kind, format string, args ...any) textio.Warning {
	return textio.Place([]textio.Warning{textio.Warningf(kind, t.Offset, format, args...)}, t.Source, 0)[0]
}

// Spell returns tokens on one line. A macro whose whole expansion is among them is shown as it was written.
func Spell(tokens []Token) string {
	var text strings.Builder
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		if i > 0 && t.Spaced {
			text.WriteByte(' ')
		}
		if n := sameUse(tokens[i:]); n > 0 && n == t.Use.Tokens {
			t.Text, i = t.Use.Text, i+n-1
		}
		text.WriteString(t.Text)
	}
	return text.String()
}

// sameUse counts the leading tokens that are part of one use of a macro.
func sameUse(tokens []Token) (n int) {
	for use := tokens[0].Use; use != nil && n < min(len(tokens), use.Tokens) && tokens[n].Use == use; {
		n++
	}
	return n
}
