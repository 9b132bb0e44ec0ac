// Package dot reads the vertices and edges of a file in Graphviz's DOT language.
//
// Start at [Read]. It builds no syntax tree, so that it can stream large state spaces.
// gonum's parser holds the whole tree, and refuses some files that Graphviz
// takes: "a" + "b", lists such as a, b -> c, and a comment on an unfinished last line.
package dot

import (
	"bytes"
	"io"

	"github.com/lasso-mc/lasso/graph/internal/sink"
	"github.com/lasso-mc/lasso/internal/diag"
)

const (
	maxDepth   = 1000 // of subgraphs
	entryBytes = 64   // about what an entry takes in the parser's maps
)

// Starts reports whether text begins with the header of a graph.
func Starts(text []byte) bool {
	p := parser{lexer: newLexer(&diag.Reporter{}, bytes.NewReader(text))}
	p.header()
	return p.kind == '{'
}

// Read passes the graph in r to out. The text must be as package textio gives it.
func Read(report *diag.Reporter, r io.Reader, out sink.Graph) error {
	p := parser{lexer: newLexer(report, r), out: out, known: map[edgeKey]struct{}{}}
	if p.kind == endOfFile {
		return p.err
	}
	p.header()
	p.body(&subgraph{})
	if p.kind == strictWord || p.kind == graphWord || p.kind == digraphWord {
		p.fail("a second graph starts here; give each its own file, or join them with gvpack -u")
	}
	p.expect(endOfFile, "the end of the file")
	if p.splitNumber > 0 {
		report.Warnf(p.splitNumber, "a number runs into a name, and is read apart from it, as in Graphviz; double quotes would keep them together")
	}
	if p.noBreak > 0 {
		report.Warnf(p.noBreak, "a no-break space is part of a name, as in Graphviz; replace it with a plain one, or quote the name")
	}
	if p.twoWay > 0 {
		report.Warnf(p.twoWay, "dir=both and dir=none only change the drawing, so each edge was read one way, as written")
	}
	return p.err
}

type parser struct {
	*lexer
	out                sink.Graph
	strict, undirected bool
	known              map[edgeKey]struct{} // the edges that must not be repeated
	twoWay             int                  // the first line with dir=both or dir=none

	name []byte // an identifier that is known to be a vertex only from the next token

	// The operands of the edge statements that are being read, and their vertices.
	operands []operand
	listed   []uint32
}

// An edgeKey identifies an edge of a strict graph, or one with a key attribute.
type edgeKey struct {
	from, to uint32
	key      string
}

// An operand is a subgraph, or else the vertices listed[start:end].
type operand struct {
	subgraph   *subgraph
	start, end int
}

// A subgraph knows its vertices, since an edge may lead to all of them. The
// root, which has no parent, does not.
type subgraph struct {
	parent   *subgraph
	depth    int
	named    bool
	children map[string]*subgraph // a name may be used again, to add to its subgraph
	members  []uint32
	has      map[uint32]struct{}
}

func (p *parser) accept(k kind) bool {
	if p.kind != k {
		return false
	}
	p.next()
	return true
}

// expect takes a token of kind k. what describes it, as a string or a [*diag.Message].
func (p *parser) expect(k kind, what any) {
	if p.accept(k) {
		return
	}
	if p.kind == endOfFile {
		p.fail("expected %s, but the file ends; is it truncated?", what)
	}
	p.fail("expected %s", what)
}

func (p *parser) header() {
	p.strict = p.accept(strictWord)
	if p.undirected = p.accept(graphWord); !p.undirected {
		p.expect(digraphWord, diag.Messagef(`"digraph" or "graph"; for a plain list of edges, use %s`, diag.AsEdgeList))
	}
	p.accept(identifier)
}

func (p *parser) body(scope *subgraph) {
	p.expect('{', `"{"`)
	for p.kind != '}' && p.kind != endOfFile {
		p.statement(scope)
		p.accept(';')
	}
	p.expect('}', `"}"`)
}

func (p *parser) statement(scope *subgraph) {
	if p.accept(graphWord) || p.accept(nodeWord) || p.accept(edgeWord) {
		if p.kind != '[' {
			p.fail(`expected "["; a vertex called graph, node or edge needs double quotes`)
		}
		p.attributes()
		return
	}
	operands, listed := len(p.operands), len(p.listed)
	if p.kind != identifier {
		p.operand(scope)
	} else if p.takeName(); p.accept('=') {
		p.expect(identifier, "a value")
		return
	} else {
		p.vertexList(scope)
	}
	for p.edgeOperator() {
		p.operand(scope)
	}
	key := p.attributes()
	for i := operands + 1; i < len(p.operands); i++ {
		p.connect(p.vertices(p.operands[i-1]), p.vertices(p.operands[i]), key)
	}
	for _, o := range p.operands[operands:] {
		if o.subgraph != nil && !o.subgraph.named {
			p.charge(-len(o.subgraph.members))
		}
	}
	p.operands, p.listed = p.operands[:operands], p.listed[:listed]
}

func (p *parser) edgeOperator() bool {
	switch {
	case p.kind == arrow && p.undirected:
		p.fail(`an undirected graph has "--" for its edges; "->" needs a digraph`)
	case p.kind == link && !p.undirected:
		p.fail(`a digraph has "->" for its edges; "--" needs an undirected graph`)
	}
	return p.accept(arrow) || p.accept(link)
}

func (p *parser) operand(scope *subgraph) {
	if p.kind != subgraphWord && p.kind != '{' {
		p.takeName()
		p.vertexList(scope)
		return
	}
	if scope.depth == maxDepth {
		p.fail("subgraphs are nested more than %d deep", maxDepth)
		return
	}
	child := &subgraph{parent: scope, depth: scope.depth + 1}
	if p.accept(subgraphWord) && p.kind == identifier {
		child = p.reopen(child, string(p.text))
		p.next()
	}
	p.body(child)
	p.operands = append(p.operands, operand{subgraph: child})
}

// reopen returns the sibling of child that has the name, or else gives it to child.
func (p *parser) reopen(child *subgraph, name string) *subgraph {
	parent := child.parent
	if earlier := parent.children[name]; earlier != nil {
		return earlier
	}
	if parent.children == nil {
		parent.children = map[string]*subgraph{}
	}
	parent.children[name], child.named = child, true
	p.charge(4 + len(name)/entryBytes)
	return child
}

func (p *parser) takeName() {
	p.name = append(p.name[:0], p.text...)
	p.expect(identifier, "a vertex or a subgraph")
}

// vertexList reads "a:port, b", whose first name has been taken.
func (p *parser) vertexList(scope *subgraph) {
	start := len(p.listed)
	for p.err == nil {
		v, err := p.out.Vertex(p.name)
		p.stop(err)
		p.listed = append(p.listed, v)
		p.addMember(scope, v)
		for range 2 { // a port and a compass point
			if p.accept(':') {
				p.expect(identifier, "a port; a name that holds a colon needs double quotes")
			}
		}
		if !p.accept(',') {
			break
		}
		p.takeName()
	}
	p.operands = append(p.operands, operand{start: start, end: len(p.listed)})
}

// addMember adds v to a subgraph and those around it.
func (p *parser) addMember(s *subgraph, v uint32) {
	for ; s.parent != nil; s = s.parent {
		if _, ok := s.has[v]; ok {
			return
		}
		if s.has == nil {
			s.has = map[uint32]struct{}{}
		}
		s.has[v], s.members = struct{}{}, append(s.members, v)
		p.charge(1)
	}
}

func (p *parser) charge(entries int) { p.stop(p.out.Charge(int64(entries) * entryBytes)) }

func (p *parser) vertices(o operand) []uint32 {
	if o.subgraph != nil {
		return o.subgraph.members
	}
	return p.listed[o.start:o.end]
}

// attributes reads any lists in brackets, and returns the value of key.
func (p *parser) attributes() (key string) {
	for p.accept('[') {
		for p.kind == identifier {
			isKey, isDir := string(p.text) == "key", string(p.text) == "dir"
			p.next()
			p.expect('=', `"="`)
			if isKey {
				key = string(p.text)
			} else if isDir && !p.undirected && p.twoWay == 0 && (string(p.text) == "both" || string(p.text) == "none") {
				p.twoWay = p.start.line
			}
			p.expect(identifier, "a value")
			if !p.accept(',') {
				p.accept(';')
			}
		}
		p.expect(']', `an attribute or "]"`)
	}
	return key
}

// connect adds an edge from each source to each target.
func (p *parser) connect(sources, targets []uint32, key string) {
	if len(targets) == 0 {
		return
	}
	for _, from := range sources {
		for _, to := range targets {
			if p.err != nil {
				return
			}
			if !p.repeats(from, to, key) {
				p.stop(p.out.Edge(from, to, p.undirected))
			}
		}
	}
}

// repeats reports whether an edge only mentions an earlier one again.
func (p *parser) repeats(from, to uint32, key string) bool {
	if p.strict {
		key = ""
	} else if key == "" {
		return false
	}
	if p.undirected && from > to {
		from, to = to, from
	}
	edge := edgeKey{from, to, key}
	_, known := p.known[edge]
	if !known {
		p.known[edge] = struct{}{}
		p.charge(1 + len(key)/entryBytes)
	}
	return known
}
