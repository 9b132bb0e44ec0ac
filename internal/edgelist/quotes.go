package edgelist

// This file decides about single quotes. One at the start of a field may open a quotation,
// as in 'Ann Lee', or be an apostrophe, as in 'Tis. The widths of the other rows tell which.

import (
	"bytes"
	"slices"
)

// A widthSet holds the numbers of cells that rows have. All from 63 up share a bit.
type widthSet uint64

func (w widthSet) has(width int) bool { return w>>min(width, 63)&1 != 0 }
func (w *widthSet) add(width int)     { *w |= 1 << min(width, 63) }

// hasUsualWidth reports whether the last record is as wide as some row of the sample.
func (s *splitter) hasUsualWidth() bool { return s.widths.has(s.width) }

// record is [splitter.split] for a record that is no comment. It reads single quotes
// as the sample does, unless only the other reading gives the record a usual width.
func (s *splitter) record(block []byte, at int) (next int, err error) {
	next, err = s.cells(block, at, s.singleQuotes)
	if !s.sawApostrophe || err == nil && (s.hasUsualWidth() || s.singleQuotes && len(s.fields) > 1) {
		return next, err
	}
	if next, err := s.cells(block, at, !s.singleQuotes); err == nil && (s.hasUsualWidth() || s.widths == 0 && s.separator != Blanks) {
		return next, nil
	}
	return s.cells(block, at, s.singleQuotes)
}

// detectQuotes notes the widths of the rows. It takes single quotes as quotes if most
// rows use them so, or if one row clearly does.
func (s *splitter) detectQuotes(block []byte, rows []row) {
	var withApostrophe []row
	for _, r := range rows {
		if _, err := s.cells(block, r.at, false); s.sawApostrophe {
			withApostrophe = append(withApostrophe, r)
		} else if err == nil && len(s.fields) > 1 {
			s.widths.add(s.width)
		}
	}
	quotedRows, clearlyQuoted := 0, false
	for _, r := range withApostrophe {
		_, err := s.cells(block, r.at, false)
		fitsWithout := err == nil && s.hasUsualWidth()
		if _, err := s.cells(block, r.at, true); err != nil || len(s.fields) < 2 {
			continue
		}
		quoted := slices.DeleteFunc(slices.Clone(s.fields), func(f field) bool { return !f.quoted || block[f.at] != '\'' })
		if len(quoted) > 0 && (s.hasUsualWidth() || !fitsWithout) {
			quotedRows++
			clearlyQuoted = clearlyQuoted || len(quoted) > 1 || !fitsWithout || bytes.IndexByte(quoted[0].text, ' ') >= 0
		}
	}
	s.singleQuotes = clearlyQuoted || 2*quotedRows > len(rows)
}

// Unquoted returns a name without the single quotes around it, if it has them.
func Unquoted(name []byte) ([]byte, bool) {
	if last := len(name) - 1; last > 1 && name[0] == '\'' && name[last] == '\'' {
		return name[1:last], true
	}
	return nil, false
}
