package ltl

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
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
	text := "# two plain ones\nG a\nF b\n  U c\n#define p (x\n  == 1)\n\n#property G p // why\n#property\nF p"
	formulas, err := ParseAll("test", text, names{})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range formulas {
		got = append(got, f.String())
	}
	if want := []string{"G a", "F b U c", "G p", "F p"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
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
		"":                              "1:1: there is no formula",
		"G (a &&":                       `1:3: "(" has no partner`,
		"G a)":                          `1:4: ")" has no partner`,
		"G F":                           "1:4: expected a formula, found the end of the input",
		"a b":                           `1:3: expected an operator, found "b"`,
		"(a b)":                         `1:4: expected an operator or ")"`,
		"a\nb":                          "2:1: expected an operator, found a second formula",
		"G x ==":                        "1:7: expected a value",
		"G x = 1":                       `1:5: write "==" to compare`,
		"G  (x   + bad > 1)":            "1:11: unknown name bad",
		`P == "CS`:                      "1:6: this quotation mark is never closed",
		"a /* b":                        "1:3: this comment is never closed",
		"G a & G b":                     "the logical operators are && and ||",
		"!a & b":                        "1:1: it is unclear how much",
		"!a * b":                        "1:1: it is unclear how much",
		"#define p (bad)\n#property Gp": "1:12: unknown name bad",
		"#define p\n#property p":        "1:1: expected a name and an expression",
		"#define p a\n#define p b":      `2:9: "p" is defined twice`,
		"#propery G a":                  "1:1: unknown directive #propery",
		"#property":                     "1:10: expected a formula",
		strings.Repeat("X ", 600) + "a": "nested too deeply",
		strings.Repeat("a||", 60_000):   "too long",
		doubling:                        "too long",
		chain("F a#", " || ", 65):       "more than 64 different atoms",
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
	f.Fuzz(func(t *testing.T, text string) {
		scope := names{"F", "U"}
		formulas, _ := ParseAll("test", text, scope)
		for _, formula := range formulas {
			if again, err := Parse("test", formula.Source(), scope); err != nil || shape(again) != shape(formula) {
				t.Fatalf("%q does not read back: %v", formula.Source(), err)
			}
			if len(text) < 60 {
				checkTranslation(t, formula, mustTranslate(t, formula), rand.New(rand.NewPCG(4, 4)), 10)
			}
		}
	})
}
