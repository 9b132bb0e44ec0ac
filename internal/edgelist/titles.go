package edgelist

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// endTitles are the usual titles of the two columns, once [plainTitle] has
// dropped words such as "node" and "id".
var endTitles = [][2]string{
	{"source", "target"}, {"source", "destination"}, {"source", "dest"}, {"src", "dst"}, {"src", "dest"},
	{"src", "tgt"}, {"src", "trg"}, {"src", "target"}, {"from", "to"}, {"origin", "destination"}, {"origin", "dest"},
	{"parent", "child"}, {"caller", "callee"}, {"sender", "receiver"}, {"sender", "recipient"},
	{"citing", "cited"}, {"follower", "followee"}, {"node1", "node2"}, {"vertex1", "vertex2"},
}

var titleNoise = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:node|vertex)?([a-z]{2,}?)(?:node|vertex|state)?(?:id|name)?$`)
})

func plainTitle(text []byte) string {
	if !bytes.ContainsFunc(text, unicode.IsLetter) {
		return ""
	}
	title := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(text))
	return titleNoise().ReplaceAllString(title, "$1")
}

// titledColumns returns the columns that a row calls source and target, or the like.
func titledColumns(r row) (columns [2]int, ok bool) {
	const widest = 200
	var titles []string
	for _, f := range r.fields[:min(len(r.fields), widest)] {
		titles = append(titles, plainTitle(f.text))
	}
	for _, pair := range endTitles {
		if from, to := slices.Index(titles, pair[0]), slices.Index(titles, pair[1]); from >= 0 && to >= 0 {
			return [2]int{from, to}, true
		}
	}
	return columns, false
}
