package graph

import (
	"bytes"
	"context"

	"github.com/lasso-mc/lasso/graph/internal/dot"
	"github.com/lasso-mc/lasso/graph/internal/graphml"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A namedGraph collects the graph of a format that names its vertices one by
// one. It is the sink of the readers of DOT, GraphML and adjacency lists.
type namedGraph struct {
	ctx     context.Context
	file    *textFile
	seen    *numbering
	edges   []Edge // between provisional numbers, and not yet in the file
	charged int64

	// respelt tells, for each name that could be a respelling, whether it is one.
	respelt map[string]bool
}

// readNamed collects what read passes to its graph.
func (t *textFile) readNamed(ctx context.Context, read func(*namedGraph) error) error {
	g := &namedGraph{ctx: ctx, file: t, seen: newNumbering(t.sizeHint), respelt: map[string]bool{}}
	if err := read(g); err != nil {
		return err
	}
	if err := g.flush(); err != nil {
		return err
	}
	return t.number(ctx, g.seen)
}

func (t *textFile) readDOT(ctx context.Context) error {
	return t.readNamed(ctx, func(g *namedGraph) error { return dot.Read(t.report, g, g) })
}

func (t *textFile) readGraphML(ctx context.Context) error {
	var nodes int
	err := t.readNamed(ctx, func(g *namedGraph) (err error) {
		nodes, err = graphml.Read(t.report, g, g)
		return err
	})
	if err == nil && nodes != t.order {
		t.report.Warnf(0, "it declares %d nodes but names %d vertices: an id is repeated, or an edge ends at an undeclared one", nodes, t.order)
	}
	return err
}

// Read reads the file's text, as long as the limits allow.
func (g *namedGraph) Read(p []byte) (int, error) {
	if err := g.flush(); err != nil {
		return 0, err
	}
	return g.file.lines.Read(p)
}

func (g *namedGraph) Vertex(name []byte) (uint32, error) {
	if number, ok := lines.Canonical(name); ok && number < g.seen.direct {
		v := uint32(number)
		g.seen.recordEnd(&v, nil)
		return v, nil
	} else if ok {
		key := numberKey(number)
		return interned | g.seen.table.Add(key[:]), nil
	}
	name, err := g.respell(name)
	return interned | g.seen.table.Add(name), err
}

// Lists of names have no room for an empty one or a line break, so these stand in.
const (
	emptyName      = `""`
	lineBreak      = "\u240a"
	carriageReturn = "\u240d"
)

// respell returns a name that is not empty and fits on a line.
func (g *namedGraph) respell(name []byte) ([]byte, error) {
	changed := len(name) == 0 || bytes.ContainsAny(name, "\n\r")
	literal := string(name) == emptyName || bytes.Contains(name, []byte(lineBreak)) || bytes.Contains(name, []byte(carriageReturn))
	if !changed && !literal {
		return name, nil
	}
	if len(name) == 0 {
		name = []byte(emptyName)
	}
	name = bytes.ReplaceAll(bytes.ReplaceAll(name, []byte("\n"), []byte(lineBreak)), []byte("\r"), []byte(carriageReturn))
	if earlier, known := g.respelt[string(name)]; known && earlier != changed || changed && literal {
		return name, textio.Errorf(g.file.name, "the name %.60q is how Lasso would spell another; rename that vertex", name)
	}
	g.respelt[string(name)] = changed
	return name, nil
}

func (g *namedGraph) Edge(from, to uint32, undirected bool) error {
	if g.edges = appendEdge(g.edges, Edge{from, to}, undirected); len(g.edges) < batchSize {
		return nil
	}
	return g.flush()
}

func (g *namedGraph) Charge(bytes int64) error {
	g.charged += bytes
	return admit(g.file.limits, g.charged+g.seen.table.Bytes(), "keeping the file's names")
}

// flush hands on the edges, and checks the limits.
func (g *namedGraph) flush() error {
	if g.seen.table.Len() > MaxOrder {
		return errTooManyVertices(g.file.name)
	}
	if err := limit.Context(g.ctx); err != nil {
		return err
	}
	if err := g.Charge(0); err != nil {
		return err
	}
	edges := g.edges
	g.edges = g.edges[:0]
	return g.file.add(edges)
}
