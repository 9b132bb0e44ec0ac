package verify_test

import (
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

func TestUnusedValues(t *testing.T) {
	dve := func(transitions string) string {
		return "byte i = 1, a[3], x, y; channel {byte} c[1]; process P { state s, t; init s; trans " + transitions + "; } system async;"
	}
	notThere := verify.Property{Kind: verify.Invariant, Text: "not P.t"}
	deadlock := verify.Property{Kind: verify.NoDeadlock}
	for _, c := range []struct {
		file, source string
		property     verify.Property
		want         string
	}{
		{"index.dve", dve("s -> t { guard a[i] == 0; }"), notThere, "a[0] a[2] x y c"},
		{"effects.dve", dve("s -> t { effect i = 2, x = a[i], y = 0; }"), notThere, "a[0] a[1] x y c"},
		{"untaken.dve", dve("s -> s { guard x == 1; }, s -> t { sync c!y; }"), notThere, "i a[0] a[1] a[2] x"},
		{"waits.dve", dve("s -> t { guard a[i] == 1; }, s -> t { sync c?y; }, t -> s { guard x; }"), deadlock, "a[0] a[2] x y"},
		{"atoms.dve", dve("s -> s { effect i = 2; }"), verify.Property{Kind: verify.LTL, Text: "F a[i] == 1"}, "a[0] x y c"},
		{"error.dve", dve("s -> t { effect x = 1 / y; }"), verify.Property{Kind: verify.NoError}, "i a[0] a[1] a[2] x c"},
		{"atomic.pml", `byte x, y, z, w; chan c = [0] of { byte };
			active proctype P() { atomic { c!1 }; w++; y++; x++ }
			active proctype Q() { atomic { c?_; z = y + 1 } }`, verify.Property{Kind: verify.Invariant, Text: "z == 0"}, "x w"},
		{"timeout.pml", `byte x, y, z; active proctype P() { x == 1; x++; y++ } active proctype Q() { timeout -> z++ }`,
			verify.Property{Kind: verify.Invariant, Text: "z == 0"}, "y"},
	} {
		m := must(model.Parse(c.file, c.source, nil))(t)
		trace := must(verify.Check(t.Context(), m, []verify.Property{c.property}, verify.Options{}))(t).Results[0].Trace
		for _, told := range []*verify.Trace{trace, must(verify.Replay(m, trace))(t)} {
			if got := strings.Join(told.Unused, " "); got != c.want {
				t.Errorf("%s: got %q, want %q", c.file, got, c.want)
			}
		}
	}
}

func TestReplayGivesTheWitness(t *testing.T) {
	m := parse(t, "byte x, y; process P { state s; init s; trans s -> s { effect x = 3; }; } system async;")
	trace := must(verify.Check(t.Context(), m, []verify.Property{{Kind: verify.Invariant, Text: "x < 2"}}, verify.Options{}))(t).Results[0].Trace
	trace.Witness = nil
	if got := must(verify.Replay(m, trace))(t).String(); !strings.HasSuffix(got, "\n  false with x = 3") {
		t.Errorf("got\n%s", got)
	}
}

func TestPromelaMovesHaveTheirMessages(t *testing.T) {
	m := parsePromela(t, `mtype = { req, ack }; chan c = [2] of { mtype, byte };
		active proctype P() { byte n = 1; c!req,n+256; c!!ack,2; c??req,n; c?<_,n>; assert(false) }`)
	trace := must(verify.Check(t.Context(), m, must(verify.Default(m))(t), verify.Options{}))(t).Results[0].Trace
	var got []string
	for _, step := range trace.Prefix {
		got = append(got, step.Moves[0].Message)
	}
	if want := "{req, 1} {ack, 2} {req, 1} {ack, 2}"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}
