package preprocess

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// An item is a token on its way through the preprocessor. Until it is emitted, StartsLine is C's:
// a line end counts unless it follows a backslash or is inside a comment.
type item struct {
	token.Token
	line     int32
	noExpand bool // it named a macro inside that macro's own expansion
}

// A lexer cuts a source into tokens. It fails only on a comment that is not closed, since skipped lines may hold anything.
type lexer struct {
	source  *textio.Source
	text    string   // the source without its splices
	pos     int      // in text
	splices []splice // those after pos
	removed int      // bytes of the splices before pos
	next    item     // has no text at the end
}

// A splice is a backslash at the end of a line, with that line end.
type splice struct{ pos, length int }

func newLexer(source *textio.Source) *lexer {
	l := &lexer{source: source, next: item{line: 1}}
	var joined strings.Builder
	for line := range strings.Lines(source.Text) {
		if kept, ok := strings.CutSuffix(strings.TrimRight(line, " \t\f\v\n"), `\`); ok {
			l.splices = append(l.splices, splice{joined.Len() + len(kept), len(line) - len(kept)})
			line = kept
		}
		joined.WriteString(line)
	}
	l.text = strings.TrimRight(joined.String(), "\x00\x1a\n")
	l.take()
	return l
}

func (l *lexer) done() bool { return l.next.Text == "" }

// take returns the next token, and scans the one after it.
func (l *lexer) take() item {
	taken, start := l.next, l.pos
	startsLine := l.skipSpace() || start == 0
	offset := l.offset()
	kind, length := scan(l.text[l.pos:])
	l.next = item{
		Token: token.Token{
			Kind: kind, Text: l.text[l.pos : l.pos+length], Source: l.source, Offset: offset,
			Spaced: startsLine || l.pos > start, StartsLine: startsLine,
		},
		line: taken.line + int32(strings.Count(l.source.Text[taken.Offset:offset], "\n")),
	}
	l.pos += length
	return taken
}

// offset returns where pos is in the source.
func (l *lexer) offset() int {
	for len(l.splices) > 0 && l.splices[0].pos <= l.pos {
		l.removed += l.splices[0].length
		l.splices = l.splices[1:]
	}
	return l.pos + l.removed
}

// skipSpace skips white space and comments, and reports whether a line ended outside a comment.
func (l *lexer) skipSpace() (newline bool) {
	for l.pos < len(l.text) {
		rest := l.text[l.pos:]
		switch r, size := utf8.DecodeRuneInString(rest); {
		case unicode.IsSpace(r) || r == '\ufeff':
			newline = newline || r == '\n'
			l.pos += size
		case strings.HasPrefix(rest, "//"):
			comment, _, _ := strings.Cut(rest, "\n")
			l.pos += len(comment)
		case strings.HasPrefix(rest, "/*"):
			comment, _, closed := strings.Cut(rest[2:], "*/")
			if !closed {
				panic(textio.ErrorAt(l.source.Name, l.source.Text, l.offset(), "this comment is never closed"))
			}
			l.pos += len(comment) + len("/**/")
		default:
			return newline
		}
	}
	return newline
}

// scan returns the kind and length of the token that text starts with.
func scan(text string) (kind token.Kind, length int) {
	for length < len(text) && isWordByte(text[length]) {
		length++
	}
	switch {
	case text == "":
		return token.Symbol, 0
	case '0' <= text[0] && text[0] <= '9':
		return token.Number, length
	case length > 0:
		return token.Name, length
	case text[0] == '"':
		return scanQuoted(text, token.String)
	case text[0] == '\'':
		return scanQuoted(text, token.Number)
	}
	switch text[:min(3, len(text))] {
	case "<->", "...":
		return token.Symbol, 3
	case `\//`, `\/*`: // a backslash and a comment
		return token.Symbol, 1
	}
	switch text[:min(2, len(text))] {
	case "->", "::", "..", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "++", "--", "!!", "??", "<>", "[]", `/\`, `\/`, "##":
		return token.Symbol, 2
	}
	_, length = utf8.DecodeRuneInString(text)
	return token.Symbol, length
}

// scanQuoted scans a string or a character constant. As in gcc, one that is not closed is a symbol that takes the rest of its line.
func scanQuoted(text string, kind token.Kind) (_ token.Kind, length int) {
	escaped := false
	for length = 1; length < len(text) && text[length] != '\n'; length++ {
		if text[length] == text[0] && !escaped {
			return kind, length + 1
		}
		escaped = !escaped && text[length] == '\\'
	}
	return token.Symbol, length
}

func isWordByte(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9' || c == '_'
}

// spell returns items on one line.
func spell(items []item) string {
	tokens := make([]token.Token, len(items))
	for i, t := range items {
		tokens[i] = t.Token
	}
	return token.Spell(tokens)
}
