package numbered

import (
	"bytes"

	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
)

// Aldebaran is the format of CADP and mCRL2 for labelled transition systems.
type Aldebaran struct{}

// Ignores implements [Syntax].
func (Aldebaran) Ignores(line []byte) bool { return edgelist.IsComment(line) }

func (s Aldebaran) header(r *lines.Reader) (*cursor, Header, error) {
	const header = `"des (INITIAL, TRANSITIONS, STATES)"`
	var d Header
	c, err := nextLine(r, s.Ignores, header)
	if err != nil {
		return nil, d, err
	}
	c.expect("des", "the header "+header)
	c.expect("(", `"("`)
	initial, at := c.number("the initial state")
	c.expect(",", `","`)
	d.entries, _ = c.number("the number of transitions")
	c.expect(",", `","`)
	d.Order, d.Initial = c.vertexCount(), uint32(initial)
	c.expect(")", `")"`)
	if initial >= max(d.Order, 1) {
		c.fail(at, "there is no state %d: the header declares %d, numbered from 0", initial, d.Order)
	}
	return c, d, nil
}

// entry takes all up to the last comma as the label, which may hold commas and quotes.
func (Aldebaran) entry(c *cursor) (e edge, label []byte) {
	c.expect("(", `a transition, "(SOURCE, LABEL, TARGET)"`)
	e.From = c.vertex("the source")
	c.expect(",", `","`)
	rest := c.text[c.at : c.at+bytes.IndexByte(c.text[c.at:], '\n')]
	comma := bytes.LastIndexByte(rest, ',')
	if comma < 0 {
		c.fail(c.at+len(rest), `expected "," and the target`)
		return e, nil
	}
	if label = bytes.TrimSpace(rest[:comma]); len(label) >= 2 && label[0] == '"' && label[len(label)-1] == '"' {
		label = label[1 : len(label)-1]
	}
	c.at += comma + 1
	e.To = c.vertex("the target")
	c.expect(")", `")"`)
	c.endLine()
	return e, label
}
