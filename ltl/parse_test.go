package ltl

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/textio"
)

// shape prints f in prefix form, with atoms in braces.
func shape(f *Formula) string {
	symbols := strings.Fields("atom true ! && || -> <-> X F G U R W M")
	var show func(e *expr) string
	show = func(e *expr) string {
		switch {
		case e.op == opAtom:
			return "{" + f.atoms[e.atom] + "}"
		case e.left == nil:
			return symbols[e.op]
		case e.right == nil:
			return symbols[e.op] + " " + show(e.left)
		}
		return symbols[e.op] + " " + show(e.left) + " " + show(e.right)
	}
	return show(f.root)
}

var readings = []struct{ declared, text, want string }{
	{"", "G(a -> F b)", "G -> {a} F {b}"},
	{"", "[]<>a && <>[]!b", "&& G F {a} F G ! {b}"},
	{"", "GF a || FGX b", "|| G F {a} F G X {b}"},
	{"", "a -> b <-> c -> d", "-> {a} <-> {b} -> {c} {d}"},
	{"", "a || b && c U d R e", "|| {a} && {b} U {c} R {d} {e}"},
	{"", "F a U !b W X c", "U F {a} W ! {b} X {c}"},
	{"", "not a and b or true imply false", "-> || && ! {a} {b} true ! true"},
	{"", `! P_0 == "CS"`, `! {P_0 == "CS"}`},
	{"", `[](flag\[0\]=="-1")`, `G {flag\[0\]=="-1"}`},
	{"", "G (a + 1) * 2 < b[1] U x<-1", "U G {(a + 1) * 2 < b[1]} {x<-1}"},
	{"", "G ((a && b) == true)", "G {(a && b) == true}"},
	{"", "G !(flags & 1)", "G ! {flags & 1}"},
	{"", "P->x < 2 -> P -> y", "-> {P->x < 2} -> {P} {y}"},
	{"", "P[(1+1)%3]->x->x", "-> {P[(1+1)%3]->x} {x}"},
	{"", "G F (exists i in 0..N-1: P[i].eat && x) U b", "U G F {exists i in 0..N-1: P[i].eat && x} {b}"},
	{"", "G(F c && i < 3 && a[i] == 0)", "G && F {c} {(i < 3) && (a[i] == 0)}"},
	{"", "G(n != 0 -> 6 / n > 1)", "G {!(n != 0) || (6 / n > 1)}"},
	{"", "G(i < 3 && a[0] == 0)", "G && {i < 3} {a[0] == 0}"},
	{"", "x==1 U x == 1", "U {x==1} {x==1}"},
	{"", "G /* not */ a // b", "G {a}"},
	{"", "G -x < 0", "G {-x < 0}"},
	{"F", "G F F", "G F {F}"},
	{"F", "F - 1 < 2 U F.idle", "U {F - 1 < 2} {F.idle}"},
	{"G U", "G U U G", "U G {U} {G}"},
	{"F U", "F U F U", "U {F} F {U}"},
	{"GF X", "G (GF -> X X)", "G -> {GF} X {X}"},
	{"", "#define p (!x == 1)\n#define p1 P.p\n#property G(p->Fp1)", "G -> {(!x == 1)} F {(P.p)}"},
	{"", "#define x (P->x > 1)\n#define y (x && P[0]->x)\n#property !xU(P->x)Uy", "U ! {(P->x > 1)} U {P->x} {((P->x > 1) && P[0]->x)}"},
	{"", `[](P\.n == 0)`, `G {P\.n == 0}`},

	// Spot's and Spin's spellings count only where there is no other reading.
	{"", "X a | b", "X {a | b}"},
	{"a b", "Xa | b", "|| X {a} {b}"},
	{"a b Xa", "Xa | b", "{Xa | b}"},
	{"a b", "G(!a | Fb)", "G || ! {a} F {b}"},
	{"a b", "F(a & X!b)", "F && {a} X ! {b}"},
	{"a P", "GFa -> FP.s", "-> G F {a} F {P.s}"},
	{"a b", "(Xa)Ub", "U X {a} {b}"},
	{"F a", "GFa & F", "&& G F {a} {F}"},
	{"a", "G (exists Fa in 0..1: Fa)", "G {exists Fa in 0..1: Fa}"},
	{"", "G a & G b", "&& G {a} G {b}"},
	{"a b", "Gb & 1 U a", "&& G {b} U {1} {a}"},
	{"", "G X1", "G {X1}"},
	{"pos xpos", "G Xpos", "G {Xpos}"},
	{"", "!a & b", "&& ! {a} {b}"},
	{"", "a | b xor c & d U e", "|| {a} ! <-> {b} && {c} U {d} {e}"},
	{"", `<> (a /\ !b) \/ []c`, "|| F && {a} ! {b} G {c}"},
	{"", "G(a & (b -> c))", "G && {a} -> {b} {c}"},
	{"", "G(a & (P->x))", "G {a & (P->x)}"},
	{"", "G(x & 4 | F (y & z) == 1 & 0 < y)", "G || {x & 4} && F {(y & z) == 1} {0 < y}"},
	{"", "~a => (b <=> FALSE)", "-> ! {a} <-> {b} ! true"},
	{"", "always (a implies eventually b) until next c", "U G -> {a} F {b} X {c}"},
	{"next", "always next", "G {next}"},
	{"", "□(a → ◇¬b)", "G -> {a} F ! {b}"},
	{"", `G !"x + y"`, "G ! {x + y}"},
	{"", "G a\n/\\ b", "&& G {a} {b}"},
	{"", "G x\n- 1 > 0", "G {x - 1 > 0}"},
	{"a", "#define a (a == 1)\n#define b (a == 2)\na U b", "U {(a == 1)} {(a == 2)}"},
}

func TestParse(t *testing.T) {
	for _, c := range readings {
		scope := names(strings.Fields(c.declared))
		f, err := Parse("test", c.text, scope)
		if err != nil {
			t.Error(err)
			continue
		}
		if got := shape(f); got != c.want {
			t.Errorf("%s\n got %s\nwant %s", c.text, got, c.want)
		}
		if again, err := Parse("test", f.Source(), scope); err != nil || shape(again) != c.want {
			t.Errorf("%q does not read back: %v", f.Source(), err)
		}
	}
}

func TestParseAll(t *testing.T) {
	for text, want := range map[string][]string{
		"# two plain ones\nG a\nF b\n  U c\n#define p (x\n  == 1)\n\n#property G p // why\n#property\nF p": {"G a", "F b U c", "G p", "F p"},

		// A finished line is not joined to one that can start a formula.
		"G i >= 0\n-i > 0\n+i > 0":          {"G i >= 0", "-i > 0", "+i > 0"},
		"G (a)\n-i > 0":                     {"G (a)", "-i > 0"},
		"true\n-i > 0":                      {"true", "-i > 0"},
		"G a\nW - 1 > 0\nW\nG b":            {"G a", "W - 1 > 0", "W", "G b"},
		"forall i in 0..1: a[i]\n-x\nG b":   {"forall i in 0..1: a[i]", "-x", "G b"},
		"forall i in 0..1:\na[i]\n&& b":     {"forall i in 0..1: a[i] && b"},
		"forall\ni\nin\n0..1: a[i]\nb":      {"forall i in 0..1: a[i]", "b"},
		"G (i\n-1 > 0)\nG i -\n1\n> 0\nW b": {"G (i -1 > 0)", "G i - 1 > 0 W b"},
		"G a\n& F b\nxor c\nX a | b":        {"G a & F b xor c", "X a | b"},

		"bad\n#define p (a)\nit's prose (see #2\n#property G p\n=====\n- a bad item\nSafety: G a /* b */\n== bad ==": {"G p"},
		"#property G (a &&\nb)\nand then some words\nF b\n* bad\n1) bad and bad":                                     {"G (a && b)", "F b"},
	} {
		formulas, err := ParseAll("test", text, names{"W"})
		var got []string
		for _, f := range formulas {
			got = append(got, f.String())
		}
		if !slices.Equal(got, want) {
			t.Errorf("%q: got %q and error %v, want %q", text, got, err, want)
		}
	}
}

func TestEarlierLinesDoNotChangeAFormula(t *testing.T) {
	formulas, err := ParseAll("test", "#define p (a)\n#property G a\nThis is prose.\np\nSo is this.\nGFa\nforall Xa in 0..1: Xa\nG Xa", names{"a"})
	if err != nil || len(formulas) != 5 {
		t.Fatalf("got %v, error %v", formulas, err)
	}
	for i, want := range []string{"G a", "#define p (a)\np", "G F a", "forall Xa in 0..1: Xa", "G X a"} {
		if got, want := shape(formulas[i]), shape(mustParse(t, want)); got != want {
			t.Errorf("formula %d is %s, want %s", i, got, want)
		}
	}
}

func TestAmbiguousWordStaysWhole(t *testing.T) {
	if f, err := Parse("test", "GFa", names{"a", "Fa"}); err != nil || shape(f) != "{GFa}" {
		t.Errorf("got %v, error %v", f, err)
	}
}

// booleans is a scope in which the atoms n and m are numbers.
type booleans struct{ names }

func (booleans) IsBoolean(atom string) bool { return atom != "n" && atom != "m" }

func (booleans) MayFail(atom string) bool { return strings.Contains(atom, "/") }

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"X a | b":                         "test:1:5: | is bitwise and binds tightly, so this is read as X (a | b); ",
		"a & b U c ^ d":                   "read as (a & b) U (c ^ d); ",
		"a | b && c":                      "read as (a | b) && c; ",
		"G(n & m -> Fa)":                  "test:1:5: & is logical here",
		"!a | b && c":                     "test:1:4: | is logical here, as in Spot, and so binds more loosely",
		"G a && n => 1 + 1 && a":          "test:1:10: => is an implication",
		"a => m || a":                     "=> is an implication",
		"a imply b imply c":               "test:1:3: in a formula",
		"G a\n- b > 0":                    "test:2:1: this line starts a new formula",
		"bad\n#property G a\ntwo words":   "test:1:1: this line and 1 more are no formulas",
		"X (a | b) U a & 1 && a & b":      "",
		"a | b -> G(a & b | Fa) & n":      "",
		"(a || n) => G m":                 "",
		"a imply (b imply c) -> a -> b":   "",
		"- a > 0\n-b > 0\nG (a\n- b > 0)": "",
	} {
		formulas, err := ParseAll("test", text, booleans{names{"a"}})
		var got []string
		for _, f := range formulas {
			got = append(got, textio.Summarise(f.Warnings())...)
		}
		if err != nil || len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%q: got %q and error %v, want %q", text, got, err, want)
		}
	}
}

func TestManyAtomsAreGrouped(t *testing.T) {
	f := mustParse(t, "G "+chain("(a# -> !b#)", " && ", 100))
	if len(f.Atoms()) != 1 || !strings.HasPrefix(f.Atoms()[0], "(!a0 || (!b0)) && (!a1 || (!b1)) && ") {
		t.Errorf("got %q", f.Atoms())
	}
}

func TestParseErrors(t *testing.T) {
	doubling := "#define d0 (a)\n"
	for i := range 30 {
		name := "d" + strings.Repeat("0", i+1)
		doubling += "#define " + name + "0 (" + name + " && " + name + ")\n"
	}
	for text, want := range map[string]string{
		"G a[\"b\n\"]":              "test:1:5: this quotation mark is never closed",
		"#define p (a['b\n'])\nG p": "test:1:14: this quotation mark is never closed",
		"":                          "1:1: there is no formula",
		"G (a &&":                   `1:3: "(" has no partner`,
		"G a)":                      `1:4: ")" has no partner`,
		"G F":                       "1:4: expected a formula, found the end of the input",
		"a b":                       `1:3: expected an operator, found "b"`,
		"(a b)":                     `1:4: expected an operator or ")"`,
		"a\nb":                      "2:1: expected an operator, found a second formula",
		"G x ==":                    "1:7: expected a value",
		"G x = 1":                   `1:5: write "==" to compare`,
		"G  (x   + bad > 1)":        "1:11: unknown name bad",
		`P == "CS`:                  "1:6: this quotation mark is never closed",
		"a /* b":                    "1:3: this comment is never closed",
		"G a + G b":                 "1:7: expected a value, found the operator G",
		"!a & 1":                    "1:1: it is unclear how much",
		"~a == 1 xor b":             "1:1: it is unclear how much",
		"(bad U b) & c":             "1:2: unknown name bad",
		"a & F (b":                  `1:7: "(" has no partner`,
		"#property Some bad text":   "1:16: expected an operator",
		"G (a => 3)":                `1:6: write ">=" to compare`,
		"a => -1 && b":              `1:3: write ">=" to compare`,
		"#property G a\n&& (a) (b)": "2:8: expected an operator",
		"#property G a\nG b nd a":   "2:5: expected an operator",
		"#property G a\nbad == 1":   "2:1: unknown name bad",
		"#property G a\n□ bad":      "2:3: unknown name bad",
		"#property G a\nand exists i in 0..1: bad":             "2:23: unknown name bad",
		"bad models/*.dve\n#property G a\n/**/\n#property G b": "1:11: this starts a comment that hides",
		"#property G a\nF bad":                                 "2:3: unknown name bad",
		"#property G a\nor bad":                                "2:4: unknown name bad",
		"#property G a\n== bad":                                "2:4: unknown name bad",
		"#property a U\nbad words":                             "2:1: unknown name bad",
		"bad words\nG a":                                       "1:1: unknown name bad",
		"!a * b":                                               "1:1: it is unclear how much",
		"#define p (bad)\n#property Gp":                        "1:12: unknown name bad",
		"#define p\n#property p":                               "1:1: expected a name and an expression",
		"#define p a\n#define p b":                             `2:9: "p" is defined twice`,
		"#propery G a":                                         "1:1: unknown directive #propery",
		"#property":                                            "1:10: expected a formula",
		strings.Repeat("X ", 600) + "a":                        "nested too deeply",
		strings.Repeat("a||", 60_000):                          "too long",
		doubling:                                               "too long",
		chain("F a#", " || ", 65):                              "more than 64 different atoms",
	} {
		if _, err := Parse("test", text, names{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %.200v, want %s", text, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range readings {
		f.Add(c.text)
	}
	f.Add("#define p (a)\nsee P.\np\n#property G p")
	f.Add("G exists\nXa")
	f.Add("some prose\n#property G a\n-b > 0\nand more of it")
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		scope := booleans{names{"F", "U", "a", "b"}}
		formulas, _ := ParseAll("test", text, scope)
		for _, formula := range formulas {
			if again, err := Parse("test", formula.Source(), scope); err != nil || shape(again) != shape(formula) {
				t.Fatalf("%q does not read back: %v", formula.Source(), err)
			}
			if len(text) >= 60 {
				continue
			}
			// Even a short run of X can reach the limit on an automaton's size.
			if a, err := Translate(formula); err == nil {
				checkTranslation(t, formula, a, rand.New(rand.NewPCG(4, 4)), 10)
			} else if !strings.Contains(err.Error(), "too large to translate") {
				t.Fatal(err)
			}
		}
	})
}
