package ltl

import (
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
)

// promela is a scope with atoms like Promela's, and the processes P and F.
type promela struct{ booleans }

func (p promela) AtomSyntax() atomsyntax.Syntax { return p }

func (promela) isProcess(name string) bool { return name == "P" || name == "F" }

func (promela) Symbol(text string) *atomsyntax.Symbol {
	if len(text) >= 4 && strings.HasPrefix(text, `'\`) && text[3] == '\'' {
		return &atomsyntax.Symbol{Text: text[:4]}
	}
	if strings.HasPrefix(text, "??") {
		return &atomsyntax.Symbol{Text: "??"}
	}
	return nil
}

func (p promela) OperandEnd(atom atomsyntax.Formula, start int) int {
	i := atom.After(start)
	if slices.Contains([]string{"len", "empty", "enabled"}, atom.At(start)) && atom.At(i) == "(" {
		return atom.After(i)
	}
	for {
		switch t := atom.At(i); {
		case t == "[":
			i = atom.After(i)
		case (t == "?" || t == "??") && atom.At(i+1) == "[":
			return atom.After(i + 1)
		case atomsyntax.IsWord(atom.At(i+1)) && p.IsMember(atom, i, atom.At(i+1)):
			i += 2
		default:
			return i
		}
	}
}

// Construct finds (a -> b : c) by a colon that belongs to no remote variable.
func (p promela) Construct(tokens atomsyntax.Tokens) string {
	for i, depth := 1, 1; tokens.At(0) == "(" && depth > 0 && tokens.At(i) != ""; i++ {
		if depth += atomsyntax.Nesting(tokens.At(i)); depth == 1 && tokens.At(i) == ":" && !p.IsMember(tokens, i, "") {
			return "a conditional expression"
		}
	}
	return ""
}

func (p promela) IsMember(before atomsyntax.Tokens, last int, _ string) bool {
	if t := before.At(last); t != ":" {
		return t == "." || t == "@"
	}
	owner := last - 1
	for depth := 0; owner > 0 && (depth < 0 || before.At(owner) == "]"); owner-- {
		depth += atomsyntax.Nesting(before.At(owner))
	}
	return p.isProcess(before.At(owner))
}

func (promela) Binds(atomsyntax.Tokens, int) bool { return false }

func TestAnotherLanguagesAtoms(t *testing.T) {
	scope := promela{booleans{names{"P", "F", "a", "b", "c"}}}
	for text, want := range map[string]string{
		"[] (P[0]@wait -> <> P[0]@cs)":    "G -> {P[0]@wait} F {P[0]@cs}",
		"F F@X U P@Fa":                    "U F {F@X} {P@Fa}",
		"G (P:x -> P[a + 1]:GF > 1)":      "G -> {P:x} {P[a + 1]:GF > 1}",
		"len(c) < 2 U !empty(c)":          "U {len(c) < 2} ! {empty(c)}",
		"G (c?[m, 1] || c??[m])":          "G || {c?[m, 1]} {c??[m]}",
		"G (a -> b : c)":                  "G {(a -> b : c)}",
		"G ((a -> P:x : c) -> b)":         "G -> {(a -> P:x : c)} {b}",
		"F (a -> b[0] : c) + 1 == 2":      "F {(a -> b[0] : c) + 1 == 2}",
		"G a & (b -> 1 : 2)":              "G {a & (b -> 1 : 2)}",
		"G a & (b -> c)":                  "&& G {a} -> {b} {c}",
		"X a[0].f[1].Fb":                  "X {a[0].f[1].Fb}",
		`a == 'x' U a == '\'' U a == ')'`: `U {a == 'x'} U {a == '\''} {a == ')'}`,
		"#define cs (a)\nP@cs U cs":       "U {P@cs} {(a)}",

		// DVE's forms mean nothing here.
		"P->x":                "-> {P} {x}",
		"forall i in 0..1: a": `1:8: expected an operator, found "i"`,
		`a\[0\]`:              `1:2: expected an operator, found "\"`,

		"G c?[m":           `1:5: "[" has no partner`,
		"(bad -> X a : b)": "1:2: unknown name bad; a conditional expression cannot contain temporal operators",
	} {
		var got string
		if f, err := Parse("test", text, scope); err != nil {
			got, _, _ = strings.Cut(strings.TrimPrefix(err.Error(), "test:"), "\n")
		} else {
			got = shape(f)
		}
		if got != want {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}
