package edgelist

// This file tells comments from data. Edge lists have comments but CSV has none, so
// "#7,a,b" may be a row, or a row that was commented out. Such a line, with no blank
// after its # or %, is called marked.

import (
	"bytes"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/lines"
)

// IsComment reports whether the line at the start of text is blank or a comment.
func IsComment(text []byte) bool {
	rest := text[lines.SkipBlanks(text, 0):]
	switch rest[0] {
	case '\n', '%':
		return true
	case '#':
		return !slices.ContainsFunc(cellErrors, func(e string) bool { return bytes.HasPrefix(rest, []byte(e)) })
	case '/':
		return rest[1] == '/' && isBlank(rest[2]) // "//host/path" is a name
	case '`':
		return bytes.HasPrefix(rest, []byte("```"))
	case '\x1a': // the end-of-file mark of DOS
		return rest[1] == '\n'
	}
	return false
}

// isComment is [IsComment], except that a marked line is data if names are literal.
func (s *splitter) isComment(text []byte) bool {
	rest := text[lines.SkipBlanks(text, 0):]
	return IsComment(rest) && (!s.literal || !isCommentMark(rest[0]) || isBlank(rest[1]))
}

func isCommentMark(c byte) bool { return c == '#' || c == '%' }

func isMarked(line []byte) bool {
	rest := line[lines.SkipBlanks(line, 0):]
	return isCommentMark(rest[0]) && !isBlank(rest[1]) && IsComment(rest)
}

// row is [splitter.split], but reads a marked line as data if it likely is.
func (s *Scanner) row(block []byte, at int) (next int, err error) {
	if !IsComment(block[at:]) {
		return s.record(block, at)
	} else if s.literal || !isMarked(block[at:]) {
		s.countSpacedComment(block, at)
		return s.split(block, at)
	}
	d, line := s.dialect, block[at:lineEnd(block, at)+1]
	next, err = s.record(block, at)
	switch r := (row{fields: s.fields}); {
	case err != nil && d.markedIsData:
		s.guessed[markedComment].add(line)
	case err != nil || !s.hasUsualWidth() || !d.looksLikeEdge(r): // plainly a comment
	case d.isMarkedData(r.cell(0)):
		s.guessed[markedData].add(line)
		return next, nil
	default:
		s.guessed[markedComment].add(line)
	}
	s.fields = s.fields[:0]
	return at + len(line), nil
}

// countSpacedComment counts a comment that may be a row, such as "% Change,Total". It
// leaves out prose, which has a blank after its commas, and a row that was commented
// out, which starts with a vertex.
func (s *Scanner) countSpacedComment(block []byte, at int) {
	d, line := s.dialect, block[at:lineEnd(block, at)+1]
	if !d.markedIsData || d.integers || !isCommentMark(line[0]) || isMarked(line) {
		return
	}
	if _, err := s.record(block[:at+len(line)], at); err != nil || !s.hasUsualWidth() {
		return
	}
	r := row{fields: s.fields}
	isProse := bytes.Contains(line, []byte{s.separator, ' '}) && d.uses[string(r.cell(d.columns[1]))] == 0
	if !isProse && d.looksLikeEdge(r) && d.uses[strings.TrimLeft(string(r.cell(0)), "#% ")] == 0 {
		s.guessed[spacedComment].add(line)
	}
}

// looksLikeEdge reports whether a comment's fields could be an edge, and are neither
// prose nor a header.
func (d *Dialect) looksLikeEdge(r row) bool {
	last := r.cell(max(d.columns[0], d.columns[1]))
	if _, titled := titledColumns(r); titled || len(last) == 0 || d.integers && !looksNumeric(last) {
		return false
	}
	return d.splitter.separator != Blanks || !d.integers && d.uses[string(last)] > 0
}

// isMarkedData reports whether a row that starts with a name such as "#a" is data. It
// was commented out if "#a" is not a vertex, and "a" is one or vertices are integers.
func (d *Dialect) isMarkedData(name []byte) bool {
	startsWithVertex := min(d.columns[0], d.columns[1]) == 0
	return d.markedIsData && (!startsWithVertex || d.uses[string(name)] > 0 || !d.integers && d.uses[strings.TrimLeft(string(name), "#%")] == 0)
}

// countCommentedEdges counts the marked lines above the sample that look like edges.
// No scanner sees those.
func (d *detector) countCommentedEdges() {
	scanner := d.NewScanner()
	for _, c := range d.comments {
		if _, err := scanner.record(c.text, 0); err != nil || !isMarked(c.text) || d.hasHeader() {
			continue
		}
		if r := (row{fields: scanner.fields}); (scanner.hasUsualWidth() || len(d.rows) == 0) && d.looksLikeEdge(r) {
			d.guessed[markedComment].add(c.text)
		}
	}
}
