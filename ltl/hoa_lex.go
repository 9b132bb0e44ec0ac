package ltl

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A hoaScanner yields the tokens of a HOA file. Its first error is final: after
// one, every token is empty, so loops end by themselves.
type hoaScanner struct {
	source
	current token
	err     error
}

func (s *hoaScanner) fail(offset int, format string, args ...any) {
	if s.err == nil {
		s.err = s.errorAt(offset, format, args...)
	}
	s.current = token{offset: len(s.text)}
}

func (s *hoaScanner) expected(what string) {
	s.fail(s.current.offset, "expected %s, found %s", what, s.current.describe())
}

// take returns the current token and moves to the next.
func (s *hoaScanner) take() token {
	taken := s.current
	rest := s.skipBlank(s.text[taken.end():])
	offset := len(s.text) - len(rest)
	if length, ok := hoaTokenLength(rest); ok {
		s.current = token{text: rest[:length], offset: offset}
	} else {
		s.fail(offset, "this quotation mark is never closed")
	}
	return taken
}

// seek goes back, or forward, to a token that has been read before.
func (s *hoaScanner) seek(t token) {
	if s.err == nil {
		s.current = t
	}
}

// skipBlank skips white space and comments, which nest.
func (s *hoaScanner) skipBlank(rest string) string {
	for depth, opening := 0, 0; ; {
		switch rest = strings.TrimLeftFunc(rest, unicode.IsSpace); {
		case strings.HasPrefix(rest, "/*"):
			if depth == 0 {
				opening = len(s.text) - len(rest)
			}
			depth, rest = depth+1, rest[2:]
		case depth == 0:
			return rest
		case strings.HasPrefix(rest, "*/"):
			depth, rest = depth-1, rest[2:]
		case rest == "":
			s.fail(opening, "this comment is never closed")
			return ""
		default:
			rest = rest[1:]
		}
	}
}

func hoaTokenLength(text string) (length int, ok bool) {
	if strings.HasPrefix(text, `"`) {
		for i := 1; i < len(text); i++ {
			switch text[i] {
			case '\\':
				i++
			case '"':
				return i + 1, true
			}
		}
		return 0, false
	}
	for _, marker := range []string{"--BODY--", "--END--", "--ABORT--"} {
		if strings.HasPrefix(text, marker) {
			return len(marker), true
		}
	}
	if rest := strings.TrimLeft(text, "0123456789"); rest != text {
		return len(text) - len(rest), true
	}
	rest := strings.TrimLeftFunc(strings.TrimPrefix(text, "@"), func(r rune) bool {
		return r == '_' || r == '-' || r == '.' || unicode.IsLetter(r) || unicode.IsDigit(r)
	})
	if rest != text {
		return len(text) - len(strings.TrimPrefix(rest, ":")), true
	}
	_, size := utf8.DecodeRuneInString(text)
	return size, true
}

// accept takes the current token if it is text.
func (s *hoaScanner) accept(text string) bool {
	if s.current.text != text {
		return false
	}
	s.take()
	return true
}

func (s *hoaScanner) require(text string) {
	if !s.accept(text) {
		s.expected(strconv.Quote(text))
	}
}

func (s *hoaScanner) atNumber() bool {
	return s.current.text != "" && '0' <= s.current.text[0] && s.current.text[0] <= '9'
}

func (s *hoaScanner) atString() bool { return strings.HasPrefix(s.current.text, `"`) }

// atItem reports whether the current token starts a header item or a section, or ends the input.
func (s *hoaScanner) atItem() bool {
	text := s.current.text
	return text == "" || strings.HasSuffix(text, ":") || strings.HasPrefix(text, "--")
}

func (s *hoaScanner) skipItem() {
	for !s.atItem() {
		s.take()
	}
}

// number takes a number below bound. It returns 0 after an error.
func (s *hoaScanner) number(what string, bound int) int {
	if !s.atNumber() {
		s.expected("a number")
		return 0
	}
	n, err := strconv.Atoi(s.current.text)
	if err != nil || n >= bound {
		s.fail(s.current.offset, "%s %s is out of range: it must be below %d", what, s.current.text, bound)
		return 0
	}
	s.take()
	return n
}

// unquote returns the text of a string, with the escapes of C undone. Any other
// backslash stays, because LTSmin's atoms have them.
func unquote(quoted string) string {
	var text strings.Builder
	for rest := quoted[1 : len(quoted)-1]; rest != ""; {
		r, multibyte, tail, err := strconv.UnquoteChar(rest, '"')
		switch {
		case strings.HasPrefix(rest, `\'`), strings.HasPrefix(rest, `\?`):
			r, tail = rune(rest[1]), rest[2:]
		case err != nil:
			r, tail = rune(rest[0]), rest[1:]
		}
		if rest = tail; multibyte {
			text.WriteRune(r)
		} else {
			text.WriteByte(byte(r))
		}
	}
	return text.String()
}
