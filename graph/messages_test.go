package graph_test

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// commandWords matches a flag, a subcommand, or an argument that does not fit its verb.
var commandWords = regexp.MustCompile(`--[a-z]|lasso [a-z]|%!`)

func TestErrorsNameOptionsAndHaveTheirPlace(t *testing.T) {
	var none graph.ReadOptions
	for _, c := range []struct {
		name, content string
		options       graph.ReadOptions
		line          int // 0 if the error is about the whole file
		want          string
	}{
		{"g.txt", "1 2\n2 3\n4\n", none, 3, `ReadOptions.Separator and ReadOptions.Columns describe other layouts, and ReadOptions.Format="adjlist" reads`},
		{"g.txt", "1,2,3\n2,,1\n", none, 2, "ReadOptions.Columns picks other columns"},
		{"g.txt", "1,2\n2,1\n\"3\"x,1\n", none, 3, "ReadOptions.Separator names another"},
		{"g.txt", "# note\nGraph 7\n1 2\n2 1\n", none, 2, `ReadOptions.Header="yes" or ReadOptions.Header="no"`},
		{"g.txt", "1 2\n2 NaN\n", none, 2, `ReadOptions.Names="text" takes names as they are, ReadOptions.Names="number" as numbers`},
		{"g.txt", "1 2\n2 a\n", graph.ReadOptions{Names: "number"}, 2, `as ReadOptions.Names="number" demands`},
		{"g.txt", "a b\nb #c\n", none, 2, `ReadOptions.Names="text" takes it as a name`},
		{"g.txt", "a,é\ne\u0301,a\n", none, 0, `ReadOptions.Names="text" takes them as two vertices`},
		{"g.txt", "from,to\n1,2\n", graph.ReadOptions{Columns: "from,too"}, 1, "ReadOptions.Columns: no column is called `too`"},
		{"g.txt", "0 1 0\n0 0 1\n1 0 0\n", none, 1, `say ReadOptions.Columns="1,2"`},
		{"g.txt", "Id,Label\n1,a\n2,b\n", none, 1, `say ReadOptions.Columns="1,2"`},
		{"g.txt", "a: b c\nb: c\n", none, 1, `which ReadOptions.Format="adjlist" reads`},
		{"g.txt", "a => b\n", none, 1, `ReadOptions.Columns="1,3" takes the names around it, and ReadOptions.Undirected`},
		{"g.txt", "(1, 2)\n(2, 3)\n", none, 1, `keep it with ReadOptions.Names="text"`},
		{"g.txt", "% asym dynamic\n1 2 +1\n", none, 1, "as changes for package incremental"},
		{"g.txt", "3 3\n2 3\n1 3\n1 2\n", none, 0, `ReadOptions.Format="metis" or ReadOptions.Format="txt"`},
		{"g.txt", strings.Repeat("c 1 2\n", 800_000), none, 0, `ReadOptions.Format="gr" or`},
		{"g.txt", "process P { state a; init a; }\n", none, 0, "model.Load reads it as one"},
		{"g.txt", "HOA: v1\nStates: 1\n", none, 0, "only ltl.ParseHOA takes one"},
		{"g.txt", "\x89LSCC\r\n", none, 0, "which only package incremental reads"},
		{"g.sif", "a pp b\n", none, 0, `use ReadOptions.Format="txt"`},
		{"g.mtx", "1 2\n", none, 1, `use ReadOptions.Format="txt"`},
		{"g.dot", "\n1 2\n", none, 2, `use ReadOptions.Format="txt"`},
		{"g.gr", "p sp 1 0\n", graph.ReadOptions{Undirected: true}, 0, "ReadOptions.Undirected is for edge lists"},
		{"g.adjlist", strings.Repeat("a: b\n", 1000) + "b c\n", none, 1001, `ReadOptions.Names="text" takes that`},
	} {
		_, err := read(t, c.name, c.content, c.options)
		got, ok := errors.AsType[*explore.InputError](err)
		if !ok || got.File != c.name || got.Line != c.line || !strings.Contains(got.Message, c.want) || commandWords.MatchString(got.Message) {
			t.Errorf("%.60q:\ngot  %v\nwant an InputError at %s:%d with %s", c.content, err, c.name, c.line, c.want)
		}
	}
}

func TestInvalidOptionsAreNamed(t *testing.T) {
	for want, ro := range map[string]graph.ReadOptions{
		`ReadOptions.Separator "ab"`: {Separator: "ab"}, `ReadOptions.Header "1"`: {Header: "1"},
		`ReadOptions.Names "x"`: {Names: "x"}, `ReadOptions.Columns "1"`: {Columns: "1"},
	} {
		if _, err := read(t, "g.txt", "1 2\n", ro); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}
