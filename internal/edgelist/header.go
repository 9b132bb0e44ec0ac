package edgelist

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// endTitles are the usual titles of the two columns, once [plainTitle] has
// dropped words such as "node" and "id".
var endTitles = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dst"}, {"src", "dest"},
	{"src", "tgt"}, {"src", "trg"}, {"src", "target"}, {"from", "to"}, {"origin", "destination"}, {"origin", "dest"},
	{"parent", "child"}, {"caller", "callee"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"citing", "cited"}, {"follower", "followee"}, {"node1", "node2"}, {"vertex1", "vertex2"},
}

var titleNoise = regexp.MustCompile(`^(?:node|vertex)?([a-z]{2,}?)(?:node|vertex|state)?(?:id|name)?$`)

func plainTitle(text []byte) string {
	title := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(text))
	return titleNoise.ReplaceAllString(title, "$1")
}

// titledColumns returns the columns that a row calls source and target, or the like.
func titledColumns(r row) (columns [2]int, ok bool) {
	const widest = 200
	var titles []string
	for _, f := range r.fields[:min(len(r.fields), widest)] {
		titles = append(titles, plainTitle(f.text))
	}
	for _, pair := range endTitles {
		if from, to := slices.Index(titles, pair[0]), slices.Index(titles, pair[1]); from >= 0 && to >= 0 {
			return [2]int{from, to}, true
		}
	}
	return columns, false
}

// A survey decides where the edges of a sample start, and in which columns.
type survey struct {
	*Dialect
	options Options
	rows    []row
	start   int // the first row that holds an edge
	uses    map[string]int
}

func (s *survey) run() error {
	if s.options.Header != "no" {
		s.findTitledRow()
	}
	if err := s.chooseColumns(); err != nil {
		return err
	}
	s.countNames()
	for s.options.Header != "no" && s.start < min(len(s.rows), preambleRows) {
		if skip, err := s.isPreamble(); err != nil {
			return err
		} else if !skip {
			break
		}
		s.start++
	}
	if s.options.Header == "yes" && s.lastHeading().fields == nil {
		s.start = min(s.start+1, len(s.rows))
	}
	if header := s.lastHeading(); s.options.Columns == "" && s.columns == [2]int{0, 1} && len(header.fields) > 2 && len(header.cell(0)) == 0 {
		s.columns = [2]int{1, 2} // an untitled first column holds the row numbers of pandas or R
	}
	return nil
}

// lastHeading returns the last row above the edges that has several fields.
func (s *survey) lastHeading() row {
	for _, r := range slices.Backward(s.rows[:s.start]) {
		if len(r.fields) > 1 {
			return r
		}
	}
	return row{}
}

// findTitledRow looks for a header with usual titles. Those are vertices
// instead if other rows use them, and so is all that follows an edge.
func (s *survey) findTitledRow() {
	for i, r := range s.rows[:min(len(s.rows), preambleRows)] {
		columns, ok := titledColumns(r)
		s.columns = [2]int{0, 1}
		if !ok {
			if from, to := s.ends(r); looksNumeric(from) && looksNumeric(to) {
				return
			}
			continue
		}
		s.columns = columns
		s.countNames()
		isEdge := func(r row) bool { return s.recurs(r) && len(r.fields) > 1 }
		isCSVHeader := i == 0 && s.separator == ',' && string(r.cell(0)) == "source" && string(r.cell(1)) == "target"
		if isCSVHeader || !slices.ContainsFunc(s.rows[:i+1], isEdge) && (i == 0 || !sameWidth(s.rows) || s.numeric || s.rows[i-1].standsOut) {
			s.start = i + 1
			return
		}
	}
	s.columns = [2]int{0, 1}
}

// chooseColumns applies the Columns option.
func (s *survey) chooseColumns() error {
	if s.options.Columns == "" {
		return nil
	}
	from, to, _ := strings.Cut(s.options.Columns, ",")
	for end, name := range []string{strings.TrimSpace(from), strings.TrimSpace(to)} {
		if n, err := strconv.Atoi(name); err == nil && n > 0 {
			s.columns[end] = n - 1
		} else if err := s.findColumn(end, name); err != nil {
			return err
		}
	}
	return nil
}

func (s *survey) findColumn(end int, name string) error {
	var titles []string
	for i, r := range s.rows[:min(len(s.rows), preambleRows)] {
		for column, f := range r.fields {
			if strings.EqualFold(string(f.text), name) {
				s.columns[end], s.start = column, max(s.start, i+1)
				return nil
			}
			titles = append(titles, string(f.text))
		}
	}
	return lines.Faultf(0, "--columns: no column is called %q%s", name, textio.DidYouMean(name, titles))
}

func (s *survey) ends(r row) (from, to []byte) { return r.cell(s.columns[0]), r.cell(s.columns[1]) }

// countNames counts the rows that use each name, and sees whether the names are
// numbers. A row that repeats the first is no evidence that the first is an edge.
func (s *survey) countNames() {
	s.uses, s.integers = map[string]int{}, false
	numeric := 0
	for i, r := range s.rows {
		from, to := s.ends(r)
		if _, titled := titledColumns(s.rows[0]); i == 0 || !bytes.Equal(from, s.rows[0].cell(s.columns[0])) || !titled {
			s.uses[string(from)]++
			s.uses[string(to)]++
		}
		if looksNumeric(from) && looksNumeric(to) {
			numeric++
			s.integers = s.integers || isInteger(from) || isInteger(to)
		}
	}
	from, to := s.ends(s.rows[len(s.rows)-1])
	s.numeric = 2*numeric >= len(s.rows) || numeric > 0 && len(s.rows)-numeric < preambleRows && looksNumeric(from) && looksNumeric(to)
	s.integers = s.integers && 2*numeric >= len(s.rows)
}

// recurs reports whether a name of the row, other than a number, is used again.
func (s *survey) recurs(r row) bool {
	from, to := s.ends(r)
	again := func(name []byte) bool { return len(name) > 0 && s.uses[string(name)] > 1 && !looksNumeric(name) }
	return again(from) || again(to)
}

// isPreamble reports whether the row at s.start is a title or a header.
func (s *survey) isPreamble() (bool, error) {
	r, below := s.rows[s.start], s.rows[s.start+1:]
	from, to := s.ends(r)
	headed := s.lastHeading().fields != nil
	switch {
	case looksNumeric(from) && looksNumeric(to):
		return false, nil
	case len(from) == 0 && len(r.fields) > 2 && !headed:
		return true, nil
	case len(from) == 0 || len(to) == 0: // a title, or else a broken edge for the parser to report
		return len(below) > 0 && !headed && !s.recurs(r) && (!looksNumeric(from) || s.options.Header == "yes"), nil
	case s.numeric:
		return s.isPreambleAboveNumbers(r, below)
	case s.recurs(r) || len(below) == 0:
		return false, nil
	}
	return s.isPreambleAboveNames(r, below, headed), nil
}

func (s *survey) isPreambleAboveNumbers(r row, below []row) (bool, error) {
	from, to := s.ends(r)
	if s.recurs(r) && !bytes.Equal(from, to) && !s.repeated(r, below) {
		return false, nil
	}
	if !looksNumeric(from) && !looksNumeric(to) || r.standsOut || len(below) == 0 || s.options.Header == "yes" {
		return true, nil
	}
	if nextFrom, nextTo := s.ends(below[0]); !looksNumeric(nextFrom) && !looksNumeric(nextTo) || len(r.fields) > len(below[0].fields) {
		return true, nil
	}
	if s.uses[string(from)] > 1 || s.uses[string(to)] > 1 {
		return false, nil // it shares its number with another edge
	}
	return false, lines.Faultf(r.at, "%s", headerDoubt)
}

// repeated reports whether the row comes again, as the header of joined files does.
func (s *survey) repeated(r row, below []row) bool {
	from, to := s.ends(r)
	copies := 1
	for _, other := range below {
		if otherFrom, otherTo := s.ends(other); bytes.Equal(from, otherFrom) && bytes.Equal(to, otherTo) {
			copies++
		}
	}
	return !looksNumeric(from) && !looksNumeric(to) && s.uses[string(from)] == copies && s.uses[string(to)] == copies
}

const headerDoubt = "cannot tell whether this line is a header or an edge; say which with --header or --no-header"

// isPreambleAboveNames judges a row whose names the sample does not use again.
func (s *survey) isPreambleAboveNames(r row, below []row, headed bool) bool {
	const sentence = 4 // words
	if headed && sameWidth(s.rows[s.start-1:]) {
		return false
	}
	if len(r.fields) >= len(below[0].fields)+sentence-2 && sameWidth(below) && s.separator == Blanks && !looksNumeric(r.cell(2)) {
		return true
	}
	if r.standsOut && len(r.fields) != len(below[0].fields) && sameWidth(below) && !looksNumeric(r.cell(2)) && looksLikeTitle(r.cell(0)) {
		return true
	}
	for column, f := range r.fields {
		isText := func(r row) bool { return !looksNumeric(r.cell(column)) }
		if looksLikeTitle(f.text) && !slices.ContainsFunc(r.fields, func(f field) bool { return looksNumeric(f.text) }) && !slices.ContainsFunc(below, isText) {
			return true // a word above a column of numbers
		}
	}
	from, to := s.ends(r)
	s.doubtful = looksLikeTitle(from) && looksLikeTitle(to) && s.options.Header == ""
	return false
}
