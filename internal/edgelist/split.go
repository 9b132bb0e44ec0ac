package edgelist

import (
	"bytes"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/lines"
)

// A field is one cell of a record, without its quotes and outer blanks.
type field struct {
	text   []byte
	at     int // offset in the block
	quoted bool
}

// A splitter cuts records into fields. A record is a line, unless a quoted
// field holds a line break.
type splitter struct {
	separator    byte
	literal      bool     // names may start with a comment mark
	singleQuotes bool     // single quotes enclose fields, and are not just apostrophes
	widths       widthSet // of the rows without apostrophes

	// Of the last record:
	fields        []field // without empty ones at its end
	width         int     // counting those, unless blanks are the separator
	sawApostrophe bool    // at the start of a field
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

func lineEnd(block []byte, at int) int { return at + bytes.IndexByte(block[at:], '\n') }

// split reads the record that starts at block[at], and returns the start of the
// next. A comment has no fields. On an error, next is len(block) exactly if
// more text might have closed a quotation.
func (s *splitter) split(block []byte, at int) (next int, err error) {
	if s.isComment(block[at:]) {
		s.fields = s.fields[:0]
		return lineEnd(block, at) + 1, nil
	}
	return s.record(block, at)
}

// cells splits a record. singleQuotes says whether those enclose fields.
func (s *splitter) cells(block []byte, at int, singleQuotes bool) (next int, err error) {
	s.fields, s.sawApostrophe = s.fields[:0], false
	for filled := 0; ; at++ {
		at = s.skipPadding(block, at)
		f := field{at: at}
		if at, err = s.field(&f, block, singleQuotes); err != nil {
			return at, err
		}
		if isArrow := s.separator == Blanks && len(s.fields) == 1 && string(f.text) == "->"; !isArrow {
			s.fields = append(s.fields, f)
		}
		if len(f.text) > 0 {
			filled = len(s.fields)
		}
		if block[at] == '\n' {
			if s.width = len(s.fields); s.separator == Blanks {
				s.width = filled
			}
			s.fields = s.fields[:filled]
			return at + 1, nil
		}
	}
}

func (s *splitter) skipPadding(block []byte, at int) int {
	for block[at] == ' ' || block[at] == '\t' && s.separator != '\t' {
		at++
	}
	return at
}

func (s *splitter) endsField(c byte) bool {
	return c == s.separator || c == '\n' || c == '\t' && s.separator == Blanks
}

// field reads the field at f.at and returns the position of the byte that ends it.
func (s *splitter) field(f *field, block []byte, singleQuotes bool) (end int, err error) {
	if first := block[f.at]; first == '"' || first == '\'' {
		if s.sawApostrophe = s.sawApostrophe || first == '\''; first == '"' || singleQuotes {
			f.text, end, err = s.quoted(block, f.at)
			if f.quoted = err == nil; f.quoted || first == '"' { // an unclosed single quote is an apostrophe
				return end, err
			}
		}
	}
	for end = f.at; !s.endsField(block[end]); {
		end++
	}
	f.text = bytes.TrimSpace(block[f.at:end])
	return end, nil
}

// quoted reads a field in quotes, in which a doubled quote stands for one.
func (s *splitter) quoted(block []byte, at int) (text []byte, end int, err error) {
	quote, doubled := block[at], false
	for end = at + 1; ; end++ {
		n := bytes.IndexByte(block[end:], quote)
		if n < 0 || quote == '\'' && bytes.IndexByte(block[end:end+n], '\n') >= 0 {
			return nil, len(block), lines.Faultf(at, "this quotation is never closed")
		}
		if end += n + 1; block[end] != quote {
			break
		}
		doubled = true
	}
	text = block[at+1 : end-1]
	if doubled {
		text = bytes.ReplaceAll(text, []byte{quote, quote}, []byte{quote})
	}
	if s.separator != Blanks {
		end = s.skipPadding(block, end)
	}
	if !s.endsField(block[end]) {
		return nil, end, lines.Faultf(end, "expected %s after the closing quote; %s names another", separatorName(s.separator), diag.Separator)
	}
	return text, end, nil
}

// wholeRecords returns the length of the records in text that are complete.
func (s *splitter) wholeRecords(text []byte) int {
	if bytes.IndexByte(text, '"') < 0 {
		return len(text)
	}
	for at := 0; at < len(text); {
		next, err := s.split(text, at)
		if err != nil && next == len(text) {
			return at
		} else if err != nil {
			break // The scanner reports it.
		}
		at = next
	}
	return len(text)
}

// NeedsQuotes reports whether a name must be quoted to be read back as it is.
func NeedsQuotes(name []byte) bool {
	return len(name) == 0 || bytes.ContainsAny(name, " \t\",;|") || bytes.ContainsAny(name[:1], "#%/`'\x1a") ||
		len(bytes.TrimSpace(name)) < len(name)
}
