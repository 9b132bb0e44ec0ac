package edgelist

// This file holds the words that headers use for their columns.

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// endTitles are the known titles of the source and the target, once [stemTitle] has
// dropped words such as "node" and "id".
var endTitles = [][2]string{
	neo4jTitles, {"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dst"}, {"src", "dest"},
	{"src", "tgt"}, {"src", "trg"}, {"src", "target"}, {"from", "to"}, {"origin", "destination"}, {"origin", "dest"},
	{"parent", "child"}, {"caller", "callee"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"citing", "cited"}, {"follower", "followee"}, {"node1", "node2"}, {"vertex1", "vertex2"}, {"subject", "object"},
}

var neo4jTitles = [2]string{":start", ":end"}

var titleAffixes = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:node|vertex)?([a-z]{2,}?)(?:node|vertex|state)?(?:id|name)?$`)
})

// stemTitle divides a title such as "SourceNodeId" into the word that may name an end
// of an edge and the affixes around it.
func stemTitle(text []byte) (word, affix string) {
	if !bytes.ContainsFunc(text, unicode.IsLetter) {
		return "", ""
	}
	letters, column := lettersOf(text), lettersOf(text[bytes.IndexByte(text, ':')+1:])
	isTyped := bytes.IndexByte(text, ':') >= 0
	switch {
	case isTyped && strings.HasPrefix(column, "startid"), string(text) == "_start":
		return neo4jTitles[0], ""
	case isTyped && strings.HasPrefix(column, "endid"), string(text) == "_end":
		return neo4jTitles[1], ""
	}
	word = titleAffixes().ReplaceAllString(letters, "$1")
	return word, strings.Replace(letters, word, "", 1)
}

// maxTitles is how many titles are searched.
const maxTitles = 200

// titledColumns returns the columns that a row calls source and target, or the like.
func titledColumns(r row) (columns [2]int, ok bool) {
	var words, affixes []string
	for _, f := range r.fields[:min(len(r.fields), maxTitles)] {
		word, affix := stemTitle(f.text)
		words, affixes = append(words, word), append(affixes, affix)
	}
	for _, pair := range endTitles {
		from, to := slices.Index(words, pair[0]), slices.Index(words, pair[1])
		if from < 0 || to < 0 {
			continue
		}
		for column, word := range words { // source_id goes with target_id, not with target_name
			if word == pair[1] && affixes[column] == affixes[from] {
				return [2]int{from, column}, true
			}
		}
		return [2]int{from, to}, true
	}
	return columns, false
}

// pairedWords are, beside [endTitles], what two titles of ends may differ in.
// The titles of dates and weights differ in them too, so they are only a hint.
var pairedWords = [][2]string{{"u", "v"}, {"i", "j"}, {"a", "b"}, {"1", "2"}, {"head", "tail"}, {"start", "end"}}

var titleWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\p{Lu}+\p{Ll}*|\p{Ll}+|\pL+|\d+`) })

// isPair reports whether two titles go together, as user1 and user2 or src_ip and dst_ip do.
func isPair(a, b []byte) bool {
	const maxWords = 8
	if !bytes.ContainsFunc(a, unicode.IsLetter) {
		return false
	}
	first, second := titleWord().FindAll(a, maxWords), titleWord().FindAll(b, maxWords)
	if len(first) != len(second) {
		return false
	}
	var differences [][2]string
	for i := range first {
		if pair := [2]string{lettersOf(first[i]), lettersOf(second[i])}; pair[0] != pair[1] {
			differences = append(differences, pair)
		}
	}
	return len(differences) == 1 && (slices.Contains(pairedWords, differences[0]) || slices.Contains(endTitles, differences[0]))
}

// findPair returns the first two titles that go together, side by side or around a third.
func findPair(header row) (columns [2]int, ok bool) {
	for from := range min(len(header.fields), maxTitles) {
		for _, to := range []int{from + 1, from + 2} {
			if isPair(header.cell(from), header.cell(to)) {
				return [2]int{from, to}, true
			}
		}
	}
	return columns, false
}

// isRowNumberTitle reports whether a column with this title numbers the edges.
func isRowNumberTitle(title []byte) bool {
	return slices.Contains([]string{"edge", "edgeid", "eid", "linkid", "relid", "index", "row", "rowid", "rownumber", "unnamed0"}, lettersOf(title))
}

// valueTitles are those of columns that hold no vertices.
var valueTitles = []string{
	"weight", "w", "cost", "count", "value", "score", "rating", "length", "distance", "capacity", "amount", "time", "timestamp", "date", "label", "type",
}

// endsInValueTitles reports whether a header has further columns, and none could hold vertices.
func endsInValueTitles(header row) bool {
	return len(header.fields) > 2 && !slices.ContainsFunc(header.fields[2:], func(f field) bool { return !isAmong(f.text, valueTitles) })
}

// shortTitles are those of columns of numbers that [looksLikeTitle] would miss.
var shortTitles = []string{"id", "no", "nr", "w", "wt", "t", "ts"}

// isTypeName reports whether text describes a column, as a header's second row does.
func isTypeName(text []byte) bool {
	return isAmong(bytes.Trim(text, "()[]<>"), []string{"string", "str", "text", "varchar", "id", "name"})
}

// lettersOf returns the letters and digits of a title, in lower case.
func lettersOf(title []byte) string {
	return string(bytes.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, title))
}

// looksLikeTitle reports whether text could name a column: three letters or
// more, in words.
func looksLikeTitle(text []byte) bool {
	return len(text) >= 3 && !bytes.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsMark(r) && r != ' ' && r != '_'
	})
}
