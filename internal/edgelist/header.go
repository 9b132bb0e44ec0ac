package edgelist

// This file finds where the preamble ends and the edges start. The main evidence is
// that the names of an edge recur in other rows, and the titles of a header do not.

import (
	"bytes"
	"slices"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

func errHeaderOrEdge(r row) error {
	return lines.Faultf(r.at, "cannot tell whether this line is a header or an edge; say which with %s or %s", diag.WithHeader, diag.NoHeader)
}

// findFirstEdge sets the start of the body, and the columns if titles or the options give them.
func (d *detector) findFirstEdge() error {
	if d.options.Header != "no" {
		d.findKnownTitles()
	}
	if err := d.applyColumnsOption(); err != nil {
		return err
	}
	if err := d.extendPreamble(); err != nil {
		return err
	}
	if d.options.Header == "yes" && !d.hasHeader() {
		d.start = min(d.start+1, len(d.rows))
	}
	return nil
}

// findKnownTitles looks for a header such as "source,target" above the first row of numbers.
func (d *detector) findKnownTitles() {
	before := d.columns
	for i, r := range d.top() {
		columns, titled := titledColumns(r)
		if !titled && d.numericEnds(r) == 2 {
			return
		} else if !titled {
			continue
		}
		d.columns = columns
		if d.countNames(); d.acceptKnownTitles(i) {
			d.start, d.knownTitles = i+1, true
			return
		}
		d.columns = before
	}
}

// acceptKnownTitles reports whether row i, which has known titles, is a header.
// Vertices may be called source and target too.
func (d *detector) acceptKnownTitles(i int) bool {
	r, below := d.rows[i], d.rows[i+1:]
	if i == 0 && d.splitter.separator == ',' && string(r.cell(0)) == "source" && string(r.cell(1)) == "target" {
		return true // as Lasso writes it, whatever the vertices are called
	}
	if slices.ContainsFunc(d.rows[:i+1], func(r row) bool { return len(r.fields) > 1 && d.recurs(r) }) {
		return false // This row, or one above it, is an edge.
	}
	if i == 0 || d.numeric || d.rows[i-1].blankBelow || !sameWidth(d.rows) {
		return true
	}
	// The row above has the table's width. It is an edge, or gives titles to groups of columns.
	from, to := d.ends(d.rows[i-1])
	if len(from) == 0 || len(to) == 0 || len(below) > 0 && hasWordAboveNumbers(r, below) {
		return true
	}
	if i > 1 || !looksLikeTitle(from) || !looksLikeTitle(to) {
		return false
	}
	d.report.Warnf(d.lineOf(r), "this line and the one above were read as a header; %s reads them as edges", diag.NoHeader)
	return true
}

// extendPreamble moves the start down to the first row that is an edge in the chosen columns.
func (d *detector) extendPreamble() error {
	d.countNames()
	for ; d.options.Header != "no" && d.start < len(d.top()); d.start++ {
		if skip, err := d.isPreamble(d.rows[d.start], d.rows[d.start+1:]); err != nil || !skip {
			return err
		}
	}
	return nil
}

// isPreamble reports whether r, which has only preamble above it, belongs to it.
// A broken edge does not, so that the scanner reports it.
func (d *detector) isPreamble(r row, below []row) (bool, error) {
	switch from, to := d.ends(r); {
	case d.numericEnds(r) == 2 || d.recurs(r):
		return false, nil
	case len(from) == 0 || len(to) == 0:
		isTitle := (d.numericEnds(r) == 0 || d.options.Header == "yes") && !d.hasHeader()
		isUnits := len(r.fields) > 2 && !r.hasNumber() && (d.numeric || len(from)+len(to) == 0) // as in ",,kg"
		return len(below) > 0 && (isTitle || isUnits), nil
	case d.numeric:
		return d.isPreambleAboveNumbers(r, below)
	default:
		return len(below) > 0 && d.isPreambleAboveNames(r, below), nil
	}
}

// isPreambleAboveNumbers decides for a table whose vertices are numbers.
func (d *detector) isPreambleAboveNumbers(r row, below []row) (bool, error) {
	if d.numericEnds(r) == 0 || len(below) == 0 || d.options.Header == "yes" && !d.hasHeader() {
		return true, nil
	}
	// One end is a number: "Graph 7" may be a title, and "start 7" an edge.
	isSentence := len(r.fields) > len(below[0].fields) && !looksNumeric(r.cell(2))
	if r.blankBelow || d.numericEnds(below[0]) == 0 || isSentence {
		return true, nil
	}
	if from, to := d.ends(r); d.hasHeader() || d.uses[string(from)] > 1 || d.uses[string(to)] > 1 {
		return false, nil
	}
	return false, errHeaderOrEdge(r)
}

// isPreambleAboveNames decides for a table whose vertices are words, like its titles.
func (d *detector) isPreambleAboveNames(r row, below []row) bool {
	if d.hasHeader() && sameWidth(d.rows[d.start-1:]) {
		return d.continuesHeader(r, below)
	}
	// A word above a column of numbers is a title, also with a second row of titles between.
	if !r.hasNumber() && (hasWordAboveNumbers(r, below) ||
		len(below) > 2 && hasWordAboveNumbers(r, below[1:]) && d.isRowOfTitles(below[0], below[1:])) {
		return true
	}
	if pair, ok := findPair(r); ok && pair[0] > 0 && (isNumeric(below, pair[0]) || isRowNumberTitle(r.cell(0))) {
		return true // as in "edge_id,u,v"
	}
	// If u and v were vertices, w or x would likely be one too.
	from, to := d.ends(r)
	if d.start == 0 && lettersOf(from) == "u" && lettersOf(to) == "v" && d.uses["w"]+d.uses["x"]+d.uses["W"]+d.uses["X"] == 0 {
		if d.options.Header == "" {
			d.report.Warnf(d.lineOf(r), "this line was read as a header; %s confirms it, and %s reads it as an edge", diag.WithHeader, diag.NoHeader)
		}
		return true
	}
	// A caption has another width than the table. NetworkX's {attributes} do not make one.
	if extra := len(r.fields) - len(below[0].fields); sameWidth(below) && !looksNumeric(r.cell(2)) {
		isSentence := extra >= 2 && d.splitter.separator == Blanks && !bytes.HasPrefix(r.cell(2), []byte("{"))
		if isSentence || extra != 0 && r.blankBelow && looksLikeTitle(r.cell(0)) {
			return true
		}
	}
	d.startAmbiguous = looksLikeTitle(from) && looksLikeTitle(to) && d.options.Header == ""
	return false
}

// continuesHeader reports whether r, which is right below a header, is its second row.
func (d *detector) continuesHeader(r row, below []row) bool {
	from, to := d.ends(r)
	if isUnderline(from) && isUnderline(to) {
		return true
	}
	_, titled := titledColumns(r)
	describesColumns := titled || isTypeName(from) && isTypeName(to)
	if d.Literal() || !describesColumns && (d.knownTitles || !d.isRowOfTitles(r, below)) {
		return false
	}
	d.report.Warnf(d.lineOf(r), "this line was read as part of the header; %s reads it as an edge", diag.TextNames)
	return true
}

// isUnderline reports whether text underlines a title, as in Markdown.
func isUnderline(text []byte) bool { return len(text) >= 3 && len(bytes.Trim(text, "-=:")) == 0 }

// isRowOfTitles reports whether r has a word above a column of numbers, and holds no
// number, vertex or missing value.
func (d *detector) isRowOfTitles(r row, below []row) bool {
	return len(below) > 1 && !r.hasNumber() && !d.recurs(r) && hasWordAboveNumbers(r, below) &&
		!slices.ContainsFunc(r.fields, func(f field) bool { return isAmong(f.text, missingValues) })
}

// hasWordAboveNumbers reports whether r has a word in a column of numbers.
func hasWordAboveNumbers(r row, below []row) bool {
	for column, f := range r.fields {
		isWord := looksLikeTitle(f.text) || len(r.fields) > 2 && isAmong(f.text, shortTitles)
		if isWord && isNumeric(below, column) {
			return true
		}
	}
	return false
}

// recordHeader stores in the dialect what the scanner and [Dialect.Confirm] must know
// of the header. It makes the errors that Confirm may need while r still has their lines.
func (d *detector) recordHeader(r *lines.Reader) {
	body := d.body()
	if d.startAmbiguous {
		d.ifFirstEdgeIsolated = r.Locate(errHeaderOrEdge(body[0]))
	}
	if d.options.Header != "no" && len(body) > 1 && d.mayBeHeader(body[0], body[1:]) {
		d.report.Warnf(d.lineOf(body[0]), "this line was read as an edge, but may be a header; %s skips a first one, and # any line", diag.WithHeader)
	}
	header := d.headerRow()
	d.markedIsData = d.hasHeader() && d.splitter.separator != Blanks
	from, to := d.ends(header)
	if len(from) == 0 || len(to) == 0 || looksNumeric(from) || d.uses[string(from)] != d.uses[string(to)] {
		return
	}
	if d.numeric || d.uses[string(from)] == 1 && !d.Literal() {
		d.header = [2]string{string(from), string(to)}
	}
	if _, titled := titledColumns(header); d.numeric && !titled && d.options.Header == "" && d.options.Columns == "" {
		d.ifHeaderIsEdge = r.Locate(errHeaderOrEdge(header))
	}
}

// mayBeHeader reports whether the first edge has enough signs of a header for a warning.
func (d *detector) mayBeHeader(r row, below []row) bool {
	if d.numericEnds(r) > 0 || d.recurs(r) {
		return false
	}
	if d.hasHeader() {
		return d.isRowOfTitles(r, below)
	}
	if d.startAmbiguous && !slices.ContainsFunc(below, func(r row) bool { return looksLikeTitle(r.cell(d.columns[0])) }) {
		return true
	}
	// user1 and user2 are titles, unless user3 follows. Single letters other than u and v
	// are taken for titles only above longer names.
	from, to := d.ends(r)
	prefix := from[:min(len(from), 2)]
	return isPair(from, to) && (len(from) > 1 || lettersOf(from) == "u" || len(below[0].cell(d.columns[0])) > 1) &&
		!slices.ContainsFunc(below, func(r row) bool { return bytes.HasPrefix(r.cell(d.columns[0]), prefix) })
}
