package graph

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A metisHeader is the first line of a METIS file. Line v below it lists the
// neighbours of vertex v, so that each edge is listed at both of its ends.
type metisHeader struct {
	declaration
	vertexValues uint64 // sizes and weights before the neighbours
	edgeWeights  bool   // a weight follows each neighbour
}

func readMETISHeader(c *cursor) metisHeader {
	h := metisHeader{declaration: declaration{first: 1}}
	h.order = c.vertexCount()
	h.entries, _ = c.number("the number of edges")
	if c.peek() != '\n' {
		code, at := c.number("the format code")
		sizes, weights := code/100, code/10%10
		if h.edgeWeights = code%10 == 1; max(sizes, weights, code%10) > 1 {
			c.fail(at, "expected the format code, up to three digits that are 0 or 1")
		}
		if c.peek() != '\n' {
			count, _ := c.number("the number of vertex weights")
			weights *= min(max(count, 1), lines.MaxRecord)
		}
		h.vertexValues = sizes + weights
	}
	c.endLine()
	return h
}

// neighbours reads the line at c, and appends its vertices to list.
func (h metisHeader) neighbours(c *cursor, list []uint32) []uint32 {
	for i := uint64(0); i < h.vertexValues && c.err == nil; i++ {
		c.number("a weight of the vertex")
	}
	for c.err == nil && c.peek() != '\n' {
		if list = append(list, c.vertex("a neighbour")); h.edgeWeights {
			c.number("the weight of the edge")
		}
	}
	c.skipLine()
	return list
}

// agrees reports whether a whole file may have so many lines and neighbours.
// Editors drop the blank lines of the last vertices, and the directed graphs of
// the PACE challenge list each edge once.
func (h metisHeader) agrees(rows, neighbours uint64) bool {
	return neighbours%2 == 0 && neighbours/2 == h.entries || neighbours == h.entries && rows >= h.order
}

func isMETISComment(line []byte) bool { return line[lines.SkipBlanks(line, 0)] == '%' }

func (t *textFile) readMETIS(ctx context.Context) error {
	c, err := nextLine(t.lines, edgelist.IsComment, `"VERTICES EDGES"`)
	if err != nil {
		return err
	}
	p := &metisParser{file: t, header: readMETISHeader(c)}
	if c.err != nil {
		return t.lines.Locate(c.err)
	}
	t.lines.Skip(c.at)
	headerLine := t.lines.Line()
	t.order, t.names = int(p.header.order), Numbered(int(p.header.order), 1)
	if err := t.lines.Parse(ctx, 1, func() lines.Parser { return p }); err != nil || p.header.agrees(p.rows, uint64(t.size)) {
		return err
	}
	return &explore.InputError{File: t.name, Line: headerLine, Message: fmt.Sprintf(
		"the METIS header declares %d vertices and %d edges, each listed at both ends, but the file has %d lines and %d neighbours; is it truncated?",
		p.header.order, p.header.entries, p.rows, t.size)}
}

// A metisParser works alone, since a line's number is its vertex.
type metisParser struct {
	file   *textFile
	header metisHeader
	rows   uint64
	list   []uint32
	edges  []Edge
}

func (p *metisParser) Parse(block []byte) error {
	p.edges = p.edges[:0]
	c := &cursor{declaration: p.header.declaration, text: block}
	for c.at < len(block) && c.err == nil {
		switch {
		case isMETISComment(block[c.at:]), p.rows == c.order && c.peek() == '\n':
			c.skipLine()
		case p.rows == c.order:
			c.fail(c.at, "the METIS header declares %d vertices, but this is the line of another", c.order)
		default:
			p.list = p.header.neighbours(c, p.list[:0])
			for _, to := range p.list {
				p.edges = append(p.edges, Edge{uint32(p.rows), to})
			}
			p.rows++
		}
	}
	return c.err
}

func (p *metisParser) Commit() error { return p.file.add(p.edges) }

// A metisSample is the start of a text that reads as METIS.
type metisSample struct {
	header     metisHeader
	rows       [][]uint32 // each sorted
	neighbours uint64
	widths     map[int]bool // the numbers of fields in lines
	whole      bool
}

// sampleMETIS returns false if the start of the text cannot be METIS.
func sampleMETIS(h head) (s metisSample, ok bool) {
	const sampleRows = 5000
	c := &cursor{text: h.body[:bytes.LastIndexByte(h.body, '\n')+1]}
	if len(c.text) == 0 {
		return s, false
	}
	s.header, s.widths = readMETISHeader(c), map[int]bool{}
	c.declaration = s.header.declaration
	for c.err == nil && c.at < len(c.text) && len(s.rows) < sampleRows {
		start, full := c.at, uint64(len(s.rows)) == c.order
		if isMETISComment(c.text[start:]) || full && c.peek() == '\n' {
			c.skipLine()
			continue
		} else if full {
			return s, false
		}
		row := s.header.neighbours(c, nil)
		slices.Sort(row)
		s.rows, s.neighbours = append(s.rows, row), s.neighbours+uint64(len(row))
		if len(row) > 0 {
			s.widths[len(bytes.Fields(c.text[start:c.at]))] = true
		}
	}
	s.whole = h.whole && c.at == len(c.text)
	return s, c.err == nil && s.neighbours > 0
}

// isSymmetric reports whether the sample has edges between two of its
// vertices, and all are listed at both ends.
func (s metisSample) isSymmetric() (found bool) {
	for v, row := range s.rows {
		for _, w := range row {
			if int(w) >= len(s.rows) || int(w) == v {
				continue
			}
			if _, found = slices.BinarySearch(s.rows[w], uint32(v)); !found {
				return false
			}
		}
	}
	return found
}

// fitsMETIS reports whether the text reads as METIS and agrees with its header.
func (h head) fitsMETIS() bool {
	s, ok := sampleMETIS(h)
	return ok && s.fits() && s.isSymmetric()
}

// fits reports whether the sample agrees with its header, as far as it can tell.
func (s metisSample) fits() bool {
	return !s.whole || s.header.agrees(uint64(len(s.rows)), s.neighbours)
}

// detectMETIS tells a METIS file, which has no signature, from an edge list.
func (t *textFile) detectMETIS(h head) error {
	s, ok := sampleMETIS(h)
	if !ok {
		return nil
	}
	named, fits := textio.Extension(t.name) == ".graph", s.fits()
	ragged := s.widths[1] || len(s.widths) > 2
	switch symmetric := s.isSymmetric(); {
	case ragged && (fits || named), symmetric && (named || fits && (len(s.widths) > 1 || !s.widths[2])):
		t.format = METIS
	case symmetric && fits && !bytes.Contains(h.body, []byte("\t")): // Lasso writes its edge lists with tabs
		return t.report.Errorf(0, "cannot tell whether this is a METIS graph or an edge list; say which with %s or %s", METIS.setting(), diag.AsEdgeList)
	}
	return nil
}
