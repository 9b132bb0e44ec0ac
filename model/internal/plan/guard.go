package plan

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// maxShared bounds the conjuncts of one action that may be shared, and with
// them the depth of the planning.
const maxShared = 32

// A shape identifies an expression. It must have all that decides the value, with numbers for the operands.
type shape struct {
	op    ir.Op
	value int32
	wrap  ir.Type
	array *ir.Array
	x, y  int
}

type planner struct {
	sys     *ir.System
	numbers map[shape]int
}

// number returns the same positive number for equal expressions.
func (p *planner) number(e *ir.Expr) int {
	if e == nil {
		return 0
	}
	s := shape{e.Op, e.Value, e.Type(), e.Array, p.number(e.X), p.number(e.Y)}
	if p.numbers[s] == 0 {
		p.numbers[s] = len(p.numbers) + 1
	}
	return p.numbers[s]
}

// A test holds when its subject has the value.
type test struct {
	subject *ir.Expr
	number  int
	value   int32
}

type conjunct struct {
	ir.Located
	tests []test // each means the same as the condition
}

// A pending action has conjuncts that the path to it has not settled yet.
type pending struct {
	action *ir.Action
	rest   []conjunct
	placed bool
}

// newPending puts the tests of an action's control states before its guard.
func (p *planner) newPending(action *ir.Action) *pending {
	a := &pending{action: action, rest: make([]conjunct, 0, len(action.Moves)+len(action.Guard))}
	add := func(condition ir.Located) {
		var tests []test
		if len(a.rest) < maxShared {
			tests = p.tests(condition.Expr)
		}
		a.rest = append(a.rest, conjunct{condition, tests})
	}
	for _, move := range action.Moves {
		if process := p.sys.Processes[move.Process]; !p.sys.Cells[process.Control].Type.IsSingle() {
			add(ir.Located{Expr: process.In(move.From), Site: cannotFail})
		}
	}
	for _, condition := range action.Guard {
		add(condition)
	}
	return a
}

// cannotFail is the site of a test that needs none.
var cannotFail = ir.Site{Process: ir.NoProcess, Index: -1}

// tests spells a condition so that x == 1 meets x == 2, and x < y meets x >= y.
func (p *planner) tests(e *ir.Expr) []test {
	var tests []test
	if e.Op == ir.Eq && e.Y.Op == ir.Const {
		tests = append(tests, test{e.X, p.number(e.X), e.Y.Value})
	}
	if e.Op == ir.Ne || e.Op == ir.Ge || e.Op == ir.Le {
		opposite := ir.Not(e)
		return append(tests, test{opposite, p.number(opposite), 0})
	}
	return append(tests, test{e, p.number(e), 1})
}

// offers yields the tests that may be made now. A guard must fail exactly as if it were
// read from left to right. So no test is moved ahead of a conjunct that may fail, and a
// conjunct with an index or a divisor waits for all before it, which may protect it.
func (a *pending) offers(yield func(offer) bool) {
	for i, c := range a.rest {
		if i == 0 || !c.Partial() {
			for j := range c.tests {
				if !yield(offer{a, i, &c.tests[j]}) {
					return
				}
			}
		}
		if c.Fails() || c.tests == nil {
			return
		}
	}
}

func (a *pending) settle(conjunct int) { a.rest = slices.Delete(a.rest, conjunct, conjunct+1) }

// chain tests what is left of the guard, for this action alone. Conjuncts are joined
// in one test as long as a failure of any would be blamed on the same site.
func (a *pending) chain() Node {
	node := Node{Action: a.action}
	for end := len(a.rest); end > 0; {
		site, start := a.rest[end-1].Site, end
		for start > 0 && (a.rest[start-1].Site == site || a.rest[start-1].Site == cannotFail) {
			start--
		}
		var terms []*ir.Expr
		for _, c := range a.rest[start:end] {
			terms = append(terms, c.Expr)
		}
		node = Node{Subject: ir.Join(ir.And, terms), Site: site, Cases: []Case{{1, Block{node}}}}
		end = start
	}
	return node
}
