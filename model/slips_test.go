package model_test

// These are slips that would otherwise change a verdict without a word, or be blamed on the wrong place.

import (
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
)

func TestTotalThatTakesInItsComparisonIsWarnedOf(t *testing.T) {
	for text, warns := range map[string]bool{
		"sum i in 0..2: a[i] <= 10": true, "a[0] == 0 && (count i in 0..2: a[i] == 1)": true, "!(count i in 0..2: a[i] < 2 && a[0])": true,
		"(sum i in 0..2: a[i]) <= 10": false, "(count i in 0..2: a[i] == 1) < 2": false, "count i in 0..2: a[i]": false, "exists i in 0..2: a[i] == 1": false,
	} {
		m := parse(t, "byte a[3]; invariant p: "+text+";"+step("P", "")+"system async;")
		formula, err := model.Reader{Model: m}.Formula("formula", "G ("+text+")")
		if err != nil {
			t.Fatal(err)
		}
		if strings.Contains(strings.Join(m.Warnings(), ""), "put it in parentheses") != warns || len(formula.Warnings) > 0 != warns {
			t.Errorf("%s: got %q, and %d warnings in a formula", text, m.Warnings(), len(formula.Warnings))
		}
	}
}

func TestSlipsAreRefused(t *testing.T) {
	const enums = "type K = enum { A, B }; type C = enum { Red };"
	for source, want := range map[string]string{
		"process Q[k in K] { state s; init s; } invariant p: Q[Red].s;":                             "the index of `Q` is of enum `K`, but here is enum `C`",
		"const byte N = 1; process P { def d = N; byte h = d; const byte N = 2; state s; init s; }": "a def was used above with the outer `N`",
		"process P { state s; init s; trans s -> s choose i in K, i in C {}; }":                     "`i` is declared twice",
		"byte a[K];": "`K` is a type, not a value",
		"byte n;" + step("P", "effect if n < 2 { n = 1 };"): "expected `(`",
	} {
		if _, err := model.Parse("m.dve", enums+source+"system async;", nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", source, err, want)
		}
	}
}

func TestRunTimeErrorNamesItsStep(t *testing.T) {
	for source, want := range map[string]string{
		"channel c; bool b;" + step("S", "sync c!2;") + step("R", "sync c?b;"):                         " in R: ",
		"channel c; bool b;" + step("S", "sync c!2 / b;") + step("R", "sync c?b;"):                     " in S: ",
		"bool b; process P { state s; init s; trans put: s -> s choose v in 0..2 { effect b = v; }; }": " in P put(v = 2): ",
	} {
		if _, err := search(parse(t, source+"system async;"), 10); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", source, err, want)
		}
	}
}
