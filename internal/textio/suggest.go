package textio

import (
	"fmt"
	"strings"
)

// Suggest returns the candidate that word is most likely a misspelling of, or "" if
// none is close. Of equally close candidates it takes the alphabetically first.
func Suggest(word string, candidates []string) string {
	const maxLength = 200 // the distance takes quadratic time
	typed := []rune(strings.ToLower(word))
	if len(typed) > maxLength {
		return ""
	}
	best, allowed := "", min((len(typed)+1)/3, 3)
	for _, candidate := range candidates {
		meant := []rune(strings.ToLower(candidate))
		if candidate == word || max(len(meant)-len(typed), len(typed)-len(meant)) > allowed {
			continue
		}
		if d := editDistance(typed, meant); d < allowed || d == allowed && (best == "" || candidate < best) {
			best, allowed = candidate, d
		}
	}
	return best
}

// DidYouMean returns "; did you mean `name`?", to end a message with, or "" if
// [Suggest] finds nothing.
func DidYouMean(word string, candidates []string) string {
	if name := Suggest(word, candidates); name != "" {
		return fmt.Sprintf("; did you mean `%s`?", name)
	}
	return ""
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			substitute := old[j]
			if a[i] != b[j] {
				substitute++
			}
			row[j+1] = min(substitute, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
