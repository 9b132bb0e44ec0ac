package model_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
)

const observed = `const byte N = 2; byte x, F; int a[2] = {-1, 4};
process P { byte j = 3, idle = 5, buf[2] = {0, 2}; state idle, busy, lost; init idle;
	assert busy: x < 1, idle: true;
	trans idle -> busy { effect x = 1; }; }
process T[N] { byte v = self + 1; state s; init s; }
process Never { state q, r; init r; accept buchi q;
	trans r -> r {}, -> q { guard P.busy; }, q -> q { guard  P.busy; }; }
system async property Never;`

func TestCompile(t *testing.T) {
	m := parse(t, observed)
	for text, want := range map[string]string{
		"P.idle && !P.busy":             "true",
		"P->j + a[1] == 7":              "true",
		`P == "idle"`:                   "true",
		`"busy" == P`:                   "false",
		"P!='idle'":                     "false",
		`T\[1\] == "s"`:                 "true",
		`a\[0\] == "-1"`:                "true",
		`x < "1"`:                       "true",
		"P.j <= 2":                      "false",
		"P.buf[1] > 1":                  "true",
		"P.idle == 5":                   "true",
		"exists i in 0..N-1: T[i]->v>1": "true",
		"T[x + 1]->v == 2":              "true",
		"a[P->j]":                       "index 3 is out of range for a[0..1] in a[P->j] with P->j = 3, a[0] = -1, a[1] = 4",
		`P == "bussy"`:                  "5: no state `bussy` in process P; did you mean `busy`?",
		`Z == "idle"`:                   "0: no process `Z`",
		`x == "idle"`:                   "5: `idle` is not a number; only a process or an enum can be compared with a quoted name",
		"x + j":                         "4: no variable `j`; that local is written `P->j`",
		"x <":                           "3: expected an expression, found the end of the expression",
		"x x":                           "2: expected an operator or the end of the expression, found `x`",
	} {
		if got := evaluate(m, text); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func evaluate(m *model.Model, text string) string {
	p, err := m.Compile(text)
	if fault := (*model.ExprError)(nil); errors.As(err, &fault) {
		return fmt.Sprintf("%d: %s", fault.Offset, fault.Message)
	}
	holds, err := p.Holds(m.Initial())
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(holds)
}

func TestPredicateSetHolds64(t *testing.T) {
	m := parse(t, observed)
	var predicates []*model.Predicate
	for i := range 65 {
		p, err := m.Compile(fmt.Sprintf("x == %d", i%3))
		if err != nil {
			t.Fatal(err)
		}
		predicates = append(predicates, p)
	}
	if _, err := m.NewPredicateSet(predicates); err == nil {
		t.Error("65 predicates were accepted")
	}
	set, err := m.NewPredicateSet(predicates[:64])
	if err != nil {
		t.Fatal(err)
	}
	if mask, err := set.Eval(m.Initial()); mask != 0x9249249249249249 || err != nil {
		t.Errorf("got %x, %v", mask, err)
	}
}

func TestNames(t *testing.T) {
	m := parse(t, observed)
	got := []bool{m.Declares("F"), m.Declares("T"), m.Declares("N"), m.HasLocal("P", "j"), m.HasLocal("T[0]", "v"),
		!m.Declares("G"), !m.Declares("j"), !m.HasLocal("P", "x"), !m.HasLocal("x", "j")}
	if i := slices.Index(got, false); i >= 0 {
		t.Errorf("query %d has the wrong answer", i)
	}
}

func TestAssertionsAndClaim(t *testing.T) {
	m := parse(t, observed)
	states, a := explored(t, m).states, m.Assertions()[0]
	before, _ := a.Holds.Holds(states[0])
	after, _ := a.Holds.Holds(states[1])
	if a.State != "busy" || a.Line != 3 || a.Text != "x < 1" || !before || after {
		t.Errorf("got %+v, which is %v and then %v", a, before, after)
	}
	claim := m.Claim()
	if got, want := fmt.Sprint(*claim), "{Never [q r] 1 [true false] [{1 1 true 7} {1 0 P.busy 7} {0 0 P.busy 7}]}"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if claim.Edges[1].Guard != claim.Edges[2].Guard || len(m.Processes()) != 3 {
		t.Error("equal guards are not shared, or the property process is in the system")
	}
}

func TestNamedProperties(t *testing.T) {
	var got []string
	for _, p := range parse(t, philosophers).Properties() {
		got = append(got, fmt.Sprintf("%s %d:%d %v %s", p.Name, p.Line, p.Column, p.Invariant != nil, p.Text))
	}
	want := []string{
		"apart 17:18 true forall i in 0..N-1: not (Phil[i].eat && Phil[(i+1)%N].eat)",
		"fed[1] 18:21 false G (Phil[1].one         -> F Phil[1].eat)",
		"fed[2] 18:21 false G (Phil[2].one         -> F Phil[2].eat)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCoverage(t *testing.T) {
	m := parse(t, observed)
	states, first, second := explored(t, m).states, m.NewCoverage(), m.NewCoverage()
	first.Add(states[0])
	second.Add(states[1])
	if !first.Reached(0, 0) || first.Reached(0, 1) || !first.Reached(2, 0) {
		t.Error("wrong after one state")
	}
	if first.Merge(second); !first.Reached(0, 0) || !first.Reached(0, 1) || first.Reached(0, 2) {
		t.Error("wrong after a merge")
	}
}

func TestWaits(t *testing.T) {
	m := parse(t, `byte x = 1; channel c, d[2]; channel {byte} q[1];
		process P { state s, t; init s; trans s -> t { sync q!1; },
			t -> t { guard x /* never */ > 1; }, -> t { sync c!; }, -> t { sync c?; }, -> t { sync d[x]?; }, -> t { sync q!2; }; }
		system async;`)
	var got []string
	for _, w := range m.Waits(explored(t, m).states[1], 0) {
		got = append(got, w.Transition.Text+" "+w.Reason)
	}
	want := []string{
		"t -> t { guard x > 1; } guard x > 1 is false",
		"t -> t { sync c!; } no process is ready to receive on c",
		"t -> t { sync c?; } no process is ready to send on c",
		"t -> t { sync d[x]?; } no process is ready to send on d[1]",
		"t -> t { sync q!2; } q is full",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
