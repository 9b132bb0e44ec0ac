package model_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model"
)

const protocol = types + `Vote votes[2][2] = {{}, {{}, {4, true}}}; Kind k = Promise; byte count = 1, in, i = 1;
	channel {Kind, byte} net[2];
	def cast(b, a) = votes[b][a].cast;
	def none = not exists b in 0..1: exists a in 0..1: cast(b, a);
	def M(c) = Cache[c].idle;
	process Cache[2] { Vote own; state idle, busy; init idle; assert idle: forall a in 0..1: !cast(self, a); }
	ltl each[j in Kind]: G (k == j -> (count j in 0..1: j) == (i ? exists j in bool: j : j + 0));
	system async;`

func TestAdditionsInFormulas(t *testing.T) {
	m := parse(t, protocol)
	for text, want := range map[string]string{
		`G (cast(1, i) -> F M(0))`:                     "cast(1, i)=true M(0)=true",
		`len(net) U votes[i][1].ballot == 4`:           "len(net)=false votes[i][1].ballot == 4=true",
		`k == "Promise" U k != Promise`:                `k == "Promise"=true k != Promise=false`,
		`(i ? none : true) U (in ? 1 : 2) > 1`:         "(i ? none : true)=false (in ? 1 : 2) > 1=true",
		`F (count a in bool: cast(1, a)) == 1`:         "(count a in bool: cast(1, a)) == 1=true",
		`F (sum Fi in 0..2: Fi)`:                       "sum Fi in 0..2: Fi=true",
		`Cache[i]->own.cast U Cache[0].own.ballot > 0`: "Cache[i]->own.cast=false Cache[0].own.ballot > 0=true",
		`count U in`:                         "count=true in=false",
		`count Uin`:                          "count=true in=false",
		`count U in U (forall j in 0..1: j)`: "count=true in=false forall j in 0..1: j=false",
		`G (cast(k, votes))`:                 "f:1:4: in `cast(k, votes)`: `a` is an array and needs an index",
		`G k`:                                "f:1:3: enum `Kind` is no condition; compare it with a value such as `Prepare`",
	} {
		var got []string
		if r, err := (model.Reader{Model: m}).Formula("f", text); err != nil {
			got = strings.Split(err.Error(), "\n")[:1]
		} else {
			for _, atom := range r.Atoms {
				holds, _ := atom.Holds(m.Initial())
				got = append(got, fmt.Sprint(atom, "=", holds))
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
	const want = "G (k == Promise -> (count j in 0..1: j) == (i ? exists j in bool: j : Promise + 0))"
	if p := m.Properties()[1]; p.Name != "each[Promise]" || p.Text != want {
		t.Errorf("the property is %s: %s", p.Name, p.Text)
	}
}

func witness(m *model.Model, p *model.Predicate) string {
	return fmt.Sprint(p.Witness(m.Initial()))
}

func TestWitness(t *testing.T) {
	m := parse(t, protocol)
	for text, want := range map[string]string{
		"none":                                 "[{b 1} {a 1}] [{votes[1][1].cast true}]",
		"count == 1 && (i imply none)":         "[{b 1} {a 1}] [{i 1} {votes[1][1].cast true}]",
		"i -> none":                            "[{b 1} {a 1}] [{i 1} {votes[1][1].cast true}]",
		"forall b in 0..0: none":               "[{b 0} {the inner b 1} {a 1}] [{votes[1][1].cast true}]",
		"in ? true : forall j in Kind: j != k": "[{j Promise}] [{in 0} {k Promise}]",
		"forall a in 0..1: forall b in 0..1: a != b imply !(M(a) && M(b))": "[{a 0} {b 1}] [{Cache[0] idle} {Cache[1] idle}]",
		"exists a in 0..1: cast(0, a)":                                     "[] [{votes[0][0].cast false} {votes[0][1].cast false}]",
		"votes[i][0].ballot < len(net)":                                    "[] [{i 1} {votes[1][0].ballot 3} {net []}]",
	} {
		r, err := model.Reader{Model: m}.Invariant("f", text)
		if err != nil {
			t.Fatal(err)
		}
		if got := witness(m, r.Invariant); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
	if got := witness(m, m.Assertions()[1].Holds); got != "[{a 1}] [{votes[1][1].cast true}]" {
		t.Errorf("the assertion's witness is %s", got)
	}
}

func TestMovesTellMessagesAndChoices(t *testing.T) {
	m := parse(t, types+`Vote v; int n = 259; channel {Kind, Vote} q[1]; channel {byte} c[0]; channel d;
		process P { state s, t, u, w, x; init s; trans
			put: s -> t choose k in Kind, b in bool { guard k == Promise && b; sync q!{k, v}; effect v.cast = b; },
			t -> u { sync q?{Promise, _}; }, u -> w { sync c!n; effect n = 0; }, w -> x { sync d!; }; }
		process Q { state s; init s; trans s -> s { sync c?_; }, -> s { sync d?; }; }
		system async;`)
	found := explored(t, m)
	var got []string
	for i, s := range found.states[1:] {
		for _, move := range m.Moves(found.states[i], s, found.edges[i].Labels[0]) {
			got = append(got, move.Name+"|"+move.Chosen+"|"+move.Message)
		}
	}
	const message = "{Promise, {ballot: 3, cast: false}}"
	if want := []string{"put|k = Promise, b = true|" + message, "||" + message, "||3", "||3", "||", "||"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestWaitsOfAdditions(t *testing.T) {
	const sender = "process S { state s, t; init s; trans s -> t { sync q!{Prepare, 1}; }, t -> t { sync c!2; }; }"
	for source, want := range map[string]string{
		loop("P", "s -> s { sync q?{Promise, _}; }") + sender:                        "the oldest message of q is {Prepare, 1}",
		loop("P", "s -> s choose a in 2..9 { sync q?{_, a}; }") + sender:             "the oldest message of q is {Prepare, 1}",
		loop("P", "s -> s choose a in 0..9 { sync c?a; }") + sender:                  "",
		loop("P", "s -> s choose a in 3..9 { sync c?a; }") + sender:                  "S offers 2 on c, which does not match",
		loop("P", "s -> s choose a in 0..9 { guard a > len(q) + 9; }"):               "guard a > len(q) + 9 is false for every choice",
		loop("P", "s -> s { sync c!1; }") + loop("R", "s -> s { sync c?0; }"):        "no process is ready to receive 1 on c",
		loop("P", "s -> s choose a in 0..9 { sync r[a]?_; }"):                        "r[0] is empty; r[1] is empty; r[2] is empty; and so on for the other choices",
		loop("P", "s -> s {}") + "process C { state busy; init busy; commit busy; }": "C is in the committed state busy",
	} {
		m := parse(t, types+"channel {Kind, byte} q[1]; channel c; channel {byte} r[10][1];"+source+"system async;")
		states := explored(t, m).states
		var got []string
		for _, w := range m.Waits(states[len(states)-1], 0) {
			got = append(got, w.Transition.Chosen+w.Reason)
		}
		if strings.Join(got, "\n") != want {
			t.Errorf("%s: got %q, want %q", source, got, want)
		}
	}
}

func TestWarningsOfAdditions(t *testing.T) {
	for body, want := range map[string]string{
		"guard v.ballot > 2;":                  "`v.ballot > 2` is always true, since the type `Slot` is 3 to 5",
		"guard k >= Prepare;":                  "since the type `Kind` is Prepare to Promise",
		"guard len(q) > 2;":                    "always false, since the length of this buffer is 0 to 2",
		"guard positive;":                      "m.dve:3:18: `x >= 0` is always true",
		"effect l.data = x - 1;":               "`l.data` gets -1",
		"guard signed(x) && signed(x - 1);":    "",
		"effect if (false) { x = 300 };":       "",
		"effect v.ballot = 4, x = v.ballot;":   "",
		"guard (count i in 0..0: x == i) < 2;": "",
	} {
		m := parse(t, types+"def positive = x >= 0; def signed(n) = n >= 0 || true; byte x; Vote v; Link l; Kind k; channel {byte} q[2];"+
			step("P", body)+"system async;")
		explored(t, m)
		if got := m.Warnings(); len(got) != min(len(want), 1) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%s\n got %q\nwant %q", body, got, want)
		}
	}
}
