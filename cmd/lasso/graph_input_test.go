package main

import (
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

func TestReadErrorsNameFlags(t *testing.T) {
	for content, want := range map[string]string{
		"1 2\n2 3\n4\n":                    "--separator and --columns describe other layouts, and --input-format adjlist reads",
		"Graph 7\n1 2\n2 1\n":              "say which with --header or --no-header",
		"a => b\n":                         "--columns 1,3 takes the names around it, and --undirected takes",
		"process P { state a; init a; }\n": "--model reads it as one, and --input-format txt as",
		"HOA: v1\n":                        "only 'lasso check --hoa' takes one",
		"\x89LSCC\r\n":                     "which only 'lasso update' reads",
		// The file's own words are quoted as they are.
		"a b\nb #ReadOptions.Names%s\n": `"#ReadOptions.Names%s" starts like a comment, so its own edges would be skipped; --names text takes`,
	} {
		ro := graph.ReadOptions{Warner: &inputWarner{}}
		if _, err := graph.Read(t.Context(), "g.txt", strings.NewReader(content), ro, explore.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q:\ngot  %v\nwant %s", content, err, want)
		}
	}
}
