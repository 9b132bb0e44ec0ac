package syntax

import "strings"

// Substitute returns an expression or a formula with value in place of each use of a
// template's index. A state, a local, a process or a quantifier's variable may have
// the same name, and keeps it.
func Substitute(text, index, value string, isLocal LocalTest) string {
	words := split(text)
	at := func(i int) string {
		if i < 0 || i >= len(words) {
			return ""
		}
		return text[words[i].start:words[i].end]
	}
	// A level is what is known inside one pair of brackets.
	type level struct {
		owner   string // the name that an arrow would follow
		binding bool   // a quantifier here has a variable named like the index
		hidden  bool   // the body of such a quantifier has begun, so the name is not the index
	}
	levels := []level{{}}
	var out strings.Builder
	copied := 0
	for i := range words {
		word, here := at(i), &levels[len(levels)-1]
		isMember := at(i-1) == "." || at(i-1) == "->" && isLocal(here.owner, word)
		switch {
		case word == "(" || word == "[":
			levels = append(levels, level{hidden: here.hidden})
		case (word == ")" || word == "]") && len(levels) > 1:
			levels = levels[:len(levels)-1]
		case word == ":":
			here.hidden = here.hidden || here.binding
		case word != index || isMember || here.hidden:
		case at(i+1) == "in" && (at(i-1) == "forall" || at(i-1) == "exists"):
			here.binding = true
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

type extent struct{ start, end int }

// split returns the tokens of text. It passes over what DVE lacks, as a formula may have it.
func split(text string) (words []extent) {
	for at := 0; at < len(text); {
		kind, word := classify(text[at:])
		if kind == badToken {
			at++
			continue
		}
		words = append(words, extent{at, at + len(word)})
		at += len(word)
	}
	return words
}
