package edgelist

// This file is the last stage: the errors and warnings that need the whole file.

import (
	"bytes"
	"cmp"

	"github.com/lasso-mc/lasso/internal/diag"
)

// Confirm checks the dialect against the whole file, which had the given number of rows
// with an edge. isVertex looks up its names. firstEdgeIsolated says that the first edge
// shares no vertex with another, though other edges do.
func (d *Dialect) Confirm(rows int64, isVertex func(name []byte) bool, firstEdgeIsolated bool) error {
	headerIsEdge := d.header[0] != "" && (isVertex([]byte(d.header[0])) || isVertex([]byte(d.header[1])))
	if headerIsEdge && d.ifHeaderIsEdge != nil {
		return d.ifHeaderIsEdge
	}
	if firstEdgeIsolated && d.ifFirstEdgeIsolated != nil {
		return d.ifFirstEdgeIsolated
	}
	// Among numbers, a row like the header is surely the header again. If a title is
	// a vertex, it is surely an edge. Neither needs a warning.
	if d.numeric || headerIsEdge {
		if !d.numeric {
			d.skippedEdges = d.guessed[repeatedHeader].count
		}
		d.guessed[repeatedHeader] = rowCount{}
	}
	d.warnOfGuessedRows()
	if c := d.declaredCount; c.line > 0 && rows < c.edges {
		d.report.Warnf(c.line, "this comment declares %d edges, but the file has %d; is it truncated?", c.edges, rows)
	}
	if c := d.countRow; c.line > 0 && rows-1 == c.edges {
		d.report.Warnf(c.line, "this line was read as an edge, but may count the vertices and edges; %s skips it, and %s confirms it", diag.WithHeader, diag.NoHeader)
	}
	return nil
}

// SkippedEdges returns the ends and the number of the rows that were skipped as a
// repeated header, but that Confirm found to be edges. The caller must add them.
func (d *Dialect) SkippedEdges() (ends [2]string, count int) { return d.header, d.skippedEdges }

// The kinds of row that could have been read otherwise. Each kind gets one warning.
const (
	markedData = iota
	markedComment
	spacedComment
	repeatedHeader
	unknownDirection
	totalRow
	guessKinds
)

var guessWarnings = [guessKinds]*diag.Message{
	markedData:       diag.Messagef("read as data; below a header, a comment needs a blank after its # or %%"),
	markedComment:    diag.Messagef("skipped as a comment; %s reads such lines as data", diag.TextNames),
	spacedComment:    diag.Messagef("skipped as a comment; if it is a row, put its first field in double quotes"),
	repeatedHeader:   diag.Messagef("skipped as the header again; %s reads such lines as data", diag.TextNames),
	unknownDirection: diag.Messagef("read as directed, though the column that should say so holds something else"),
	totalRow:         diag.Messagef("read as an edge; if it is a row of totals, remove it"),
}

type guessedRows [guessKinds]rowCount

// A rowCount counts rows, and keeps the first as an example.
type rowCount struct {
	count int
	first string
}

func (c *rowCount) add(line []byte) {
	if c.count++; c.count == 1 {
		c.first = string(bytes.TrimSpace(line))
	}
}

func (c *rowCount) merge(later rowCount) {
	c.count, c.first = c.count+later.count, cmp.Or(c.first, later.first)
}

func (d *Dialect) warnOfGuessedRows() {
	for kind, c := range d.guessed {
		if c.count == 1 {
			d.report.Warnf(0, "the line %.60q was %s", c.first, guessWarnings[kind])
		} else if c.count > 1 {
			d.report.Warnf(0, "the line %.60q and %d more like it were %s", c.first, c.count-1, guessWarnings[kind])
		}
	}
}
