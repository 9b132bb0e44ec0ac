package ltl

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A source is a text and its name in messages.
type source struct{ name, text string }

func (s source) errorAt(offset int, format string, args ...any) error {
	return textio.ErrorAt(s.name, s.text, offset, format, args...)
}

func (s source) place(warnings []Warning) []Warning {
	return textio.Place(warnings, &textio.Source{Name: s.name, Text: s.text}, 0)
}

// A token is a word or a symbol of a formula or a HOA file.
type token struct {
	text       string // empty at the end of the input
	offset     int
	spaced     bool // it follows white space
	startsLine bool
	defined    bool // it is the parenthesis that opens an expanded #define
	attached   bool // it is an operator that was written in one word with a name, as in Fb

	symbol *atomsyntax.Symbol // set if it is a token of the atoms' language
}

func (t token) end() int { return t.offset + len(t.text) }

func (t token) is(texts ...string) bool { return slices.Contains(texts, t.text) }

// isWord reports whether t is a name or a number.
func (t token) isWord() bool { return atomsyntax.IsWord(t.text) }

func (t token) isNumber() bool { return t.text != "" && t.text[0] >= '0' && t.text[0] <= '9' }

func (t token) isQuoted() bool { return len(t.text) > 1 && (t.text[0] == '"' || t.text[0] == '\'') }

func (t token) isLoneQuote() bool { return t.is(`"`, "'") }

// plain returns the text of t, or of the token that it is another spelling of.
func (t token) plain() string {
	if t.symbol != nil && t.symbol.StandsFor != "" {
		return t.symbol.StandsFor
	}
	return t.text
}

func (t token) isDirective() bool {
	return t.is("#define", "#property") || t.startsLine && strings.HasPrefix(t.text, "#")
}

// nesting returns 1 for an opening bracket, -1 for a closing one, and else 0.
func (t token) nesting() int { return atomsyntax.Nesting(t.plain()) }

func (t token) describe() string {
	if t.text == "" {
		return "the end of the input"
	}
	return `"` + t.text + `"`
}

// longSymbols has each symbol before any that it starts with.
var longSymbols = strings.Fields(`<--> --> <-> <=> -> => [] <> && || == != <= >= << >> \/ /\`)

// lex splits the text into tokens, the last of them empty.
func (s source) lex(atoms atomsyntax.Syntax) ([]token, error) {
	var tokens []token
	for end := 0; ; {
		start, err := s.skipBlank(end)
		if err != nil {
			return nil, err
		}
		t := token{offset: start, spaced: start > end, startsLine: end == 0 || strings.Contains(s.text[end:start], "\n")}
		if start == len(s.text) {
			t.offset = end
			return append(tokens, t), nil
		}
		if len(tokens) == maxTokens {
			return nil, s.tooLong(start)
		}
		if t.symbol = atoms.Symbol(s.text[start:]); t.symbol != nil {
			end = start + len(t.symbol.Text)
		} else {
			end = start + tokenLength(s.text[start:])
		}
		t.text = s.text[start:end]
		tokens = append(tokens, t)
	}
}

func (s source) tooLong(offset int) error {
	return s.errorAt(offset, "too long: the limit is %d words and symbols, with definitions expanded", maxTokens)
}

// skipBlank returns the offset of the first token at or after offset.
func (s source) skipBlank(offset int) (int, error) {
	rest := s.text[offset:]
	for {
		rest = strings.TrimLeftFunc(rest, unicode.IsSpace)
		switch {
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "#") && !isDirective(rest):
			_, rest, _ = strings.Cut(rest, "\n")
		case strings.HasPrefix(rest, "/*"):
			_, after, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				return 0, s.errorAt(len(s.text)-len(rest), "this comment is never closed")
			}
			rest = after
		default:
			return len(s.text) - len(rest), nil
		}
	}
}

// isDirective tells #word from a comment that starts with #.
func isDirective(text string) bool { return text[0] == '#' && atomsyntax.WordLength(text[1:]) > 0 }

func tokenLength(text string) int {
	switch {
	case atomsyntax.WordLength(text) > 0:
		return atomsyntax.WordLength(text)
	case isDirective(text):
		return 1 + atomsyntax.WordLength(text[1:])
	case text[0] == '"' || text[0] == '\'':
		if end := 1 + strings.IndexAny(text[1:], text[:1]+"\n"); end > 0 && text[end] != '\n' {
			return end + 1
		}
		return 1 // It may be an apostrophe in prose.
	}
	for _, symbol := range longSymbols {
		if strings.HasPrefix(text, symbol) {
			return len(symbol)
		}
	}
	_, size := utf8.DecodeRuneInString(text)
	return size
}

// join returns the text of tokens, on one line.
func join(tokens []token) string {
	var text strings.Builder
	for i, t := range tokens {
		if i > 0 && t.spaced {
			text.WriteByte(' ')
		}
		text.WriteString(t.text)
	}
	return text.String()
}
