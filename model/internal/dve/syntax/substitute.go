package syntax

import (
	"strings"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
)

// Substitute returns an expression or a formula with value in place of each use of a
// template's index. A state, a local, a process or a quantifier's variable may have
// the same name, and keeps it.
func Substitute(text, index, value string, isLocal LocalTest) string {
	tokens := split(text)
	words, at := tokens.words, tokens.At
	levels := []level{{}}
	var out strings.Builder
	copied := 0
	for i := range words {
		word, here := at(i), &levels[len(levels)-1]
		isMember := at(i-1) == "." || at(i-1) == "->" && isLocal(here.owner, word)
		switch {
		case word == "(" || word == "[":
			levels = append(levels, level{inherited: here.hidden()})
		case (word == ")" || word == "]") && len(levels) > 1:
			levels = levels[:len(levels)-1]
		case word == "?" || word == ":" || word == ",":
			here.punctuate(word)
		case tokens.binds(i):
			here.open = append(here.open, word == index)
		case word != index || isMember || here.hidden() || tokens.isNoValue(i):
		case at(i+1) != "." && at(i+1) != "[" && (at(i+1) != "->" || !isLocal(word, at(i+2))):
			out.WriteString(text[copied:words[i].start] + value)
			copied = words[i].end
		}
		if here = &levels[len(levels)-1]; word != "]" && word != "->" {
			if here.owner = ""; !isMember {
				here.owner = word
			}
		}
	}
	return out.String() + text[copied:]
}

// A level is what is known inside one pair of brackets.
type level struct {
	owner     string // the name that an arrow would follow
	inherited bool   // the index is hidden outside the brackets
	open      []bool // for each quantifier or ?: that awaits its colon, whether it binds the name of the index
	hiddenAt  int    // if a quantifier here hides the index, 1 + how many of open are around it; else 0
}

func (l *level) hidden() bool { return l.inherited || l.hiddenAt > 0 }

// punctuate follows where the body of a quantifier starts and ends.
func (l *level) punctuate(symbol string) {
	switch last := len(l.open) - 1; {
	case symbol == "?":
		l.open = append(l.open, false)
	case symbol == ",":
		l.open, l.hiddenAt = nil, 0
	case last >= 0:
		if l.hiddenAt > len(l.open) {
			l.hiddenAt = 0
		}
		if l.open[last] && l.hiddenAt == 0 {
			l.hiddenAt = len(l.open)
		}
		l.open = l.open[:last]
	}
}

type extent struct{ start, end int }

// A splitText is a text and its tokens.
type splitText struct {
	text  string
	words []extent
}

func (t *splitText) At(i int) string {
	if i < 0 || i >= len(t.words) {
		return ""
	}
	return t.text[t.words[i].start:t.words[i].end]
}

// binds reports whether token i is the variable of a quantifier.
func (t *splitText) binds(i int) bool { return t.At(i+1) == "in" && atomsyntax.DVE{}.Binds(t, i) }

// isNoValue reports whether token i is a word or the type of a quantifier, or len or its channel.
func (t *splitText) isNoValue(i int) bool {
	isLen := func(i int) bool { return t.At(i) == "len" && t.At(i+1) == "(" }
	return t.binds(i+1) || t.binds(i-1) || t.binds(i-2) && t.At(i+1) == ":" || isLen(i) || isLen(i-2)
}

// split returns the tokens of text. It passes over what DVE lacks, as a formula may have it.
func split(text string) *splitText {
	var words []extent
	for at := 0; at < len(text); {
		kind, word := classify(text[at:])
		if kind == badToken {
			at++
			continue
		}
		words = append(words, extent{at, at + len(word)})
		at += len(word)
	}
	return &splitText{text, words}
}
