package languages

// This file tells a language from a text.

import (
	"iter"
	"slices"
	"strings"
)

// isPromela reports whether a model has words of Promela, and none that only DVE has.
// Every valid DVE model has "system async".
func isPromela(text string) (found bool) {
	var second, last string // the tokens before this one
	for token := range tokens(text) {
		switch {
		case last == "system" && (token == "async" || token == "sync"), second == "process" && token == "{":
			return false
		case last == "#" && slices.Contains(directives, token), token == "{" && (last == "init" || last == "never"):
			found = true
		default:
			found = found || slices.Contains(promelaWords, token)
		}
		second, last = last, token
	}
	return found
}

var (
	directives   = strings.Fields("define include if ifdef ifndef")
	promelaWords = strings.Fields("proctype D_proctype active inline mtype typedef chan bit bool short unsigned")
	otherOpeners = strings.Fields("byte int pid hidden show local init never trace notrace ltl c_code c_decl c_state c_track")
)

// StartsPromela reports whether a text is the start of a Promela model and of no other
// kind of file, such as a graph. Outside comments and directives, it must begin with a
// declaration, and have "proctype NAME (" or "init {" and later a line that ends in "}".
// That "}" must not be the second token of its line, where it could be an edge's target.
func StartsPromela(text string) bool {
	var second, last string // the tokens before this one
	var inDirective, hasProcess bool
	var column int // of last, in tokens from 1
	for token, startsLine := range tokens(text + "\n;") {
		if startsLine {
			if hasProcess && last == "}" && column != 2 {
				return true
			}
			if inDirective = token == "#"; !inDirective {
				column = 0
			}
		}
		if inDirective {
			continue
		}
		if last == "" && !slices.Contains(promelaWords, token) && !slices.Contains(otherOpeners, token) {
			return false
		}
		hasProcess = hasProcess || second == "proctype" && token == "(" || last == "init" && token == "{"
		second, last, column = last, token, column+1
	}
	return false
}

// tokens yields the words, quotations and single marks outside comments, each with whether
// it is the first of its line. A backslash at the end of a line joins the next to it.
func tokens(text string) iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for startsLine := true; text != ""; {
			length, isToken := nextToken(text)
			if isToken && !yield(text[:length], startsLine) {
				return
			}
			startsLine, text = text[0] == '\n' || startsLine && !isToken, text[length:]
		}
	}
}

// nextToken returns the length of the token, space or comment that text starts with.
func nextToken(text string) (length int, isToken bool) {
	switch c := text[0]; {
	case c <= ' ':
		return 1, false
	case strings.HasPrefix(text, "\\\n"):
		return 2, false
	case strings.HasPrefix(text, "//"):
		line, _, _ := strings.Cut(text, "\n")
		return len(line), false
	case strings.HasPrefix(text, "/*"):
		_, rest, _ := strings.Cut(text[2:], "*/")
		return len(text) - len(rest), false
	case strings.HasPrefix(text, "\u00a0"):
		return len("\u00a0"), false
	case c == '"' || c == '\'':
		if end := strings.IndexAny(text[1:], text[:1]+"\n"); end >= 0 && text[end+1] == c {
			return end + 2, true
		}
	}
	for length < len(text) && isWordByte(text[length]) {
		length++
	}
	return max(length, 1), true
}

func isWordByte(c byte) bool {
	return c == '_' || '0' <= c && c <= '9' || 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z'
}
