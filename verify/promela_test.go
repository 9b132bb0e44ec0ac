package verify_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

func Example_promela() {
	m, err := model.ParseWith("count.pml", `byte n;
		active proctype counter() {
			do
			:: atomic { n = n + STEP; printf("n is %d\n", n) };
			   assert(n < 4)
			od
		}`, model.Options{Macros: map[string]string{"STEP": "(1 + 1)"}})
	if err != nil {
		log.Fatal(err)
	}
	report, err := verify.Check(context.Background(), m, verify.Assertions(m), verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(report.Results[0].Trace)
	// Output:
	// counterexample to assertions:
	//   start  counter@L3; n = 0
	//       1  counter  line 4  n = n + STEP
	//          counter  line 4  printf("n is %d\n", n)   n = 2
	//          | n is 2
	//       2  counter  line 5  assert(n < 4)
	//       3  counter  line 4  n = n + STEP
	//          counter  line 4  printf("n is %d\n", n)   n = 4
	//          | n is 4
	//       4  counter  line 5  assert(n < 4)
	//   assertion failed: n < 4 (line 5) with n = 4
}

func parsePromela(t *testing.T, source string) *model.Model {
	t.Helper()
	return must(model.Parse("m.pml", source, nil))(t)
}

func TestPromelaTraceOutlivesEdits(t *testing.T) {
	source := string(must(os.ReadFile("testdata/courier.pml"))(t))
	trace := must(verify.LoadTrace("testdata/version1-promela.json"))(t)
	trace.Prefix[2].Moves[0].Message, trace.Prefix[2].Moves[1].Message = "3", "3" // The file is older than this key.
	if told := must(verify.Replay(parsePromela(t, source), trace))(t); trace.Failed == nil || !reflect.DeepEqual(told, trace) {
		t.Errorf("got\n%s\nwant\n%s", told, trace)
	}
	for _, c := range []struct{ old, new, want string }{
		{"byte sum;", "byte sum;\n", ""},
		{"byte sum;", "byte sum;\n\n", ""}, // The first option is now where the second was.
		{"byte sum;", "byte sum, more;", ""},
		{"sum + got", "got + sum", ""},
		{"sum + got", "sum + got + 1", "step 3: after init: wire!3, sum is 4, but the trace has 3"},
		{"wire?got;", "wire?got; skip;", "step 3: the step has receiver: skip (line 8), but the trace has receiver: sum = sum + got"},
		{"wire?got;", "wire?eval(got);", "step 3: init: wire!3 (line 22) is not enabled"},
		{"run receiver();", "\nskip;\nrun receiver();", "step 1: the model has no step init: run receiver()"},
		{"sum < 3", "sum < 4", "the run ends in a state that does not violate assertions"},
	} {
		_, err := verify.Replay(parsePromela(t, strings.Replace(source, c.old, c.new, 1)), trace)
		if (err == nil) != (c.want == "") || err != nil && !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("with %q: got %v, want %q", c.new, err, c.want)
		}
	}
}

// The options differ only in where they lead, which nothing but the end of the run shows.
const twins = `active [%d] proctype p() {
	if
	:: true ->
		end: false
	:: true ->
		%s false
	fi
}`

func TestReplayTriesEqualStatements(t *testing.T) {
	for _, c := range []struct {
		processes   int
		label, want string
	}{{3, "", ""}, {3, "end2:", "valid end state"}, {14, "end2:", "gave up"}} {
		trace := &verify.Trace{Property: verify.Property{Kind: verify.NoDeadlock}}
		for i := range c.processes {
			trace.Prefix = append(trace.Prefix, verify.Step{Moves: []verify.Move{{Process: fmt.Sprintf("p[%d]", i), Text: "true", Statement: true}}})
		}
		_, err := verify.Replay(parsePromela(t, fmt.Sprintf(twins, c.processes, c.label)), trace)
		if (err == nil) != (c.want == "") || err != nil && !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestTwoStatementsAreNoRendezvous(t *testing.T) {
	m := parsePromela(t, "byte x; init { atomic { x++; x++ } }")
	trace := check(t, m, verify.Options{}, formula("[] (x == 0)")).Results[0].Trace
	var saved bytes.Buffer
	if err := trace.Save(&saved); err != nil {
		t.Fatal(err)
	}
	loaded := must(verify.ParseTrace("saved", saved.String()))(t)
	if moves := loaded.Prefix[0].Moves; len(moves) != 2 || moves[0].Direction != "" || moves[1].Direction != "" {
		t.Errorf("got %+v", moves)
	}
	if !loaded.Ended || loaded.Deadlock != nil || strings.Contains(loaded.String(), "deadlock") {
		t.Errorf("a valid end is told as\n%s", loaded)
	}
}

// The number of processes depends on data, so loading tries the model, and must not go on
// through the many states in which a step runs into its limit.
func TestEndlessStepDoesNotStallTheSizing(t *testing.T) {
	m := must(model.Parse("m.pml", `byte a, n;
		proctype Child() { a == 7 }
		active [2] proctype Start() { do :: atomic { n < 2 -> n = n + a % 2 + 1; run Child() } od }
		active proctype Count() { do :: a++ od }
		active proctype Stuck() { byte k; a > 2; d_step { do :: k = 1 od } }`, nil))(t)
	if got := check(t, m, verify.Options{}, verify.Property{Kind: verify.NoError}).Results[0]; got.Limit == nil || got.Limit.Limit != explore.StepTooLarge {
		t.Errorf("got %+v, want the limit of a step", got)
	}
}
