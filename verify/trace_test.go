package verify

import (
	"testing"

	"github.com/lasso-mc/lasso/model"
)

func TestTraceString(t *testing.T) {
	const looper = "process Q { state s; init s; trans s -> s {}; }"
	for _, c := range []struct {
		transitions, more string
		property          Property
		want              string
	}{
		{"a -> b { effect x = 1; }, b -> a { guard x == 0; }", "", Property{Kind: LTL, Text: "G F P.a"}, `counterexample to G F P.a:
  start  P.a; x = 0
      1  P: a -> b; x = 1
  deadlock: no process can move
    P: b -> a (line 1): guard x == 0 is false`},
		{"a -> b {}", looper, Property{Kind: LTL, Text: "F P.b"}, `counterexample to F P.b:
  start  P.a, Q.s; 1 value that never matters
  loop: these steps repeat forever
      1  Q: s -> s
  unfair: P could move all through the loop, but never does.
  To rule out such runs, add --fair weak, or ` + "`fair weak;` to process P."},
		{"a -> b { effect x = 1 / x; }", "", Property{Kind: NoError}, `counterexample to no run-time error:
  start  P.a; x = 0
  error: m.dve:1: division by zero in P: a -> b { effect x = 1 / x; } with x = 0`},
	} {
		m, err := model.Parse("m.dve", "byte x; process P { state a, b; init a; trans "+c.transitions+"; } "+c.more+" system async;", nil)
		if err != nil {
			t.Fatal(err)
		}
		report, err := Check(t.Context(), m, []Property{c.property}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got := report.Results[0].Trace.String(); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

func TestRendezvousWithoutDirectionsGetsThem(t *testing.T) {
	trace, err := parseTrace("t.json", `{"format": "lasso-trace", "version": 1, "property": {"kind": "deadlock"},
		"prefix": [{"moves": [{"channel": "c"}, {"channel": "c"}]}]}`)
	if err != nil {
		t.Fatal(err)
	}
	if moves := trace.Prefix[0].Moves; moves[0].Direction != Send || moves[1].Direction != Receive {
		t.Errorf("got %+v", moves)
	}
}
