package portable

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

type value func(s []uint32) int32

// A compiler makes closures for the expressions of one site.
type compiler struct {
	layout    *layout.Layout
	overflows ir.Overflows
	site      ir.Site
}

func (c compiler) at(site ir.Site) compiler {
	c.site = site
	return c
}

func (c compiler) fail(cause string) { panic(&Fault{Cause: cause, Site: c.site}) }

func (c compiler) value(e *ir.Expr) value {
	switch {
	case e.Op == ir.Const:
		return func([]uint32) int32 { return e.Value }
	case e.Op == ir.Load:
		f := c.layout.Fields[e.Value]
		if f.Dictionary != nil {
			return f.Get
		}
		word, shift, mask, bias := f.Word, f.Shift, f.Mask(), f.Bias
		return func(s []uint32) int32 { return int32(s[word]>>(shift&31)&mask) + bias }
	case e.IsCondition():
		holds := c.condition(e)
		return func(s []uint32) int32 { return ir.FromBool(holds(s)) }
	case e.Op == ir.Selected:
		holds, then, otherwise := c.condition(e.X), c.value(e.Y.X), c.value(e.Y.Y)
		return func(s []uint32) int32 {
			if holds(s) {
				return then(s)
			}
			return otherwise(s)
		}
	case e.Y == nil:
		return c.unary(e, c.value(e.X))
	}
	return c.binary(e.Op, c.value(e.X), c.value(e.Y))
}

func (c compiler) unary(e *ir.Expr, x value) value {
	switch e.Op {
	case ir.Elem:
		fields := c.layout.Fields
		return func(s []uint32) int32 { return fields[e.Array.Slots[x(s)]].Get(s) }
	case ir.SignExtend:
		t := e.Type()
		return func(s []uint32) int32 { return t.Truncate(x(s)) }
	case ir.Watched:
		t, overflow := e.Type(), &c.overflows[e.Value]
		return func(s []uint32) int32 {
			v := x(s)
			if !t.Holds(v) && overflow.Load() == 0 { // A write each time would slow the other cores.
				overflow.Store(v)
			}
			return v
		}
	}
	a := e.Array
	return func(s []uint32) int32 {
		index := x(s)
		if index < 0 || int(index) >= a.Len {
			c.fail(a.IndexError(index).Error())
		}
		return index
	}
}

func (c compiler) binary(op ir.Op, x, y value) value {
	switch op {
	case ir.Add:
		return func(s []uint32) int32 { return x(s) + y(s) }
	case ir.Div, ir.Mod:
		return func(s []uint32) int32 {
			dividend, divisor := x(s), y(s)
			if divisor == 0 {
				c.fail(ir.ErrDivision.Error())
			}
			return ir.Apply(op, dividend, divisor)
		}
	}
	return func(s []uint32) int32 { return ir.Apply(op, x(s), y(s)) }
}

func (c compiler) condition(e *ir.Expr) func(s []uint32) bool {
	switch {
	case e.Op == ir.Const:
		return func([]uint32) bool { return e.Value != 0 }
	case e.Op == ir.And:
		x, y := c.condition(e.X), c.condition(e.Y)
		return func(s []uint32) bool { return x(s) && y(s) }
	case e.Op == ir.Or:
		x, y := c.condition(e.X), c.condition(e.Y)
		return func(s []uint32) bool { return x(s) || y(s) }
	case (e.Op == ir.Eq || e.Op == ir.Ne) && e.X.Op == ir.Load && e.Y.Op == ir.Const:
		f, equal := c.layout.Fields[e.X.Value], e.Op == ir.Eq
		word, shift, mask := f.Word, f.Shift, f.Mask()
		if want, ok := f.Code(e.Y.Value); ok {
			return func(s []uint32) bool { return (s[word]>>(shift&31)&mask == want) == equal }
		}
	}
	x, y := c.value(e.X), c.value(e.Y)
	return func(s []uint32) bool { return ir.Apply(e.Op, x(s), y(s)) != 0 }
}
