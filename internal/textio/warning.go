package textio

import (
	"fmt"
	"strings"
)

// A Warning is about input that is valid, but may not mean what its author takes it to.
type Warning struct {
	kind    string
	source  *Source // nil if it has no place, or none yet
	offset  int
	message func() string // called only if it is shown, since there may be thousands
}

// NewWarning returns a warning about a byte of some text, which [Place] supplies. Kind is
// the plural noun by which [Summarise] counts them.
func NewWarning(kind string, offset int, message func() string) Warning {
	return Warning{kind: kind, offset: offset, message: message}
}

// Warningf is [NewWarning] for a message that is cheap to make.
func Warningf(kind string, offset int, format string, args ...any) Warning {
	return NewWarning(kind, offset, func() string { return fmt.Sprintf(format, args...) })
}

// String returns the place, as an [explore.InputError] has it, and the message.
func (w Warning) String() string {
	if w.source == nil {
		return w.message()
	}
	e := ErrorAt(w.source.Name, w.source.Text, w.offset, "%s", w.message())
	e.Source = ""
	return e.Error()
}

// KindOf returns the kind that w was made with.
func KindOf(w Warning) string { return w.kind }

// Place returns copies of warnings about a text that starts at an offset in source.
func Place(warnings []Warning, source *Source, start int) (placed []Warning) {
	for _, w := range warnings {
		w.source, w.offset = source, start+w.offset
		placed = append(placed, w)
	}
	return placed
}

// maxShown is how many of a long list of warnings of one kind are given in full.
const maxShown = 3

// Summarise returns the text of the warnings, kind by kind, and once for each place. Of
// many of one kind it gives the first few, and a line that counts the rest.
func Summarise(warnings []Warning) (lines []string) {
	type place struct {
		kind   string
		source *Source
		offset int
	}
	var kinds []string
	byKind, seen := map[string][]Warning{}, map[place]bool{}
	for _, w := range warnings {
		if byKind[w.kind] == nil {
			kinds = append(kinds, w.kind)
		}
		if at := (place{w.kind, w.source, w.offset}); w.source == nil || !seen[at] {
			seen[at], byKind[w.kind] = true, append(byKind[w.kind], w)
		}
	}
	for _, kind := range kinds {
		for i, w := range byKind[kind] {
			if rest := len(byKind[kind]) - i; i == maxShown && rest > 1 {
				lines = append(lines, fmt.Sprintf("and %d more %s", rest, kind))
				break
			}
			lines = append(lines, w.String())
		}
	}
	return lines
}

// Cut returns text, or its first limit bytes and "...".
func Cut(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	return strings.ToValidUTF8(text[:limit], "") + "..."
}
