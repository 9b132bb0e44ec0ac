package portable

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// A value is a compiled expression.
type value func(s []uint32) int32

// A field is a [layout.Field] without its dictionary, in the form that is fastest to use.
type field struct {
	word, shift, mask uint32
	bias              int32
}

func newField(f layout.Field) field { return field{uint32(f.Word), uint32(f.Shift), f.Mask(), f.Bias} }

func (f *field) get(s []uint32) int32 { return int32(s[f.word]>>(f.shift&31)&f.mask) + f.bias }

// operand returns a field that reads as e, if e is a constant, a slot without a dictionary, or their sum.
// The closure that needs the value can then read it without a call.
func (c compiler) operand(e *ir.Expr) (_ *field, ok bool) {
	switch {
	case e.Op == ir.Const:
		return &field{bias: e.Value}, true
	case e.Op == ir.Load:
		f := c.layout.Fields[e.Value]
		return new(newField(f)), f.Dictionary == nil
	case e.Op == ir.Add && e.X.Op == ir.Load && e.Y.Op == ir.Const:
		f, ok := c.operand(e.X)
		f.bias += e.Y.Value
		return f, ok
	}
	return nil, false
}

// elements returns the fields of an array, or nil if one has a dictionary.
func (c compiler) elements(a *ir.Array) []field {
	fields, known := c.arrays[a]
	if !known {
		for _, slot := range a.Slots {
			f := c.layout.Fields[slot]
			if fields = append(fields, newField(f)); f.Dictionary != nil {
				fields = nil
				break
			}
		}
		c.arrays[a] = fields
	}
	return fields
}

// decode is [layout.Field.Get], but also accepts the codes that no state has, as [tabulate] needs.
func decode(f *layout.Field, s []uint32) int32 {
	v, _ := f.Value(s[f.Word] >> (f.Shift & 31) & f.Mask())
	return v
}

func (c compiler) value(e *ir.Expr) value {
	if f, ok := c.operand(e); ok {
		return func(s []uint32) int32 { return f.get(s) }
	}
	if t := c.values(e); t.isTotal() {
		return func(s []uint32) int32 { return t.results[t.key.index(s)] }
	}
	switch {
	case e.Op == ir.Load:
		f := &c.layout.Fields[e.Value]
		return func(s []uint32) int32 { return decode(f, s) }
	case e.Op == ir.Elem:
		return c.element(e)
	case e.Op == ir.Bound:
		return c.bound(e)
	case e.Op == ir.SignExtend:
		x, t := c.value(e.X), e.Type()
		return func(s []uint32) int32 { return t.Truncate(x(s)) }
	case e.Op == ir.Watched:
		return c.watched(e)
	case e.Op == ir.Selected:
		holds, then, otherwise := c.value(e.X), c.value(e.Y.X), c.value(e.Y.Y)
		return func(s []uint32) int32 {
			if holds(s) != 0 {
				return then(s)
			}
			return otherwise(s)
		}
	case e.Op.IsComparison():
		return c.comparison(e)
	case e.IsCondition():
		return c.logical(e)
	}
	return c.arithmetic(e)
}

func (c compiler) watched(e *ir.Expr) value {
	x, t, overflows, number := c.value(e.X), e.Type(), c.overflows, e.Value
	record := func(v int32) {
		if overflows == nil {
			panic(&Fault{}) // [tabulate] notes an exception.
		}
		if overflows[number].Load() == 0 { // A write each time would slow the other cores.
			overflows[number].Store(v)
		}
	}
	return func(s []uint32) int32 {
		v := x(s)
		if !t.Holds(v) {
			record(v)
		}
		return v
	}
}

// outOfRange returns a function that raises the error of a Bound.
func (c compiler) outOfRange(bound *ir.Expr) func(index int32) {
	return func(index int32) { c.fail(bound.Array.IndexError(index).Error()) }
}

func (c compiler) bound(e *ir.Expr) value {
	x, length, fail := c.value(e.X), uint32(e.Array.Len), c.outOfRange(e)
	return func(s []uint32) int32 {
		index := x(s)
		if uint32(index) >= length {
			fail(index)
		}
		return index
	}
}

func (c compiler) element(e *ir.Expr) value {
	elements := c.elements(e.Array)
	if elements == nil {
		index, fields, slots := c.value(e.X), c.layout.Fields, e.Array.Slots
		return func(s []uint32) int32 { return decode(&fields[slots[index(s)]], s) }
	}
	if f, ok := c.operand(e.X.X); ok {
		fail := c.outOfRange(e.X)
		return func(s []uint32) int32 {
			index := f.get(s)
			if uint(index) >= uint(len(elements)) {
				fail(index)
				return 0
			}
			return elements[index].get(s)
		}
	}
	index := c.value(e.X)
	return func(s []uint32) int32 { return elements[index(s)].get(s) }
}

func (c compiler) arithmetic(e *ir.Expr) value {
	op, x := e.Op, c.value(e.X)
	if (op == ir.Div || op == ir.Mod) && (e.Y.Op != ir.Const || e.Y.Value == 0) {
		y := c.value(e.Y)
		return func(s []uint32) int32 {
			dividend, divisor := x(s), y(s)
			if divisor == 0 {
				c.fail(ir.ErrDivision.Error())
			}
			return ir.Apply(op, dividend, divisor)
		}
	}
	if y, ok := c.operand(e.Y); ok {
		switch op {
		case ir.Add:
			return func(s []uint32) int32 { return x(s) + y.get(s) }
		case ir.Sub:
			return func(s []uint32) int32 { return x(s) - y.get(s) }
		case ir.BitAnd:
			return func(s []uint32) int32 { return x(s) & y.get(s) }
		}
		return func(s []uint32) int32 { return ir.Apply(op, x(s), y.get(s)) }
	}
	y := c.value(e.Y)
	return func(s []uint32) int32 { return ir.Apply(op, x(s), y(s)) }
}
