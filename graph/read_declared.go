package graph

import (
	"bytes"
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/internal/intern"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/spool"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A declaration is what a header says about the rest of its file.
type declaration struct {
	order    uint64
	entries  uint64 // lines that hold an edge
	first    uint64 // the number of the first vertex
	initial  uint32
	mirrored bool // an entry off the diagonal is an edge each way
}

// A syntax is a text format with a header line and then one edge a line.
type syntax interface {
	// ignores reports whether a line is blank or a comment.
	ignores(line []byte) bool

	// header reads what comes before the edges, up to the line that gives the counts.
	header(r *lines.Reader) (*cursor, declaration, error)

	// entry reads the line at c.
	entry(c *cursor) (e Edge, label []byte)
}

func (t *textFile) readDeclared(ctx context.Context, s syntax) error {
	c, declared, err := s.header(t.lines)
	if err != nil {
		return err
	}
	if c.endLine(); c.err != nil {
		return t.lines.Locate(c.err)
	}
	t.lines.Skip(c.at)
	headerLine := t.lines.Line()
	t.order, t.initial, t.names = int(declared.order), declared.initial, Numbered(int(declared.order), declared.first)
	if t.options.Labels && t.format.HasLabels() {
		t.labelled = spool.New[LabelledEdge](t.options.TempDir, t.spoolBytes())
		t.closers = append(t.closers, t.labelled.Close)
	}
	block, err := t.lines.SkipWhile(s.ignores)
	if err != nil {
		return err
	}
	var entries uint64
	start := cursor{declaration: declared, hasValues: hasValue(s, declared, block)}
	err = t.lines.Parse(ctx, t.limits.Threads(), func() lines.Parser {
		return &declaredParser{file: t, syntax: s, start: start, total: &entries}
	})
	if err != nil || entries == declared.entries {
		return err
	}
	message := fmt.Sprintf("the header declares %d edges, but the file has %d", declared.entries, entries)
	if entries < declared.entries {
		message += fmt.Sprintf(" and ends at line %d; is it truncated?", t.lines.Line())
	}
	return &textio.Error{File: t.name, Line: headerLine, Message: message}
}

// hasValue reports whether the first entry has a value after its ends. Then all
// must, which shows up a file that is cut off in its last line.
func hasValue(s syntax, declared declaration, block []byte) bool {
	if len(block) == 0 {
		return false
	}
	c := &cursor{declaration: declared, text: block, hasValues: true}
	s.entry(c)
	return c.err == nil
}

type declaredParser struct {
	file   *textFile
	syntax syntax
	start  cursor
	total  *uint64 // entries in all committed blocks

	entries  uint64
	edges    []Edge
	labels   intern.List
	labelled []LabelledEdge
}

func (p *declaredParser) Parse(block []byte) error {
	p.entries, p.edges = 0, p.edges[:0]
	p.labels = intern.List{Text: p.labels.Text[:0], Ends: p.labels.Ends[:0]}
	c := p.start
	for c.text = block; c.at < len(block) && c.err == nil; {
		if p.syntax.ignores(block[c.at:]) {
			c.skipLine()
			continue
		}
		e, label := p.syntax.entry(&c)
		p.entries, p.edges = p.entries+1, append(p.edges, e)
		if c.mirrored && e.From != e.To {
			p.edges = append(p.edges, Edge{e.To, e.From})
		}
		if p.file.labelled != nil {
			p.labels.Push(label)
		}
	}
	return c.err
}

func (p *declaredParser) Commit() error {
	*p.total += p.entries
	if p.file.labelled != nil {
		p.labelled = p.labelled[:0]
		for i, e := range p.edges {
			p.labelled = append(p.labelled, LabelledEdge{e, p.file.labelNames.Add(p.labels.At(i))})
		}
		if err := p.file.labelled.Append(p.labelled); err != nil {
			return err
		}
	}
	return p.file.add(p.edges)
}

// A cursor reads the tokens of a line. It keeps its first error, and does not
// leave the line until it is told to.
type cursor struct {
	declaration
	hasValues bool
	text      []byte
	at        int
	err       error
}

func (c *cursor) fail(at int, format string, args ...any) {
	if c.err == nil {
		c.err = lines.Faultf(at, format, args...)
	}
}

// peek returns the next byte that is not a blank.
func (c *cursor) peek() byte {
	c.at = lines.SkipBlanks(c.text, c.at)
	return c.text[c.at]
}

func (c *cursor) expect(token, what string) {
	if c.peek(); len(c.text)-c.at < len(token) || string(c.text[c.at:c.at+len(token)]) != token {
		c.fail(c.at, "expected %s", what)
		return
	}
	c.at += len(token)
}

// word returns the bytes up to the next blank, in lower case.
func (c *cursor) word() (word string, at int) {
	c.peek()
	at = c.at
	c.at += bytes.IndexAny(c.text[at:], " \t\n")
	return string(bytes.ToLower(c.text[at:c.at])), at
}

func (c *cursor) number(what string) (value uint64, at int) {
	first := c.peek()
	value, digits := lines.Number(c.text[c.at:])
	at, c.at = c.at, c.at+digits
	switch next := c.text[c.at]; {
	case digits == 0 && '0' <= first && first <= '9':
		c.fail(at, "%s is too large", what)
	case digits == 0 || next > ' ' && next != ',' && next != ')':
		c.fail(at, "expected %s, a whole number", what)
	}
	return value, at
}

func (c *cursor) vertexCount() uint64 {
	order, at := c.number("the number of vertices")
	if order > MaxOrder {
		c.fail(at, "%d vertices are too many; the limit is %d", order, MaxOrder)
	}
	return order
}

func (c *cursor) vertex(what string) uint32 {
	number, at := c.number(what)
	if number-c.first >= c.order {
		c.fail(at, "there is no vertex %d: the header declares %d, numbered from %d", number, c.order, c.first)
	}
	return uint32(number - c.first)
}

// pair reads a source, a target and whatever values follow.
func (c *cursor) pair() Edge {
	e := Edge{c.vertex("the source"), c.vertex("the target")}
	if c.hasValues && c.peek() == '\n' {
		c.fail(c.at, "expected a value, as the first edge has; is the file truncated?")
	}
	c.skipLine()
	return e
}

func (c *cursor) skipLine() {
	if c.text[c.at] != '\n' {
		c.at += bytes.IndexByte(c.text[c.at:], '\n')
	}
	c.at++
}

func (c *cursor) endLine() {
	if c.peek() != '\n' {
		c.fail(c.at, "expected the end of the line")
	}
	c.skipLine()
}

// nextLine returns a cursor on the first line that is not ignored, where the
// header is expected.
func nextLine(r *lines.Reader, ignores func([]byte) bool, header string) (*cursor, error) {
	block, err := r.SkipWhile(ignores)
	if err == nil && len(block) == 0 {
		err = &textio.Error{File: r.Name(), Line: max(r.Line(), 1), Message: "the file ends before its header, " + header}
	}
	return &cursor{text: block}, err
}
