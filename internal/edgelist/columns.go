package edgelist

// This file chooses the columns of the source and the target.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

var firstTwo = [2]int{0, 1}

func (d *detector) applyColumnsOption() error {
	if d.options.Columns == "" {
		return nil
	}
	from, to, _ := strings.Cut(d.options.Columns, ",")
	for end, name := range []string{strings.TrimSpace(from), strings.TrimSpace(to)} {
		if n, err := strconv.Atoi(name); err == nil && n > 0 {
			d.columns[end] = n - 1
		} else if err := d.findColumn(end, name); err != nil {
			return err
		}
	}
	return nil
}

// findColumn takes one end from the column with a title, whose row is then a header.
func (d *detector) findColumn(end int, name string) error {
	var titles []string
	for i, r := range d.top() {
		for column, f := range r.fields {
			if strings.EqualFold(string(f.text), name) {
				d.columns[end], d.start = column, max(d.start, i+1)
				return nil
			}
			titles = append(titles, string(f.text))
		}
	}
	return lines.Faultf(0, "%s: no column is called `%s`%s", diag.Columns, name, textio.DidYouMean(name, titles))
}

// guessColumns revises the columns once the header is known, and warns if others
// could be meant.
func (d *detector) guessColumns() error {
	header := d.headerRow()
	line, startsWithPair := d.lineOf(header), isPair(header.cell(0), header.cell(1))
	before, uncertain := d.columns, false
	switch {
	case d.hasRowNames(header):
		d.columns, header, uncertain = [2]int{d.columns[0] + 1, d.columns[1] + 1}, row{}, true
	case d.knownTitles: // In "u,v,from,to", from and to may be times.
		uncertain = startsWithPair && min(d.columns[0], d.columns[1]) > 1
	case header.fields == nil:
		if header, line = d.commentedHeader(); d.useCommentedHeader(header) {
			uncertain = d.columns != firstTwo
		} else if uncertain = d.thirdColumnLooksLikeVertices(); uncertain {
			header, line = row{}, d.lineOf(d.body()[0])
		}
	case len(header.fields) > 2 && !startsWithPair && (!endsInValueTitles(header) || len(header.cell(0)) == 0):
		// pandas and R leave their row numbers untitled, and then two more columns leave no choice.
		d.columns, uncertain = d.likelyColumns(header), len(header.fields) > 3 || len(header.cell(0)) > 0
	}
	if uncertain {
		d.warnOfColumns(line, header)
	}
	if d.columns == before {
		return nil
	}
	d.startAmbiguous = false // That was judged in other columns.
	return d.extendPreamble()
}

// useCommentedHeader takes the columns from a header in a comment, if it has known
// titles. Above words between blanks, a longer comment is more likely prose.
func (d *detector) useCommentedHeader(header row) bool {
	columns, titled := titledColumns(header)
	if !titled || len(header.fields) < 3 || len(header.fields) > 3 && d.splitter.separator == Blanks && !d.numeric {
		return false
	}
	d.columns = columns
	return true
}

// hasRowNames reports whether the rows are numbered in a column that the header
// leaves out, as R's write.table does.
func (d *detector) hasRowNames(header row) bool {
	body := d.body()
	if len(body) == 0 || len(header.fields) == 0 || !sameWidth(body) || len(body[0].fields) != len(header.fields)+1 {
		return false
	}
	quotedNumbers := body[0].fields[0].quoted && isNumeric(body, 0) && len(distinct(body, 0)) == len(body)
	return quotedNumbers || len(body) > 1 && countsUp(body) && !d.numeric
}

// likelyColumns chooses by a header without known titles. It passes over a first
// column that seems to number the edges.
func (d *detector) likelyColumns(header row) [2]int {
	pair, paired := findPair(header)
	isID := lettersOf(header.cell(0)) == "id"
	switch {
	case paired && (pair[0] == 0 || lettersOf(header.cell(pair[0])) == "u"):
		return pair
	case paired && pair[0] == 1 && (isID || d.shared(0, 1) == 0 || isRowNumberTitle(header.cell(0))):
		return pair
	case len(header.cell(0)) == 0, isRowNumberTitle(header.cell(0)), isID && d.shared(0, 1) == 0 && d.shared(1, 2) > 0:
		return [2]int{1, 2}
	}
	return firstTwo
}

// thirdColumnLooksLikeVertices reports whether, in a table without a header, the
// third column looks more like vertices than one of the first two.
func (d *detector) thirdColumnLooksLikeVertices() bool {
	const minNumberedRows = 20 // fewer rows that count up may be a small example of a path
	body := d.body()
	if len(body) < 2 || slices.ContainsFunc(body, func(r row) bool { return len(r.values()) < 3 }) {
		return false
	}
	numeric := [3]bool{isNumeric(body, 0), isNumeric(body, 1), isNumeric(body, 2)}
	lastTwoAlike := numeric[1] == numeric[2] && isInteger(body[0].cell(1)) == isInteger(body[0].cell(2))
	if countsUp(body) && lastTwoAlike && (len(body) >= minNumberedRows || d.shared(1, 2) > d.shared(0, 1)) {
		return true // The first column numbers the rows.
	}
	if d.shared(0, 1) > 0 {
		return false
	}
	if numeric[2] { // Weights share a few small numbers with vertices by chance.
		shared := d.shared(1, 2)
		return shared > 1 && 2*shared >= len(distinct(body, 1)) || numeric[0] != numeric[1]
	}
	isRelation := !numeric[1] && len(distinct(body, 1)) == 1 // as in "a knows b"
	return d.shared(0, 2) > 0 || d.shared(1, 2) > 0 || numeric[0] != numeric[1] || isRelation
}

func (d *detector) warnOfColumns(line int, header row) {
	var names [2]string
	for i, column := range d.columns {
		if names[i] = strconv.Itoa(column + 1); len(header.cell(column)) > 0 {
			names[i] += fmt.Sprintf(" (%.40s)", header.cell(column))
		}
	}
	d.report.Warnf(line, "took the source from column %s and the target from column %s; %s confirms these or picks others", names[0], names[1], diag.Columns)
}

// warnOfTwoKindsOfID warns if titles such as userId and movieId may number two
// kinds of things, whose equal ids then become one vertex.
func (d *detector) warnOfTwoKindsOfID() {
	header := d.headerRow()
	from, to := d.ends(header)
	isID := func(title []byte) bool {
		words := titleWord().FindAll(title, -1)
		return len(words) > 1 && lettersOf(words[len(words)-1]) == "id"
	}
	if d.hasHeader() && isID(from) && isID(to) && lettersOf(from) != lettersOf(to) && !isPair(from, to) && d.shared(d.columns[0], d.columns[1]) > 0 {
		d.report.Warnf(d.lineOf(header), "took equal values of %.40s and %.40s for one vertex; "+
			"if they are different things, give one column a prefix, and else confirm this with %s", from, to, diag.Columns)
	}
}
