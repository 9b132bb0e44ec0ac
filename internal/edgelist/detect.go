package edgelist

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

// Detect infers the dialect of r from its start, and consumes all that comes
// before the first edge.
func Detect(r *lines.Reader, o Options) (*Dialect, error) {
	d, err := newDetector(r, o, 0) // the separator and the sample: separator.go, sample.go
	if err != nil {
		return nil, err
	}
	if err := d.applyMetadata(); err != nil { // what KONECT and SNAP say in comments: exports.go
		return nil, err
	}
	d.missingFieldHint = diag.Messagef(", and %s reads an adjacency list", asAdjacencyList)
	if len(d.rows) > 0 {
		if err := d.findLayout(); err != nil {
			return nil, r.Locate(err)
		}
		d.recordHeader(r)     // what the later stages must know of the header: header.go
		d.applyExportTitles() // the columns of Gephi, Cytoscape and Neo4j: exports.go
	}
	d.countCommentedEdges() // comments.go
	d.skipPreamble(r)
	return d.Dialect, nil
}

// findLayout finds the first edge and its columns, or refuses the table.
func (d *detector) findLayout() error {
	if d.options.Columns != "" {
		return d.findFirstEdge() // The user has vouched for the table and its columns.
	}
	if err := d.refuseOtherTables(); err != nil { // matrices and node tables: nonedges.go
		return err
	}
	if err := d.findFirstEdge(); err != nil { // header.go
		return err
	}
	d.findCountRow()                                          // exports.go
	if err := d.guessColumns(); err != nil || d.knownTitles { // columns.go
		return err
	}
	d.warnOfTwoKindsOfID()
	return d.refuseOtherNotations() // adjacency lists, "a -- b" and "(a, b)": nonedges.go
}

// A detector fills in a Dialect from a sample. It divides the rows into the
// preamble (titles, notes and headers) and the body, which holds the edges.
type detector struct {
	*Dialect
	options    Options
	comments   []comment // those above the sample
	linesAbove int       // lines of the file above the block
	block      []byte    // the text of the sample
	rows       []row
	whole      bool // the sample is the whole file

	start          int  // the first row of the body
	startAmbiguous bool // that row could be a header too
	knownTitles    bool // a header with a pair of [endTitles] gave the columns
}

// newDetector consumes the comments at the start of r, chooses the separator and
// takes the sample. The names are expected from column first on.
func newDetector(r *lines.Reader, o Options, first int) (*detector, error) {
	if err := o.check(r.Report); err != nil {
		return nil, err
	}
	d := &detector{
		Dialect:    &Dialect{columns: [2]int{first, first + 1}, missingFieldHint: diag.Messagef(""), report: r.Report},
		linesAbove: r.Line(),
	}
	split := splitter{literal: o.Names == "text", singleQuotes: true}
	split.separator, _ = o.separator()
	block, err := r.SkipWhile(func(line []byte) bool {
		if string(line) == TitleComment {
			o.Header, o.Names = cmp.Or(o.Header, "no"), cmp.Or(o.Names, "text")
		}
		declared, ok := excelSeparator(line)
		split.separator = cmp.Or(split.separator, declared)
		if !ok && !split.isComment(line) {
			return false
		}
		if d.linesAbove++; isCommentMark(line[0]) {
			d.keepComment(comment{d.linesAbove, line})
		}
		return true
	})
	if err != nil {
		return nil, err
	}
	if split.separator == 0 {
		split.separator = split.detectSeparator(block, first)
	}
	split.detectQuotes(block, split.sample(block))
	split.fields = nil // or the copies of split would share one buffer
	cutter := split
	r.Cut = cutter.wholeRecords
	d.splitter, d.names, d.options, d.block, d.rows = split, o.Names, o, block, split.sample(block)
	d.whole = r.Ended() && len(d.rows) < maxSampleRows
	return d, nil
}

// countNames counts the uses of each name in the chosen columns, and sees whether
// names are numbers. A pair counts once, so that a repeated header does not pass for an edge.
func (d *detector) countNames() {
	d.uses = map[string]int{}
	pairs, numericRows, anyInteger := map[[2]string]bool{}, 0, false
	for _, r := range d.rows {
		from, to := d.ends(r)
		if pair := [2]string{string(from), string(to)}; !pairs[pair] {
			pairs[pair] = true
			for _, name := range slices.Compact(pair[:]) {
				d.uses[name]++
			}
		}
		if d.numericEnds(r) == 2 {
			numericRows++
			anyInteger = anyInteger || isInteger(from) || isInteger(to)
		}
	}
	mostly := 2*numericRows >= len(d.body())
	belowLongPreamble := len(d.rows)-numericRows < maxPreambleRows && d.numericEnds(d.rows[len(d.rows)-1]) == 2
	d.numeric, d.integers = mostly || belowLongPreamble, mostly && anyInteger
}

// top returns the rows that may belong to the preamble.
func (d *detector) top() []row { return d.rows[:min(len(d.rows), maxPreambleRows)] }

// body returns the rows that hold edges.
func (d *detector) body() []row { return d.rows[d.start:] }

// headerRow returns the last row of the preamble that has several fields, if any.
func (d *detector) headerRow() row {
	for _, r := range slices.Backward(d.rows[:d.start]) {
		if len(r.fields) > 1 {
			return r
		}
	}
	return row{}
}

func (d *detector) hasHeader() bool { return d.headerRow().fields != nil }

func (d *detector) lineOf(r row) int {
	return d.linesAbove + 1 + bytes.Count(d.block[:r.at], []byte{'\n'})
}

func (d *detector) skipPreamble(r *lines.Reader) {
	if d.start > 0 {
		r.Skip(d.rows[d.start-1].next)
	}
}

// ends returns the cells of a row in the columns of the source and the target.
func (d *detector) ends(r row) (from, to []byte) { return r.cell(d.columns[0]), r.cell(d.columns[1]) }

// numericEnds returns how many of a row's two ends are numbers.
func (d *detector) numericEnds(r row) (count int) {
	for _, column := range d.columns {
		if looksNumeric(r.cell(column)) {
			count++
		}
	}
	return count
}

// recurs reports whether an end of the row, other than a number, is used in another row.
func (d *detector) recurs(r row) bool {
	from, to := d.ends(r)
	again := func(name []byte) bool { return len(name) > 0 && d.uses[string(name)] > 1 && !looksNumeric(name) }
	return again(from) || again(to)
}

// shared returns the number of values that occur in both columns of the body.
func (d *detector) shared(a, b int) (count int) {
	others := distinct(d.body(), b)
	for value := range distinct(d.body(), a) {
		if others[value] {
			count++
		}
	}
	return count
}
