package edgelist

import (
	"bytes"
	"math/big"
	"strings"

	"golang.org/x/text/width"

	"github.com/lasso-mc/lasso/internal/lines"
)

// A Dialect says how one file writes its edges.
type Dialect struct {
	separator byte
	columns   [2]int // of the source and the target
	header    [2]string
	names     string // the Names option
	numeric   bool   // the sample's edges are between numbers
	integers  bool   // most are, and some are written as integers
	doubtful  bool

	// Doubt is set if the first edge reads like a header. It is the error to
	// report if no other edge uses either of its names.
	Doubt error
}

// Detect works out the dialect of r from its start, and consumes all that comes
// before the first edge.
func Detect(r *lines.Reader, o Options) (*Dialect, error) {
	titledComment := false
	block, separator, err := skipComments(r, o, func(comment []byte) {
		titledComment = titledComment || string(comment) == TitleComment
	})
	if err != nil {
		return nil, err
	}
	if separator == 0 {
		separator = detectSeparator(block, 0)
	}
	if titledComment && o.Header == "" {
		o.Header = "no"
	}
	if titledComment && o.Names == "" {
		o.Names = "text"
	}
	d := &Dialect{separator: separator, columns: [2]int{0, 1}, names: o.Names}
	if s := (survey{Dialect: d, options: o, rows: sample(block, separator)}); len(s.rows) > 0 {
		if err := s.run(); err != nil {
			return nil, r.Locate(err)
		}
		if d.doubtful {
			d.Doubt = r.Locate(lines.Faultf(s.rows[s.start].at, "%s", headerDoubt))
		}
		if s.start > 0 {
			from, to := s.ends(s.lastHeading())
			d.header = [2]string{string(from), string(to)}
			r.Skip(s.rows[s.start-1].next)
		}
		if !d.numeric || looksNumeric([]byte(d.header[0])) || s.uses[d.header[0]] != s.uses[d.header[1]] {
			d.header = [2]string{}
		}
	}
	r.Cut = (&splitter{separator: separator}).wholeRecords
	return d, nil
}

// TitleComment, above the first edge, says that no header follows and that
// names mean what they say. Lasso writes it when names are not all numbers.
const TitleComment = "# source\ttarget\n"

// skipComments consumes the comments at the start of r, and Excel's "sep=" line.
// It returns the next block, and the separator if that line or o gives one.
func skipComments(r *lines.Reader, o Options, see func(comment []byte)) (block []byte, separator byte, err error) {
	if err := o.Check(); err != nil {
		return nil, 0, err
	}
	separator, _ = o.separator()
	block, err = r.SkipWhile(func(line []byte) bool {
		if declared, ok := bytes.CutPrefix(line, []byte("sep=")); ok && len(declared) == 2 {
			if c, ok := (Options{Separator: string(declared[:1])}).separator(); ok && o.Separator == "" {
				separator = c
			}
			return true
		}
		if !IsComment(line) {
			return false
		}
		see(line)
		return true
	})
	return block, separator, err
}

// Plain returns the separator if a line that starts with two integers around it
// is an edge between them, so that a caller may read such lines by itself.
func (d *Dialect) Plain() (separator byte, ok bool) {
	return d.separator, d.columns == [2]int{0, 1}
}

// A Scanner finds the edges in records. Each goroutine needs its own.
type Scanner struct {
	dialect *Dialect
	splitter
}

// NewScanner returns a scanner for the dialect.
func (d *Dialect) NewScanner() *Scanner {
	return &Scanner{dialect: d, splitter: splitter{separator: d.separator}}
}

// Edge reads the record at block[at] and returns the start of the next. The
// names are nil if the record is no edge, but a comment or the header again.
// An error is a [*lines.Fault].
func (s *Scanner) Edge(block []byte, at int) (ends [2][]byte, next int, err error) {
	if next, err = s.split(block, at); err != nil || len(s.fields) == 0 {
		return ends, next, err
	}
	if len(s.fields) == 1 && s.dialect.numeric && s.dialect.columns == [2]int{0, 1} {
		s.splitAtBlanks(block, at)
	}
	if ends, err = s.ends(next - 1); string(ends[0]) == s.dialect.header[0] && string(ends[1]) == s.dialect.header[1] && ends[1] != nil {
		return [2][]byte{}, next, nil
	}
	return ends, next, err
}

// splitAtBlanks accepts two numbers with blanks between, whatever the separator.
func (s *Scanner) splitAtBlanks(block []byte, at int) {
	blanks := splitter{separator: Blanks}
	if _, err := blanks.split(block, at); err == nil && len(blanks.fields) > 1 && isInteger(blanks.fields[0].text) && isInteger(blanks.fields[1].text) {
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
		f := s.fields[column]
		if len(f.text) == 0 {
			return ends, lines.Faultf(f.at, "the %s is empty; --columns picks other columns", role)
		}
		if ends[i] = f.text; string(f.text) != s.dialect.header[i] {
			if ends[i], err = s.dialect.name(f); err != nil {
				return ends, err
			}
		}
	}
	return ends, nil
}

// name returns the vertex name in a field.
func (d *Dialect) name(f field) ([]byte, error) {
	if _, ok := lines.Canonical(f.text); ok {
		return f.text, nil
	}
	switch {
	case bytes.IndexByte(f.text, '\n') >= 0:
		return nil, lines.Faultf(f.at, "a vertex name cannot hold a line break; is a quote missing?")
	case d.names == "number":
		if whole, ok := wholeNumber(f.text); ok {
			return whole, nil
		}
		return nil, lines.Faultf(f.at, "%q is not a whole number, as --names number demands", f.text)
	case d.names == "" && d.integers && isStrayNumber(f.text):
		return nil, lines.Faultf(f.at, "other vertices are integers, but %q is not written as one; --names number reads 1.0 as 1, --names text takes names as they are", f.text)
	}
	return f.text, nil
}

func isInteger(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	return len(text) > 0 && len(bytes.TrimLeft(text, "0123456789")) == 0
}

// isStrayNumber reports whether text is more likely an integer that was written
// or split wrongly than a name of its own.
func isStrayNumber(text []byte) bool {
	rest := bytes.TrimLeft(text, "0123456789")
	return !isInteger(text) && (looksNumeric(text) || len(rest) < len(text) && strings.ContainsRune(" \t\u00a0,;#", bytes.Runes(rest)[0]))
}

// wholeNumber returns the usual spelling of a whole number in any notation.
func wholeNumber(text []byte) ([]byte, bool) {
	const longest, widestExponent = 64, len("e+00")
	text = width.Narrow.Bytes(text)
	if e := bytes.IndexAny(text, "eE"); len(text) > longest || !looksNumeric(text) || e >= 0 && len(text)-e > widestExponent {
		return nil, false
	}
	value, ok := new(big.Rat).SetString(string(text))
	if !ok || !value.IsInt() {
		return nil, false
	}
	return value.Num().Append(nil, 10), true
}
