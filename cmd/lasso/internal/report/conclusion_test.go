package report

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/verify"
)

func textOf(c Check) string {
	var text strings.Builder
	(&Printer{w: &text}).Check(c)
	return text.String()
}

func TestConclusions(t *testing.T) {
	crash := verify.Move{Process: "Q", From: "up", To: "down", Line: 4, Name: "crash"}
	wait := verify.Wait{Move: verify.Move{Process: "P", From: "a", To: "b", Line: 2}, Reason: "c is empty"}
	again := crash
	again.Chosen = "i = 1"
	blocked := []verify.Blocked{{Process: "P", State: "a", Waits: []verify.Wait{wait}}, {Process: "Q", State: "up"}}
	possible, step := verify.Property{Kind: verify.Possible, Text: "x == 0"}, []verify.Step{{Moves: []verify.Move{crash}}}
	var crowd []verify.Starvation
	for i := range 20 {
		crowd = append(crowd, verify.Starvation{Process: fmt.Sprintf("P[%d]", i), Fairness: "strong", DisabledBy: 1, Wait: &wait})
	}
	for _, c := range []struct {
		trace verify.Trace
		want  string
	}{
		{verify.Trace{Deadlock: blocked, Optional: []verify.Move{again, crash}}, `
  Deadlock: no process has to move.
    P: a -> b            line 2  c is empty
    Q crash: up -> down  line 4  is optional, and may never be taken`},
		{verify.Trace{Property: possible, Prefix: step, Trap: &verify.Trap{
			States: 4, Distance: 2, Moving: []verify.Value{{Name: "R", Value: "idle, busy"}}, Stuck: blocked, Values: []verify.Value{{Name: "x", Value: "1"}},
		}}, `
  From here on, no run can make this true: x == 0
  Step 1 is the point of no return.

  Trap: 2 more steps can lead to a trap of 4 states, which no run leaves.
    moving  R (idle, busy)
    fixed   x = 1
    stuck   P: a -> b  line 2  c is empty
            Q: up              has ended`},
		{verify.Trace{Property: possible, Trap: &verify.Trap{States: 1, Distance: 1}}, `
  No reachable state satisfies this: x == 0

  Trap: 1 more step can lead to a state in which no process can move.`},
		{verify.Trace{Cycle: step, Unfair: append(crowd, verify.Starvation{Process: "Q", Transition: "answer", Fairness: "weak"})}, `
  This run is unfair: P[0], P[1], P[2] and 17 more could move again and again, but never do.
  Step 1 disables P[0] (line 2): c is empty.
  To rule out such runs, add --fair strong, or 'fair strong;' to process P.
  Q could take answer all through the loop, but never does.
  To rule out such runs, add 'fair weak answer;' to process Q.`},
	} {
		var text strings.Builder
		(&Printer{w: &text}).conclusions(sharedRun{&c.trace})
		if got := strings.ReplaceAll(text.String(), "`", "'"); got != c.want+"\n" {
			t.Errorf("got%s\nwant%s", got, c.want)
		}
	}
}

func TestOneRunIsShownOnce(t *testing.T) {
	text := textOf(checked(t, "m", `byte x, y;
		process P { state a, b; init a; trans a -> b { effect x = 1; }; }
		process Q { state a, b; init a; trans a -> b { effect y = 1; }; }
		invariant small: x + y < 2; invariant zero: x == 0; ltl back: G F x == 0; system async;`, verify.Options{}))
	for want, count := range map[string]int{
		"Counterexample to small, to back and to deadlock freedom (2 steps, then a deadlock)": 1, "Counterexample to zero (1 step)": 1,
		"Counterexample": 2, "Deadlock:": 1, "Now this is false: small: x + y < 2\n    with x = 1, y = 1": 1,
	} {
		if strings.Count(text, want) != count {
			t.Errorf("want %q %d times in\n%s", want, count, text)
		}
	}
}

func TestReachableAndPossibleInEveryForm(t *testing.T) {
	c := checked(t, "m", "process P { state a; init a; trans a -> a {}; } system async;", verify.Options{})
	there := verify.Property{Kind: verify.Reachable, Text: "P.a"}
	c.Results = []verify.Result{
		{Property: there, Verdict: verify.Holds, Trace: &verify.Trace{Property: there}, Elapsed: time.Second},
		{Property: verify.Property{Kind: verify.Reachable, Text: "false"}, Verdict: verify.Violated, Elapsed: time.Second},
		{Property: verify.Property{Kind: verify.Possible, Text: "P.a"}, Verdict: verify.Holds, Elapsed: time.Second},
	}
	if text := textOf(c); !strings.HasPrefix(text, "Example of reachable P.a") || strings.Contains(text, "ounterexample") || !strings.Contains(text, neverReached) {
		t.Errorf("got\n%s", text)
	}
	if text, err := json.Marshal(c); err != nil || strings.Count(string(text), `"algorithm":"ufscc"`) != 1 {
		t.Errorf("got %s, %v", text, err)
	}
	if suite := junitOf(t, c); suite.Seconds != "2.000" || suite.Failures != 1 || suite.Cases[1].Failure.Message != neverReached || !strings.HasPrefix(suite.Cases[0].Output, "Example") {
		t.Errorf("got %+v", suite)
	}
	inBrowser(t, c.WritePage, expectation{`text(".reaches #kind, .remark")`, neverReached + "|Example"})
}
