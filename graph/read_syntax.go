package graph

import (
	"bytes"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
)

// matrixMarket is the coordinate format of NIST's Matrix Market.
type matrixMarket struct{}

func (matrixMarket) ignores(line []byte) bool { return edgelist.IsComment(line) }

func (m matrixMarket) header(r *lines.Reader) (*cursor, declaration, error) {
	const banner = `"%%MatrixMarket matrix coordinate FIELD SYMMETRY"`
	d := declaration{first: 1}
	c, err := nextLine(r, func(line []byte) bool {
		words := bytes.ToLower(bytes.TrimLeft(line, "% \t"))
		isProse := bytes.Contains(line, []byte("% ")) && !bytes.HasPrefix(words, []byte("matrixmarket matrix "))
		return m.ignores(line) && (isProse || !bytes.HasPrefix(words, []byte("matrixmarket")))
	}, banner)
	if err != nil {
		return nil, d, err
	}
	choose := func(choices ...string) string {
		word, at := c.word()
		if !slices.Contains(choices, word) {
			c.fail(at, "expected %s in the banner %s", strings.Join(choices, " or "), banner)
		}
		return word
	}
	c.at = len(c.text) - len(bytes.TrimLeft(c.text, "% \t"))
	if word, at := c.word(); word != "matrixmarket" {
		c.fail(at, "expected the banner %s; for a plain list of edges, use %s", banner, diag.AsEdgeList)
	}
	choose("matrix")
	if c.peek(); bytes.HasPrefix(c.text[c.at:], []byte("array")) {
		c.fail(c.at, "expected coordinate: Lasso does not read a dense array; write it as a sparse matrix")
	}
	choose("coordinate")
	choose("pattern", "real", "double", "integer", "unsigned-integer", "complex")
	d.mirrored = choose("general", "symmetric", "skew-symmetric", "hermitian") != "general"
	if c.err != nil {
		return c, d, nil
	}
	if c, err = nextLine(r, m.ignores, `"ROWS COLUMNS ENTRIES"`); err != nil {
		return nil, d, err
	}
	d.order = c.vertexCount()
	columns, at := c.number("the number of columns")
	if c.peek() == '\n' {
		c.fail(0, `expected the size line, "ROWS COLUMNS ENTRIES"; is it missing, or commented out?`)
	} else if columns != d.order {
		c.fail(at, "the matrix has %d rows and %d columns, but only a square one is a graph; or is its size line missing?", d.order, columns)
	}
	d.entries, _ = c.number("the number of entries")
	return c, d, nil
}

func (matrixMarket) entry(c *cursor) (Edge, []byte) { return c.pair(), nil }

// dimacs is the format of the DIMACS challenges, and of PACE's after them.
type dimacs struct{}

// ignores also takes the lines that describe nodes, and the parameters of clique problems.
func (dimacs) ignores(line []byte) bool {
	rest := line[lines.SkipBlanks(line, 0):]
	switch rest[0] {
	case 'c', 'n':
		return true
	case 'd', 'v', 'x':
		return rest[1] == ' ' || rest[1] == '\t'
	}
	return edgelist.IsComment(line)
}

// bareKinds are the problems of PACE, whose undirected edges have no letter.
var bareKinds = []string{"tw", "td", "tdp", "tww", "ds", "cep"}

func (s dimacs) header(r *lines.Reader) (*cursor, declaration, error) {
	const header = `"p KIND VERTICES EDGES"`
	d := declaration{first: 1}
	c, err := nextLine(r, s.ignores, header)
	if err != nil {
		return nil, d, err
	}
	c.expect("p", "the header "+header)
	switch kind, at := c.word(); kind {
	case "cnf", "wcnf":
		c.fail(at, "this is a DIMACS CNF formula, not a graph; export its implication graph as an edge list")
	case "aux":
		c.fail(at, "this is an auxiliary DIMACS file, not a graph; use the .gr file beside it")
	default:
		d.mirrored = slices.Contains(bareKinds, kind)
	}
	d.order = c.vertexCount()
	d.entries, _ = c.number("the number of edges")
	return c, d, nil
}

// entry reads an arc, "a", or an undirected edge.
func (dimacs) entry(c *cursor) (Edge, []byte) {
	letter := c.peek()
	if letter == 'a' || letter == 'e' {
		c.at++
	} else if !c.mirrored {
		c.fail(c.at, `expected an edge, "a SOURCE TARGET WEIGHT" or "e END END"`)
	}
	c.undirected = letter != 'a'
	return c.pair(), nil
}

// aldebaran is the format of CADP and mCRL2 for labelled transition systems.
type aldebaran struct{}

func (aldebaran) ignores(line []byte) bool { return edgelist.IsComment(line) }

func (s aldebaran) header(r *lines.Reader) (*cursor, declaration, error) {
	const header = `"des (INITIAL, TRANSITIONS, STATES)"`
	var d declaration
	c, err := nextLine(r, s.ignores, header)
	if err != nil {
		return nil, d, err
	}
	c.expect("des", "the header "+header)
	c.expect("(", `"("`)
	initial, at := c.number("the initial state")
	c.expect(",", `","`)
	d.entries, _ = c.number("the number of transitions")
	c.expect(",", `","`)
	d.order, d.initial = c.vertexCount(), uint32(initial)
	c.expect(")", `")"`)
	if initial >= max(d.order, 1) {
		c.fail(at, "there is no state %d: the header declares %d, numbered from 0", initial, d.order)
	}
	return c, d, nil
}

// entry takes all up to the last comma as the label, which may hold commas and quotes.
func (aldebaran) entry(c *cursor) (e Edge, label []byte) {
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
