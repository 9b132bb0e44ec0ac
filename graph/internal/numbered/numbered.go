// Package numbered reads the text formats whose header declares how many vertices and
// edges there are, and whose vertices are numbers: Matrix Market, DIMACS, Aldebaran and METIS.
//
// The first three have one edge a line. Each is a [Syntax], which [Read] parses on all
// cores; start there. METIS has one vertex a line, and is read by [ReadMETIS].
package numbered

import (
	"context"

	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/lines"
)

// An Edge is a graph.Edge, which this package cannot import.
type Edge interface{ ~struct{ From, To uint32 } }

type edge = struct{ From, To uint32 }

// A Header is what a file declares about its graph.
type Header struct {
	Order   uint64
	First   uint64 // the number that the file gives vertex 0
	Initial uint32

	entries  uint64 // edges, with an undirected one counted once
	mirrored bool   // entries are undirected, unless they say otherwise
}

// A Syntax is a format with a header and then one edge a line.
type Syntax interface {
	// Ignores reports whether a line is blank or a comment.
	Ignores(line []byte) bool

	// header reads what comes before the edges, and leaves the cursor after the counts.
	header(r *lines.Reader) (*cursor, Header, error)

	// entry reads the line at c.
	entry(c *cursor) (e edge, label []byte)
}

// Read passes the edges in r to add, block by block in the order of the file. If
// keepLabels is set, labels has one for each edge. add must not keep its arguments.
func Read[E Edge](ctx context.Context, r *lines.Reader, s Syntax, workers int, keepLabels bool, add func(edges []E, labels *intern.List) error) (Header, error) {
	c, h, err := s.header(r)
	if err != nil {
		return h, err
	}
	if c.endLine(); c.err != nil {
		return h, r.Locate(c.err)
	}
	r.Skip(c.at)
	headerLine := r.Line()
	block, err := r.SkipWhile(s.Ignores)
	if err != nil {
		return h, err
	}
	var entries uint64
	start := cursor{Header: h, undirected: h.mirrored, hasValues: hasValue(s, h, block)}
	err = r.Parse(ctx, workers, func() lines.Parser {
		return &parser[E]{syntax: s, start: start, keepLabels: keepLabels, add: add, total: &entries}
	})
	const mismatch = "the header declares %d edges, but the file has %d"
	switch {
	case err != nil || entries == h.entries:
		return h, err
	case entries < h.entries:
		return h, r.Report.Errorf(headerLine, mismatch+" and ends at line %d; is it truncated?", h.entries, entries, r.Line())
	}
	return h, r.Report.Errorf(headerLine, mismatch, h.entries, entries)
}

// hasValue reports whether the first entry has a value after its ends. Then all
// must, which reveals a file that is cut off in its last line.
func hasValue(s Syntax, h Header, block []byte) bool {
	if len(block) == 0 {
		return false
	}
	c := &cursor{Header: h, text: block, hasValues: true}
	s.entry(c)
	return c.err == nil
}

// A parser is the [lines.Parser] of a Syntax.
type parser[E Edge] struct {
	syntax     Syntax
	start      cursor
	keepLabels bool
	add        func([]E, *intern.List) error
	total      *uint64 // entries in all committed blocks

	entries uint64
	edges   []E
	labels  intern.List
}

func (p *parser[E]) Parse(block []byte) error {
	p.entries, p.edges = 0, p.edges[:0]
	p.labels.Reset()
	c := p.start
	for c.text = block; c.at < len(block) && c.err == nil; {
		if p.syntax.Ignores(block[c.at:]) {
			c.skipLine()
			continue
		}
		e, label := p.syntax.entry(&c)
		p.entries, p.edges = p.entries+1, append(p.edges, E(e))
		if c.undirected && e.From != e.To {
			p.edges = append(p.edges, E{e.To, e.From})
		}
		if p.keepLabels {
			p.labels.Push(label)
		}
	}
	return c.err
}

func (p *parser[E]) Commit() error {
	*p.total += p.entries
	return p.add(p.edges, &p.labels)
}
