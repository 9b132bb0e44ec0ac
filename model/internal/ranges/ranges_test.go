package ranges

import (
	"slices"
	"sync"
	"testing"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/irtest"
)

// These tests are of precision. That the analysis is sound is tested in package compile.

func TestGuardsBoundCountersAndProveChecks(t *testing.T) {
	irtest.Compare(t, Analyse(irtest.FromDVE(t, `byte i, fixed = 7, free, a[2];
		process P { state s, never; init s; trans
			s -> s { guard i < 2 && fixed == 7; effect a[i] = i % 4, i = i + 1; },
			s -> s { effect free = free + 1, a[free] = 0; },
			s -> never { guard i > 2; }; }`)).System.String(), `
		slot i 0..2 = 0
		slot fixed 7..7 = 7
		slot free 0..2 = 0
		slot a[0] 0..1 = 0
		slot a[1] 0..1 = 0
		slot P 0..0 = 0
		action P.s
			guard i < 2
			a[i] = i
			i = i + 1
			exit 0
		action P.s
			free = free + 1
			a[check(free)] = 0
			exit 1`)
}

func TestOwnedSlotHasBoundsForEachControlState(t *testing.T) {
	sys := Analyse(irtest.FromDVE(t, `byte x, y;
		process P { state a, b; init a; trans a -> b { effect x = 100; }, b -> a { effect y = x / 50, x = 0; }; }`)).System
	if got := sys.Format(sys.Actions[1].Body[0].Stmts[1].Value.Expr); got != "2" {
		t.Errorf("y gets %s, though x is always 100 in b", got)
	}
}

func TestValuesFollowCopies(t *testing.T) {
	sys := irtest.FromDVE(t, `byte x = 255, y = 255;
		process P { state s; init s; trans s -> s { effect x = 1; }, s -> s { effect x = 3; }; }
		process Q { state s; init s; trans s -> s { effect y = x; }; }`)
	if got := Analyse(sys).Values[sys.Variables[1]]; !slices.Equal(got, []int32{1, 3, 255}) {
		t.Errorf("y can be %v", got)
	}
}

func TestLoopBoundProvesIndexAssertionAndBranch(t *testing.T) {
	sys := &ir.System{Urgency: ir.Number(0), Labels: 2}
	site := ir.Site{Process: ir.NoProcess}
	a := &sys.NewVariable("a", ir.Int32, make([]int32, 40), ir.NoProcess).Array
	i := sys.NewTemporary("i")
	below := func(n int32) ir.Located { return ir.Located{Expr: ir.Binary(ir.Lt, i, ir.Number(n)), Site: site} }
	sys.Actions = []*ir.Action{{Body: []ir.Block{
		{Stmts: []ir.Stmt{ir.Assign(i, ir.Number(0), site)}, Kind: ir.Goto, Succs: []int{1}},
		{Kind: ir.If, Cond: below(40), Succs: []int{2, 3}},
		{Kind: ir.Goto, Succs: []int{1}, Stmts: []ir.Stmt{
			ir.Assert(below(45).Expr, "too large", site),
			ir.Assign(ir.Element(a, ir.Checked(a, i)), i, site),
			ir.Assign(i, ir.Binary(ir.Add, i, ir.Number(1)), site),
		}},
		{Kind: ir.If, Cond: below(10), Succs: []int{4, 5}},
		{Kind: ir.Exit},
		{Kind: ir.Exit, Label: 1},
	}}}
	simple := Analyse(sys).System
	if got := simple.Cells[0].Type; got != (ir.Type{Max: 39}) {
		t.Errorf("a[0] has the type %v", got)
	}
	body := simple.Actions[0].Body
	if stmts := body[2].Stmts; len(stmts) != 2 || stmts[0].Target.Fails() {
		t.Errorf("the assertion or the index is not proved in\n%v", simple)
	}
	if body[3].Kind != ir.Goto || !slices.Equal(body[3].Succs, []int{5}) {
		t.Errorf("the last branch is not decided in\n%v", simple)
	}
}

// The IR demands an assignment on every path, even on one that the analysis rules out.
func TestAssignmentToTemporaryIsKept(t *testing.T) {
	sys := &ir.System{Urgency: ir.Number(0), Labels: 1}
	temporary := sys.NewTemporary("t")
	set := ir.Assign(temporary, ir.Number(5), ir.Site{Process: ir.NoProcess})
	sys.Actions = []*ir.Action{{Body: []ir.Block{{Stmts: []ir.Stmt{set, set}}}}}
	irtest.Compare(t, Analyse(sys).System.String(), "temp t  action  t = 5  t = 5  exit 0")
}

func TestConditionBoundsTheArmsOfASelection(t *testing.T) {
	sys, site := &ir.System{Urgency: ir.Number(0), Labels: 1}, ir.Site{Process: ir.NoProcess}
	x := ir.Slot(sys.NewVariable("x", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
	y := ir.Slot(sys.NewVariable("y", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
	a := &sys.NewVariable("a", ir.Int32, []int32{0, 2}, ir.NoProcess).Array
	sys.Variables[2].IsArray = true
	below := func(n int32) *ir.Expr { return ir.Binary(ir.Lt, x, ir.Number(n)) }
	element := ir.Select(below(2), ir.Element(a, ir.Checked(a, x)), ir.Select(below(9), ir.Number(200), x))
	sys.Actions = []*ir.Action{{Body: []ir.Block{{Stmts: []ir.Stmt{
		ir.Assign(x, ir.Select(below(5), ir.Binary(ir.Add, x, ir.Number(1)), ir.Number(0)), site),
		ir.Assign(y, element, site),
	}}}}}
	r := Analyse(sys)
	irtest.Compare(t, r.System.String(), `
		slot x 0..5 = 0
		slot y 0..200 = 0
		slot a[0] 0..0 = 0
		slot a[1] 2..2 = 2
		action
			x = (x < 5 ? x + 1 : 0)
			y = (x < 2 ? a[x] : 200)
			exit 0`)
	if got := r.Values[sys.Variables[1]]; !slices.Equal(got, []int32{0, 2, 200}) {
		t.Errorf("y can be %v", got)
	}
	var group sync.WaitGroup
	for range 2 { // For the race detector.
		group.Go(func() { irtest.Compare(t, sys.Format(r.Simplify(element)), "(x < 2 ? a[x] : 200)") })
	}
	group.Wait()
}

// The blocks are out of order, and only the shorter loop is unrolled.
func TestLoopBoundsItsCounterAndWhatItCounts(t *testing.T) {
	for n, want := range map[int32]ir.Type{100: {Max: 200}, 5000: ir.Int32} {
		sys, site := &ir.System{Urgency: ir.Number(0), Labels: 1}, ir.Site{Process: ir.NoProcess}
		i := ir.Slot(sys.NewVariable("i", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
		sum := ir.Slot(sys.NewVariable("sum", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
		add := func(x *ir.Expr, step int32) []ir.Stmt {
			return []ir.Stmt{ir.Assign(x, ir.Binary(ir.Add, x, ir.Number(step)), site)}
		}
		sys.Actions = []*ir.Action{{Body: []ir.Block{
			{Stmts: []ir.Stmt{ir.Assign(i, ir.Number(0), site), ir.Assign(sum, ir.Number(0), site)}, Kind: ir.Goto, Succs: []int{5}},
			{Kind: ir.Exit},
			{Stmts: add(i, 1), Kind: ir.Goto, Succs: []int{5}},
			{Stmts: add(sum, 2), Kind: ir.Goto, Succs: []int{2}},
			{Kind: ir.Goto, Succs: []int{2, 3}},
			{Kind: ir.If, Cond: ir.Located{Expr: ir.Binary(ir.Lt, i, ir.Number(n)), Site: site}, Succs: []int{4, 1}},
		}}}
		if cells := Analyse(sys).System.Cells; cells[0].Type != (ir.Type{Max: n}) || cells[1].Type != want {
			t.Errorf("after %d rounds, i is in %v and sum in %v", n, cells[0].Type, cells[1].Type)
		}
	}
}

func TestHasteSparesWideTypes(t *testing.T) {
	for _, c := range []struct{ grown, limits, want interval }{
		{interval{0, 1}, ofType(ir.Signed(16)), ofType(ir.Signed(16))},
		{interval{0, 1}, anything, interval{0, 3}},
		{interval{-1, 7}, anything, interval{-8, 7}},
		{interval{5, 256}, interval{1, 1 << 20}, interval{1, 65535}},
		{interval{-1, 40000}, anything, anything},
	} {
		if got := widenInHaste(c.grown, c.limits); got != c.want {
			t.Errorf("%v in %v becomes %v, want %v", c.grown, c.limits, got, c.want)
		}
	}
}
