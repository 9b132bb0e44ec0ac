// Package tracetext holds what the plain and the tabular text of a trace share: places,
// folded sequences and harmless output. It has no entry point; each function stands alone.
package tracetext

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Place returns "line 3", or "queue.h:3" if a file is given.
func Place(file string, line int) string {
	if file == "" {
		return "line " + strconv.Itoa(line)
	}
	return Printable(file) + ":" + strconv.Itoa(line)
}

// Fold returns the range that is left out of a step of so many statements. It is empty for a short step.
func Fold(statements int) (from, to int) {
	const longest, head, tail = 12, 5, 4
	if statements <= longest {
		return statements, statements
	}
	return head, statements - tail
}

// Printable returns text with an escape, as in Go, for each character that could steer a
// terminal, other than tabs and line ends, and for each byte that is not UTF-8.
func Printable(text string) string {
	var safe strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) && (r != utf8.RuneError || size > 1) {
			safe.WriteRune(r)
		} else {
			safe.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
	return safe.String()
}

// Lines returns the printable lines of what a model prints, without their ends.
func Lines(output string) []string {
	if output == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(Printable(output), "\n"), "\n")
}
