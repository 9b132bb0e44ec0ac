package edgelist

// This file refuses the tables that are no edge lists, though their first two
// columns would pass for one.

import (
	"bytes"
	"slices"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

var (
	asAdjacencyList = diag.Format.Set("adjlist")
	firstTwoColumns = diag.Columns.Set("1,2")
)

// refuse returns an error about a row, or only warns if the user has said that
// the file is an edge list.
func (d *detector) refuse(r row, format string, args ...any) error {
	if d.options.FormatGiven {
		d.report.Warnf(d.lineOf(r), format, args...)
		return nil
	}
	return lines.Faultf(r.at, format, args...)
}

func (d *detector) refuseAs(r row, what *diag.Message) error {
	return d.refuse(r, "this looks like %s; if it is an edge list, say %s", what, firstTwoColumns)
}

func (d *detector) refuseAsAdjacencyList(r row) error {
	return d.refuseAs(r, diag.Messagef("an adjacency list, which %s reads", asAdjacencyList))
}

// refuseOtherTables refuses node tables and matrices, before the header is known.
func (d *detector) refuseOtherTables() error {
	if d.isNodeTable() {
		return d.refuseAs(d.rows[0], diag.Messagef("the node table of Gephi or Neo4j; give Lasso the table of edges"))
	}
	for i, r := range d.rows[:min(len(d.rows), 3)] { // A caption and a header may be above a matrix.
		if _, titled := titledColumns(r); titled || endsInValueTitles(r) {
			break
		}
		if isMatrix(d.rows[i:]) || d.isLabelledMatrix(r, d.rows[i+1:]) {
			return d.refuseAs(r, diag.Messagef("an adjacency matrix; export the graph as an edge list or as Matrix Market"))
		}
		if d.numericEnds(r) == 2 && !countsAcross(r) {
			break
		}
	}
	return nil
}

// countsAcross reports whether a row numbers more than three columns from 0, as pandas does.
func countsAcross(r row) bool {
	for i, f := range r.fields {
		if number, ok := lines.Canonical(f.text); !ok || number != uint64(i) {
			return false
		}
	}
	return len(r.fields) > 3
}

func (d *detector) isNodeTable() bool {
	first := d.rows[0]
	if _, titled := titledColumns(first); titled || d.options.Header == "no" {
		return false
	}
	hasNeo4jID := func(r row) bool {
		return slices.ContainsFunc(r.fields, func(f field) bool {
			return bytes.HasSuffix(f.text, []byte(":ID")) || bytes.Contains(f.text, []byte(":ID("))
		})
	}
	isGephi := lettersOf(first.cell(0)) == "id" && lettersOf(first.cell(1)) == "label" &&
		len(distinct(d.rows, 0)) == len(d.rows) && d.shared(0, 1) != 1
	return isGephi || hasNeo4jID(first) && !slices.ContainsFunc(d.rows[1:], hasNeo4jID)
}

// isMatrix reports whether rows are a square of numbers that a few weighted
// edges would hardly make, or the top of a large one.
func isMatrix(rows []row) bool {
	const wide = 8 // more columns of numbers than edge lists without a header have
	width := len(rows[0].fields)
	if width < 3 || !sameWidth(rows) {
		return false
	}
	zeros, diagonalZeros, allBits := 0, 0, true
	hasVertices := false // the first two columns hold an integer other than 0 and 1
	for i, r := range rows {
		for j, f := range r.fields {
			if !looksNumeric(f.text) {
				return false
			}
			if isZero(f.text) {
				if zeros++; i == j {
					diagonalZeros++
				}
			}
			isBit := isZero(f.text) || string(f.text) == "1"
			allBits, hasVertices = allBits && isBit, hasVertices || j < 2 && !isBit && isInteger(f.text)
		}
	}
	if len(rows) == width {
		return diagonalZeros == width || allBits || 2*zeros > width*width || !hasVertices && !isInteger(rows[0].cell(0)) || width >= wide
	}
	return width >= wide && len(rows) > 2 && (!hasVertices || diagonalZeros == len(rows))
}

func isZero(number []byte) bool {
	mantissa, _, _ := bytes.Cut(number, []byte("e"))
	return len(bytes.Trim(mantissa, "0.")) == 0
}

// matrixEntries are what a matrix may hold beside numbers.
var matrixEntries = []string{"", "x", "-", ".", "true", "false", "NA", "NaN", "inf"}

// isLabelledMatrix reports whether the rows start with the titles of the header, in
// order, and go on with the entries of a matrix.
func (d *detector) isLabelledMatrix(header row, rows []row) bool {
	titles := header.fields
	if len(rows) < 2 || len(titles) < 2 || !slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) > 2 }) {
		return false
	}
	if !bytes.Equal(titles[0].text, rows[0].cell(0)) {
		titles = titles[1:] // The first cell is the corner above the row labels.
	} else if len(rows[0].fields) != len(titles)+1 {
		return false
	}
	if len(titles) < len(rows) || len(titles) > len(rows) && d.whole || len(titles) < 3 && looksNumeric(header.cell(0)) {
		return false
	}
	for i, r := range rows {
		isWord := func(f field) bool { return !looksNumeric(f.text) && !isAmong(f.text, matrixEntries) }
		if !bytes.Equal(r.cell(0), titles[i].text) || slices.ContainsFunc(r.fields[1:], isWord) {
			return false
		}
	}
	return true
}

// refuseOtherNotations refuses a body whose rows are "a -- b", "(a, b)" or an adjacency list.
func (d *detector) refuseOtherNotations() error {
	body := d.body()
	if len(body) == 0 {
		return nil
	}
	all := func(is func(row) bool) bool { return !slices.ContainsFunc(body, func(r row) bool { return !is(r) }) }
	switch {
	case all(func(r row) bool { return len(r.fields) > 2 && IsOperator(r.cell(1)) }):
		return d.refuse(body[0], "%q is hardly a vertex; %s takes the names around it, and %s takes each edge both ways",
			body[0].cell(1), diag.Columns.Set("1,3"), diag.Undirected)
	case d.Literal():
		return nil
	case all(func(r row) bool { return bytes.HasSuffix(r.cell(0), []byte(":")) }) && !bytes.HasSuffix(body[0].cell(1), []byte(":")):
		return d.refuseAsAdjacencyList(body[0])
	}
	if r, found := d.findPunctuation(); found {
		from, to := d.ends(r)
		return d.refuse(r, "the punctuation in %.40q and %.40q would be part of the names; remove it, or keep it with %s", from, to, diag.TextNames)
	}
	return d.checkExtraFields()
}

// IsOperator reports whether text is a drawn edge, such as -- or =>.
func IsOperator(text []byte) bool {
	return len(text) > 0 && len(bytes.Trim(text, "-=<>:→←↔⇒–—")) == 0
}

// findPunctuation returns a row if no target is a source as written, but would be
// without the brackets and commas of a notation such as "(1, 2)" or "a -> b;".
func (d *detector) findPunctuation() (r row, found bool) {
	if d.shared(d.columns[0], d.columns[1]) > 0 {
		return r, false
	}
	bare := func(name []byte) string { return string(bytes.Trim(name, `()[]{},;'"`)) }
	sources := map[string]bool{}
	for _, r := range d.body() {
		sources[bare(r.cell(d.columns[0]))] = true
	}
	for _, r := range d.body() {
		from, to := d.ends(r)
		isTuple := bytes.HasPrefix(from, []byte("(")) && !bytes.Contains(from, []byte(")")) && bytes.Contains(to, []byte(")"))
		punctuated := (bare(to) != string(to) || bare(from) != string(from)) && !bytes.ContainsAny(to, `'"`)
		if isTuple || punctuated && bare(to) != "" && sources[bare(to)] {
			return r, true
		}
	}
	return r, false
}

// checkExtraFields refuses or warns if the fields after the targets look like further
// successors. An adjacency list has one row for each source, and rows of several widths.
func (d *detector) checkExtraFields() error {
	body := d.body()
	if d.columns != firstTwo || d.countRow.line > 0 && d.whole || len(d.headerRow().fields) > 2 {
		return nil
	}
	var example row // the first with extra fields
	widths, extras := map[int]bool{}, map[string]bool{}
	allVertices, someVertices, differFromEnds := true, false, true // said of the extra fields
	for _, r := range body {
		values := r.values()
		if widths[len(values)] = true; len(values) > 2 && example.fields == nil {
			example = r
		}
		for _, f := range values[min(2, len(values)):] {
			if isInteger(f.text) != isInteger(r.cell(0)) || looksNumeric(f.text) != looksNumeric(r.cell(0)) {
				return nil // a weight or a label
			}
			extras[string(f.text)] = true
			differFromEnds = differFromEnds && !bytes.Equal(f.text, r.cell(1)) && !bytes.Equal(f.text, r.cell(0))
			isVertex := d.uses[string(f.text)] > 0 || IsOperator(f.text)
			allVertices, someVertices = allVertices && isVertex, someVertices || isVertex
		}
	}
	ragged, oneRowEach := len(widths) > 1, len(distinct(body, 0)) == len(body)
	threeCellsEach := !slices.ContainsFunc(body, func(r row) bool { return r.width != 3 }) // so short rows only lack a weight
	// Small weights are vertices by chance, but a long list of them seldom has one row for each source.
	const longList = 10
	unlikeWeights := !d.integers || len(extras) > 1 && (differFromEnds || len(body) >= longList || len(example.fields) > 3)
	switch {
	case example.fields == nil:
	case oneRowEach && ragged && !threeCellsEach && (allVertices || d.integers && len(widths) > 2):
		return d.refuseAsAdjacencyList(example)
	case ragged && (oneRowEach || !d.integers), oneRowEach && someVertices && len(body) > 1 && unlikeWeights:
		d.report.Warnf(d.lineOf(example), "took the first two columns, and ignored what may be further vertices; "+
			"%s reads an adjacency list, and %s confirms an edge list", asAdjacencyList, firstTwoColumns)
	}
	return nil
}
