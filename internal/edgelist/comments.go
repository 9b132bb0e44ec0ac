package edgelist

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/lines"
)

// A comment is a line above a table. KONECT, SNAP and NumPy describe the table there.
type comment struct {
	line int
	text []byte
}

// words returns the words behind the mark, in lower case.
func (c comment) words() []string {
	return strings.Fields(strings.ToLower(strings.TrimLeft(string(c.text), "#% \t")))
}

// keepComment remembers the first and the last of the comments.
func (s *survey) keepComment(c comment) {
	const most = 64
	if len(s.comments) == most {
		s.comments = slices.Delete(s.comments, most/2, most/2+1)
	}
	s.comments = append(s.comments, comment{c.line, bytes.Clone(c.text)})
}

// konectWeights are the second words of a KONECT file.
var konectWeights = []string{
	"unweighted", "positive", "posweighted", "signed", "multisigned", "weighted", "multiweighted", "dynamic", "multiposweighted",
}

// heedComments acts on what KONECT and SNAP say of a graph.
func (s *survey) heedComments(file string) error {
	konect := false
	for _, c := range s.comments {
		words := c.words()
		if len(words) == 0 {
			continue
		}
		undirected := len(words) > 1 && words[0] == "undirected" && strings.HasPrefix(words[1], "graph")
		switch {
		case c.text[0] == '%' && slices.Contains([]string{"sym", "asym", "bip"}, words[0]) && (len(words) == 1 || slices.Contains(konectWeights, words[1])):
			if s.isDynamic(words) && s.options.Columns == "" {
				return &explore.InputError{File: file, Line: c.line, Message: "this is a dynamic KONECT network, whose rows add and remove edges; " +
					"write them as changes for 'lasso update', or take every row as an edge with --columns 1,2"}
			}
			if konect, undirected = true, words[0] == "sym"; words[0] == "bip" {
				s.prefixes = [2]string{"left:", "right:"}
				s.warn(c.line, "this KONECT network is bipartite, and numbers each side from 1, so its vertices are called left:1, right:1 and so on")
			}
		case konect && len(words) == 3 && isInteger([]byte(words[2])):
			s.declare(c.line, words[0])
		case len(words) == 4 && words[0] == "nodes:" && words[2] == "edges:":
			s.declare(c.line, words[3])
		}
		if undirected && !s.options.Undirected {
			s.warn(c.line, "the graph is said to be undirected, but each edge was read one way; --undirected takes it both ways")
		}
	}
	return nil
}

// isDynamic reports whether a KONECT file with this first line adds and removes
// edges. Its third column then holds +1 or -1, which only some weights may.
func (s *survey) isDynamic(words []string) bool {
	signed := slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"signed", "multisigned", "weighted", "multiweighted"}, word)
	})
	return slices.Contains(words, "dynamic") || !signed && slices.ContainsFunc(s.rows, func(r row) bool { return isAmong(r.cell(2), []string{"+1", "-1"}) })
}

func (s *survey) declare(line int, edges string) {
	if count, err := strconv.ParseInt(edges, 10, 64); err == nil {
		s.declared = edgeCount{line, count}
	}
}

// An edgeCount is the number of edges that a line gives, or may give.
type edgeCount struct {
	line  int // 0 if there is none
	edges int64
}

// noteCountRow sees whether the first row could be "VERTICES EDGES", or the
// size line of a matrix.
func (s *survey) noteCountRow() {
	first := s.rows[0]
	order, isCount := lines.Canonical(first.cell(0))
	last := len(first.fields) - 1
	if !isCount || s.start > 0 || s.options.Header != "" || len(s.rows) < 3 || last < 1 || last > 2 || last == 2 && !bytes.Equal(first.cell(0), first.cell(1)) {
		return
	}
	for _, r := range s.rows[1:] {
		for _, column := range s.columns {
			if v, ok := lines.Canonical(r.cell(column)); !ok || v > order {
				return
			}
		}
	}
	if edges, err := strconv.ParseInt(string(first.cell(last)), 10, 64); err == nil && (!s.whole || edges == int64(len(s.rows)-1)) {
		s.countRow = edgeCount{s.lineOf(first), edges}
	}
}

// checkCounts compares the number of rows with what the file's first lines say.
func (d *Dialect) checkCounts(rows int64) {
	if c := d.declared; c.line > 0 && rows < c.edges {
		d.warn(c.line, fmt.Sprintf("this comment declares %d edges, but the file has %d; is it truncated?", c.edges, rows))
	}
	if c := d.countRow; c.line > 0 && rows-1 == c.edges {
		d.warn(c.line, "this line was read as an edge, but may count the vertices and edges; --header skips it, and --no-header confirms it")
	}
}

// commentedHeader returns the last comment as a row, if it is as wide as the table.
func (s *survey) commentedHeader() (header row, line int) {
	if len(s.comments) == 0 {
		return row{}, 0
	}
	c, split := s.comments[len(s.comments)-1], s.splitter
	split.fields = nil
	// In "#,source,target" the mark is a title, which leaves an empty cell.
	if _, err := split.record(bytes.TrimLeft(c.text, "#% "), 0); err != nil || !split.fits() {
		return row{}, 0
	}
	return row{fields: split.fields}, c.line
}
