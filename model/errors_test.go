package model_test

import (
	"errors"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/model"
)

func faultyModels(t testing.TB) []string {
	data, err := os.ReadFile("testdata/errors.txt")
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(data), "\r", ""), "---\n")[1:]
}

func parseError(t *testing.T, name, source string, defines map[string]int) *explore.InputError {
	t.Helper()
	_, err := model.Parse(name, source, defines)
	var fault *explore.InputError
	if !errors.As(err, &fault) {
		t.Fatalf("got %v, want an error of the input, for\n%.200s", err, source)
	}
	return fault
}

func TestErrors(t *testing.T) {
	expectation := regexp.MustCompile(`(?m)^(// *\^) (.*)$`)
	for _, source := range faultyModels(t) {
		want := expectation.FindStringSubmatch(source)
		if !strings.Contains(strings.Replace(source, want[0], "", 1), "system") {
			source += "system async;"
		}
		got := parseError(t, "m.dve", strings.Replace(source, want[0], "", 1), nil)
		if got.Line != 1 || got.Column != len(want[1]) || got.Message != want[2] {
			t.Errorf("got\n%v\nwant\n%s", got, source)
		}
	}
}

func TestRefusals(t *testing.T) {
	const end = "\nsystem async;"
	const process = " process P { state s; init s; trans s -> s { "
	for _, c := range []struct {
		name, source string
		defines      map[string]int
		want         string
	}{
		{"m.dve", "", nil, "must end with `system async;`"},
		{"m.dve", "process P { state s;", nil, "found the end of the file"},
		{"m.mdve", "byte a[N];" + end, nil, "m4 macros"},
		{"m.dve", "const byte Size = 1;" + end, map[string]int{"size": 2}, `cannot set ` + "`size`"},
		{"m.dve", "byte N;" + end, map[string]int{"N": 2}, "no global scalar `const`"},
		{"m.dve", "const byte N = 1;" + end, map[string]int{"N": 256}, "holds 0 to 255"},
		{"m.dve", "byte a = " + strings.Repeat("(", 1e6), nil, "nested more than 500 deep"},
		{"m.dve", process + "guard " + strings.Repeat("!", 1e5) + "1; }; }" + end, nil, "nested more than 500 deep"},
		{"m.dve", process + "guard " + strings.Repeat("1+", 1e5) + "1; }; }" + end, nil, "operators in a row"},
		{"m.dve", "invariant i: forall a in 0..999: forall b in 0..999: a + b + 1 + 2 + 3 + 4;" + end, nil, "expands to more than"},
		{"m.dve", "channel c; process P[600] { state s; init s; trans s -> s { sync c!; }, -> s { sync c?; }; }" + end, nil, "rendezvous pairs"},
		{"m.dve", "int i, a[33000];" + process + "effect i = i << i ^ 12345, a[i & 65535] = i * i; }; }" + end, nil, "the limit is 65536"},
		{"m.dve", strings.Repeat(" ", 17<<20), nil, "at most 16 MiB"},
	} {
		t.Run(c.want, func(t *testing.T) {
			if got := parseError(t, c.name, c.source, c.defines); !strings.Contains(got.Message, c.want) {
				t.Errorf("%.60s: got %q", c.source, got.Message)
			}
		})
	}
}

func FuzzParse(f *testing.F) {
	for _, source := range faultyModels(f) {
		f.Add(source + "system async;")
	}
	for seed := range uint64(8) {
		f.Add(modeltest.Random(seed, modeltest.Options{Faults: true, Large: true}).Source)
	}
	f.Add(philosophers)
	f.Add(protocol)
	f.Add(types + `channel {Kind, Link} c[2][1]; channel r; Link l[2] = {{1}}; def f(x) = x.next ? l[0] : x;
		process P[k in Kind] { def n = len(c[k]); state s; init s; final s; optional a; fair strong b; trans
			a: s -> s choose i in bool, j in i..1 { sync c[i]!{k, f(l[j])}; effect for m in Slot { if (n) { l[i] = l[j] } else { l[0].data = m } }; },
			b: -> s { sync c[n]?{k, l[n]}; }, -> s { sync r!{k, l[0]}; }, -> s { sync r?{Promise, _}; }; }
		possible p: (sum i in 0..1: l[i].data) > 0; system async;`)
	f.Add("process P[2] { byte i; state i; init i; assert i: i -> P[0]->i; } ltl f[i in 0..1]: G(P[i]->i | Fi); system async;")
	f.Fuzz(func(t *testing.T, source string) {
		defer fuzztest.Bound(t)()
		m, err := model.Parse("fuzz.dve", source, nil)
		if fault := (*explore.InputError)(nil); err != nil && (!errors.As(err, &fault) || strings.Contains(fault.Message, "bug in Lasso")) {
			t.Fatalf("%T is not an error of the input: %v", err, err)
		}
		if err != nil {
			return
		}
		m.Assertions()
		for i := range m.Properties() {
			_, _ = m.ReadProperty(i)
		}
		defer m.Warnings()
		m.Claim()
		found, err := search(m, 50)
		if err != nil && strings.Contains(err.Error(), "internal error (") {
			t.Fatal(err)
		}
		last := found.states[len(found.states)-1]
		m.Values(last)
		if len(m.Processes()) > 0 {
			m.Waits(last, 0)
		}
	})
}

func FuzzCompile(f *testing.F) {
	m := parse(f, observed)
	for _, text := range []string{`P == "idle"`, `a\[0\] == "-1"`, "P.buf[1] < 3", "forall i in 0..1: T[i]->v / x", "T[x].s", "(x ? count i in bool: a[i] : len(x)) U 1", "G(!x | FP.idle == 1) -> x & F"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		reader := model.Reader{Model: m}
		_, _ = reader.Invariant("fuzzed", text)
		_, _ = reader.Formulas("fuzzed", text)
		p, err := m.Compile(text)
		if err != nil {
			if fault := (*model.ExprError)(nil); !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > len(text) {
				t.Fatalf("bad error %#v", err)
			}
			return
		}
		p.Witness(m.Initial())
		set, err := m.NewPredicateSet([]*model.Predicate{p})
		if err != nil {
			t.Fatal(err)
		}
		holds, wantErr := p.Holds(m.Initial())
		if mask, err := set.Eval(m.Initial()); (mask == 1) != holds || (err == nil) != (wantErr == nil) {
			t.Fatalf("a set gives %d, %v; alone it gives %v, %v", mask, err, holds, wantErr)
		}
	})
}

func TestDivisionByOneKeepsAnInnerError(t *testing.T) {
	m := parse(t, `byte n = 0, scale = 1; int sum = -6;
		process P { state s; init s; trans s -> s { guard sum / n / scale < 0; effect n = 1; }; }
		process Q { state s; init s; trans s -> s { effect n = 1; }; }
		invariant negative: sum / n / scale < 0;
		system async;`)
	_, inInvariant := m.Properties()[0].Invariant.Holds(m.Initial())
	for _, err := range []error{inInvariant, m.Post(m.Initial(), &explore.Edges{})} {
		if err == nil || !strings.Contains(err.Error(), "division by zero") {
			t.Errorf("got %v, want a division by zero", err)
		}
	}
}
