package edgelist

// This file takes the sample, and answers simple questions about its rows and columns.

import (
	"bytes"
	"slices"

	"github.com/lasso-mc/lasso/internal/lines"
)

const (
	maxSampleRows   = 1000
	maxPreambleRows = 30 // of titles and headers above the first edge
)

// A row is a record of the sample.
type row struct {
	fields     []field
	width      int  // with any empty cells at its end
	at, next   int  // the offsets in the block of this record and the next
	blankBelow bool // a blank line follows
}

// cell returns the text of a column, or nil if the row is too short.
func (r row) cell(column int) []byte {
	if column >= len(r.fields) {
		return nil
	}
	return r.fields[column].text
}

func (r row) hasNumber() bool {
	return slices.ContainsFunc(r.fields, func(f field) bool { return looksNumeric(f.text) })
}

// values returns the fields before a comment or the attributes of NetworkX.
func (r row) values() []field {
	end := slices.IndexFunc(r.fields, func(f field) bool {
		return !f.quoted && (len(f.text) == 0 || bytes.ContainsAny(f.text[:1], "#%{[") || string(f.text) == "//")
	})
	if end < 2 {
		return r.fields
	}
	return r.fields[:end]
}

// sample splits the first records of block, leaving out comments. A record that
// cannot be split has no fields.
func (s splitter) sample(block []byte) []row {
	var rows []row
	for at := 0; at < len(block) && len(rows) < maxSampleRows; {
		next, err := s.split(block, at)
		switch {
		case err != nil:
			next = lineEnd(block, at) + 1
			rows = append(rows, row{at: at, next: next})
		case len(s.fields) > 0:
			rows = append(rows, row{fields: slices.Clone(s.fields), width: s.width, at: at, next: next})
		case len(rows) > 0 && !bytes.ContainsAny(block[at:next], "#%/"):
			rows[len(rows)-1].blankBelow = true
		}
		at = next
	}
	return rows
}

func sameWidth(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) != len(rows[0].fields) })
}

func isAmong(text []byte, words []string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return bytes.EqualFold(text, []byte(word)) })
}

// distinct returns the set of the values in a column.
func distinct(rows []row, column int) map[string]bool {
	values := map[string]bool{}
	for _, r := range rows {
		if value := r.cell(column); len(value) > 0 {
			values[string(value)] = true
		}
	}
	return values
}

func isNumeric(rows []row, column int) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return !looksNumeric(r.cell(column)) })
}

// countsUp reports whether the first column numbers the rows.
func countsUp(rows []row) bool {
	first, _ := lines.Canonical(rows[0].cell(0))
	for i, r := range rows {
		if number, ok := lines.Canonical(r.cell(0)); !ok || number != first+uint64(i) {
			return false
		}
	}
	return true
}
