package model_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
)

const types = `type Kind = enum { Prepare, Promise }; type Slot = 3..5;
	type Vote = record { Slot ballot; bool cast; }; type Link = record { byte next, data; };
`

// loop returns a process that can take some transitions again and again.
func loop(name, transitions string) string {
	return fmt.Sprintf("process %s { state s; init s; trans %s; }\n", name, transitions)
}

func TestMeaningOfAdditions(t *testing.T) {
	for _, c := range []struct {
		rule, source  string
		states, edges int
		last          string // the values in the last state found
	}{
		{"first values", "Kind k; Vote v[2]; type N = -2..2; N n;", 1, 0, "k=Prepare v[0].ballot=3 v[0].cast=false v[1].ballot=3 v[1].cast=false n=-2"},
		{"nested initial values", "const Vote c = {5, true}; Vote v = c, w = {4}; byte a[2][2] = {{}, {1, 2, 3}};", 1, 0, "v.ballot=5 v.cast=true w.ballot=4 w.cast=false a[0][0]=0 a[0][1]=0 a[1][0]=1 a[1][1]=2"},
		{"arrays in records in arrays", "type R = record { byte g[2], h; }; R r[2]; byte i = 1;" + step("P", "effect r[i].g[i - 1] = 7, r[0] = r[i], r[i].h = r[0] == r[1];"), 2, 1, "r[0].g[0]=7 r[0].g[1]=0 r[0].h=0 r[1].g[0]=7 r[1].g[1]=0 r[1].h=1 i=1"},
		{"the target's index is read first", "Link a[2], b = {1, 9};" + step("P", "effect a[a[0].next] = b;"), 2, 1, "a[0].next=1 a[0].data=9 a[1].next=0 a[1].data=0 b.next=1 b.data=9"},
		{"the source's index is read first", "Link a[2] = {{1, 5}, {0, 6}}, b;" + step("P", "effect b = a[b.next];"), 2, 1, "a[0].next=1 a[0].data=5 a[1].next=0 a[1].data=6 b.next=1 b.data=5"},
		{"so is the condition of ?:", "const Link x = {1, 5}, y = {2, 6}; Link b;" + step("P", "effect b = b.next ? y : x;"), 2, 1, "b.next=1 b.data=5"},
		{"and the index of a receive", "const Link x = {1, 5}; Link a[2]; channel c;" + step("S", "sync c!x;") + step("R", "sync c?a[a[0].next];"), 2, 1, "a[0].next=1 a[0].data=5 a[1].next=0 a[1].data=0"},
		{"from a buffer too", "const Link x = {1, 5}; Link a[2]; channel {Link} c[1];" + step("S", "sync c!x;") + step("R", "sync c?a[a[0].next];"), 3, 2, "a[0].next=1 a[0].data=5 a[1].next=0 a[1].data=0 c=[]"},
		{"a record in a buffer", "const Vote v = {4, 1}; channel {Kind, Vote} c[1];" + step("S", "sync c!{Promise, v};"), 2, 1, "c=[{Promise, {ballot: 4, cast: true}}]"},
		{"an emptied place is canonical", "channel {Slot} c[1];" + loop("P", "s -> s { sync c!5; }, -> s { sync c?_; }"), 2, 2, "c=[5]"},
		{"an instance chosen at run time", "byte i = 1, x; process T[2] { Link a[2] = {{}, {0, 7 + self}}; state s; init s; }" + step("P", "effect x = T[i]->a[i].data;"), 2, 1, "x=8"},
		{"an argument is evaluated where it is used", "def ok(i, v) = i < 2 && v; byte a[2], i = 2;" + step("P", "guard !ok(i, a[i]);"), 2, 1, "i=2"},
		{"a def has its own names", "byte x = 1, y; def f(i) = x + (sum j in 1..2: i * j); process P { byte x = 50; def g = x; state s, t; init s; trans s -> t choose j in 3..3 { effect y = f(j) + g; }; }", 2, 1, "y=60 P->x=50"},
		{"a def gives a constant, even early", "byte a[n]; def n = twice(1); def twice(x) = 2 * x;", 1, 0, "a[0]=0 a[1]=0"},
		{"arrays, processes and channels are arguments", "byte a[2] = {3, 4}, x; channel {byte} c[2][1]; def f(v, p, q) = v[1] + p.s + len(q[1]);" + step("P", "guard f(a, P, c) == 5; sync c[1]!0; effect x = f(a, P, c);"), 2, 1, "x=5 c[0]=[] c[1]=[0]"},
		{"another process's def", "byte x; process Q { byte v = 4; def d(n) = v + n; state s; init s; }" + step("P", "effect x = Q->d(1);"), 2, 1, "x=5 Q->v=4"},
		{"?: evaluates one arm, and groups to the right", "byte z, x;" + step("P", "effect x = z ? 1 / z : z || 0 ? 2 : 3;"), 2, 1, "x=3"},
		{"?: binds tighter than imply", "byte x;" + step("P", "effect x = 1 ? 7 : 0 imply 1;"), 2, 1, "x=1"},
		{"count and sum", "byte a[3] = {0, 4, 5}, n, m;" + step("P", "effect n = count i in 0..2: a[i], m = (sum k in Kind: a[k + 1]) + (sum i in 1..0: 9);"), 2, 1, "n=2 m=9"},
		{"choose", "byte x;" + "process P { state s, t; init s; trans s -> t choose a in 1..3, b in a..2 { effect x = 10 * a + b; }; }", 4, 3, "x=22"},
		{"if and for", "byte x, y;" + step("P", "effect for i in Slot { if (x == 0) { x = i; } else if (i == 4) { y = x } else { y = y + i, } x = x + 1 }, y = y + 1;"), 2, 1, "x=6 y=10"},
		{"a receive sees only the oldest message", "channel {Kind} c[2]; process P { state s, t, u; init s; trans s -> t { sync c!Prepare; }, t -> u { sync c!Promise; }; }" + step("R", "sync c?Promise;"), 3, 2, "c=[Prepare, Promise]"},
		{"a match follows the wrap", "channel {byte, byte} c[0]; int n = 257; byte x;" + step("S", "sync c!{n, 8};") + "process R[3] { state s, t; init s; trans s -> t { sync c?{self, _}; effect x = self; }; }", 2, 1, "x=1"},
		{"a message that does not match is not checked", "channel {Slot} c[0];" + step("S", "sync c!9;") + step("R", "sync c?3;"), 1, 0, ""},
		{"a variable may be named _", "channel c; byte _;" + step("S", "sync c!4;") + step("R", "sync c?_;"), 2, 1, "_=4"},
		{"len with any index", "channel {byte} c[2][2]; channel r; byte i = 1, n;" + step("P", "sync c[i]!len(c[i]); effect n = len(c[i]) + len(r);"), 2, 1, "n=1 c[0]=[] c[1]=[0]"},
		{"a template over an enum", "process P[k in Kind] { Kind own = k; state s; init s; }", 1, 0, "P[Prepare]->own=Prepare P[Promise]->own=Promise"},
	} {
		m := parse(t, types+c.source+"system async;")
		found, edges := explored(t, m), 0
		for _, out := range found.edges {
			edges += len(out.Labels)
		}
		if last := show(m, found.states[len(found.states)-1]); len(found.states) != c.states || edges != c.edges || !strings.Contains(" "+last+" ", " "+c.last+" ") {
			t.Errorf("%s: %d states, %d edges, ending in %q; want %d, %d, %q", c.rule, len(found.states), edges, last, c.states, c.edges, c.last)
		}
	}
}

func TestLeavingARangeIsARunTimeError(t *testing.T) {
	for source, want := range map[string]string{
		"Slot x;" + loop("P", "s -> s { effect x = x + 1; }"):                                         "the value 6 is outside the range 3..5 of x",
		"Vote v[2];" + step("P", "effect v[1].cast = 2;"):                                             "the value 2 is outside the range 0..1 of v[1].cast",
		"Vote v[2]; byte i;" + step("P", "effect v[i].ballot = i;"):                                   "the value 0 is outside the range 3..5 of v.ballot",
		"channel {Slot} c[1];" + step("P", "sync c!-1;"):                                              "the value -1 is outside the range 3..5 of channel c",
		"channel {Slot} c[0];" + step("S", "sync c!9;") + step("R", "sync c?_;"):                      "the value 9 is outside the range 3..5 of channel c",
		"channel {Slot} c[0];" + step("S", "sync c!9;") + step("R", "sync c?9;"):                      "the value 9 is outside the range 3..5 of channel c",
		"channel c; Slot x;" + step("S", "sync c!9;") + step("R", "sync c?x;"):                        "the value 9 is outside the range 3..5 of x",
		"channel {byte} c[1]; Slot x;" + step("S", "sync c!9;") + step("R", "sync c?x;"):              "the value 9 is outside the range 3..5 of x",
		"type T = 1..2147483647; T x; int n = 1;" + step("P", "effect x = n << 31;"):                  "the value -2147483648 is outside the range 1..2147483647 of x",
		"byte a[2][3], j = 3;" + step("P", "effect a[0][j] = 1;"):                                     "index 3 is out of range for a[0][0..2]",
		"channel c[2]; byte j = 2;" + step("P", "guard len(c[j]) == 0;"):                              "index 2 is out of range for c[0..1]",
		"byte z; process P { state s; init s; trans s -> s choose a in 0..0 { guard 1 / z && a; }; }": "division by zero",
	} {
		_, err := search(parse(t, types+source+"system async;"), 10)
		if fault, ok := errors.AsType[*model.RuntimeError](err); !ok || fault.Cause != want {
			t.Errorf("%s\ngot  %v\nwant %s", source, err, want)
		}
	}
}

func TestSmallRangesStaySmall(t *testing.T) {
	m := parse(t, `type T = 1000..1003; type R = record { T t; bool b; }; R r[10];
		process P { state s; init s; trans s -> s choose i in 0..9, v in T { effect r[i].t = v, r[i].b = !r[i].b; }; } system async;`)
	if bits := 32*m.Words() - m.SpareBits(); bits != 30 {
		t.Errorf("a state has %d bits", bits)
	}
}

func TestConstantsThatAreSetMustFit(t *testing.T) {
	const source = types + "const Slot N = 9; Slot x = N; system async;"
	if m, err := model.Parse("m.dve", source, map[string]int{"N": 4}); err != nil || show(m, m.Initial()) != "x=4" {
		t.Errorf("got error %v", err)
	}
	for name, want := range map[string]string{"N": "its type `Slot` holds 3 to 5", "Promise": "no global scalar `const`"} {
		if got := parseError(t, "m.dve", source, map[string]int{"N": 4, name: 1}); !strings.Contains(got.Message, want) {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestExpansionsAreBounded(t *testing.T) {
	series := func(n int, format string) string {
		var out strings.Builder
		for i := range n {
			fmt.Fprintf(&out, format, i+1, i)
		}
		return out.String()
	}
	const large, deep = "expands to more than", "nested more than"
	for i, c := range []struct{ source, want string }{
		{"byte d0;" + series(60, "def d%d = d%d + d%[2]d;") + "invariant i: d60;", large},
		{"def d0(x) = x;" + series(60, "def d%d(x) = d%d(x + x);") + "invariant i: d60(1);", large},
		{"byte d0;" + series(11000, "def d%d = d%d + 1;") + "invariant i: d11000;", deep},
		{"byte d11000;" + series(11000, "def d%[2]d = d%[1]d;"), deep},
		{"type T0 = 0..1;" + series(60, "type T%d = record { T%d a, b; };"), "more than 65536 values"},
		{"type T0 = 0..1;" + series(600, "type T%d = record { T%d a; };"), deep},
		{"Link a[2]; invariant i: " + strings.Repeat("a[", 60) + "0" + strings.Repeat("] == a[0]", 60) + ";", large},
		{"byte a" + strings.Repeat("[1]", 600) + ";", deep},
		{"byte a = " + strings.Repeat("{", 1e5), deep},
		{"invariant i: " + strings.Repeat("1 ? 1 : ", 1e4) + "1;", deep},
		{step("P", "effect "+strings.Repeat("if (1) {", 1e4)+strings.Repeat("}", 1e4)+";"), deep},
		{step("P", "effect for a in 0..4095 { for b in 0..4095 { for c in 0..4095 {} } };"), large},
		{"bool a[4096];" + step("P", "effect for j in 0..9 { for i in 0..4095 { if (!a[i]) { a[i] = true } } };"), large},
		{loop("P", "s -> s choose a in 0..4095, b in 0..4095, c in 1..0 {}"), large},
	} {
		if got := parseError(t, "m.dve", types+c.source+"system async;", nil); !strings.Contains(got.Message, c.want) {
			t.Errorf("case %d: got %q, want %q", i, got.Message, c.want)
		}
	}
}

// Each word must act as any other name does, in every place.
func TestNewWordsAreStillNames(t *testing.T) {
	sources := []string{
		`byte @ = 1, x; channel @;
		process P { state s, @; init s; trans s -> @ { guard @ > 0; sync @!@; effect @ = @ + 1, x = (@), @ = 3; }, @ -> s { guard @ - 1; }; }
		process Q { byte @; state @; init @; commit @; assert @: @ < 9; trans @ -> @ { guard @ == 0; effect @ = 1; }; }
		process R { state s; init s; trans s -> s { sync @?@; }; }
		invariant @: @ -> x < 5;
		ltl f: G (@ -> F (@ > 1 U x)) && @ U x && (@) U (P.@ || Q->@ == 1) && (@ U @);`,
		`byte @[2], x; channel {byte} @[2][1];
		process @ { state s, t; init s; trans s -> t { sync @[x]!@[0]; effect @[1] = 2; }, t -> s { guard @.t; sync @[0]?@[x]; }; }
		ltl @: G (@.s -> F @[1] == 2);`,
		`const byte @ = 2; byte a[@];
		process P[@ in 0..@] { state s, t; init s; trans s -> t { guard forall @ in 0..1: a[@] < 2; effect a[0] = @; }; }
		invariant i[@ in 0..1]: a[@] < 9 && (exists j in @..1: j == @);
		ltl f[@ in 0..1]: F P[@].t;`,
	}
	meaning := func(source, name string) string {
		m := parse(t, strings.ReplaceAll(source, "@", name)+"system async;")
		var lines []string
		for _, s := range explored(t, m).states {
			lines = append(lines, m.StateText(s))
			for i := range m.Properties() {
				r, err := m.ReadProperty(i)
				if err != nil {
					t.Fatalf("%s: %v", name, err)
				}
				for _, atom := range r.Atoms {
					holds, err := atom.Holds(s)
					lines = append(lines, fmt.Sprint(r.Text, r.Formula, atom, holds, err))
				}
			}
		}
		return strings.Join(lines, "\n")
	}
	for _, word := range strings.Fields("type enum record bool def count sum choose if else for len final optional fair weak strong possible reachable in _") {
		for _, source := range sources {
			if got, want := meaning(source, word), strings.ReplaceAll(meaning(source, "qq"), "qq", word); got != want {
				t.Errorf("%s: got\n%s\nwant\n%s", word, got, want)
			}
		}
	}
}
