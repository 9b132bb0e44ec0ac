package promela_test

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/tarjan"
	"github.com/lasso-mc/lasso/verify"
)

type spinCase struct{ name, answer, text string }

func spinCases(t testing.TB) (cases []spinCase) {
	t.Helper()
	data, err := os.ReadFile("testdata/spin.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range strings.Split(string(data), "\n== ")[1:] {
		lines := strings.SplitN(c, "\n", 3)
		cases = append(cases, spinCase{lines[0], lines[1], lines[2]})
	}
	return cases
}

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("m.pml", text, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func check(t *testing.T, m *model.Model, opts verify.Options, properties ...verify.Property) *verify.Report {
	t.Helper()
	var err error
	if len(properties) == 0 {
		if properties, err = verify.Default(m); err != nil {
			t.Fatal(err)
		}
	}
	report, err := verify.Check(t.Context(), m, properties, opts)
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func TestAgreesWithSpin(t *testing.T) {
	for _, c := range spinCases(t) {
		t.Run(c.name, func(t *testing.T) {
			m := parse(t, c.text)
			counts, err := tarjan.Algorithm{}.Decompose(t.Context(), m, explore.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var violated []string
			for _, prefix := range []string{"", "fair "} {
				for _, r := range check(t, m, verify.Options{WeakFairness: prefix != ""}).Results {
					if r.Verdict == verify.Holds || prefix != "" && r.AutomatonStates == 0 {
						continue
					}
					violated = append(violated, prefix+strings.TrimSuffix(r.Property.String(), " freedom"))
					if _, err := verify.Replay(m, r.Trace); err != nil || r.Trace.Error != "" {
						t.Errorf("%s: %v %s", r.Property, err, r.Trace.Error)
					}
				}
			}
			states, list, _ := strings.Cut(c.answer, "; violated:")
			want := slices.DeleteFunc(strings.Split(strings.TrimSpace(list), ", "), func(s string) bool { return s == "" })
			slices.Sort(want)
			if slices.Sort(violated); states != fmt.Sprint("states ", counts.States) || !slices.Equal(violated, want) {
				t.Errorf("got states %d; violated: %v\nwant %s", counts.States, violated, c.answer)
			}
		})
	}
}

func TestWarnsWhereSpinOrTheManualMaySurprise(t *testing.T) {
	for text, warning := range map[string]string{
		"init { skip; byte a[2] = 3; assert(a[1] == 3) }":                                                                      "Spin sets only the first",
		"byte n, i; init { skip; L: for (i : 1 .. 2) { n++ }; if :: n < 4 -> n = n + 10; goto L :: else fi; assert(n == 14) }": "Spin skips the first assignment",
		"typedef T { byte f = 1 }; T t = 5; init { assert(t.f == 1) }":                                                         "this value is not used",
		"byte n = 2; byte a[n]; active [n] proctype P() { a[_pid] = 1 } init { assert(_pid == 2) }":                            "the initial value of `n`",
		"byte x /* a /* b */\n*/ init { x++\n*/ assert(x*/**/2 == 2) }":                                                        "comments do not nest",
		"bit p; init { p = 1 } ltl { <> p -> <> p -> <> p }":                                                                   "means (a -> b) -> c",
		"#define N 3\nbyte i; init { for (i : 0..N-1) { skip }; assert(i == 3) }":                                              "",
	} {
		report := check(t, parse(t, text), verify.Options{})
		if warnings := strings.Join(report.Warnings, "\n"); report.Verdict() != verify.Holds || !strings.Contains(warnings, warning) {
			t.Errorf("%s: %s, with warnings %q", text, report.Verdict(), warnings)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"byte count; init { cuont++ }":                      "1:20: `cuont` is not declared; did you mean `count`?",
		"byte x; byte x; init { skip }":                     "1:14: `x` is declared twice",
		"mtype = { a }; init { a = 1 }":                     "1:23: `a` is no variable",
		"byte x; init { x ! 1 }":                            "1:16: `x` is a byte, not a channel",
		"byte x; init { x[1] = 1 }":                         "1:16: `x` is no array",
		"typedef T { byte left }; T t; init { t.lift = 1 }": "1:40: `t` is a T, which has no field `lift`; did you mean `left`?",
		"typedef T { byte f }; T a, b; init { a = b }":      "1:38: `a` is a whole T",
		"byte n; byte a[n]; init { skip }":                  "1:16: the length of an array must be a constant",
		"byte a[0]; init { skip }":                          "must be from 1 to",
		"int a[100000], b[200000]; init { skip }":           "more than 262144 numbers",
		"chan c = [30000] of { int, int }; active [9] proctype P() { chan d = [30000] of { int } ; skip }": "more than 262144 numbers",
		"byte z; byte x = 1 / z; init { skip }":                     "1:14: division by zero in the initial value of `x`",
		"init { goto nowhere }":                                     "1:13: init has no label `nowhere`",
		"init { d_step { timeout; assert(timeout) } }":              "1:26: a d_step that starts with timeout cannot read it again",
		"init { break }":                                            "1:8: break is outside any loop",
		"init { L: goto L }":                                        "leads only back to itself",
		"init { goto L; d_step { skip; L: skip } }":                 "1:13: a goto cannot lead into a d_step",
		"init { if :: else :: else fi }":                            "1:22: this is the second else",
		"init { run P() }":                                          "1:8: there is no proctype `P`",
		"proctype P(byte a) { skip } init { run P() }":              "1:36: P has 1 parameters, but this gives it 0",
		"proctype P() { skip } init { run P() && run P() }":         "run cannot stand here",
		"proctype P() { skip } init { d_step { run P() } }":         "run cannot stand inside a d_step",
		"proctype P() { skip }":                                     "no process runs",
		"active [256] proctype P() { skip }":                        "from 0 to 255",
		"active proctype P() { enabled(0) }":                        "depends, through enabled(), on itself",
		"active proctype P() { byte x; x++ } ltl { [] x }":          "`x` is local to P: write P:x",
		"bit x; init { x++ } ltl a { [] x } ltl a { <> x }":         "two properties are named `a`",
		"bit x; init { x++ } ltl { [] timeout }":                    "does not support timeout",
		"bit x; init { x++ } never { x = 1 }":                       "1:29: Lasso does not support `x = 1` in a never claim",
		"bit x; init { x++ } never { atomic { skip; do :: x od } }": "does not support a loop",
		"bit x; init { x++ } trace { x == 1 }":                      "only plain sends and receives",
		"init { c_code { exit(1); } }":                              "embedded C",
		"#define BUMP(v) v = undeclared\nbyte x;\ninit { BUMP(x) }": "3:8: `undeclared` is not declared (in the macro BUMP)",
		"inline f() {\n\ty++\n}\ninit { f() }":                      "2:2: `y` is not declared",
	} {
		m, err := model.Parse("m.pml", text, nil)
		if err == nil {
			_, err = verify.Default(m)
		}
		if _, placed := errors.AsType[*explore.InputError](err); !placed || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestRunTimeErrorsHaveATrace(t *testing.T) {
	for text, want := range map[string]string{
		"byte a[2], i; init { atomic { i = 2; a[i] = 1 } }":                                            "index 2 is out of range for a[0..1] in init: a[i] = 1 with i = 2",
		"typedef T { byte f[2] }; T t[2]; byte i = 2; init { t[0].f[i] = 1 }":                          "index 2 is out of range for f[0..1]",
		"chan c[2] = [1] of { bit }; init { byte i = 1; i++; c[i] ! 1 }":                               "index 2 is out of range for c[0..1]",
		"byte a[1], i = 1; init { printf(\"%d\", a[i]) }":                                              "index 1 is out of range",
		"byte x; init { x = 1 / x }":                                                                   "division by zero",
		"byte x; init { d_step { x = 1; x == 2 } }":                                                    "a d_step blocks in init: x == 2 with x = 1",
		"chan c = [0] of { bit }; init { c ? [1] }":                                                    "a rendezvous channel keeps no message to poll",
		"chan c = [0] of { bit }; bit x; init { c ? <x> }":                                             "a rendezvous channel keeps no message to poll",
		"chan c; init { c ! 1 }":                                                                       "the channel is not set",
		"chan c; init { len(c) == 0 }":                                                                 "the channel is not set",
		"chan g; proctype P() { chan c = [1] of { bit }; g = c } init { run P(); _nr_pr == 1; g ! 1 }": "its process has exited",
		"chan c = [1] of { byte, byte }; init { c ! 1 }":                                               "is 2, not 1 in init: c ! 1",
		"chan c = [1] of { byte, byte }; init { c ! 1, 2; c ? _ }":                                     "is 2, not 1 in init: c ? _",
		"chan c = [0] of { bit }; init { c ! 1 } active proctype R() { c ? _, _ }":                     "is 1, not 2 in R: c ? _, _",
		"chan c = [0] of { bit }; init { d_step { c ! 1 } } active proctype R() { c ? _ }":             "a rendezvous send inside a d_step",
		"bit x; init { atomic { do :: x = 0 :: x = 1 od } }":                                           "an atomic sequence never ends",
		"proctype P() { end: false } init { do :: run P() od }":                                        "too many processes",
	} {
		m := parse(t, text)
		trace := check(t, m, verify.Options{}, verify.Assertions(m)...).Results[0].Trace
		if trace == nil || !strings.Contains(trace.Error, want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, trace, want)
		} else if _, err := verify.Replay(m, trace); err != nil {
			t.Errorf("%s: %v", text, err)
		}
	}
}

func TestAStepPastALimitIsIncomplete(t *testing.T) {
	report := check(t, parse(t, "int i; init { d_step { do :: i < 5000000 -> i++ :: else -> break od; skip } }"), verify.Options{})
	if cut := report.Results[0].Limit; report.Verdict() != verify.Incomplete || !strings.Contains(cut.Error(), "m.pml:1") {
		t.Errorf("got %+v", report.Results)
	}
}

func TestATableThatIsOutgrownNeverHolds(t *testing.T) {
	const text = `chan c = [1] of { byte }
proctype Down() { byte n; c ? n; if :: n > 0 -> c ! n - 1; run Down() :: else -> assert(false) fi; end: false }
init { short i; byte x; atomic { select (x : 0 .. 99) }; do :: i < 1100 -> i++ :: else -> break od; c ! 20; run Down() }`
	for size, want := range map[int]verify.Verdict{0: verify.Incomplete, 30: verify.Violated} {
		m, err := model.Parse("m.pml", text, map[string]int{"LASSO_PROCESSES": size})
		if err != nil {
			t.Fatal(err)
		}
		if r := check(t, m, verify.Options{}, verify.Assertions(m)...).Results[0]; r.Verdict != want {
			t.Errorf("with room for %d: got %s (%v), want %s", size, r.Verdict, r.Limit, want)
		}
	}
}

// Each P finishes before the next starts, but need not have exited.
func TestFinishedProcessesAreNoFault(t *testing.T) {
	m := parse(t, "chan c = [1] of { bit }; proctype P() { c ! 1 } init { do :: run P(); c ? _ od }")
	if r := check(t, m, verify.Options{}).Results[0]; r.Verdict != verify.Incomplete || !strings.Contains(r.Limit.Error(), "not yet exited") {
		t.Errorf("unreduced: got %+v", r)
	}
	always := verify.Options{Reduce: verify.ReduceAlways}
	if report := check(t, m, always); report.Verdict() != verify.Holds {
		t.Errorf("got %+v", report.Results)
	}
	second := verify.Property{Kind: verify.Invariant, Text: "pc_value(2) == 0"}
	if report := check(t, m, always, second); report.Verdict() != verify.Violated {
		t.Errorf("with an invariant that sees pids: got %+v", report.Results)
	}
}

// stopped is a model whose own Post gives no edges.
type stopped struct{ *model.Model }

func (stopped) Post(explore.State, *explore.Edges) error { return nil }

func TestAGraphThatEmbedsAModelKeepsItsPost(t *testing.T) {
	got, err := tarjan.Algorithm{}.Decompose(t.Context(), stopped{parse(t, "init { skip }")}, explore.Options{})
	if err != nil || got.States != 1 {
		t.Errorf("got %d states, error %v", got.States, err)
	}
}

func TestLongAtomicSequencesAreOneStep(t *testing.T) {
	for text, want := range map[string]int64{
		"int x; init { atomic { " + strings.Repeat("x++; x > 0; ", 400) + "assert(x == 400) } }":      3,
		"int x; init { atomic { " + strings.Repeat("if :: x++ :: skip fi; ", 40) + "skip } }":         83,
		"byte x; init { atomic { skip; do :: x < 9 -> x++ :: x > 0 -> x-- :: break od; x = x % 2 } }": 5,
	} {
		report := check(t, parse(t, text), verify.Options{})
		if got := report.Results[0].States; got != want || report.Verdict() != verify.Holds {
			t.Errorf("%.60s: %s with %d states, want %d", text, report.Verdict(), got, want)
		}
	}
}

func TestPrioritiesDoNotMultiplyCode(t *testing.T) {
	m := parse(t, "int x; active [4] proctype P() { atomic { set_priority(_pid, _pid + 1); "+strings.Repeat("x++; ", 150)+"} }")
	if report := check(t, m, verify.Options{}); report.Verdict() != verify.Holds {
		t.Errorf("got %+v", report.Results)
	}
}

func TestCounterexampleIsInTheModellersWords(t *testing.T) {
	m := parse(t, `mtype = { ping, pong }
typedef Packet { mtype kind; chan reply }
chan wire = [1] of { Packet }, back = [0] of { mtype }
active proctype Client() {
	Packet p
	atomic { p.kind = ping; p.reply = back; wire ! p; printf("sent %e, %3d%%\n", p.kind, 7) }
	back ? pong
}
active proctype Server() {
	wire ? pong, _
}`)
	text := check(t, m, verify.Options{}, verify.Property{Kind: verify.NoDeadlock}).Results[0].Trace.String()
	for _, want := range []string{
		"wire ! p", "sent ping,   7%", "Client:p.kind = ping", "Client:p.reply = back", "wire = [{ping, back}]",
		"no process is ready to send this on back", "the first message in wire is {ping, back}",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in\n%s", want, text)
		}
	}
}

func TestNamesUnreachedStatements(t *testing.T) {
	report := check(t, parse(t, `byte x
proctype Unused() { x = 7 }
init {
	atomic { x = 1; x++; if :: x == 2 -> x = 3; x++ :: else -> x = 9; assert(false) fi }
}`), verify.Options{})
	want := []string{"Unused never reaches `x = 7` (line 2)", "init never reaches `else` (line 4), `x = 9` (line 4)"}
	if !slices.Equal(report.Warnings, want) {
		t.Errorf("got %q, want %q", report.Warnings, want)
	}
}

func TestPropertiesTakeMacrosAndSpinsPrecedence(t *testing.T) {
	m := parse(t, "#define low (x < 2)\n#define Settles(p) <> [] p\nbyte x; active proctype P() { x++; there: x++ }")
	for _, c := range []struct {
		kind verify.Kind
		text string
		want verify.Verdict
	}{
		{verify.Invariant, "low", verify.Violated},
		{verify.Invariant, "P@there -> low", verify.Holds},
		{verify.LTL, "Settles(!low)", verify.Holds},
		{verify.LTL, "G (P@there -> X x == 2)", verify.Holds},
		{verify.LTL, "[] (low U x == 2)", verify.Holds},
		{verify.LTL, "[] low U x == 2", verify.Violated},
	} {
		if got := check(t, m, verify.Options{}, verify.Property{Kind: c.kind, Text: c.text}).Verdict(); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
	if _, err := m.Compile("x + nope"); err == nil || err.(*model.ExprError).Offset != 4 { //nolint:errorlint // Compile promises this type.
		t.Errorf("got %#v", err)
	}
}

// FuzzCheck requires that any text is refused with a place, or gets verdicts whose traces replay.
func FuzzCheck(f *testing.F) {
	for _, c := range spinCases(f) {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		m, err := model.Parse("m.pml", text, nil)
		var properties []verify.Property
		if err == nil {
			properties, err = verify.Default(m)
		}
		if err == nil {
			_, err = verify.Check(t.Context(), m, properties, verify.Options{Options: explore.Options{Workers: 1, MaxStates: 200}})
		}
		if _, placed := errors.AsType[*explore.InputError](err); err != nil && (!placed || strings.Contains(err.Error(), "bug in Lasso")) {
			t.Fatal(err)
		}
	})
}
