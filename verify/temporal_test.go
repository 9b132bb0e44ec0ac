package verify_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify"
)

func TestGuardProtectsManyAtoms(t *testing.T) {
	m := parse(t, "byte i, a[2]; process P { state s; init s; trans s -> s { effect i = (i + 1) % 3; }; } system async;")
	body := ltltest.Repeated("(a[i] == # + 1 -> X i == 1)", " && ", 40)
	for _, c := range []struct {
		text            string
		verdict         verify.Verdict
		failure, period int // steps to the error, and in the loop
	}{
		{"G (i < 2 -> " + body + ")", verify.Holds, 0, 0},
		{"G (i < 2 -> " + body + ") && F G i == 0", verify.Violated, 0, 3},
		{"G (i < 3 -> " + body + ")", verify.Violated, 2, 0},
		{"G (i == 3 -> G F a[i] == 1)", verify.Holds, 0, 0},
		{"G (i == 1 -> G F a[i] == 1)", verify.Violated, 2, 0},
	} {
		for i, text := range []string{c.text, ltltest.Unbuildable(c.text, "i != # + 3")} {
			got := check(t, m, verify.Options{}, formula(text)).Results[0]
			if got.Verdict != c.verdict || got.Trace != nil &&
				(len(got.Trace.Cycle) != c.period || got.Trace.Error != "" != (c.failure > 0) || c.failure > 0 && len(got.Trace.Prefix) != c.failure) {
				t.Errorf("%.60s, form %d: got %s, %+v", c.text, i, got.Verdict, got.Trace)
			}
		}
	}
}

// In contended, at most three of twelve processes try for a lock at a time.
const contended = `byte lock, trying;
	process P[12] { state idle, waiting, inside; init idle; trans
		idle -> waiting { guard trying < 3; effect trying = trying + 1; },
		waiting -> inside { guard lock == 0; effect lock = 1; },
		inside -> idle { effect lock = 0, trying = trying - 1; }; }
	system async;`

// None of these formulas has an automaton that can be built. The limit on states shows
// that the split finds the few conjuncts that matter.
func TestLargeFormulas(t *testing.T) {
	const (
		strong, served = "(G F P[#].waiting -> G F P[#].inside) && (G F P[#].inside -> G F P[#].idle)", " -> G (P[11].waiting -> F P[11].inside)"
		enters, leaves = "G F (P[#].waiting && X P[#].inside)", "G F (P[#].inside && X P[#].idle)"
	)
	all := func(pattern string, n int) string { return ltltest.Repeated(pattern, " && ", n) }
	m := parse(t, contended)
	for i, c := range []struct {
		text string
		want verify.Verdict
	}{
		{all(enters, 12) + " <-> " + all(leaves, 12), verify.Holds},
		{all(strong, 11) + served, verify.Violated},
		{all(enters, 11) + " <-> " + all(leaves, 12), verify.Violated},
		{all(strong, 12) + served, verify.Holds},
		{all("G (P[#].waiting -> F P[#].inside)", 12) + " -> " + all("G (P[#].waiting -> F !P[#].waiting)", 12), verify.Holds},
		{ltltest.Repeated("G F P[#].inside", " <-> ", 12), verify.Violated},
	} {
		if i > 1 && !searchtest.Stress() {
			break // Each takes a second or two to give up on its automaton.
		}
		opts := verify.Options{Algorithm: algorithms[i%len(algorithms)], WeakFairness: i%2 == 1, Options: explore.Options{MaxStates: 200_000}}
		if got := check(t, m, opts, formula(c.text)).Results[0]; got.Verdict != c.want || got.Trace != nil && got.Trace.Error != "" {
			t.Errorf("case %d: got %s after %d states, want %s", i, got.Verdict, got.States, c.want)
		}
	}
}

func TestSplitFormulaKeepsItsVerdict(t *testing.T) {
	tally := map[verify.Verdict]int{}
	eachSystem(t, rounds(16, 1000), 10, 1000, func(s *system, atoms []string, random *rand.Rand) {
		f := must(ltl.Parse("formula", "!("+ltltest.Combination(random, 1+random.IntN(3), atoms)+")", s))(t)
		fair := random.IntN(2) == 0
		want, split := verdictOf(s.violates(t, f, s.everyProcess(fair, false))), formula(ltltest.Unbuildable(f.String(), "# < 12"))
		for range 2 {
			algorithm := algorithms[random.IntN(len(algorithms))]
			opts := verify.Options{Algorithm: algorithm, WeakFairness: fair}
			opts.Seed, opts.Workers = random.Uint64(), 1+random.IntN(4)
			limited := random.IntN(2) == 0
			if limited {
				opts.MaxStates, opts.Memory = 1+random.Int64N(int64(2*len(s.states))), 1<<(12+random.IntN(16))
			}
			got := check(t, s.Model, opts, split).Results[0]
			if tally[got.Verdict]++; got.Verdict != want && (!limited || got.Verdict != verify.Incomplete) {
				t.Fatalf("%s: got %s, want %s with %T, %+v on\n%s", f, got.Verdict, want, algorithm, opts, s.Source())
			}
			if got.Trace != nil {
				must(verify.Replay(s.Model, got.Trace))(t)
			}
		}
	})
	if t.Log(tally); len(tally) < 3 {
		t.Error("some verdict never came up")
	}
}

func TestAbortedAutomatonIsReported(t *testing.T) {
	const text = `HOA: v1 --ABORT-- HOA: v1 Start: 0 Acceptance: 1 Inf(0) --BODY-- State: 0 [t] 0 --END--`
	got := check(t, parse(t, counter), verify.Options{}, verify.Property{Kind: verify.HOA, Text: text})
	if got.Verdict() != verify.Holds || !slices.ContainsFunc(got.Warnings, func(w string) bool { return strings.Contains(w, "only the complete automaton") }) {
		t.Errorf("got %s, %q", got.Verdict(), got.Warnings)
	}
}

func TestFormulaFailsWhereItsInvariantDoes(t *testing.T) {
	m := parse(t, "byte i, a[2]; process P { state s; init s; trans s -> s { effect i = (i + 1) % 3; }; } system async;")
	for text, fails := range map[string]bool{
		"a[i] == 0 || i == 2": true, "!(a[i] == 1 && i < 2)": true, "a[2] == 0 || true": true, "6 / i > 0 -> i >= 0": true,
		"i == 2 || a[i] == 0": false, "i < 3 || a[2] == 0": false,
	} {
		for _, r := range check(t, m, verify.Options{}, invariant(text), formula("G ("+text+")")).Results {
			if r.Verdict != verdictOf(fails) || fails && r.Trace.Error == "" {
				t.Errorf("%s: got %s", r.Property, r.Verdict)
			}
		}
	}
}
