package graph

import (
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/spool"
)

// A declaration is what a header says about the rest of its file.
type declaration struct {
	order    uint64
	entries  uint64 // lines that hold an edge
	first    uint64 // the number of the first vertex
	initial  uint32
	mirrored bool // entries are undirected, unless they say otherwise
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
	start := cursor{declaration: declared, undirected: declared.mirrored, hasValues: hasValue(s, declared, block)}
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
	return &explore.InputError{File: t.name, Line: headerLine, Message: message}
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
		p.entries, p.edges = p.entries+1, appendEdge(p.edges, e, c.undirected)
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
