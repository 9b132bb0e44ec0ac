package cluster

import (
	"fmt"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

func TestValidEndIsNoDeadlock(t *testing.T) {
	g := searchtest.Parse("01 02 23") // 1 and 3 have no edges
	for lastValid, want := range []int{1, 2, 2, 0} {
		monitor := &safety.Monitor{Graph: g, Goals: 1, Deadlocks: []int{0}, MayEnd: func(s explore.State) bool { return int(s[0]) <= lastValid }}
		judge := func(got safety.Outcome, err error) error {
			if err == nil && len(got.Paths[0]) != want {
				err = fmt.Errorf("states up to %d may end: got %v, want %d steps", lastValid, got.Paths, want)
			}
			return err
		}
		if err := judge(safety.Search(t.Context(), monitor, func() func(explore.State) { return func(explore.State) {} }, explore.Options{})); err != nil {
			t.Error(err)
		}
		onRanks(t, 2, func(w *World) error {
			return judge(Algorithm{World: w}.SearchSafety(t.Context(), monitor, explore.Options{}))
		})
	}
}

func TestDives(t *testing.T) {
	const source = `byte a, b, c, d;
		process P { state s; init s; trans s -> s { effect a = (a + 1) % N; }, s -> s { effect b = (b + 1) % N; }; }
		process Q { state s; init s; trans s -> s { effect c = (c + 1) % N; }, s -> s { effect d = (d + 1) % N; }; }
		process Reader { state s; init s; trans s -> s { guard a * b * c * d == 211; }; } // so that no dial is dropped
		system async;`
	for _, c := range []struct {
		size       int
		invariants []string
		want       []verify.Verdict
	}{
		{200, []string{"a + c < 150"}, []verify.Verdict{verify.Violated}},
		{200, []string{"a + c < 150", "a < 200"}, []verify.Verdict{verify.Violated, verify.Incomplete}},
		{24, []string{"a < 24"}, []verify.Verdict{verify.Holds}},
	} {
		onRanks(t, 3, func(w *World) error {
			w.maxQueued = 1 << 14
			m, err := model.Parse("dials.dve", fmt.Sprintf("const int N = %d; %s", c.size, source), nil)
			if err != nil {
				return err
			}
			var properties []verify.Property
			for _, text := range c.invariants {
				properties = append(properties, verify.Property{Kind: verify.Invariant, Text: text})
			}
			report, err := verify.Check(t.Context(), m, properties, verify.Options{Algorithm: Algorithm{World: w}, Reduce: verify.ReduceAuto, Options: explore.Options{MaxStates: 400_000}})
			if err != nil {
				return err
			}
			for i, r := range report.Results {
				if r.Verdict != c.want[i] || r.Dived != (r.Trace != nil) || r.Dived && len(r.Trace.Prefix) > 225 || r.Verdict == verify.Holds && r.States != 24*24*24*24 {
					return fmt.Errorf("%s: got %+v, want %s", r.Property, r, c.want[i])
				}
			}
			return nil
		})
	}
}

func TestRanksReduceTogether(t *testing.T) {
	const source = `byte a, b, c, n;
		process Noise { state s; init s; trans s -> s { effect a = a + 1; }, s -> s { effect b = b + 1; }, s -> s { effect c = c + 1; }; }
		process Walker { state s; init s; trans s -> s { guard n < 50; effect n = n + 1; }, s -> s { guard n == 50; }; }
		system async;`
	properties := []verify.Property{
		{Kind: verify.Invariant, Text: "n < 50"}, {Kind: verify.NoDeadlock}, {Kind: verify.LTL, Text: "G (n == 50 -> G n == 50)"},
	}
	onRanks(t, 3, func(w *World) error {
		m, err := model.Parse("counted.dve", source, nil)
		if err != nil {
			return err
		}
		opts := verify.Options{Algorithm: Algorithm{World: w}, Reduce: verify.ReduceAuto, Options: explore.Options{MaxStates: 5000}}
		report, err := verify.Check(t.Context(), m, properties, opts)
		if err != nil {
			return err
		}
		for i, want := range []verify.Verdict{verify.Violated, verify.Holds, verify.Holds} {
			if r := report.Results[i]; r.Verdict != want || !r.Reduced {
				return fmt.Errorf("%s: got %+v, want %s after reduction", r.Property, r, want)
			}
		}
		return nil
	})
}

func TestRanksTakeTheSameStubbornSets(t *testing.T) {
	const source = `byte fork[14];
		process Phil[14] { state think, one, eat; init think; trans
			think -> one { guard fork[self] == 0; effect fork[self] = 1; },
			one -> eat { guard fork[(self + 1) % 14] == 0; effect fork[(self + 1) % 14] = 1; },
			eat -> think { effect fork[self] = 0, fork[(self + 1) % 14] = 0; }; }
		system async;`
	check := func(algorithm explore.Algorithm) (*verify.Report, error) {
		m, err := model.Parse("phils.dve", source, nil)
		if err != nil {
			return nil, err
		}
		properties := []verify.Property{{Kind: verify.NoError}, {Kind: verify.LTL, Text: "G !(Phil[0].eat && Phil[1].eat)"}}
		return verify.Check(t.Context(), m, properties, verify.Options{Algorithm: algorithm, Reduce: verify.ReduceAuto})
	}
	alone, err := check(nil)
	if err != nil {
		t.Fatal(err)
	}
	onRanks(t, 3, func(w *World) error {
		report, err := check(Algorithm{World: w})
		for i, want := range alone.Results {
			if err == nil && (report.Results[i].Verdict != verify.Holds || report.Results[i].States != want.States || report.Results[i].Reduction != want.Reduction) {
				err = fmt.Errorf("got %+v, want %+v", report.Results[i], want)
			}
		}
		return err
	})
	if got := alone.Results[0].Reduction; got != "partial order" {
		t.Errorf("got %q, want a partial order", got)
	}
}
