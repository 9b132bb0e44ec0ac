package numbered

import (
	"bytes"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
)

// MatrixMarket is the coordinate format of NIST's Matrix Market.
type MatrixMarket struct{}

// Ignores implements [Syntax].
func (MatrixMarket) Ignores(line []byte) bool { return edgelist.IsComment(line) }

func (m MatrixMarket) header(r *lines.Reader) (*cursor, Header, error) {
	const banner = `"%%MatrixMarket matrix coordinate FIELD SYMMETRY"`
	d := Header{First: 1}
	// The banner starts like a comment, and a comment may start like the banner.
	c, err := nextLine(r, func(line []byte) bool {
		words := bytes.ToLower(bytes.TrimLeft(line, "% \t"))
		isProse := bytes.Contains(line, []byte("% ")) && !bytes.HasPrefix(words, []byte("matrixmarket matrix "))
		return m.Ignores(line) && (isProse || !bytes.HasPrefix(words, []byte("matrixmarket")))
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
	if c, err = nextLine(r, m.Ignores, `"ROWS COLUMNS ENTRIES"`); err != nil {
		return nil, d, err
	}
	d.Order = c.vertexCount()
	columns, at := c.number("the number of columns")
	if c.peek() == '\n' {
		c.fail(0, `expected the size line, "ROWS COLUMNS ENTRIES"; is it missing, or commented out?`)
	} else if columns != d.Order {
		c.fail(at, "the matrix has %d rows and %d columns, but only a square one is a graph; or is its size line missing?", d.Order, columns)
	}
	d.entries, _ = c.number("the number of entries")
	return c, d, nil
}

func (MatrixMarket) entry(c *cursor) (edge, []byte) { return c.pair(), nil }
