package edgelist

// This file knows the conventions of other programs: the comments of KONECT, SNAP and
// NumPy, a first row of counts, and the columns of Gephi, Cytoscape and Neo4j.

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

// A comment is a line above the sample that starts with # or %.
type comment struct {
	line int
	text []byte
}

// keepComment stores a comment. Of too many it keeps the first and the last ones.
func (d *detector) keepComment(c comment) {
	const maxComments = 64
	if len(d.comments) == maxComments {
		d.comments = slices.Delete(d.comments, maxComments/2, maxComments/2+1)
	}
	d.comments = append(d.comments, comment{c.line, bytes.Clone(c.text)})
}

// konectWeights are the second words of a KONECT file, as in "% asym unweighted".
var konectWeights = []string{
	"unweighted", "positive", "posweighted", "signed", "multisigned", "weighted", "multiweighted", "dynamic", "multiposweighted",
}

// applyMetadata acts on what the comments of KONECT and SNAP say of a graph.
func (d *detector) applyMetadata() error {
	konect := false
	for _, c := range d.comments {
		words := strings.Fields(strings.ToLower(strings.TrimLeft(string(c.text), "#% \t")))
		if len(words) == 0 {
			continue
		}
		undirected := len(words) > 1 && words[0] == "undirected" && strings.HasPrefix(words[1], "graph")
		switch {
		case c.text[0] == '%' && slices.Contains([]string{"sym", "asym", "bip"}, words[0]) && (len(words) == 1 || slices.Contains(konectWeights, words[1])):
			if d.isDynamic(words) && d.options.Columns == "" {
				return d.report.Errorf(c.line, "this is a dynamic KONECT network, whose rows add and remove edges; "+
					"write them as changes for %s, or take every row as an edge with %s", diag.UpdateReader, firstTwoColumns)
			}
			if konect, undirected = true, words[0] == "sym"; words[0] == "bip" {
				d.prefixes = [2]string{"left:", "right:"}
				d.report.Warnf(c.line, "this KONECT network is bipartite, and numbers each side from 1, so its vertices are called left:1, right:1 and so on")
			}
		case konect && len(words) == 3 && isInteger([]byte(words[2])): // "% EDGES VERTICES VERTICES"
			d.declareCount(c.line, words[0])
		case len(words) == 4 && words[0] == "nodes:" && words[2] == "edges:": // SNAP
			d.declareCount(c.line, words[3])
		}
		if undirected && !d.options.Undirected {
			d.report.Warnf(c.line, "the graph is said to be undirected, but each edge was read one way; %s takes it both ways", diag.Undirected)
		}
	}
	return nil
}

// isDynamic reports whether a KONECT file with this first line adds and removes edges.
// Its third column then holds +1 or -1, which is a weight only in a signed network.
func (d *detector) isDynamic(words []string) bool {
	signed := slices.ContainsFunc(words, func(word string) bool {
		return slices.Contains([]string{"signed", "multisigned", "weighted", "multiweighted"}, word)
	})
	return slices.Contains(words, "dynamic") || !signed && slices.ContainsFunc(d.rows, func(r row) bool { return isAmong(r.cell(2), []string{"+1", "-1"}) })
}

// An edgeCount is the number of edges that a line gives, or may give.
type edgeCount struct {
	line  int // 0 if there is none
	edges int64
}

func (d *detector) declareCount(line int, edges string) {
	if count, err := strconv.ParseInt(edges, 10, 64); err == nil {
		d.declaredCount = edgeCount{line, count}
	}
}

// findCountRow notes a first row that could be "VERTICES EDGES", or the
// "VERTICES VERTICES EDGES" of a matrix. It is read as an edge all the same.
func (d *detector) findCountRow() {
	first := d.rows[0]
	order, isCount := lines.Canonical(first.cell(0))
	fits := len(first.fields) == 2 || len(first.fields) == 3 && bytes.Equal(first.cell(0), first.cell(1))
	if !isCount || !fits || d.start > 0 || d.options.Header != "" || len(d.rows) < 3 {
		return
	}
	for _, r := range d.rows[1:] {
		for _, column := range d.columns {
			if v, ok := lines.Canonical(r.cell(column)); !ok || v > order {
				return
			}
		}
	}
	if edges, err := strconv.ParseInt(string(first.cell(len(first.fields)-1)), 10, 64); err == nil && (!d.whole || edges == int64(len(d.rows)-1)) {
		d.countRow = edgeCount{d.lineOf(first), edges}
	}
}

// commentedHeader returns the last comment as a row, if it is as wide as the table.
// SNAP and NumPy put the titles there.
func (d *detector) commentedHeader() (header row, line int) {
	if len(d.comments) == 0 {
		return row{}, 0
	}
	c, split := d.comments[len(d.comments)-1], d.splitter
	split.fields = nil
	// In "#,source,target" the mark is a title, which leaves an empty cell.
	if _, err := split.record(bytes.TrimLeft(c.text, "#% "), 0); err != nil || !split.hasUsualWidth() {
		return row{}, 0
	}
	return row{fields: split.fields}, c.line
}

// A directionColumn says of each edge whether it is directed.
type directionColumn struct {
	column               int
	directed, undirected []string // the values that say so
}

func (c *directionColumn) exists() bool { return c.undirected != nil }

// applyExportTitles acts on the titles that Gephi, Cytoscape and Neo4j write.
func (d *detector) applyExportTitles() {
	header := d.headerRow()
	for column, f := range header.fields[:min(len(header.fields), maxTitles)] {
		c := directionColumn{column: column}
		switch lettersOf(f.text) {
		case "type", "edgetype", "direction":
			c.directed, c.undirected = []string{"directed"}, []string{"undirected", "mutual"}
		case "directed", "isdirected":
			c.directed, c.undirected = []string{"true", "yes", "1"}, []string{"false", "no", "0"}
		default:
			continue
		}
		evidence := slices.Concat(c.directed, c.undirected[:1]) // "mutual" alone may be a kind of friendship.
		if !slices.Contains(d.columns[:], column) && slices.ContainsFunc(d.body(), func(r row) bool { return isAmong(r.cell(column), evidence) }) {
			d.direction = c
		}
	}
	from, to := d.ends(header)
	if string(from) == "_start" {
		d.missingFieldHint = diag.Messagef(", and an export of Neo4j's APOC must leave out the nodes")
	}
	// In Neo4j, equal ids of different groups are different nodes.
	if from, to := neo4jGroup(from), neo4jGroup(to); from != "" && to != "" && from != to {
		d.prefixes = [2]string{from + ":", to + ":"}
	}
}

// neo4jGroup returns the group in a title such as ":START_ID(Person)".
func neo4jGroup(title []byte) string {
	if word, _ := stemTitle(title); !slices.Contains(neo4jTitles[:], word) {
		return ""
	}
	_, rest, _ := bytes.Cut(title, []byte("("))
	group, _, _ := bytes.Cut(rest, []byte(")"))
	return string(group)
}
