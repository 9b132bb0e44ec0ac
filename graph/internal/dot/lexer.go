package dot

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode/utf8"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
)

// maxID bounds one identifier, which may be a whole HTML table.
const maxID = 16 << 20

// A kind is a class of tokens. That of a punctuation mark is its byte.
type kind int

const (
	endOfFile kind = -1 - iota
	identifier
	arrow // ->
	link  // --
	strictWord
	graphWord
	digraphWord
	subgraphWord
	nodeWord
	edgeWord
)

var keywords = []struct {
	text string
	kind kind
}{
	{"strict", strictWord}, {"graph", graphWord}, {"digraph", digraphWord},
	{"subgraph", subgraphWord}, {"node", nodeWord}, {"edge", edgeWord},
}

// A place is a line and a column, both from 1.
type place struct{ line, column int }

// A lexer holds one token of a stream. It keeps its first error, after which
// every token is the end of the file.
type lexer struct {
	report *diag.Reporter
	source *bufio.Reader
	char   byte // the next byte, or 0 at the end; the text holds no zero byte
	at     place
	err    error

	kind  kind
	text  []byte // of an identifier, without quotes
	start place

	splitNumber int // the line of the first number that runs into a name
	noBreak     int // the line of the first word that holds a no-break space
}

func newLexer(report *diag.Reporter, r io.Reader) *lexer {
	l := &lexer{report: report, source: bufio.NewReaderSize(r, 1<<16), at: place{line: 1}}
	l.advance()
	l.next()
	return l
}

// stop ends the token stream with err, unless that is nil.
func (l *lexer) stop(err error) {
	if l.err == nil && err != nil {
		l.err, l.char, l.kind = err, 0, endOfFile
	}
}

// fail stops with an error at the token.
func (l *lexer) fail(format string, args ...any) {
	err := l.report.Errorf(l.start.line, format, args...)
	err.Column = l.start.column
	l.stop(err)
}

func (l *lexer) advance() {
	if l.err != nil {
		return
	}
	if l.char == '\n' {
		l.at = place{line: l.at.line + 1}
	}
	var err error
	if l.char, err = l.source.ReadByte(); err != nil && !errors.Is(err, io.EOF) {
		l.stop(err)
	}
	if utf8.RuneStart(l.char) {
		l.at.column++
	}
}

// skip passes the next byte if it is c.
func (l *lexer) skip(c byte) bool {
	if l.char != c {
		return false
	}
	l.advance()
	return true
}

// keep moves the next byte into the token.
func (l *lexer) keep() {
	if l.text = append(l.text, l.char); len(l.text) > maxID {
		l.fail("this name or string is longer than %s", limit.Bytes(maxID))
	}
	l.advance()
}

// next reads a token.
func (l *lexer) next() {
	l.skipSpace()
	l.text = l.text[:0]
	switch c := l.char; {
	case c == 0:
		l.kind = endOfFile
	case c == '"' || c == '<':
		l.joinedStrings()
	case isLetter(c):
		l.word()
	case isDigit(c) || c == '-' || c == '.':
		l.numberOrOperator()
	default:
		l.kind = kind(c)
		l.advance()
	}
	if l.err != nil {
		l.kind = endOfFile
	}
}

func (l *lexer) skipSpace() {
	for {
		l.start = l.at
		switch l.char {
		case ' ', '\t', '\n':
			l.advance()
		case '#':
			l.skipLine()
		case '/':
			l.comment()
		default:
			return
		}
	}
}

func (l *lexer) skipLine() {
	for l.char != '\n' && l.char != 0 {
		l.advance()
	}
}

func (l *lexer) comment() {
	if l.advance(); l.char == '/' {
		l.skipLine()
		return
	}
	if !l.skip('*') {
		l.fail(`unexpected "/"; a name that holds one needs double quotes`)
	}
	for l.char != 0 {
		if !l.skip('*') {
			l.advance()
		} else if l.skip('/') {
			return
		}
	}
	l.fail("this comment is never closed")
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool {
	return 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || c == '_' || c >= utf8.RuneSelf
}

func (l *lexer) word() {
	for isLetter(l.char) || isDigit(l.char) {
		l.keep()
	}
	if l.noBreak == 0 && bytes.Contains(l.text, []byte("\u00a0")) {
		l.noBreak = l.start.line
	}
	l.kind = identifier
	for _, keyword := range keywords {
		if len(l.text) == len(keyword.text) && bytes.EqualFold(l.text, []byte(keyword.text)) {
			l.kind = keyword.kind
		}
	}
}

func (l *lexer) numberOrOperator() {
	if l.char == '-' {
		if l.keep(); l.skip('>') {
			l.kind = arrow
			return
		} else if l.skip('-') {
			l.kind = link
			return
		}
	}
	digits := l.digits()
	if l.char == '.' {
		l.keep()
		digits += l.digits()
	}
	if l.kind = identifier; digits == 0 {
		l.fail("unexpected %q; a name that holds one needs double quotes", l.text)
	}
	if (isLetter(l.char) || l.char == '.') && l.splitNumber == 0 {
		l.splitNumber = l.start.line
	}
}

func (l *lexer) digits() (count int) {
	for ; isDigit(l.char); count++ {
		l.keep()
	}
	return count
}

// joinedStrings reads a string, and those that + joins to it.
func (l *lexer) joinedStrings() {
	start := l.start
	for more := true; more; {
		switch {
		case l.skip('"'):
			l.quoted()
		case l.skip('<'):
			l.html()
		default:
			l.fail(`expected a string after "+"`)
		}
		l.skipSpace()
		if more = l.skip('+'); more {
			l.skipSpace()
		}
	}
	l.kind, l.start = identifier, start
}

// quoted reads the rest of a string. A backslash stays in it, except before a
// quote or a line break.
func (l *lexer) quoted() {
	for !l.skip('"') {
		switch {
		case l.char == 0:
			l.fail("this quotation is never closed")
			return
		case !l.skip('\\'), l.char == '"':
			l.keep()
		case !l.skip('\n'):
			if l.text = append(l.text, '\\'); l.char == '\\' {
				l.keep()
			}
		}
	}
}

// html reads the rest of a string in angle brackets, which nest.
func (l *lexer) html() {
	for depth := 0; depth > 0 || !l.skip('>'); l.keep() {
		switch l.char {
		case 0:
			l.fail(`this "<" is never closed`)
			return
		case '<':
			depth++
		case '>':
			depth--
		}
	}
}
