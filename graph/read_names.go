package graph

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/textio"
)

// Some mistakes in a file show only once all its names are known.

// checkLookAlikes refuses two names that nobody could tell apart on a screen,
// and warns of two that differ only in single quotes.
func (t *textFile) checkLookAlikes(names *intern.Table) error {
	warned := false
	for id := range names.Len() {
		name := names.At(id)
		if isNumberKey(name) {
			continue
		}
		if usual, differs := edgelist.LookAlike(name); differs {
			if _, ok := names.Find(usual); ok {
				return textio.Errorf(t.name, "the names %+q and %+q look alike; --names text takes them as two vertices", name, usual)
			}
		}
		if bare, quoted := edgelist.Unquoted(name); quoted && !warned {
			if warned = t.isVertex(names, bare); warned {
				t.warn(0, fmt.Sprintf("%.40s and %.40s are two vertices, since other rows do not use single quotes; --names text confirms this", name, bare))
			}
		}
	}
	return nil
}

// warnOfOddNames warns of the first name that is a list with another vertex in
// it, as a spreadsheet's cell "db, log" may be, or a drawn edge.
func (t *textFile) warnOfOddNames(names *intern.Table) {
	const separators = ",;|"
	for id := range names.Len() {
		name := names.At(id)
		if isNumberKey(name) {
			continue
		}
		if len(name) > 1 && edgelist.IsOperator(name) {
			t.warn(0, fmt.Sprintf("%q was read as a vertex, not as an edge; --names text confirms this", name))
			return
		}
		if !bytes.ContainsAny(name, separators) {
			continue
		}
		for part := range bytes.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
			if part = bytes.TrimSpace(part); t.isVertex(names, part) {
				t.warn(0, fmt.Sprintf("%.60q was read as one vertex, though %.40q is one too; give each edge its own row, or confirm this with --names text", name, part))
				return
			}
		}
	}
}

// isVertex looks up a text in the table that the read has filled, since
// [Names.Find] would hash all names a second time.
func (t *textFile) isVertex(names *intern.Table, name []byte) (found bool) {
	if number, ok := lines.Canonical(name); ok {
		_, found = t.names.findNumber(number)
	} else {
		_, found = names.Find(name)
	}
	return found
}
