package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/decompose"
	"github.com/lasso-mc/lasso/explore"
)

// scripted returns a plan whose algorithms give the listed runs, one per call.
func scripted(runs map[string][]Row) Plan {
	return Plan{
		Inputs:   []Input{{Name: "=g", Algorithms: []decompose.Algorithm{{Name: "other", Parallel: true}, {Name: "base"}}}},
		Baseline: decompose.Algorithm{Name: "base"},
		Workers:  []int{4},
		Repeats:  3,
		Measure: func(_ context.Context, _ Input, algorithm string, _ int) (Row, error) {
			run := runs[algorithm][0]
			runs[algorithm] = runs[algorithm][1:]
			return run, nil
		},
	}
}

func finished(digest string, seconds ...float64) []Row {
	var runs []Row
	for _, s := range seconds {
		runs = append(runs, Row{Status: OK, Digest: digest, Seconds: s, SCCs: 2})
	}
	return runs
}

func TestVerdicts(t *testing.T) {
	timeout := []Row{{Status: Incomplete, Reason: "time limit reached"}}
	tests := map[string]struct {
		base, other []Row
		want        string
	}{
		"equal": {finished("a", 9, 6, 5), finished("a", 1, 7, 2),
			"equal true, complete true; base 1 ok 6 1; other 4 ok 2 3"},
		"equal counts but another partition": {finished("a", 6, 6, 6), finished("b", 3, 3, 3),
			"equal false, complete true; base 1 ok 6 1; other 4 differs 3 2"},
		"only the last repeat differs": {finished("a", 6, 6, 6), slices.Concat(finished("a", 3, 3), finished("b", 3)),
			"equal false, complete true; base 1 ok 6 1; other 4 differs 3 2"},
		"a timeout costs one row and one run": {finished("a", 6, 6, 6), timeout,
			"equal true, complete false; base 1 ok 6 1; other 4 incomplete 0 0"},
		"no baseline, and repeats that disagree": {timeout, slices.Concat(finished("a", 3), finished("b", 3, 3)),
			"equal false, complete false; base 1 incomplete 0 0; other 4 differs 3 0"},
	}
	for name, test := range tests {
		result, err := Run(t.Context(), scripted(map[string][]Row{"base": test.base, "other": test.other}))
		got := fmt.Sprintf("equal %t, complete %t", result.Equal, result.Complete)
		for _, r := range result.Rows {
			got += fmt.Sprintf("; %s %d %s %g %g", r.Algorithm, r.Workers, r.Status, r.Seconds, r.Speedup)
		}
		if err != nil || got != test.want {
			t.Errorf("%s: error %v\n got %s\nwant %s", name, err, got, test.want)
		}
	}
}

func TestInterruptKeepsTheRowsSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	plan := scripted(nil)
	plan.Measure = func(_ context.Context, _ Input, algorithm string, _ int) (Row, error) {
		if algorithm == "other" {
			cancel()
		}
		return finished("a", 1)[0], nil
	}
	result, err := Run(ctx, plan)
	if !errors.As(err, new(*explore.LimitError)) || result.Complete || len(result.Rows) != 1 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestCSV(t *testing.T) {
	result, err := Run(t.Context(), scripted(map[string][]Row{
		"base": finished("a", 2, 2, 2), "other": {{Status: Failed, Reason: "killed, twice", SCCs: 1}},
	}))
	var text strings.Builder
	if err := errors.Join(err, result.WriteCSV(&text)); err != nil {
		t.Fatal(err)
	}
	const want = `input,algorithm,workers,status,seconds,speedup,peak_bytes,vertices,edges,sccs,largest,scans,blocks,digest,reason
'=g,base,1,ok,2.000000,1.000,,0,0,2,0,,,a,
'=g,other,4,failed,,,,,,,,,,,"killed, twice"
`
	if text.String() != want {
		t.Errorf("got\n%s", text.String())
	}
}
