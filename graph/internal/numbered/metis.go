package numbered

import (
	"bytes"
	"context"
	"slices"

	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
)

// A metisHeader is the first line of a METIS file. Line v below it lists the
// neighbours of vertex v, so that each edge is listed at both of its ends.
type metisHeader struct {
	Header
	vertexValues uint64 // sizes and weights before the neighbours
	edgeWeights  bool   // a weight follows each neighbour
}

func readMETISHeader(c *cursor) metisHeader {
	h := metisHeader{Header: Header{First: 1}}
	h.Order = c.vertexCount()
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
	return neighbours%2 == 0 && neighbours/2 == h.entries || neighbours == h.entries && rows >= h.Order
}

func isMETISComment(line []byte) bool { return line[lines.SkipBlanks(line, 0)] == '%' }

// ReadMETIS is [Read] for METIS.
func ReadMETIS[E Edge](ctx context.Context, r *lines.Reader, add func([]E) error) (Header, error) {
	c, err := nextLine(r, edgelist.IsComment, `"VERTICES EDGES"`)
	if err != nil {
		return Header{}, err
	}
	h := readMETISHeader(c)
	if c.err != nil {
		return Header{}, r.Locate(c.err)
	}
	r.Skip(c.at)
	headerLine, p := r.Line(), &metisParser[E]{header: h, add: add}
	if err := r.Parse(ctx, 1, func() lines.Parser { return p }); err != nil || h.agrees(p.rows, p.neighbours) {
		return h.Header, err
	}
	return Header{}, r.Report.Errorf(headerLine,
		"the METIS header declares %d vertices and %d edges, each listed at both ends, but the file has %d lines and %d neighbours; is it truncated?",
		h.Order, h.entries, p.rows, p.neighbours)
}

// A metisParser must be the only one, since the number of a line is its vertex.
type metisParser[E Edge] struct {
	add              func([]E) error
	header           metisHeader
	rows, neighbours uint64 // so far
	list             []uint32
	edges            []E
}

func (p *metisParser[E]) Parse(block []byte) error {
	p.edges = p.edges[:0]
	c := &cursor{Header: p.header.Header, text: block}
	for c.at < len(block) && c.err == nil {
		switch {
		case isMETISComment(block[c.at:]), p.rows == c.Order && c.peek() == '\n':
			c.skipLine()
		case p.rows == c.Order:
			c.fail(c.at, "the METIS header declares %d vertices, but this is the line of another", c.Order)
		default:
			p.list = p.header.neighbours(c, p.list[:0])
			for _, to := range p.list {
				p.edges = append(p.edges, E{uint32(p.rows), to})
			}
			p.rows, p.neighbours = p.rows+1, p.neighbours+uint64(len(p.list))
		}
	}
	return c.err
}

func (p *metisParser[E]) Commit() error { return p.add(p.edges) }

// A METISSample is the start of a text that reads as METIS. The format has no
// signature, so only its shape can tell it from an edge list.
type METISSample struct {
	header     metisHeader
	rows       [][]uint32 // each sorted
	neighbours uint64
	widths     map[int]bool // the numbers of fields in lines
	whole      bool
}

// SampleMETIS returns false if text cannot be METIS. text starts at the header, and
// whole says that the file has no more.
func SampleMETIS(text []byte, whole bool) (s METISSample, ok bool) {
	const maxRows = 5000
	c := &cursor{text: text[:bytes.LastIndexByte(text, '\n')+1]}
	if len(c.text) == 0 {
		return s, false
	}
	s.header, s.widths = readMETISHeader(c), map[int]bool{}
	c.Header = s.header.Header
	for c.err == nil && c.at < len(c.text) && len(s.rows) < maxRows {
		start, full := c.at, uint64(len(s.rows)) == c.Order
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
	s.whole = whole && c.at == len(c.text)
	return s, c.err == nil && s.neighbours > 0
}

// IsSymmetric reports whether the sample has edges between two of its
// vertices, and all are listed at both ends.
func (s METISSample) IsSymmetric() (found bool) {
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

// Fits reports whether the sample agrees with its header, as far as it can tell.
func (s METISSample) Fits() bool {
	return !s.whole || s.header.agrees(uint64(len(s.rows)), s.neighbours)
}

// IsRagged reports whether a line has one field, or lines have more than two widths.
// An edge list, with or without weights, has neither.
func (s METISSample) IsRagged() bool { return s.widths[1] || len(s.widths) > 2 }

// IsPairs reports whether every line with neighbours has two fields, like an edge.
func (s METISSample) IsPairs() bool { return len(s.widths) == 1 && s.widths[2] }
