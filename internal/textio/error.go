package textio

import (
	"errors"
	"fmt"
	"io/fs"
	"strings"
	"unicode"
)

// An Error reports bad input: where it is and what is wrong with it. Any of the
// place's parts may be missing.
type Error struct {
	File    string
	Line    int    // from 1; 0 if unknown
	Column  int    // in characters, from 1; 0 if unknown
	Source  string // the text of that line, shown above a caret
	Message string
	Err     error // the underlying cause, if any
}

// Errorf returns an error about a file as a whole.
func Errorf(file, format string, args ...any) *Error {
	return &Error{File: file, Message: fmt.Sprintf(format, args...)}
}

// ErrorAt returns an error about the byte at offset in text, the whole content
// of file.
func ErrorAt(file, text string, offset int, format string, args ...any) *Error {
	offset = min(max(offset, 0), len(text))
	start := strings.LastIndexByte(text[:offset], '\n') + 1
	source, _, _ := strings.Cut(text[start:], "\n")
	return &Error{
		File:    file,
		Line:    strings.Count(text[:start], "\n") + 1,
		Column:  len([]rune(text[start:offset])) + 1,
		Source:  source,
		Message: fmt.Sprintf(format, args...),
	}
}

// FileError returns err as an error about file, unless it already is an *Error.
func FileError(file string, err error) error {
	if _, ok := errors.AsType[*Error](err); ok {
		return err
	}
	cause := err
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		cause = pathErr.Err
	}
	return &Error{File: file, Message: cause.Error(), Err: err}
}

// Error returns "file:line:column: message" and, if the source line is known,
// two more lines that show it with a caret under the column.
func (e *Error) Error() string {
	var place []string
	if e.File != "" {
		place = append(place, e.File)
	}
	if e.Line > 0 {
		place = append(place, fmt.Sprint(e.Line))
		if e.Column > 0 {
			place = append(place, fmt.Sprint(e.Column))
		}
	}
	if len(place) == 0 {
		return e.Message + e.excerpt()
	}
	return strings.Join(place, ":") + ": " + e.Message + e.excerpt()
}

// Unwrap returns the underlying cause.
func (e *Error) Unwrap() error { return e.Err }

// excerpt shows the source around the column. Control characters are replaced,
// so that input cannot drive the terminal.
func (e *Error) excerpt() string {
	const before, width = 70, 110
	if strings.TrimSpace(e.Source) == "" {
		return ""
	}
	line := []rune(e.Source)
	caret := min(max(e.Column-1, 0), len(line))
	if cut := caret - before; cut > 0 && len(line) > width {
		line, caret = append([]rune("..."), line[cut:]...), before+len("...")
	}
	if len(line) > width {
		line = append(line[:width], []rune("...")...)
	}
	for i, r := range line {
		if r == '\t' {
			line[i] = ' '
		} else if unicode.IsControl(r) {
			line[i] = unicode.ReplacementChar
		}
	}
	shown := "\n    " + string(line)
	if e.Column > 0 {
		shown += "\n    " + strings.Repeat(" ", caret) + "^"
	}
	return shown
}
