package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// The kinds of token.
const (
	identToken lexer.TokenType = iota + 1
	keywordToken
	numberToken
	quotedToken // Value keeps the quotes
	symbolToken
	typeToken // see [TypeName]
	badToken  // Value says what is wrong
)

func isKeyword(word string) bool {
	switch word {
	case "const", "byte", "int", "channel", "process", "state", "init", "commit", "accept", "assert",
		"trans", "guard", "sync", "effect", "system", "async", "property",
		"true", "false", "not", "and", "or", "imply":
		return true
	}
	return false
}

// A scanner cuts text into tokens on demand. Positions hold only an offset.
type scanner struct {
	text       string
	base       int  // the offset of text in its file
	at         int  // the first byte after next
	escapes    bool // take Spin's /\ and \/, and ignore other backslashes, as in LTSmin's a\[0\]
	last, next lexer.Token
}

func newScanner(text string, base int, escapes bool) *scanner {
	s := &scanner{text: text, base: base, escapes: escapes}
	s.advance()
	return s
}

// Peek returns the next token, which changes as the scanner moves on.
func (s *scanner) Peek() *lexer.Token { return &s.next }

// Next consumes a token and returns it; it is valid until the next call.
func (s *scanner) Next() *lexer.Token {
	s.last.Type, s.last.Value, s.last.Pos.Offset = s.next.Type, s.next.Value, s.next.Pos.Offset
	s.advance()
	return &s.last
}

// second returns the token after the next.
func (s *scanner) second() lexer.Token {
	ahead := *s
	ahead.advance()
	return ahead.next
}

// seek makes the token at a byte of the text the next.
func (s *scanner) seek(at int) {
	s.at = at
	s.advance()
}

// advance scans one token. It never moves past a bad one.
func (s *scanner) advance() {
	if s.at < len(s.text) && byteClasses[s.text[s.at]] == otherByte {
		s.skipSpace()
	}
	kind, value := classify(s.text[s.at:])
	if s.escapes {
		if operator := logicalSymbol(s.text[s.at:]); operator != "" {
			kind, value = symbolToken, operator
		}
	}
	s.next.Type, s.next.Value, s.next.Pos.Offset = kind, value, s.base+s.at
	if kind != badToken {
		s.at += len(value)
	}
}

func tokenEnd(t *lexer.Token) int { return t.Pos.Offset + len(t.Value) }

func (s *scanner) skipSpace() {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case c == ' ', c >= '\t' && c <= '\r', c == '\\' && s.escapes && logicalSymbol(s.text[s.at:]) == "":
			s.at++
		case c == '/' && commentLength(s.text[s.at:]) > 0:
			s.at += commentLength(s.text[s.at:])
		case c == "\u00a0"[0] && strings.HasPrefix(s.text[s.at:], "\u00a0"):
			s.at += len("\u00a0") // text pasted from a page is indented with these
		default:
			return
		}
	}
}

// logicalSymbol returns && or || if text starts with Spin's spelling of it. Both
// spellings have two bytes, so offsets stay right.
func logicalSymbol(text string) string {
	switch text[:min(2, len(text))] {
	case `/\`:
		return "&&"
	case `\/`:
		return "||"
	}
	return ""
}

// commentLength returns the length of the comment that text starts with, or 0
// if there is none or it has no end.
func commentLength(text string) int {
	if strings.HasPrefix(text, "//") {
		line, _, _ := strings.Cut(text, "\n")
		return len(line)
	}
	if strings.HasPrefix(text, "/*") {
		if end := strings.Index(text[2:], "*/"); end >= 0 {
			return end + 4
		}
	}
	return 0
}

// classify returns the token that text starts with.
func classify(text string) (lexer.TokenType, string) {
	if text == "" {
		return lexer.EOF, ""
	}
	c := text[0]
	switch byteClasses[c] {
	case loneSymbolByte:
		return symbolToken, text[:1]
	case wordByte:
		word := text[:wordLength(text)]
		switch {
		case c <= '9':
			return numberToken, word
		case isKeyword(word):
			return keywordToken, word
		}
		return identToken, word
	}
	switch pair := text[:min(2, len(text))]; pair {
	case "->", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "..":
		return symbolToken, pair
	case "<-":
		if strings.HasPrefix(text, "<->") {
			return symbolToken, "<->"
		}
	case "=>":
		return badToken, "probabilistic transitions (`=>`) are not supported"
	case "/*":
		return badToken, "this comment is never closed with `*/`"
	}
	switch {
	case byteClasses[c] == symbolByte || c == '/':
		return symbolToken, text[:1]
	case c == '"' || c == '\'':
		if end := strings.IndexAny(text[1:], text[:1]+"\n"); end >= 0 && text[end+1] == c {
			return quotedToken, text[:end+2]
		}
		return badToken, "this quote is never closed"
	case c == '`':
		return badToken, M4Refusal
	}
	r, _ := utf8.DecodeRuneInString(text)
	return badToken, "the character " + quoteRune(r) + " has no meaning in DVE"
}

func quoteRune(r rune) string {
	if strconv.IsGraphic(r) {
		return "`" + string(r) + "`"
	}
	return fmt.Sprintf("%U", r)
}

// The classes of byte. Scanning is much of the time that a large model takes to load,
// and a table spares most tokens a chain of tests.
const (
	otherByte      = iota // white space, or what may start a comment, a quotation or a bad token
	wordByte              // part of a name or a number
	loneSymbolByte        // a token by itself
	symbolByte            // a token by itself, or the start of a longer one
)

var byteClasses = func() (classes [256]uint8) {
	for class, members := range [...]string{
		wordByte:       "_0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ",
		loneSymbolByte: "(){}[],;:?+*%^~",
		symbolByte:     ".!=<>-&|",
	} {
		for _, c := range members {
			classes[c] = uint8(class)
		}
	}
	return classes
}()

func wordLength(text string) int {
	n := 0
	for n < len(text) && byteClasses[text[n]] == wordByte {
		n++
	}
	return n
}
