package edgelist

import (
	"bytes"
	"cmp"

	"github.com/lasso-mc/lasso/internal/lines"
)

// TitleComment says, above the first edge, that no header follows and that
// names mean what they say. Lasso writes it when names are not all numbers.
const TitleComment = "# source\ttarget\n"

// A Dialect says how one file writes its edges.
type Dialect struct {
	splitter splitter
	columns  [2]int    // of the source and the target
	header   [2]string // their titles, if those cannot be vertices
	names    string    // the Names option
	numeric  bool      // the sample's edges are between numbers
	integers bool      // most are, and some are written as integers

	// The sample may leave a doubt that the rest of the file settles.
	doubtfulEdge, doubtfulHeader error
}

// Confirm checks the guess about the header against the whole file. isVertex
// tells its names; firstStandsAlone says that the first edge shares no vertex
// with another, though others do.
func (d *Dialect) Confirm(isVertex func(name []byte) bool, firstStandsAlone bool) error {
	if d.doubtfulHeader != nil && (isVertex([]byte(d.header[0])) || isVertex([]byte(d.header[1]))) {
		return d.doubtfulHeader
	}
	if firstStandsAlone {
		return d.doubtfulEdge
	}
	return nil
}

// Detect works out the dialect of r from its start, and consumes all that comes
// before the first edge.
func Detect(r *lines.Reader, o Options) (*Dialect, error) {
	s, err := newSurvey(r, o, 0)
	if err != nil {
		return nil, err
	}
	if len(s.rows) == 0 {
		return s.Dialect, nil
	}
	if err := s.findEdges(); err != nil {
		return nil, r.Locate(err)
	}
	if s.doubtful {
		s.doubtfulEdge = r.Locate(lines.Faultf(s.rows[s.start].at, headerDoubt))
	}
	heading := s.lastHeading()
	if from, to := s.ends(heading); s.numeric && len(from) > 0 && len(to) > 0 && !looksNumeric(from) && s.uses[string(from)] == s.uses[string(to)] {
		s.header = [2]string{string(from), string(to)}
		if _, titled := titledColumns(heading); !titled && o.Header == "" && o.Columns == "" {
			s.doubtfulHeader = r.Locate(lines.Faultf(heading.at, headerDoubt))
		}
	}
	s.skipPreamble(r)
	return s.Dialect, nil
}

// newSurvey consumes the comments at the start of r, settles the separator and
// takes a sample. The names are expected from column first on.
func newSurvey(r *lines.Reader, o Options, first int) (*survey, error) {
	if err := o.Check(); err != nil {
		return nil, err
	}
	split := splitter{literal: o.Names == "text"}
	split.separator, _ = o.separator()
	block, err := r.SkipWhile(func(line []byte) bool {
		if string(line) == TitleComment {
			o.Header, o.Names = cmp.Or(o.Header, "no"), cmp.Or(o.Names, "text")
		}
		declared, ok := excelSeparator(line)
		split.separator = cmp.Or(split.separator, declared)
		return ok || split.isComment(line)
	})
	if err != nil {
		return nil, err
	}
	if split.separator == 0 {
		split.separator = split.detectSeparator(block, first)
	}
	cutter := split
	r.Cut = cutter.wholeRecords
	d := &Dialect{splitter: split, columns: [2]int{first, first + 1}, names: o.Names}
	return &survey{Dialect: d, options: o, rows: split.sample(block)}, nil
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

// Plain returns the separator if a line that starts with two integers around it
// is an edge between them, so that a caller may read such lines by itself.
func (d *Dialect) Plain() (separator byte, ok bool) {
	return d.splitter.separator, d.columns == [2]int{0, 1}
}

// Literal reports whether names are to be taken as they are, however odd.
func (d *Dialect) Literal() bool { return d.names == "text" }

// A Scanner finds the edges in records. Each goroutine needs its own.
type Scanner struct {
	dialect *Dialect
	splitter
}

// NewScanner returns a scanner for the dialect.
func (d *Dialect) NewScanner() *Scanner { return &Scanner{dialect: d, splitter: d.splitter} }

// Edge reads the record at block[at] and returns the start of the next. The
// names are nil if the record is no edge, but a comment or the header again.
// An error is a [*lines.FaultError].
func (s *Scanner) Edge(block []byte, at int) (ends [2][]byte, next int, err error) {
	if next, err = s.split(block, at); err != nil || len(s.fields) == 0 || s.repeatsHeader() {
		return ends, next, err
	}
	if len(s.fields) == 1 && s.dialect.numeric && s.dialect.columns == [2]int{0, 1} {
		s.splitAtBlanks(block, at)
	}
	ends, err = s.ends(next - 1)
	return ends, next, err
}

// repeatsHeader is true where files were joined.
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
			return ends, lines.Faultf(end, "the %s is missing: expected %s and a vertex name in column %d; --separator and --columns describe other layouts",
				role, separatorName(s.separator), column+1)
		}
		if len(s.fields[column].text) == 0 {
			return ends, lines.Faultf(s.fields[column].at, "the %s is empty; --columns picks other columns", role)
		}
		if ends[i], err = s.dialect.name(s.fields[column]); err != nil {
			return ends, err
		}
	}
	return ends, nil
}
