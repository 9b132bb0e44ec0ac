package preprocess

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

var headers = map[string]string{
	"n.h":       "#define N 3\nbyte n",
	"<sys/n.h>": "system",
	"once.h":    "#pragma once\nonce",
	"guarded.h": "#ifndef G\n#define G\n#include \"guarded.h\"\nguarded\n#endif",
	"a.h":       `#include "b.h"`,
	"b.h":       `#include "a.h"`,
	"open.h":    "#if 1",
	"close.h":   "#endif",
	"file.h":    "\n__FILE__ __LINE__",
	"empty.h":   "",
}

func include(name string, _ *textio.Source, quoted bool) (*textio.Source, error) {
	if name == "large.h" {
		return &textio.Source{Name: name, Text: "//" + strings.Repeat("x", 1<<20)}, nil
	}
	if !quoted {
		name = "<" + name + ">"
	}
	text, ok := headers[name]
	if !ok {
		return nil, textio.FileError(name, fs.ErrNotExist)
	}
	return &textio.Source{Name: name, Text: text}, nil
}

func process(text string, defines map[string]string) (*Result, error) {
	return File(&textio.Source{Name: "m", Text: text}, Options{Defines: defines, Include: include})
}

func mustProcess(t *testing.T, text string, defines map[string]string) *Result {
	t.Helper()
	r, err := process(text, defines)
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return r
}

// show puts a line end before each token that starts a line, and a space before any other.
func show(tokens []token.Token) string {
	var text strings.Builder
	for _, t := range tokens {
		text.WriteString(map[bool]string{true: "\n", false: " "}[t.StartsLine] + t.Text)
	}
	return strings.TrimPrefix(text.String(), "\n")
}

var expansions = []struct{ name, text, want string }{
	{"nothing", "", ""},
	{"symbols", `a<->b->c::d!!e??f<>[]g/\h\/i...`, `a <-> b -> c :: d !! e ?? f <> [] g /\ h \/ i ...`},
	{"less than minus", "x<-1", "x < - 1"},
	{"range", "#define N 4\n0..N-1", "0 .. 4 - 1"},
	{"numbers", `12ab_ 'a' '\'' 1.5`, `12ab_ 'a' '\'' 1 . 5`},
	{"strings", "#define N 1\n" + `"N /* \" \\" N`, `"N /* \" \\" 1`},
	{"unknown characters", "c_code { \\#x $ é }", "c_code { \\ # x $ é }"},
	{"comments", "a/**/b /*/ ' */ c // \" /*\nd \\// e", "a b c\nd \\"},
	{"splices", "#def\\\nine A\\ \nB 1 /\\\n* *\\\n/\nAB \"a\\\nb\" // c \\\n d", `1 "ab"`},
	{"odd spaces", "a\u00a0b\f\vc\n\f#define N 1\nN\n\x1a\x00", "a b c\n1"},
	{"adjacent symbols", "#define M -\n-M", "- -"},

	{"empty macro at a line's start", "#define E\na\nE E b\nE\nc", "a\nb\nc"},
	{"body of several lines", "#define A x \\\n y\nA z", "x y z"},
	{"use of several lines", "#define F(a, b) a b\nx F\n(1,\n2) y", "x 1 2\ny"},
	{"comment of several lines", "a /*\n*/ b /*\n*/ #c", "a\nb\n# c"},
	{"space after a splice", "a \\\n b\\\n+c", "a\nb + c"},

	{"rescanning", "#define A B B\n#define B 1\nA", "1 1"},
	{"recursion", "#define A A B\n#define B A B\nA", "A A B"},
	{"recursion in an argument", "#define A x A\n#define I(a) a\nI(I(A))", "x A"},
	{"name without arguments", "#define F(a) a\nF + F", "F + F"},
	{"arguments after the expansion", "#define F(a) a*G\n#define G(a) F(a)\nF(2)(9)", "2 * 9 * G"},
	{"space before the parenthesis", "#define A (a) a\nA", "( a ) a"},
	{"no parameters", "#define F() 1\nF()", "1"},
	{"nested commas", "#define F(a, b) b a\nF((1, 2), ) F(,3)", "( 1 , 2 ) 3"},
	{"unused argument", "#define F(a) 1\n#define G(a, b)\nF(G(1))", "1"},
	{"directive in arguments", "#define F(a) a\nF(\n#if 0\n1\n#else\n2\n#endif\n)", "2"},
	{"variadic", "#define F(a, ...) __VA_ARGS__ a\n#define G(a, b...) b\nF(1) F(1, 2, 3) G(4, 5, 6)", "1 2 , 3 1 5 , 6"},
	{"comma before nothing", "#define F(a, ...) (a, ##__VA_ARGS__)\nF(1) F(1,) F(1, 2)", "( 1 ) ( 1 , ) ( 1 , 2 )"},
	{"quote", "#define N 1\n#define S(a) #a\n#define X(a) S(a)\n" + `S( N+ "\n"  '"' ) X(-N N) S()`, `"N+ \"\\n\" '\"'" "-1 1" ""`},
	{"paste", "#define N 1\n#define N2 ok\n#define P(a, b, c) a##b ## c\nP(N,,2) P(,,) P(x N,N,N y) P(-,>,)", "ok x NNN y ->"},
	{"undef", "#define A 1\nA\n#undef A\nA linux unix", "1\nA linux unix"},
	{"line and file", "#define L __LINE__\nL __FILE__\n#include \"file.h\"", "2 \"m\"\n\"file.h\" 2"},
	{"line markers", "#\n#line 10\n__LINE__\n# 20 \"x\" 2\n\n__LINE__ __FILE__", "10\n21 \"x\""},

	{"groups", "#if 0\na\n#elif 1\nb\n#elif 1/0\nc\n#else\nd\n#endif", "b"},
	{"ifdef", "#define A\n#ifdef A\na\n#endif A\n#ifndef A\nb\n#elifdef A\nc\n#endif", "a\nc"},
	{"skipped garbage", "#if 0\ndon't /*\n#what \"\n#if (\n#else\nx\n#endif\n#error\n#else\ny\n#endif", "y"},
	{"include", "a\n#include \"n.h\"\nN\n#include <sys/n.h>", "a\nbyte n\n3\nsystem"},
	{"include by macro", "#define Q \"n.h\"\n#define S <sys/n.h>\n#include Q\n#include S", "byte n\nsystem"},
	{"include once", strings.Repeat("#include \"once.h\"\n#include \"guarded.h\"\n", 2), "once\nguarded"},
}

func TestExpansion(t *testing.T) {
	for _, test := range expansions {
		t.Run(test.name, func(t *testing.T) {
			if got := show(mustProcess(t, test.text, nil).Tokens); got != test.want {
				t.Errorf("got %q, want %q", got, test.want)
			}
		})
	}
}

func TestKinds(t *testing.T) {
	var got []token.Kind
	for _, t := range mustProcess(t, "#define P(a, b) a##b #a\nif 1x 'c' @ P(x, 1) P(1, x)", nil).Tokens {
		got = append(got, t.Kind)
	}
	want := []token.Kind{token.Name, token.Number, token.Number, token.Symbol, token.Name, token.String, token.Number, token.String}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestConditions(t *testing.T) {
	for _, condition := range []string{
		"1 + 2 * 3 == 7", "10 - 3 - 2 == 5", "-7 / 2 == -3", "-7 % 2 == -1", "(6 & 3 | 8 ^ 1) == 11", "~0 == -1", "+1", "!!5 == 1", "!0",
		"1 << 40 > 1 << 39", "-8 >> 1 == -4", "4 << -1 == 2", "-1u >> 63 == 1", "1 <= 1", "2 >= 1", "1 != 2",
		"-1 < 0", "-1 > 0u", "-2 / 2u > 0", "(1 ? -1 : 0u) > 0", "0xffffffffffffffff > 0", "010 + 0x10 + 0b10 + 1UL == 27",
		`'a' == 97`, `'\n' == 10`, `'\0' == 0`, `'\377' < 0`, `'7' == 55`, `'\'' == 39`,
		"1 || 1 / 0", "!(0 && 1 % 0)", "1 ? 1 : 1 / 0", "(0 ? 1 : 0 ? 2 : 3) == 3", "(0, 1)",
		"unknown == 0", "defined N && defined(N) && !defined M", "HAS_N", "TWICE(N) == 6",
	} {
		text := "#define N 3\n#define HAS_N defined(N)\n#define TWICE(a) 2 * a\n#if %s\nyes\n#endif\n#if !(%[1]s)\nno\n#endif"
		if got := show(mustProcess(t, fmt.Sprintf(text, condition), nil).Tokens); got != "yes" {
			t.Errorf("%s: got %q", condition, got)
		}
	}
}

// doubling defines A0 as first, and each further macro as two of the one before. Then it uses the last.
func doubling(first string, levels int) string {
	text := "#define A0 " + first + "\n"
	for i := range levels {
		text += fmt.Sprintf("#define A%d A%d A%[2]d\n", i+1, i)
	}
	return text + fmt.Sprint("A", levels)
}

func nested(open, inner string, depth int) string {
	return strings.Repeat(open, depth) + inner + strings.Repeat(")", depth)
}

type refusal struct{ text, place, message string }

var refusals = []refusal{
	{"a\\\n /* b", "m:2:2", "never closed"},
	{"printf(\"a\n\")", "m:1:8", `this " is not closed`},
	{"#defin A", "m:1:2", "did you mean `define`"},
	{"#error don't do  it", "m:1:2", "#error don't do  it"},
	{"#line x", "m:1:2", "line number"},
	{"#define", "m:1:2", "needs the name"},
	{"#ifdef 1", "m:1:2", "needs the name"},
	{"#define F(a", "m:1:10", "no `)`"},
	{"#define F(a,)", "m:1:13", "name of a parameter"},
	{"#define F(a, a)", "m:1:14", "two parameters"},
	{"#define F(a b)", "m:1:13", "ends the parameters"},
	{"#define F(..., a)", "m:1:14", "ends the parameters"},
	{"#define F(a) #b", "m:1:14", "needs a parameter"},
	{"#define A a ##", "m:1:13", "each side"},
	{"#define F(...) __VA_OPT__(,)", "m:1:16", "not supported"},
	{"#define F(a) a\n F(1", "m:2:2", "no `)`"},
	{"#define F(a) a\nF(1, 2)", "m:2:1", "takes 1 argument, not 2"},
	{"#define F(a, b, ...) a\n#define A F(1)\n A", "m:3:2", "takes at least 2 arguments, not 1"},
	{"#define F(a) a##+\nF(x)", "m:2:1", "joins `x` and `+`"},
	{"#define F(a) #a\nF(\\)", "m:2:1", "cannot make a string"},
	{"#if 1\n#ifdef A\n#endif", "m:1:2", "no #endif"},
	{"#else", "m:1:2", "without #if"},
	{"#if 1\n#else\n#elif 1", "m:3:2", "after #else"},
	{"#if", "m:1:2", "expected a number at the end"},
	{"#if (1", "m:1:2", "expected `)`"},
	{"#if 1 = 1", "m:1:7", "expected an operator"},
	{"#if 09", "m:1:5", "found `09`"},
	{"#if 1 / 0", "m:1:7", "division by zero"},
	{"#if defined(A", "m:1:5", "`defined` needs"},
	{"#include n.h", "m:1:2", "needs a file"},
	{`#include "lost.h"`, "m:1:10", "cannot include lost.h: file does not exist"},
	{"#include \"open.h\"\n#endif", "open.h:1:2", "no #endif"},
	{"#if 1\n#include \"close.h\"", "close.h:1:2", "without #if"},
	{"c_decl {\n#include <stdio.h>\n}", "m:1:1", "embedded C (`c_decl`)"},
}

func checkRefusals(t *testing.T, tests []refusal) {
	t.Helper()
	for _, test := range tests {
		_, err := process(test.text, nil)
		got, ok := errors.AsType[*explore.InputError](err)
		if !ok {
			t.Errorf("%.60q: got %v", test.text, err)
			continue
		}
		place := fmt.Sprintf("%s:%d:%d", got.File, got.Line, got.Column)
		if place != test.place || !strings.Contains(got.Message, test.message) {
			t.Errorf("%.60q: got %s: %s, want %s: %s", test.text, place, got.Message, test.place, test.message)
		}
	}
}

func TestErrors(t *testing.T) {
	checkRefusals(t, refusals)
	if _, err := File(&textio.Source{Text: `#include "n.h"`}, Options{}); err == nil {
		t.Error("included a file without Options.Include")
	}
}

func TestLimits(t *testing.T) {
	checkRefusals(t, []refusal{
		{`#include "a.h"`, "b.h:1:2", "64 deep: a.h includes b.h, which includes a.h"},
		{strings.Repeat("#include \"empty.h\"\n", maxIncludes+1), "m:10001:2", "10000 times"},
		{strings.Repeat("#include \"large.h\"\n", 40), "m:32:2", "32 MiB"},
		{"#if " + nested("(", "1", 1000), "m:1:2", "200 deep"},
		{"#if " + strings.Repeat("~", 1000), "m:1:2", "200 deep"},
		{"#define F(a) a\n" + nested("F(", "1", 1000), "m:2:401", "200 deep"},
		{doubling(strings.Repeat("x ", 100), 60), "m:62:1", "2000000 tokens"},
		{doubling("", 60), "m:62:1", "4000000 tokens"},
		{"#define P(a) a##a\n#define F(a) P(a)\n" + nested("F(", "x", 60), "m:3:73", "4000000 tokens"},
	})
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"#define F(a, b) a + b\n#define F(a,b) a  +  b": "",
		"#define A 1\n#define A 2":                      "m:2:9: `A` is defined again",
		"#define A() 1\n#define A () 1":                 "m:2:9: `A` is defined again",
		"#warning too few":                              "m:1:2: #warning too few",
		"#pragma pack":                                  "m:1:2: #pragma pack is ignored",
		"#ifdef A || B\n#endif":                         "m:1:10: the rest of this #ifdef is ignored",
		"#if 0\n#else if 0\n#endif":                     "m:2:7: the rest of this #else is ignored",
	} {
		got := strings.Join(textio.Summarise(mustProcess(t, text, nil).Warnings), "\n")
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestDefines(t *testing.T) {
	text := "#define N 1\n#undef N\nN F(2) E\n#if 0\nSKIPPED WORKERS\n#endif"
	r := mustProcess(t, text, map[string]string{"N": "M", "M": "5", "F(x)": "x+x", "E": "", "SKIPPED": "1", "WORKRES": "2"})
	if got := show(r.Tokens); got != "5 2 + 2" {
		t.Errorf("got %q", got)
	}
	if five := r.Tokens[0]; five.Source.Name != "m" || five.Offset != strings.Index(text, "N F") {
		t.Errorf("the value of a -D is at %s, byte %d", five.Source.Name, five.Offset)
	}
	if got := textio.Summarise(r.Warnings); len(got) != 1 || !strings.HasSuffix(got[0], "never mentions it; did you mean `WORKERS`?") {
		t.Errorf("warnings: %q", got)
	}
	for _, key := range []string{"", "1", "A B", "A-B", "F(", "defined"} {
		if _, err := process("", map[string]string{key: "1"}); err == nil {
			t.Errorf("defined %q", key)
		}
	}
}

func TestPlacesAndUses(t *testing.T) {
	const text = "#define N 3\n#define ADD(a, b) (a+b)\n#define SUM ADD\nx \\\n= SUM( y, /**/\n N);"
	tokens := mustProcess(t, text, nil).Tokens
	var got []string
	for _, t := range tokens {
		at := t.Errorf("")
		got = append(got, fmt.Sprintf("%s %d:%d", t.Text, at.Line, at.Column))
	}
	if want := []string{"x 4:1", "= 5:1", "( 5:3", "y 5:8", "+ 5:3", "3 6:2", ") 5:3", "; 6:4"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if use := tokens[2].Use; *use != (token.Use{Macro: "SUM", Text: "SUM( y, N)", Tokens: 5}) {
		t.Errorf("got the use %+v", *use)
	}
	if whole, part := token.Spell(tokens), token.Spell(tokens[:6]); whole != "x = SUM( y, N);" || part != "x = (y+3" {
		t.Errorf("spelt as %q and %q", whole, part)
	}
}

func TestExpandLeavesTheResultAlone(t *testing.T) {
	r := mustProcess(t, "#define N 3\n#define p (x < N)", nil)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			tokens, err := r.Expand(&textio.Source{Text: "[]p\n#undef N\n#define M\np\n#include \"once.h\""})
			if got := show(tokens); err != nil || got != "[] ( x < 3 )\n( x < N )\nonce" {
				t.Errorf("got %q, %v", got, err)
			}
		})
	}
	group.Wait()
	if !r.Defined("N") || r.Defined("M") {
		t.Error("Expand changed the macros")
	}
	if _, err := r.Expand(&textio.Source{Text: "#if"}); err == nil {
		t.Error("Expand accepted a bad directive")
	}
}

func FuzzFile(f *testing.F) {
	for _, test := range expansions {
		f.Add(test.text, "1")
	}
	for _, test := range refusals {
		f.Add(test.text, "a ## b")
	}
	f.Fuzz(func(t *testing.T, text, value string) {
		defer fuzztest.Bound(t)()
		r, err := process(text, map[string]string{"D(a)": value})
		if err != nil {
			if at, ok := errors.AsType[*explore.InputError](err); !ok || at.Line < 1 {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		uses := map[*token.Use]int{}
		for i, got := range r.Tokens {
			kind, length := scan(got.Text)
			if kind != got.Kind || length != len(got.Text) || length == 0 || got.Offset >= len(got.Source.Text) || i == 0 && !got.StartsLine {
				t.Fatalf("token %d is %+v", i, got)
			}
			if got.Use == nil && got.Source.Text[got.Offset] != got.Text[0] {
				t.Fatalf("%q is not at byte %d", got.Text, got.Offset)
			}
			uses[got.Use]++
		}
		for use, n := range uses {
			if use != nil && use.Tokens != n {
				t.Fatalf("%+v has %d tokens", *use, n)
			}
		}
	})
}

func BenchmarkFile(b *testing.B) {
	const option = "  :: atomic { (state[i] == ready && count < N) -> inc(count); /* take one */\n     ch!msg,count; state[i] = waiting }\n"
	text := "#define N 4\n#define inc(x) x = (x + 1) % N\n" + strings.Repeat(option, 40_000/len(option))
	b.SetBytes(int64(len(text)))
	for b.Loop() {
		if _, err := process(text, nil); err != nil {
			b.Fatal(err)
		}
	}
}
