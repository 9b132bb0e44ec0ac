package edgelist

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

// AdjacencyComment announces an adjacency list whose names are separated by blanks
// and to be taken literally. Lasso writes it.
const AdjacencyComment = "# adjacency list\n"

// An Adjacency splits the rows of an adjacency list: a vertex, then its successors.
//
// As in NetworkX, blanks separate the names, quotes mean nothing, and # starts a
// comment anywhere. A list with another separator is read as CSV.
type Adjacency struct {
	splitter splitter
	literal  bool   // names are taken as they are
	colons   bool   // every row's first name ends in one
	arrow    []byte // what stands between every vertex and its successors, if anything
	names    [][]byte
}

// DetectAdjacency works out how the adjacency list in r is written, and
// consumes all that comes before its first row.
func DetectAdjacency(r *lines.Reader, o Options) (*Adjacency, error) {
	if err := o.check(r.Report); err != nil {
		return nil, err
	}
	a := &Adjacency{}
	a.splitter.separator, _ = o.separator()
	block, err := r.SkipWhile(func(line []byte) bool {
		declared, ok := excelSeparator(line)
		if string(line) == AdjacencyComment {
			o.Names, declared = "text", Blanks
		}
		ok = ok && a.splitter.separator == 0
		a.splitter.separator = cmp.Or(a.splitter.separator, declared)
		return ok || len(withoutComment(line)) == 0
	})
	if err != nil || len(block) == 0 {
		return a, err
	}
	if o.Header == "yes" {
		r.Skip(lineEnd(block, 0) + 1)
		block = block[lineEnd(block, 0)+1:]
	}
	var rows [][]byte
	for line := range bytes.Lines(block) {
		if line = withoutComment(line); len(line) > 0 && len(rows) < maxSampleRows {
			rows = append(rows, line)
		}
	}
	a.literal = o.Names == "text"
	a.colons = !a.literal && !slices.ContainsFunc(rows, func(row []byte) bool { return !bytes.HasSuffix(bytes.Fields(row)[0], []byte(":")) })
	if !a.literal && !a.colons {
		a.arrow = findArrow(rows)
	}
	if a.splitter.separator == 0 {
		a.splitter.separator = a.detectSeparator(rows)
		a.warnOfSeparator(r.Report, r.Line()+1, rows)
	}
	return a, nil
}

// findArrow returns the second word of all rows that have one, if it is as in "a -> b c".
func findArrow(rows [][]byte) (arrow []byte) {
	for _, row := range rows {
		if words := bytes.Fields(row); len(words) > 1 {
			if !isAmong(words[1], []string{"->", "-->", "=>", "→", ":"}) || arrow != nil && !bytes.Equal(arrow, words[1]) {
				return nil
			}
			arrow = bytes.Clone(words[1])
		}
	}
	return arrow
}

// warnOfSeparator warns if the rows may be meant to split otherwise.
func (a *Adjacency) warnOfSeparator(report *diag.Reporter, line int, rows [][]byte) {
	if a.splitter.separator != Blanks {
		report.Warnf(line, "took %s to part the names; %s confirms it or names another", separatorName(a.splitter.separator), diag.Separator)
		return
	}
	if a.colons || a.arrow != nil {
		return
	}
	var tabs, spaces, furtherColons bool
	firstColons := len(rows) > 0
	for _, row := range rows {
		first := bytes.Fields(row)[0]
		tabs, spaces = tabs || bytes.Contains(row, []byte("\t")), spaces || bytes.Contains(row, []byte(" "))
		firstColons = firstColons && bytes.Contains(first, []byte(":"))
		furtherColons = furtherColons || bytes.Contains(row[len(first):], []byte(":"))
	}
	switch {
	case firstColons && !furtherColons:
		report.Warnf(line, `took the colons as parts of names; write "a: b" with a blank if they end a name, or confirm this with %s`, diag.Separator.Set("space"))
	case tabs && spaces:
		report.Warnf(line, "took both tabs and spaces to part the names; %s keeps the spaces in names, and %s confirms this",
			diag.Separator.Set("tab"), diag.Separator.Set("space"))
	}
}

// Literal reports whether names are to be taken as they are, however odd.
func (a *Adjacency) Literal() bool { return a.literal }

func withoutComment(line []byte) []byte {
	line, _, _ = bytes.Cut(line, []byte("#"))
	return bytes.TrimSpace(line)
}

// detectSeparator returns the punctuation mark that separates the names, or else Blanks.
// A mark is part of the names if some row separates them with blanks alone, or if a
// word that holds it also starts a row, as the points in "0,0 0,1" do.
func (a *Adjacency) detectSeparator(rows [][]byte) byte {
	for _, mark := range []byte{';', ',', '|'} {
		occurs, inNames, firsts := false, false, map[string]bool{}
		for _, row := range rows {
			firsts[string(bytes.Fields(row)[0])] = true
		}
		for _, row := range rows {
			words, has := bytes.Fields(row), bytes.IndexByte(row, mark) >= 0
			if a.colons {
				words = words[1:]
			} else if a.arrow != nil {
				words = words[min(2, len(words)):]
			}
			occurs = occurs || has
			inNames = inNames || len(words) > 1 && (!has || bytes.IndexByte(words[1][:len(words[1])-1], mark) > 0 && firsts[string(words[1])])
		}
		if occurs && !inNames {
			return mark
		}
	}
	return Blanks
}

// Row returns the names in the line at block[at], which are valid until the next
// call, and the start of the next line. An error is a [*lines.FaultError].
func (a *Adjacency) Row(block []byte, at int) (names [][]byte, next int, err error) {
	next = lineEnd(block, at) + 1
	line := withoutComment(block[at:next])
	if a.names = a.names[:0]; len(line) == 0 {
		return nil, next, nil
	}
	if a.colons || a.arrow != nil {
		source, rest, ok := a.cutSource(line)
		if !ok {
			return nil, next, lines.Faultf(at, "expected a name and %q, as in the other rows; %s takes that as part of the names", cmp.Or(string(a.arrow), ":"), diag.TextNames)
		}
		at += bytes.Index(block[at:], line) + len(line) - len(rest)
		a.names, line = append(a.names, source), rest
	}
	if a.splitter.separator == Blanks {
		a.names = slices.AppendSeq(a.names, bytes.FieldsSeq(line))
		return a.names, next, nil
	}
	if _, err := a.splitter.record(block[:next], at); err != nil {
		return nil, next, err
	}
	for i, f := range a.splitter.fields {
		name, isLast := f.text, !f.quoted && bytes.IndexByte(f.text, '#') >= 0
		if isLast {
			name = withoutComment(name)
		}
		if len(name) > 0 {
			a.names = append(a.names, name)
		} else if i == 0 && len(a.names) == 0 {
			return nil, next, lines.Faultf(f.at, "the source is empty")
		}
		if isLast {
			break
		}
	}
	return a.names, next, nil
}

// cutSource splits a line after its colon or arrow.
func (a *Adjacency) cutSource(line []byte) (source, rest []byte, ok bool) {
	source = bytes.Fields(line)[0]
	if rest = line[len(source):]; a.colons {
		return source[:len(source)-1], rest, len(source) > 1 && source[len(source)-1] == ':'
	}
	rest, ok = bytes.CutPrefix(bytes.TrimSpace(rest), a.arrow)
	return source, rest, ok || len(rest) == 0
}
