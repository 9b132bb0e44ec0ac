package edgelist

// This file chooses the separator, by splitting the sample at each usual one.

import (
	"bytes"
	"fmt"
	"slices"
)

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = ' '

// detectSeparator returns the separator that gives the most rows two numbers
// from column first on or, if most rows have none, two names.
func (s splitter) detectSeparator(block []byte, first int) byte {
	var trials []trial
	for _, s.separator = range []byte{'\t', ';', ',', '|', Blanks} { // Ties go to the first, which is the rarest in names.
		if s.separator == Blanks || bytes.IndexByte(block, s.separator) >= 0 {
			trials = append(trials, s.try(block, first))
		}
	}
	if trials[0].separator == '\t' && isTable(trials[0].rows) {
		return '\t' // Blanks may seem to fit better, but only because they swallow empty cells.
	}
	best := slices.MaxFunc(trials, func(a, b trial) int { return a.numeric - b.numeric })
	if 2*best.numeric >= max(len(best.rows), 1) {
		return best.separator
	}
	// Blanks split titles and names too, so they win only if nothing else fits.
	best = slices.MaxFunc(trials, func(a, b trial) int { return a.named - b.named })
	for _, t := range trials {
		if t.named > 0 && 2*t.named >= best.named && endsInPairs(t.rows, first) {
			return t.separator
		}
	}
	return best.separator
}

// A trial is a sample that was split at one of the usual separators.
type trial struct {
	separator      byte
	rows           []row
	numeric, named int // rows with two numbers, and with two names
}

func (s splitter) try(block []byte, first int) trial {
	t := trial{separator: s.separator, rows: s.sample(block)}
	for _, r := range t.rows {
		// NetworkX ends its rows in a dictionary, whose commas separate nothing.
		if len(r.fields) >= first+2 && !bytes.Contains(r.cell(first), []byte(" {")) {
			t.named++
		}
		if looksNumeric(r.cell(first)) && looksNumeric(r.cell(first+1)) {
			t.numeric++
		}
	}
	return t
}

// isTable reports whether all rows have one width above two, and each cell of the first is one word.
func isTable(rows []row) bool {
	return len(rows) > 0 && len(rows[0].fields) > 2 && sameWidth(rows) &&
		!slices.ContainsFunc(rows[0].fields, func(f field) bool { return len(f.text) == 0 || bytes.IndexByte(f.text, ' ') >= 0 })
}

// endsInPairs reports whether the rows with two names all come after those without,
// which can then be titles.
func endsInPairs(rows []row, first int) bool {
	start := slices.IndexFunc(rows, func(r row) bool { return len(r.fields) >= first+2 })
	return start >= 0 && !slices.ContainsFunc(rows[start:], func(r row) bool { return len(r.fields) < first+2 })
}

// excelSeparator reads a line such as "sep=;".
func excelSeparator(line []byte) (separator byte, ok bool) {
	if rest, found := bytes.CutPrefix(line, []byte("sep=")); found && len(rest) == 2 {
		if separator, ok := (Options{Separator: string(rest[:1])}).separator(); ok {
			return separator, true
		}
	}
	return 0, false
}

func separatorName(separator byte) string {
	switch separator {
	case Blanks:
		return "a space"
	case '\t':
		return "a tab"
	}
	return fmt.Sprintf("%q", separator)
}
