// Package tracetext holds what the plain and the tabular text of a trace share: places, names,
// folded sequences and harmless output. It has no entry point; each function stands alone.
package tracetext

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Repeats stands for a step without moves.
const Repeats = "the state repeats"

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

// Named returns a transition's name with its chosen values, as in "answer(b = 1)". Either may be empty.
func Named(name, chosen string) string {
	if chosen != "" {
		name += "(" + chosen + ")"
	}
	return Printable(name)
}

// Transfer returns a text such as "net!{Prepare, 2}", or "" if there is no channel or direction.
func Transfer(channel, direction, message string) string {
	mark := map[string]string{"send": "!", "receive": "?"}[direction]
	if channel == "" || mark == "" {
		return ""
	}
	return Printable(channel + mark + message)
}

// Spells reports whether a statement, such as "c!ack(1)", has all that its transfer, "c!{ack, 1}", tells.
func Spells(statement, transfer string) bool {
	words := func(text string) []string {
		return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ,(){}!?", r) })
	}
	return slices.Equal(words(statement), words(transfer))
}

// List joins texts as in "a, b and c". Past a few, it counts the rest.
func List(texts []string, most int) string {
	if len(texts) > most {
		texts = append(texts[:most-1:most-1], strconv.Itoa(len(texts)-most+1)+" more")
	}
	if last := len(texts) - 1; last > 0 {
		return strings.Join(texts[:last], ", ") + " and " + texts[last]
	}
	return strings.Join(texts, "")
}

// Unused stands for the values that a trace leaves out, after some that it shows or none.
func Unused(count int, afterOthers bool) string {
	text := strconv.Itoa(count) + " values that never matter"
	if count == 1 {
		text = "1 value that never matters"
	}
	if afterOthers {
		return "and " + text
	}
	return text
}
