package edgelist

import (
	"bytes"
	"slices"
	"unicode"
)

const (
	sampleRows   = 1000
	preambleRows = 30 // titles and headers lie within so many rows
)

// A row is a record of the sample.
type row struct {
	fields    []field
	at, next  int
	standsOut bool // a blank line follows
}

// cell returns the text of a column, or nil if the row is too short.
func (r row) cell(column int) []byte {
	if column >= len(r.fields) {
		return nil
	}
	return r.fields[column].text
}

// sample splits the first records of block, leaving out comments. A record that
// cannot be split has no fields.
func sample(block []byte, separator byte) []row {
	var rows []row
	s := splitter{separator: separator}
	for at := 0; at < len(block) && len(rows) < sampleRows; {
		next, err := s.split(block, at)
		switch {
		case err != nil:
			next = lineEnd(block, at) + 1
			rows = append(rows, row{at: at, next: next})
		case len(s.fields) > 0:
			rows = append(rows, row{fields: slices.Clone(s.fields), at: at, next: next})
		case len(rows) > 0 && bytes.IndexAny(block[at:next], "#%/") < 0:
			rows[len(rows)-1].standsOut = true
		}
		at = next
	}
	return rows
}

// detectSeparator returns the separator that gives the most rows two numbers
// from column first on or, if most rows have none, two names.
func detectSeparator(block []byte, first int) byte {
	type score struct {
		separator      byte
		numeric, named int
	}
	var scores []score
	total := 0
	for _, separator := range []byte{'\t', ';', ',', '|', Blanks} { // the rarest in names first
		if bytes.IndexByte(block, separator) < 0 && separator != Blanks {
			continue
		}
		s, rows := score{separator: separator}, sample(block, separator)
		for _, r := range rows {
			from, to := r.cell(first), r.cell(first+1)
			// NetworkX ends its rows in a dictionary, whose commas separate nothing.
			if len(r.fields) >= first+2 && !bytes.Contains(from, []byte(" {")) {
				s.named++
			}
			if looksNumeric(from) && looksNumeric(to) {
				s.numeric++
			}
		}
		if separator == '\t' && isTable(rows) {
			return separator // though blanks may seem to fit better, by closing up an empty cell
		}
		scores, total = append(scores, s), max(total, len(rows))
	}
	if best := slices.MaxFunc(scores, func(a, b score) int { return a.numeric - b.numeric }); 2*best.numeric >= max(total, 1) {
		return best.separator
	}
	// Blanks split titles and names too, so they win only if nothing else fits.
	best := slices.MaxFunc(scores, func(a, b score) int { return a.named - b.named })
	for _, s := range scores {
		if s.named > 0 && 2*s.named >= best.named && endsInPair(sample(block, s.separator), first) {
			return s.separator
		}
	}
	return best.separator
}

// isTable reports whether all rows have one width, and the first is full.
func isTable(rows []row) bool {
	return len(rows) > 0 && len(rows[0].fields) > 2 && sameWidth(rows) &&
		!slices.ContainsFunc(rows[0].fields, func(f field) bool { return len(f.text) == 0 || bytes.IndexByte(f.text, ' ') >= 0 })
}

func sameWidth(rows []row) bool {
	return !slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) != len(rows[0].fields) })
}

// endsInPair reports whether the rows that have two names run on to the end, so
// that those without can be titles.
func endsInPair(rows []row, first int) bool {
	start := slices.IndexFunc(rows, func(r row) bool { return len(r.fields) >= first+2 })
	return start >= 0 && !slices.ContainsFunc(rows[start:], func(r row) bool { return len(r.fields) < first+2 })
}

// looksNumeric reports whether text is a number in any usual notation.
func looksNumeric(text []byte) bool {
	digits := func() bool {
		before := len(text)
		text = bytes.TrimLeftFunc(text, unicode.IsDigit)
		return len(text) < before
	}
	skip := func(set string) bool {
		found := len(text) > 0 && bytes.ContainsAny(text[:1], set)
		if found {
			text = text[1:]
		}
		return found
	}
	skip("+-")
	if !digits() {
		return false
	}
	if skip(".") {
		digits()
	}
	if skip("eE") {
		skip("+-")
		return digits() && len(text) == 0
	}
	return len(text) == 0
}

// looksLikeTitle reports whether text could name a column: three letters or
// more, in words.
func looksLikeTitle(text []byte) bool {
	return len(text) >= 3 && !bytes.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsMark(r) && r != ' ' && r != '_'
	})
}
