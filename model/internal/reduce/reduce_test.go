package reduce_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/irtest"
	"github.com/lasso-mc/lasso/model/internal/ranges"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

func slot(sys *ir.System, name string) *ir.Expr {
	return ir.Slot(sys.Variables[slices.IndexFunc(sys.Variables, func(v *ir.Variable) bool { return v.Name == name })].Slots[0])
}

var onlyDead, safety = reduce.Options{KeepUnobserved: true}, reduce.Options{Level: reduce.KeepSafety}

// reduced returns the printed actions of the result, or "unchanged".
func reduced(t *testing.T, sys *ir.System, opts reduce.Options, visible ...*ir.Expr) string {
	t.Helper()
	before := sys.String()
	opts.Visible = visible
	r := reduce.Apply(sys, ranges.Analyse(sys).Bounds, opts)
	if err := r.System.Check(); err != nil || sys.String() != before {
		t.Fatalf("error %v, or the pass changed its input", err)
	}
	if !r.Changed() {
		return "unchanged"
	}
	lines := strings.Split(r.System.String(), "\n")
	return strings.Join(slices.DeleteFunc(lines, func(line string) bool { return strings.HasPrefix(line, "slot ") }), "\n")
}

func analysed(t *testing.T, text string) *ir.System {
	t.Helper()
	return ranges.Analyse(irtest.FromDVE(t, text)).System
}

func TestDropsWhatNothingObservedDependsOn(t *testing.T) {
	sys := analysed(t, `byte count, seen, source, i, log[2], q;
		process P { state s; init s; trans s -> s { effect count = count + 1, seen = source, log[source % 2] = 1, q = 7 / i; }; }
		process Q { state s; init s; trans s -> s { effect source = 1 - source % 2, i = 1 - i % 2; }; }`)
	irtest.Compare(t, reduced(t, sys, reduce.Options{}), `
		action P.s  q = 7 / i  q = 0  exit 0
		action Q.s  i = 1 - i  exit 1`)
	irtest.Compare(t, reduced(t, sys, reduce.Options{}, ir.Truth(slot(sys, "seen"))), `
		action P.s  seen = source  q = 7 / i  q = 0  exit 0
		action Q.s  source = 1 - source  i = 1 - i  exit 1`)
}

func TestDropsAFieldThatIsReceivedInVain(t *testing.T) {
	sys := analysed(t, `channel {byte, byte} c[1];
		process P { state s; init s; trans s -> s { sync c!{1, 2}; }; }
		process Q { byte kind, data; state a, b; init a; trans a -> b { sync c?{kind, data}; }, b -> a { guard kind == 1; }; }`)
	irtest.Compare(t, reduced(t, sys, reduce.Options{}), `
		action P.s  guard c.length < 1  c[0] = 1  c.length = 1  exit 0
		action Q.a  guard c.length != 0  Q->kind = c[0]  c[0] = 0  c.length = 0  Q = 1  exit 1
		action Q.b  guard Q->kind == 1  Q = 0  Q->kind = 0  exit 2`)
}

const copier = `byte g;
	process P { byte x; state a, b, c; init a; trans a -> b { effect x = g; }, b -> c { effect g = x / 2; }, c -> a {}; }
	process Q { state s; init s; trans s -> s { effect g = 9; }; }`

func TestResetsWhereDead(t *testing.T) {
	sys := analysed(t, copier)
	irtest.Compare(t, reduced(t, sys, onlyDead), `
		action P.a  P = 1  P->x = g  exit 0
		action P.b  P = 2  g = P->x >> 1  P->x = 0  exit 1
		action P.c  P = 0  exit 2
		action Q.s  g = 9  exit 3`)
	x := ir.Truth(slot(sys, "P->x"))
	irtest.Compare(t, reduced(t, sys, onlyDead, x), "unchanged")
	onlyInC := ir.Binary(ir.Or, ir.Not(sys.Processes[0].In(2)), x)
	irtest.Compare(t, reduced(t, sys, onlyDead, onlyInC), `
		action P.a  P = 1  P->x = g  exit 0
		action P.b  P = 2  g = P->x >> 1  exit 1
		action P.c  P = 0  P->x = 0  exit 2
		action Q.s  g = 9  exit 3`)
}

func TestStoreAtAVariableIndexKillsNothing(t *testing.T) {
	sys := analysed(t, `byte i;
		process P { byte a[2]; state s, t; init s; trans s -> t { effect a[i] = 1; }, t -> s { guard a[0] + a[1] < 2; }; }
		process Q { state s; init s; trans s -> s { effect i = 1 - i; }; }`)
	irtest.Compare(t, reduced(t, sys, reduce.Options{}), "unchanged")
}

func TestSafeActionsGoFirstUnlessSeen(t *testing.T) {
	sys := analysed(t, `process P { state a, b; init a; trans a -> b {}; } process Q { state a, b; init a; trans a -> b {}; }`)
	sys.Actions[0].Safe = true
	const want = `safe action P.a  P = 1  exit 0   fallback action Q.a  Q = 1  exit 1`
	inB := sys.Processes[0].In(1)
	irtest.Compare(t, reduced(t, sys, reduce.Options{Level: reduce.KeepSafety, MayEnd: inB}), want)
	irtest.Compare(t, reduced(t, sys, safety, inB), "unchanged")
	irtest.Compare(t, reduced(t, sys, safety, sys.Processes[1].In(1)), "unchanged")
	irtest.Compare(t, reduced(t, sys, reduce.Options{}), "unchanged")
	sys.Actions = append(sys.Actions, &ir.Action{Fallback: true, Body: []ir.Block{{}}})
	irtest.Compare(t, reduced(t, sys, safety), "unchanged")
}

func TestMergesLocalSteps(t *testing.T) {
	sys := analysed(t, `byte g;
		process P { byte x; state a, b, c; init a; trans
			a -> b { effect x = g; }, b -> c { guard x == 0; effect x = 5; }, b -> c { guard x != 0; }, c -> a { effect g = x; }; }
		process Q { state s; init s; trans s -> s { effect g = 1; }; }`)
	runs := reduce.Options{Level: reduce.KeepRuns}
	r := reduce.Apply(sys, ranges.Analyse(sys).Bounds, runs)
	if want := map[ir.Move]bool{{Process: 0, From: 1}: true}; !maps.Equal(r.Passed, want) || r.System.Actions[0].Costs() != nil {
		t.Errorf("got %v, want only P.b passed, without a choice, in\n%v", r.Passed, r.System)
	}
	runs.Visible = []*ir.Expr{sys.Processes[0].In(2)}
	if r := reduce.Apply(sys, ranges.Analyse(sys).Bounds, runs); len(r.Merged) > 0 {
		t.Errorf("visible steps are merged in\n%v", r.System)
	}
}
