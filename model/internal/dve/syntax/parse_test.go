package syntax

import (
	"errors"
	"runtime"
	"strings"
	"testing"
)

func TestLinesOfAProcessAreGathered(t *testing.T) {
	const formula = `[] (a\[0\] /* ; */ U b) `
	file, err := Parse(`process P[2] { byte a; int b; state s, buchi;
		trans s -> s { sync c!{1, 2}; }, -> buchi {}; accept buchi s; accept buchi; init s; trans s -> s {}; }
		ltl f[i in 0..(forall j in 0..1: j)]: ` + formula + `; system async;`)
	if err != nil || len(file.Declarations) != 3 {
		t.Fatalf("got %v, error %v", file, err)
	}
	p := file.Declarations[0].Process
	if len(p.Locals) != 2 || len(p.States) != 2 || len(p.Init) != 1 || len(p.Transitions) != 3 {
		t.Fatalf("got %+v", p)
	}
	if len(p.Accept) != 2 || p.Accept[0].Text != "s" || p.Accept[1].Text != "buchi" {
		t.Errorf("the accepting states are %v", p.Accept)
	}
	if got := p.Transitions[0].Body.Text; got != "{ sync c!{1, 2}; }" {
		t.Errorf("the first body is %q", got)
	}
	if got := file.Declarations[1].LTL.Formula.Text; got != formula {
		t.Errorf("the formula is %q", got)
	}
}

// In each text, § marks the place of the error.
func TestErrorsAtTheEndsOfPieces(t *testing.T) {
	const head = "process P { state s; "
	for marked, want := range map[string]string{
		"byte x §process P {":                    "expected `;`, `,`, `=` or `[`, found `process`",
		"process P §;":                           "expected `[` or `{`, found `;`",
		"process P { §}":                         "expected `const`, `byte`, `int`, a declared type, `def` or `state`, found `}`",
		head + "§process Q { @":                  "expected `}`, `init`, `commit`, `accept`, `assert`, `final`, `optional`, `fair` or `trans`, found `process`",
		head + "§":                               "found the end of the file",
		head + "} §}":                            "`invariant`, `possible`, `reachable` or `ltl`, found `}`",
		head + "trans s -> s {} §}":              "expected `;` or `,`, found `}`",
		head + "trans s -> s §;":                 "expected `{`, found `;`",
		head + "trans -> s { guard 1; §, -> s {": "expected `}`, `sync` or `effect`, found `,`",
		head + "trans forloop(i, §`x')":          M4Refusal,
		"ltl f §;":                               "expected `:` or `[`, found `;`",
		"ltl f: §;":                              "expected a formula",
		"ltl f: G a§":                            "expected `;`, found the end of the file",
		"byte x §y; ltl f: □ x;":                 "found `y`",
	} {
		before, after, _ := strings.Cut(marked, "§")
		_, err := Parse(before + after)
		if got, ok := errors.AsType[*Error](err); !ok || got.Offset != len(before) || !strings.HasSuffix(got.Message, want) {
			t.Errorf("%s: got %#v, want %s", marked, err, want)
		}
	}
}

func TestTokenLimit(t *testing.T) {
	const head, transition, end = "process P { state s; trans ", "s -> s { guard 1; },", "s -> s {}; }"
	fitting := head + strings.Repeat(transition, (MaxTokens-13)/5) // The head and the end have 13 tokens.
	if _, err := Parse(fitting + end); err != nil {
		t.Error(err)
	}
	if _, err := Parse(fitting + transition + end); err == nil || !strings.Contains(err.Error(), "words and symbols") {
		t.Errorf("got error %v", err)
	}
}

func TestGuardsAreNotHeldInMemory(t *testing.T) {
	text := "process P { state s; trans s -> s { guard " + strings.Repeat("x + ", 250_000) + "1; }; }"
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := Parse(text)
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err != nil || used > uint64(len(text)) {
		t.Errorf("%d bytes of source took %d bytes to parse, error %v", len(text), used, err)
	}
}
