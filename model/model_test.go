package model_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

func parse(t testing.TB, source string) *model.Model {
	t.Helper()
	m, err := model.Parse("m.dve", source, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

type space struct {
	states []explore.State // breadth first
	edges  []explore.Edges
}

// search explores at most limit states.
func search(m *model.Model, limit int) (space, error) {
	found := space{states: []explore.State{m.Initial()}}
	seen := map[string]bool{fmt.Sprint(m.Initial()): true}
	for len(found.edges) < min(len(found.states), limit) {
		var out explore.Edges
		if err := m.Post(found.states[len(found.edges)], &out); err != nil {
			return found, err
		}
		found.edges = append(found.edges, out)
		for s := range slices.Chunk(out.Targets, m.Words()) {
			if key := fmt.Sprint(s); !seen[key] {
				seen[key], found.states = true, append(found.states, s)
			}
		}
	}
	return found, nil
}

func explored(t testing.TB, m *model.Model) space {
	t.Helper()
	found, err := search(m, 1e6)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func show(m *model.Model, s explore.State) string {
	var parts []string
	for _, v := range m.Values(s) {
		parts = append(parts, v.Name+"="+v.Text)
	}
	return strings.Join(parts, " ")
}

// step returns a process that takes one transition.
func step(name, body string) string {
	return fmt.Sprintf("process %s { state s, t; init s; trans s -> t { %s }; }\n", name, body)
}

func TestMeaning(t *testing.T) {
	for _, c := range []struct {
		rule, source  string
		states, edges int
		last          string // the values in the last state found
	}{
		{"stores wrap", "byte b; int i;" + step("P", "effect b = -1, i = 32768;"), 2, 1, "b=255 i=-32768"},
		{"arithmetic has 32 bits", "int i = 300;" + step("P", "effect i = i * i / 100;"), 2, 1, "i=900"},
		{"division truncates", "int q = -7, r = -7;" + step("P", "effect q = q / 2, r = r % 2;"), 2, 1, "q=-3 r=-1"},
		{"the least number divides by -1", "int x = 1, y;" + step("P", "effect x = -x;") + step("Q", "effect y = (1 << 31) / x >> 16;"), 4, 4, "x=-1 y=-32768"},
		{"initial values", "byte a[3] = {7}, b[1] = {1, 2}, c = 257;", 1, 0, "a[0]=7 a[1]=0 a[2]=0 b[0]=1 c=1"},
		{"a bare array is its first element", "byte a[2] = {3, 4};" + step("P", "guard a == 3; effect a = a + a[1];"), 2, 1, "a[0]=7 a[1]=4"},
		{"effects see earlier ones", "byte a, b;" + step("P", "effect a = 2, b = a + 1, a = b * 2;"), 2, 1, "a=6 b=3"},
		{"short circuit", "byte i = 5, a[1];" + step("P", "guard i > 0 || a[i]; effect i = 0 && a[i];"), 2, 1, "i=0 a[0]=0"},
		{"imply is loosest", "byte x;" + step("P", "effect x = 1 || 1 imply 0;"), 2, 1, "x=0"},
		{"locals shadow globals", "byte x; process P { byte x; state x; init x; trans x -> x { effect x = 1; }; }", 2, 2, "x=0 P->x=1"},
		{"value, receiver, sender", "byte x = 1, y; channel c;" + step("S", "sync c!x; effect x = x * 10;") + step("R", "sync c?y; effect x = y + 2;"), 2, 1, "x=30 y=1"},
		{"a message is read before it is stored", "byte x = 1, y = 2; channel {byte, byte} c[0];" + step("S", "sync c!{y, x};") + step("R", "sync c?{x, y};"), 2, 1, "x=2 y=1"},
		{"a typed channel wraps", "int x; channel {byte} c[0];" + step("S", "sync c!-1;") + step("R", "sync c?x;"), 2, 1, "x=255"},
		{"no rendezvous with oneself", "channel c; process P { state s, t; init s; trans s -> t { sync c!; }, -> t { sync c?; }; }", 1, 0, ""},
		{"a full buffer blocks", "channel {byte, int} q[2]; byte n; process P { state s; init s; trans s -> s { sync q!{n, -5}; effect n = n + 1; }; }", 3, 2, "n=2 q=[{0, -5}, {1, -5}]"},
		{"an emptied slot is zeroed", "channel {byte} q[1]; byte x = 7; process P { state s; init s; trans s -> s { sync q!7; }, -> s { sync q?x; }; }", 2, 2, "x=7 q=[7]"},
		{"a committed process goes first", "process P { state s, t; init s; commit s; trans s -> t {}; }" + step("Q", ""), 3, 2, ""},
		{"a rendezvous needs both committed", "channel c; process P { state s, t; init s; commit s; trans s -> t { sync c!; }; }" + step("Q", "sync c?;"), 1, 0, ""},
		{"equal edges all count", "process P { state s; init s; trans s -> s {}, -> s {}; }", 1, 2, ""},
		{"a later process can be named", "byte x;" + step("P", "guard Q.t; effect x = Q->v;") + "process Q { byte v = 9; state s, t; init s; trans s -> t {}; }", 3, 2, "x=9 Q->v=9"},
		{"new keywords are still names", "byte forall, exists, in, self, ltl, invariant;" + step("P", "guard not forall and exists == in; effect self = 1, ltl = invariant + 2;"), 2, 1, "forall=0 exists=0 in=0 self=1 ltl=2 invariant=0"},
		{"a template's range", "byte sum; process P[i in 2..3] { state s, t; init s; trans s -> t { guard i == 2 || P[i-1].t; effect sum = sum * 10 + i; }; }", 3, 2, "sum=23"},
	} {
		m := parse(t, c.source+"system async;")
		found, edges := explored(t, m), 0
		for _, out := range found.edges {
			edges += len(out.Labels)
		}
		if last := show(m, found.states[len(found.states)-1]); len(found.states) != c.states || edges != c.edges || last != c.last {
			t.Errorf("%s: %d states, %d edges, ending in %q; want %d, %d, %q", c.rule, len(found.states), edges, last, c.states, c.edges, c.last)
		}
	}
}

func TestRuntimeErrors(t *testing.T) {
	for source, want := range map[string]string{
		"byte i, a[2];\nprocess P { state s; init s; trans\ns -> s { effect a[i] = 1, i = i + 1; }; }": "m.dve:3: index 2 is out of range for a[0..1] in P: s -> s { effect a[i] = 1, i = i + 1; } with i = 2, a[0] = 1, a[1] = 1",
		"byte x, y; channel c;\n" + step("R", "sync c?y;") + step("S", "sync c!1 / x;"):                "m.dve:3: division by zero in S: s -> t { sync c!1 / x; } with x = 0",
		"byte i = 2; channel c[2];\n" + step("S", "sync c[i]!;") + step("R", "sync c[0]?;"):            "m.dve:2: index 2 is out of range for c[0..1] in S: s -> t { sync c[i]!; } with i = 2",
		"process P[i in 1..2] { state s; init s; trans s -> s { guard P[i+1].s; }; }":                  "m.dve:1: index 3 is out of range for P[1..2] in P[2]: s -> s { guard P[i+1].s; }",
	} {
		_, err := search(parse(t, source+"system async;"), 10)
		if fault := (*model.RuntimeError)(nil); !errors.As(err, &fault) || err.Error() != want {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

func TestStatesArePacked(t *testing.T) {
	loop := func(body string) string { return "process P { state s; init s; trans s -> s { " + body + " }; }" }
	for source, want := range map[string]int{
		"int a[100] = {5, 6}, x = -3;" + loop("guard a[1] > x;"):                             0,
		"int x;" + loop("guard x < 1000; effect x = x + 1;"):                                 10,
		"int x = 100;" + loop("guard x != 107; effect x = x + 1;"):                           3,
		"int x;" + loop("effect x = (x + 1) % 4;"):                                           2,
		"int i; byte a[7];" + loop("effect a[i] = 1, i = i + 1;"):                            3 + 7,
		"int a[2];" + loop("effect a[0] = 1, a[1] = -3;"):                                    1 + 2,
		"int x; channel {int} q[2];" + loop("sync q!3;") + step("R", "sync q?x;"):            2 + 2 + 2*2 + 1,
		"byte i, a[9];" + loop("guard i < 7; effect a[i] = 255, i = i + 1;"):                 3 + 9,
		"byte i, n, a[7];" + loop("effect a[i] = 3 + 40 * n, n = (n + 1) % 3, i = i + 1;"):   3 + 2 + 7*2,
		"byte x;" + loop("effect x = x + 1;"):                                                8,
		"process P { int x; state a, b; init a; trans a -> b { effect x = x + 1; }; }":       1 + 1,
		"int x;" + step("P", "guard x == 1; effect x = 9999;") + step("Q", "effect x = -1;"): 1 + 1,
	} {
		m := parse(t, source+"system async;")
		if got := 32*m.Words() - m.SpareBits(); got != want {
			t.Errorf("%d bits, want %d, for %s", got, want, source)
		}
	}
}

const philosophers = `
const byte N = 3;
channel take[N], drop[N];
process Fork[N] {
	state free, held; init free;
	trans free -> held { sync take[self]?; }, held -> free { sync drop[self]?; };
}
process Phil[N] {
	const byte right = (self + 1) % N;
	state think, one, eat, done; init think;
	trans think -> one { guard exists j in 0..N-1: not Phil[j].one; sync take[self]!; },
		one -> eat { sync take[right]!; },
		eat -> done { sync drop[self]!; },
		done -> think { sync drop[right]!; };
}
system async;
invariant apart: forall i in 0..N-1: not (Phil[i].eat && Phil[(i+1)%N].eat);
ltl fed[i in 1..2]: G (Phil[i].one /* ; */ -> F Phil[i].eat);
`

func expandedPhilosophers(n int) string {
	var forks, phils, someone string
	for i := range n {
		someone += fmt.Sprintf(" || not Phil%d.one", i)
	}
	for i := range n {
		forks += fmt.Sprintf(`channel take%[1]d, drop%[1]d; process Fork%[1]d { state free, held; init free;
			trans free -> held { sync take%[1]d?; }, held -> free { sync drop%[1]d?; }; }`, i)
		phils += fmt.Sprintf(`process Phil%[1]d { state think, one, eat, done; init think;
			trans think -> one { guard false %[3]s; sync take%[1]d!; }, one -> eat { sync take%[2]d!; },
			eat -> done { sync drop%[1]d!; }, done -> think { sync drop%[2]d!; }; }`, i, (i+1)%n, someone)
	}
	return forks + phils + "system async;"
}

func twins(t testing.TB, n int) (templated, expanded *model.Model) {
	templated, err := model.Parse("m.dve", philosophers, map[string]int{"N": n})
	if err != nil {
		t.Fatal(err)
	}
	return templated, parse(t, expandedPhilosophers(n))
}

func TestTemplateEqualsItsExpansion(t *testing.T) {
	templated, expanded := twins(t, 5)
	if a, b := explored(t, templated), explored(t, expanded); len(a.states) < 100 || !reflect.DeepEqual(a, b) {
		t.Errorf("%d states, but %d when expanded, or their bits or edges differ", len(a.states), len(b.states))
	}
}

func BenchmarkPost(b *testing.B) {
	templated, expanded := twins(b, 9)
	for name, m := range map[string]*model.Model{"templated": templated, "expanded": expanded} {
		states := explored(b, m).states
		b.Run(name, func(b *testing.B) {
			var out explore.Edges
			for i := 0; b.Loop(); i++ {
				out.Reset()
				if err := m.Post(states[i%len(states)], &out); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestPostAllocatesNothing(t *testing.T) {
	m := parse(t, philosophers)
	set, err := m.NewPredicateSet([]*model.Predicate{m.Properties()[0].Invariant})
	s, out := m.Initial(), explore.Edges{}
	allocations := testing.AllocsPerRun(100, func() {
		out.Reset()
		_, evalErr := set.Eval(s)
		err = errors.Join(err, evalErr, m.Post(s, &out))
	})
	if allocations > 0 || err != nil {
		t.Errorf("%v allocations, error %v", allocations, err)
	}
}

// Machine code writes straight into the slices' spare room, so try every amount of it.
func TestPostAppendsWithinCapacity(t *testing.T) {
	m := parse(t, "int a[5]; process P[6] { state s; init s; trans s -> s { effect a[self % 5] = a[self % 5] + 1; }; } system async;")
	var want explore.Edges
	if err := m.Post(m.Initial(), &want); err != nil {
		t.Fatal(err)
	}
	var group sync.WaitGroup
	for labelRoom := range 8 {
		group.Go(func() {
			for targetRoom := range 22 {
				targets, labels := slices.Repeat([]uint32{7}, 30), slices.Repeat([]uint32{7}, 30)
				out := explore.Edges{Targets: targets[: 1 : 1+targetRoom], Labels: labels[: 2 : 2+labelRoom]}
				err := m.Post(m.Initial(), &out)
				if err != nil || !slices.Equal(out.Targets[1:], want.Targets) || !slices.Equal(out.Labels[2:], want.Labels) ||
					out.Targets[0] != 7 || targets[1+targetRoom] != 7 || labels[2+labelRoom] != 7 {
					t.Errorf("with room for %d words and %d labels: %v, %v", targetRoom, labelRoom, out, err)
				}
			}
		})
	}
	group.Wait()
}

func TestLoadDecodesText(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.dve")
	if err := os.WriteFile(path, []byte("\ufeff// caf\xe9\r\nbyte x = 4;\r\nsystem async;"), 0o600); err != nil {
		t.Fatal(err)
	}
	m, err := model.Load(path, nil)
	if err != nil || show(m, m.Initial()) != "x=4" || m.Name() != path {
		t.Fatalf("got %v, %v", m, err)
	}
}

func TestManualExamplesCompile(t *testing.T) {
	page, err := os.ReadFile("../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	examples := strings.Split(string(page), "```dve")[1:]
	for _, example := range examples {
		source, _, _ := strings.Cut(example, "```")
		explored(t, parse(t, source))
	}
	if len(examples) == 0 {
		t.Error("the page has no examples")
	}
}
