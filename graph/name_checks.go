package graph

// This file finds the mistakes in a table that show only once all its names are known.

import (
	"bytes"
	"strings"

	"github.com/lasso-mc/lasso/graph/internal/intern"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/edgelist"
	"github.com/lasso-mc/lasso/internal/lines"
)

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
				return t.report.Errorf(0, "the names %+q and %+q look alike; %s takes them as two vertices", name, usual, diag.TextNames)
			}
		}
		if bare, quoted := edgelist.Unquoted(name); quoted && !warned {
			if warned = t.isVertex(names, bare); warned {
				t.report.Warnf(0, "%.40s and %.40s are two vertices, since other rows do not use single quotes; %s confirms this", name, bare, diag.TextNames)
			}
		}
	}
	return nil
}

// warnOfOddNames warns of the first name that is a drawn edge, such as "--", or a list
// that holds another vertex, such as "db, log".
func (t *textFile) warnOfOddNames(names *intern.Table) {
	const separators = ",;|"
	for id := range names.Len() {
		name := names.At(id)
		if isNumberKey(name) {
			continue
		}
		if len(name) > 1 && edgelist.IsOperator(name) {
			t.report.Warnf(0, "%q was read as a vertex, not as an edge; %s confirms this", name, diag.TextNames)
			return
		}
		if !bytes.ContainsAny(name, separators) {
			continue
		}
		for part := range bytes.FieldsFuncSeq(name, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
			if part = bytes.TrimSpace(part); t.isVertex(names, part) {
				t.report.Warnf(0, "%.60q was read as one vertex, though %.40q is one too; give each edge its own row, or confirm this with %s", name, part, diag.TextNames)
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
