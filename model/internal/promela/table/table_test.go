package table

import (
	"fmt"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/preprocess"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
)

const proctypes = "proctype Ends(byte a) { skip } proctype Stays(byte a) { do :: skip od } "

func check(t *testing.T, text string) *program.Program {
	t.Helper()
	source := &textio.Source{Name: "m.pml", Text: proctypes + text}
	tokens, err := preprocess.File(source, preprocess.Options{})
	if err != nil {
		t.Fatal(err)
	}
	file, err := syntax.Parse(tokens.Tokens, source)
	if err != nil {
		t.Fatal(err)
	}
	p, err := program.Check(file)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// describe lists the instances that are not there at the start, with the first argument if it is known.
func describe(t *Table) string {
	if t == nil {
		return "no bound"
	}
	var parts []string
	for _, in := range t.Instances {
		if in.Initial {
			continue
		}
		part := fmt.Sprintf("%s[%d]", in.Proctype.Name.Text, in.Pid)
		if value, known := in.Arguments[in.Proctype.Params[0].Leaves[0]]; known {
			part += fmt.Sprintf("(%d)", value)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " ")
}

func TestFindsTheProcesses(t *testing.T) {
	for text, want := range map[string]string{
		"init { atomic { run Ends(1); run Stays(2) } }":                                                    "Ends[1](1) Stays[2](2)",
		"init { run Ends(1); run Stays(2) }":                                                               "Ends[1](1) Stays[1](2) Stays[2](2)",
		"init { byte i; for (i : 5 .. 7) { run Stays(i) } }":                                               "Stays[1](5) Stays[2](6) Stays[3](7)",
		"init { byte i; for (i : 5 .. 6) { run Ends(i) } }":                                                "Ends[1] Ends[2](6)",
		"init { do :: _nr_pr < 3 -> run Ends(0) od }":                                                      "Ends[1](0) Ends[2](0)",
		"proctype F(byte n) { if :: n > 0 -> run F(n - 1) :: else fi } init { run F(2) }":                  "F[1](2) F[2](1) F[3](0)",
		"chan c = [1] of { int }; init { int i, n; c ? n; for (i : 1 .. n) { run Ends(0); _nr_pr == 1 } }": "Ends[1](0)",
		"init { do :: run Ends(0) od }":                                                                    "no bound",
		"byte n; proctype Resets(bit b) { n = 0 } init { do :: n < 2 -> n++; run Resets(0) od }":           "no bound",
	} {
		if got := describe(New(check(t, text))); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

func TestWithoutABoundStopsAtTheLimit(t *testing.T) {
	table := Below(check(t, "init { do :: run Stays(4) od }"), 3)
	if got := describe(table); got != "Stays[1](4) Stays[2](4)" || table.Complete {
		t.Errorf("got %s, complete: %v", got, table.Complete)
	}
}
