package graph

// This file reads the formats that name their vertices one by one, on one core: DOT,
// GraphML and adjacency lists.

import (
	"bytes"
	"context"

	"github.com/lasso-mc/lasso/graph/internal/dot"
	"github.com/lasso-mc/lasso/graph/internal/graphml"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A namedGraph is the sink.Graph that collects names and edges.
type namedGraph struct {
	ctx     context.Context
	file    *textFile
	seen    *numbering
	edges   []Edge // between provisional numbers, and not yet in the file
	charged int64  // bytes that the reader holds

	// respelt tells, for each name that holds a stand-in, whether respell put it there.
	// The same name must not arise both ways, or two vertices would become one.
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
	return t.assignVertices(ctx, g.seen)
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

// readAdjacencyList reads lines that each hold a vertex and then its successors.
func (t *textFile) readAdjacencyList(ctx context.Context) error {
	splitter, err := edgelist.DetectAdjacency(t.lines, t.tableOptions())
	if err != nil {
		return err
	}
	p := &adjacencyParser{splitter: splitter}
	err = t.readNamed(ctx, func(g *namedGraph) error {
		p.graph = g
		return t.lines.Parse(ctx, 1, func() lines.Parser { return p })
	})
	if err == nil && !splitter.Literal() {
		t.warnOfOddNames(&p.graph.seen.table)
	}
	return err
}

// Read gives a reader the file's text. It checks the limits first, so that they hold
// even in a long stretch without edges.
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

// An empty name or a line break cannot be written in a list of names, so these stand in.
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
	return limit.CheckMemory(g.file.limits.Memory, g.charged+g.seen.table.Bytes(), "keeping the file's names")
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

// An adjacencyParser is the only parser of its file, so Parse can add to the graph.
type adjacencyParser struct {
	graph    *namedGraph
	splitter *edgelist.Adjacency
}

func (p *adjacencyParser) Parse(block []byte) error {
	for at := 0; at < len(block); {
		names, next, err := p.splitter.Row(block, at)
		if err != nil {
			return err
		}
		var from uint32
		for i, name := range names {
			v, err := p.graph.Vertex(name)
			if i == 0 {
				from = v
			} else if err == nil {
				err = p.graph.Edge(from, v, p.graph.file.options.Undirected)
			}
			if err != nil {
				return err
			}
		}
		at = next
	}
	return nil
}

func (p *adjacencyParser) Commit() error { return p.graph.flush() }
