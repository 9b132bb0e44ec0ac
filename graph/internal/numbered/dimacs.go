package numbered

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
)

// DIMACS is the format of the DIMACS challenges, and of PACE's after them.
type DIMACS struct{}

// Ignores implements [Syntax]. It also skips the lines that describe nodes, and the
// parameters of clique problems.
func (DIMACS) Ignores(line []byte) bool {
	rest := line[lines.SkipBlanks(line, 0):]
	switch rest[0] {
	case 'c', 'n':
		return true
	case 'd', 'v', 'x':
		return rest[1] == ' ' || rest[1] == '\t'
	}
	return edgelist.IsComment(line)
}

// paceKinds are the problems of PACE, whose undirected edges have no letter.
var paceKinds = []string{"tw", "td", "tdp", "tww", "ds", "cep"}

func (s DIMACS) header(r *lines.Reader) (*cursor, Header, error) {
	const header = `"p KIND VERTICES EDGES"`
	d := Header{First: 1}
	c, err := nextLine(r, s.Ignores, header)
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
		d.mirrored = slices.Contains(paceKinds, kind)
	}
	d.Order = c.vertexCount()
	d.entries, _ = c.number("the number of edges")
	return c, d, nil
}

// entry reads an arc, "a", or an undirected edge.
func (DIMACS) entry(c *cursor) (edge, []byte) {
	letter := c.peek()
	if letter == 'a' || letter == 'e' {
		c.at++
	} else if !c.mirrored {
		c.fail(c.at, `expected an edge, "a SOURCE TARGET WEIGHT" or "e END END"`)
	}
	c.undirected = letter != 'a'
	return c.pair(), nil
}
