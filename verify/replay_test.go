package verify_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/verify"
)

const savedTrace = "testdata/version1.json"

func handoff(t testing.TB) string { return string(must(os.ReadFile("testdata/handoff.dve"))(t)) }

func TestVersion1ReplaysAndSavesAlike(t *testing.T) {
	trace := must(verify.LoadTrace(savedTrace))(t)
	told := must(verify.Replay(parse(t, handoff(t)), trace))(t)
	var saved bytes.Buffer
	if err := told.Save(&saved); err != nil {
		t.Fatal(err)
	}
	again := must(verify.ParseTrace("saved", saved.String()))(t)
	again.Unused = nil // The file is older than these keys.
	for i := range again.Prefix[0].Moves {
		again.Prefix[0].Moves[i].Message = ""
	}
	if len(trace.Cycle) == 0 || !reflect.DeepEqual(again, trace) {
		t.Errorf("got\n%s", &saved)
	}
}

// These traces have no index, cut a long assertion short, and read P.x != 2 as a flag does.
func TestVersion1OfDeclaredPropertiesReplays(t *testing.T) {
	source := string(must(os.ReadFile("testdata/declared.dve"))(t))
	swapped := strings.NewReplacer("x != 1,", "x != 2,", "x != 2;", "x != 1;").Replace(source)
	for _, kind := range []string{"assertion", "invariant", "formula"} {
		trace := must(verify.LoadTrace("testdata/version1-" + kind + ".json"))(t)
		for _, text := range []string{source, swapped} {
			if _, err := verify.Replay(parse(t, text), trace); err != nil {
				t.Errorf("%s: %v", kind, err)
			}
		}
	}
	trace := must(verify.LoadTrace("testdata/version1-assertion.json"))(t)
	if _, err := verify.Replay(parse(t, strings.Replace(source, "x != 1,", "x != 3,", 1)), trace); err == nil {
		t.Error("the trace is confirmed though no assertion fails")
	}
	if _, err := verify.Check(t.Context(), parse(t, source), []verify.Property{trace.Property}, verify.Options{}); err == nil {
		t.Error("one of two assertions was checked for both")
	}
}

func TestDeclaredPropertiesOutliveEdits(t *testing.T) {
	const process = "process P[1] { byte i, s; state r, s; init r; %s trans r -> s {}; } %s system async;"
	m := parse(t, fmt.Sprintf(process, "assert s: i == 1;", "invariant a[i in 0..0]: P[i].s == 0 + P[i]->i; ltl b: G P[0].s == 0;"))
	results := check(t, m, verify.Options{}, must(verify.Default(m))(t)[:3]...).Results
	edited := parse(t, fmt.Sprintf(process, "assert s: i == 0, s: i == 1;", "invariant z: true; ltl b: G true;"))
	for _, r := range results {
		if r.Trace == nil {
			t.Fatalf("%s holds", r.Property)
		}
		if _, err := verify.Replay(edited, r.Trace); err != nil {
			t.Errorf("%s: %v", r.Property, err)
		}
	}
}

func TestReplayOnEditedModels(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"byte done;", "\n\nbyte spare, done;", ""},
		{"busy -> busy { },", "busy -> busy { effect got = 9; }, busy -> busy { guard true; },", ""},
		{"byte done;", "byte done = 1;", "the initial state differs: done is 1, but the trace has 0"},
		{"job?got;", "job?got; effect got = 5;", "step 1: after Worker: idle -> waiting with Server: ready -> busy, Server->got is 5, but the trace has 0"},
		{"busy -> busy { },", "busy -> busy { guard got > 7; },", "Server: busy -> busy (line 18) is not enabled: guard got > 7 is false"},
		{"busy -> busy { },", "", "the model has no step Server: busy -> busy"},
		{"init ready", "init busy", "step 1: Server is in busy, not in ready"},
		{"Server", "Host", "step 1: the model has no process Server"},
		{"% JOBS", "% 0", "step 2: the model has a run-time error"},
	} {
		_, err := verify.Replay(parse(t, strings.ReplaceAll(handoff(t), c.old, c.new)), must(verify.LoadTrace(savedTrace))(t))
		if c.want == "" && err != nil || c.want != "" && (!errors.As(err, new(*verify.ReplayError)) || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("with %q: got %v, want %q", c.new, err, c.want)
		}
	}
}

func TestReplayRefutesFalseClaims(t *testing.T) {
	finite := func(p verify.Property) func(*verify.Trace) {
		return func(t *verify.Trace) { t.Property, t.Cycle = p, nil }
	}
	for want, falsify := range map[string]func(*verify.Trace){
		"does not violate G F Server.busy": func(t *verify.Trace) { t.Property = formula("G F Server.busy") },
		"does not fit the model":           func(t *verify.Trace) { t.Property = formula("G nothing") },
		"no property process":              func(t *verify.Trace) { t.Property = verify.Property{Kind: verify.Embedded} },
		"has no loop":                      func(t *verify.Trace) { t.Cycle = nil },
		"loop does not return":             func(t *verify.Trace) { t.Prefix, t.Cycle = nil, t.Prefix },
		"this is no deadlock":              func(t *verify.Trace) { t.Cycle = []verify.Step{{}} },
		"a single state":                   func(t *verify.Trace) { t.Property = invariant("false") },
		"without a run-time error":         func(t *verify.Trace) { t.Error, t.Cycle = "division by zero", nil },
		"does not end in a deadlock":       finite(verify.Property{Kind: verify.NoDeadlock}),
		"does not violate done < 9":        finite(invariant("done < 9")),
	} {
		trace := must(verify.LoadTrace(savedTrace))(t)
		falsify(trace)
		if _, err := verify.Replay(parse(t, handoff(t)), trace); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReplayChecksFairness(t *testing.T) {
	m := parse(t, strings.Replace(handoff(t), "system", "process Clock { state s; init s; trans s -> s {}; } system", 1))
	trace := must(verify.LoadTrace(savedTrace))(t)
	must(verify.Replay(m, trace))(t)
	trace.WeakFairness = true
	if _, err := verify.Replay(m, trace); err == nil || !strings.Contains(err.Error(), "not weakly fair to Clock") {
		t.Error(err)
	}
}

func TestLoadTraceErrors(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "not a trace",
		"{\n  \"format\": ]":   "trace.json:2:13: not a trace",
		`{"verdict": "holds"}`: "not a trace",
		`{"format": "lasso-trace", "version": 2, "prefix": 7}`: "has version 2, and this Lasso reads version 1",
		`{"format": "lasso-trace", "version": 1, "prefix": 7}`: "trace.json:1:51: not a trace: unexpected number",
		`{"format": "lasso-trace", "version": 1}`:              "unknown kind",
	} {
		if _, err := verify.ParseTrace("trace.json", text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func FuzzReplay(f *testing.F) {
	m := parse(f, handoff(f))
	f.Add(string(must(os.ReadFile(savedTrace))(f)))
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		trace, err := verify.ParseTrace("fuzzed", text)
		if err != nil {
			return
		}
		if _, err := verify.Replay(m, trace); err == nil && check(t, m, verify.Options{}, trace.Property).Verdict() == verify.Holds {
			t.Errorf("a counterexample to %s was confirmed, but it holds", trace.Property)
		}
	})
}
