package compile

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A written expression is built both as IR, which folds it, and as a plain function, which does not.
type written struct {
	*ir.Expr
	text string
	eval func(s []int32) (value int32, ok bool)
}

// foldingSystem has slots that the analysis finds to be constants at which operators fold,
// and then slots that take a few values, some of them only negative or only positive.
func foldingSystem() (*ir.System, *ir.Array) {
	sys, site := &ir.System{Urgency: ir.Number(0), Labels: 1}, ir.Site{Process: ir.NoProcess}
	for i, values := range [][]int32{{0}, {1}, {-1}, {2}, {-6}, {0, 1}, {-2, 0, 3}, {-3, -1}, {1, 2}} {
		slot := ir.Slot(sys.NewVariable(fmt.Sprint("v", i), ir.Int32, values[:1], ir.NoProcess).Slots[0])
		for _, value := range values[1:] {
			sys.Actions = append(sys.Actions, &ir.Action{Body: []ir.Block{{Stmts: []ir.Stmt{ir.Assign(slot, ir.Number(value), site)}}}})
		}
	}
	return sys, &sys.NewVariable("a", ir.Int32, []int32{1, 1}, ir.NoProcess).Array
}

func randomWritten(random *rand.Rand, a *ir.Array, depth int) written {
	if depth == 0 || random.IntN(5) == 0 {
		if slot := random.IntN(a.Slots[0] + 3); slot < a.Slots[0] {
			return written{ir.Slot(slot), fmt.Sprint("v", slot), func(s []int32) (int32, bool) { return s[slot], true }}
		}
		n := random.Int32N(4) - 1
		return written{ir.Number(n), fmt.Sprint(n), func([]int32) (int32, bool) { return n, true }}
	}
	x := randomWritten(random, a, depth-1)
	if random.IntN(8) == 0 {
		return written{ir.Element(a, ir.Checked(a, x.Expr)), "a[" + x.text + "]", func(s []int32) (int32, bool) {
			i, ok := x.eval(s)
			return 1, ok && i >= 0 && i < 2
		}}
	}
	y, op := randomWritten(random, a, depth-1), []ir.Op{ir.Div, ir.Mod, ir.Add + ir.Op(random.IntN(int(ir.Or-ir.Add)+1))}[min(random.IntN(6), 2)]
	return written{ir.Binary(op, x.Expr, y.Expr), fmt.Sprintf("(%s op%d %s)", x.text, op, y.text), func(s []int32) (int32, bool) {
		left, ok := x.eval(s)
		if !ok || op == ir.And && left == 0 || op == ir.Or && left != 0 {
			return ir.FromBool(left != 0), ok
		}
		switch right, ok := y.eval(s); {
		case !ok || right == 0 && (op == ir.Div || op == ir.Mod):
			return 0, false
		case op == ir.And || op == ir.Or:
			return ir.FromBool(right != 0), true
		default:
			return ir.Apply(op, left, right), true
		}
	}}
}

// A run-time error that folding drops would turn a violation into "holds".
func TestFoldingKeepsValuesAndErrors(t *testing.T) {
	sys, array := foldingSystem()
	p := mustCompile(t, sys)
	states, seen := []explore.State{p.Initial()}, map[uint32]bool{p.Initial()[0]: true}
	for i := 0; i < len(states); i++ {
		var out explore.Edges
		p.Post(states[i], &out)
		for _, word := range out.Targets {
			if !seen[word] {
				seen[word], states = true, append(states, explore.State{word})
			}
		}
	}
	if len(states) != 24 {
		t.Fatalf("%d states, want 24", len(states))
	}
	cases := 30_000
	if searchtest.Stress() {
		cases = 5_000_000
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range cases {
		w := randomWritten(random, array, 2+random.IntN(3))
		predicate := p.NewPredicate(w.Expr)
		for range 4 {
			s := states[random.IntN(len(states))]
			want, ok := w.eval(unpack(p, sys, s))
			if got, fault := predicate.Holds(s); (fault == nil) != ok || ok && got != (want != 0) {
				t.Fatalf("%s became %s; in %v it gives %v, %v", w.text, sys.Format(predicate.simple), unpack(p, sys, s), got, fault)
			}
		}
	}
}

func TestMaskAgreesWithEvaluator(t *testing.T) {
	sys, array := foldingSystem()
	p := mustCompile(t, sys)
	random, failures := rand.New(rand.NewPCG(3, 4)), 0
	const cases = 500
	for i := range cases {
		var predicates []Predicate
		want, wantFailed := uint64(0), -1
		for size := 1 + i%64; len(predicates) < size; {
			w := randomWritten(random, array, 2)
			value, ok := w.eval(sys.Initial())
			if !ok && i%3 > 0 {
				continue
			}
			if want |= uint64(ir.FromBool(value != 0)) << len(predicates); !ok && wantFailed < 0 {
				wantFailed, failures = len(predicates), failures+1
			}
			predicates = append(predicates, p.NewPredicate(w.Expr))
		}
		m := p.NewMask(predicates)
		if i%2 == 0 {
			m.Native = nil
		}
		if got, failed := m.Eval(p.Initial()); failed != wantFailed || failed < 0 && got != want {
			t.Fatalf("case %d: got %b and %d, want %b and %d", i, got, failed, want, wantFailed)
		}
	}
	if failures < cases/10 {
		t.Errorf("only %d masks fail", failures)
	}
}
