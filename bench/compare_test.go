package main

import (
	"context"
	"io"
	"strings"
	"testing"
)

// scripted returns a program that logs its name and takes the given times, run after run.
func scripted(log *[]string, name string, states int64, megabytes float64, seconds ...float64) program {
	return program{name, func(context.Context, int64) (sample, error) {
		*log = append(*log, name)
		c := cost{seconds[0], megabytes}
		seconds = seconds[1:]
		return sample{c, answer{counts: map[string]int64{"states": states}, size: states}}, nil
	}}
}

func TestTableOfMedians(t *testing.T) {
	var log []string
	cases := []benchCase{
		{"a", scripted(&log, "L", 1002003, 10, 9, 1, 0.5), map[string][]program{
			"Peer": {scripted(&log, "slow", 1002003, 5, 1, 3, 3), scripted(&log, "fast", 1002003, 40, 2, 2, 7)},
		}},
		{"b|c", scripted(&log, "L", 7, 2000, 2, 2, 2), map[string][]program{
			"Peer": {scripted(&log, "only", 7, 2000, 16, 16, 16)},
		}},
	}
	var table strings.Builder
	if err := compareAll(t.Context(), &settings{workers: 2, repeat: 3, beside: []string{"Peer"}}, cases, &table, io.Discard); err != nil {
		t.Fatal(err)
	}
	const want = `| Case | Size | Lasso s | Lasso MB | Peer s | Peer MB | Speed-up | Memory ratio |
| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |
| a | 1,002,003 | 1.00 | 10 | 2.00 (fast) | 40 | 2.00 | 0.25 |
| b\|c | 7 | 2.00 | 2,000 | 16.00 | 2,000 | 8.00 | 1.00 |
| **Geometric mean** |  |  |  |  |  | 4.00 | 0.50 |
| **Worst** |  |  |  |  |  | 2.00 | 1.00 |

Whole processes; workers: 2; runs per median: 3.
`
	if table.String() != want {
		t.Errorf("got\n%swant\n%s", &table, want)
	}
	if got, want := strings.Join(log, " "), "L slow fast L slow fast L slow fast L only L only L only"; got != want {
		t.Errorf("order of runs: got %s, want %s", got, want)
	}
}

func TestDisagreementFailsItsCaseOnly(t *testing.T) {
	var log []string
	peer := func(states int64) map[string][]program {
		return map[string][]program{"Peer": {scripted(&log, "P", states, 1, 1)}}
	}
	cases := []benchCase{{"bad", scripted(&log, "L", 5, 1, 1), peer(6)}, {"good", scripted(&log, "L", 5, 1, 1), peer(5)}}
	var table, stderr strings.Builder
	err := compareAll(t.Context(), &settings{repeat: 1, beside: []string{"Peer"}}, cases, &table, &stderr)
	if err == nil || stderr.String() != "bad: P disagrees with L: states 6 against 5\n" {
		t.Errorf("error %v, diagnostics %q", err, &stderr)
	}
	if got := table.String(); !strings.Contains(got, "| bad | failed |") || !strings.Contains(got, "| good | 5 |") || strings.Contains(got, "mean") {
		t.Errorf("want a failed row, a good row and no summary, got\n%s", got)
	}
}

func TestConfirm(t *testing.T) {
	for _, c := range []struct {
		a, b  answer
		agree bool
	}{
		{answer{verdict: holds, size: 1}, answer{verdict: holds, size: 2}, true},
		{answer{verdict: holds}, answer{verdict: violated}, false},
		{answer{verdict: holds}, answer{}, false},
		{answer{counts: counts{"states": 1, "sccs": 1}}, answer{counts: counts{"states": 1}}, true},
		{answer{holds, counts{"states": 1}, 1}, answer{holds, counts{"states": 2}, 2}, false},
		{answer{counts: counts{"sccs": 1}}, answer{counts: counts{"states": 1}}, false},
	} {
		if err := c.a.confirm(c.b); (err == nil) != c.agree {
			t.Errorf("%v beside %v: %v", c.a, c.b, err)
		}
	}
}

func TestMedianOfEvenCount(t *testing.T) {
	if got := median([]float64{9, 1, 4, 2}); got != 3 {
		t.Errorf("got %v, want 3", got)
	}
}
