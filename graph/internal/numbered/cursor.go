package numbered

import (
	"bytes"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/lines"
)

// A cursor reads the tokens of a block. It keeps its first error, so callers need not
// check each step. Only skipLine and endLine move it to the next line.
type cursor struct {
	Header
	hasValues  bool // each entry must have a value after its ends
	undirected bool // the last entry is an edge each way, unless it is a self-loop
	text       []byte
	at         int
	err        error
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
	if order > explore.MaxStates {
		c.fail(at, "%d vertices are too many; the limit is %d", order, explore.MaxStates)
	}
	return order
}

func (c *cursor) vertex(what string) uint32 {
	number, at := c.number(what)
	if number-c.First >= c.Order {
		c.fail(at, "there is no vertex %d: the header declares %d, numbered from %d", number, c.Order, c.First)
	}
	return uint32(number - c.First)
}

// pair reads a source, a target and whatever values follow.
func (c *cursor) pair() edge {
	e := edge{c.vertex("the source"), c.vertex("the target")}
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
		err = r.Report.Errorf(max(r.Line(), 1), "the file ends before its header, %s", header)
	}
	return &cursor{text: block}, err
}
