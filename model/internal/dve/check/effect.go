package check

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An Effect stores Value, already wrapped or checked, in Target. Without a Target, it runs Then
// if Value holds, and else Else.
type Effect struct {
	Target, Value *ir.Expr
	Then, Else    []Effect
}

// effects appends the lowered effects to list. It unrolls each for, and folds each constant if.
func (c *checker) effects(list []Effect, s *scope, effects []syntax.Effect) []Effect {
	for _, e := range effects {
		switch {
		case e.For != nil:
			values := c.domain(s, e.For.Range)
			c.grow(e.Start, 1+values.n)
			for inner := range values.scopes(s, e.For.Name.Text) {
				list = c.effects(list, inner, e.Body)
			}
		case e.If != nil:
			list = c.conditionalEffect(list, s, e)
		default:
			list = c.assignment(list, s, e)
		}
	}
	return list
}

func (c *checker) conditionalEffect(list []Effect, s *scope, e syntax.Effect) []Effect {
	lowered := Effect{Value: c.condition(s, e.If, false)}
	c.branch(lowered.Value.Is(0), func() { lowered.Then = c.effects(nil, s, e.Body) })
	c.branch(lowered.Value.Is(1), func() { lowered.Else = c.effects(nil, s, e.Else) })
	switch {
	case lowered.Value.Is(1):
		return append(list, lowered.Then...)
	case lowered.Value.Is(0):
		return append(list, lowered.Else...)
	}
	return append(list, lowered)
}

func (c *checker) assignment(list []Effect, s *scope, e syntax.Effect) []Effect {
	target := c.target(s, e.Target, e.Start)
	v, isFixed := c.fixed(s, e.Value.Root)
	mustStore(e.Value.Start, v.typ, target.typ)
	if target.place == nil {
		return append(list, Effect{Target: target.x, Value: c.keep(c.storeInto(target.x, e.Start), v.x, isFixed)})
	}
	targets, values := c.parts(target, e.Start), c.parts(v, e.Start)
	k := copier{checker: c, effects: list}
	k.saveValues(targets, values)
	k.saveIndexes(targets)
	for i := range targets {
		k.effects = append(k.effects, Effect{Target: targets[i], Value: values[i]})
	}
	return k.effects
}

// target lowers the left side of an assignment or a receive.
func (c *checker) target(s *scope, e *syntax.Expr, offset int) value {
	switch name := c.variableIn(s, e); {
	case name.Kind == syntax.Arrow || name.Kind == syntax.Dot:
		fail(offset, "a process can change only its own variables and the globals")
	case name.Kind != syntax.Ident:
		fail(offset, "expected a variable, an array element or a field to store into")
	case c.lookup(s, name).constant:
		fail(offset, "%s is a constant and cannot be changed", syntax.Quote(name.Text))
	case !c.lookup(s, name).isVariable():
		fail(offset, "%s is a def and cannot be changed", syntax.Quote(name.Text))
	}
	return c.value(s, e)
}

// variableIn returns e without its indexes and fields.
func (c *checker) variableIn(s *scope, e *syntax.Expr) *syntax.Expr {
	for e.Kind == syntax.Index || e.Kind == syntax.Dot && (!c.isProcess(s, e) || c.templates[e.X.Unindexed().Text] == nil) {
		e = e.X
	}
	return e
}

// A copier prepares to store several scalars as if all were read first. Only where one store
// would change what a later one reads does it use temporaries.
type copier struct {
	*checker
	effects []Effect
	used    int // temporaries
}

// save evaluates x now, and returns its value for later.
func (k *copier) save(x *ir.Expr) *ir.Expr {
	if k.used == len(k.temporaries) {
		k.temporaries = append(k.temporaries, k.System.NewTemporary(fmt.Sprint("sent", k.used)))
	}
	temporary := k.temporaries[k.used]
	k.effects, k.used = append(k.effects, Effect{Target: temporary, Value: x}), k.used+1
	return temporary
}

// saveValues saves, in order, the values up to the last that an earlier store would change.
func (k *copier) saveValues(targets, values []*ir.Expr) {
	for i := range lastChanged(targets, func(i int) *ir.Expr { return values[i] }) + 1 {
		values[i] = k.save(values[i])
	}
}

// saveIndexes does the same for the indexes of the parts of a record.
func (k *copier) saveIndexes(targets []*ir.Expr) {
	for i := range lastChanged(targets, func(i int) *ir.Expr { return targets[i].X }) + 1 {
		if t := targets[i]; t.Op == ir.Elem {
			targets[i] = ir.Element(t.Array, ir.Checked(t.Array, k.save(t.X)))
		}
	}
}

// lastChanged returns the last i for which the targets before it may change read(i), or -1.
func lastChanged(targets []*ir.Expr, read func(i int) *ir.Expr) int {
	last, stored := -1, map[int]bool{}
	for i := 1; i < len(targets); i++ {
		for _, slot := range targets[i-1].Slots() {
			stored[slot] = true
		}
		read(i).Walk(func(e *ir.Expr) {
			if slices.ContainsFunc(e.Slots(), func(slot int) bool { return stored[slot] }) {
				last = i
			}
		})
	}
	return last
}
