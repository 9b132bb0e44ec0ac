package edgelist

import (
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

// A Scanner finds the edges in records. Each goroutine needs its own.
type Scanner struct {
	dialect *Dialect
	splitter
	undirected bool        // said of the last edge
	guessed    guessedRows // since the last commit
	prefixed   [2][]byte   // buffers for the names, if the dialect has prefixes
}

// NewScanner returns a scanner for the dialect.
func (d *Dialect) NewScanner() *Scanner { return &Scanner{dialect: d, splitter: d.splitter} }

// Edge reads the record at block[at] and returns the start of the next. The
// names are nil if the record is no edge, but a comment or the header again.
// An error is a [*lines.FaultError].
func (s *Scanner) Edge(block []byte, at int) (ends [2][]byte, next int, err error) {
	if next, err = s.row(block, at); err != nil || len(s.fields) == 0 {
		return ends, next, err
	}
	if s.repeatsHeader() {
		s.guessed[repeatedHeader].add(block[at:next])
		return ends, next, nil
	}
	if len(s.fields) == 1 && s.dialect.numeric && s.dialect.columns == firstTwo {
		s.splitAtBlanks(block, at)
	}
	if s.dialect.integers || s.dialect.direction.exists() {
		s.inspect(block[at:next])
	}
	if ends, err = s.ends(next - 1); err == nil && s.dialect.prefixes[0] != "" {
		for i, prefix := range s.dialect.prefixes {
			s.prefixed[i] = append(append(s.prefixed[i][:0], prefix...), ends[i]...)
		}
		ends = s.prefixed
	}
	return ends, next, err
}

// Undirected reports whether the row of the last edge says that it goes each way.
func (s *Scanner) Undirected() bool { return s.undirected }

// inspect reads the direction of the edge in a line, and counts a row of totals.
func (s *Scanner) inspect(line []byte) {
	r := row{fields: s.fields}
	if d := &s.dialect.direction; d.exists() {
		value := r.cell(d.column)
		if s.undirected = isAmong(value, d.undirected); !s.undirected && len(value) > 0 && !isAmong(value, d.directed) {
			s.guessed[unknownDirection].add(line)
		}
	}
	if s.dialect.integers && len(r.cell(0)) > 0 && r.cell(0)[0] > '9' && isAmong(r.cell(0), []string{"total", "sum", "grand total"}) {
		s.guessed[totalRow].add(line)
	}
}

// Commit hands the rows that deserve a warning to the dialect. Scanners must
// call it one at a time, in the order of their blocks.
func (s *Scanner) Commit() {
	for kind, later := range s.guessed {
		s.dialect.guessed[kind].merge(later)
	}
	s.guessed = guessedRows{}
}

// repeatsHeader reports whether the record is the header again, as in concatenated files.
func (s *Scanner) repeatsHeader() bool {
	d, r := s.dialect, row{fields: s.fields}
	return d.header[1] != "" && string(r.cell(d.columns[0])) == d.header[0] && string(r.cell(d.columns[1])) == d.header[1]
}

// splitAtBlanks accepts two integers with blanks between, whatever the separator.
func (s *Scanner) splitAtBlanks(block []byte, at int) {
	blanks := splitter{separator: Blanks}
	_, err := blanks.split(block, at)
	if r := (row{fields: blanks.fields}); err == nil && isInteger(r.cell(0)) && isInteger(r.cell(1)) {
		s.fields = blanks.fields
	}
}

// ends returns the names in the fields of a record that ends at end.
func (s *Scanner) ends(end int) (ends [2][]byte, err error) {
	for i, column := range s.dialect.columns {
		role := [...]string{"source", "target"}[i]
		if column >= len(s.fields) {
			return ends, lines.Faultf(end, "the %s is missing: expected %s and a vertex name in column %d; %s and %s describe other layouts%s",
				role, separatorName(s.separator), column+1, diag.Separator, diag.Columns, s.dialect.missingFieldHint)
		}
		if len(s.fields[column].text) == 0 {
			return ends, lines.Faultf(s.fields[column].at, "the %s is empty; %s picks other columns", role, diag.Columns)
		}
		if ends[i], err = s.dialect.name(s.fields[column]); err != nil {
			return ends, err
		}
	}
	return ends, nil
}
