package explore

import (
	"fmt"
	"strings"
	"unicode"
)

// An InputError reports a bad model, property, trace or graph file: where the fault
// is and what it is. All of Lasso's readers return it. Any part of the place may be missing.
type InputError struct {
	File    string
	Line    int    // from 1; 0 if unknown
	Column  int    // in characters, from 1; 0 if unknown
	Source  string // the text of that line, shown above a caret
	Message string
	Err     error // the underlying cause, if any
}

// Error returns "file:line:column: message" and, if the source line is known,
// two more lines that show it with a caret under the column.
func (e *InputError) Error() string {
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
func (e *InputError) Unwrap() error { return e.Err }

// excerpt shows the source around the column. Control characters are replaced,
// so that input cannot drive the terminal.
func (e *InputError) excerpt() string {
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
