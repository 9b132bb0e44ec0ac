package check

import (
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A value is a lowered expression: x for a scalar, and else the place of a record or an array.
type value struct {
	typ *Type
	x   *ir.Expr
	*place
}

func number(x *ir.Expr) value { return value{typ: numberType, x: x} }

// A place is one row of some columns or, for a ?: of records, one of two other places.
type place struct {
	columns  []*ir.Array // see [Type]
	row      *ir.Expr    // counts values of the place's type
	constant bool

	condition       *ir.Expr
	then, otherwise *place
}

func (sym *symbol) read() value {
	switch {
	case sym.columns == nil:
		return value{typ: sym.typ, x: ir.Number(sym.value)}
	case sym.typ.isScalar():
		return value{typ: sym.typ, x: ir.Slot(sym.columns[0].Slots[0])}
	}
	return value{typ: sym.typ, place: sym.whole}
}

// within returns the part of type t that narrow finds in a place.
func (c *checker) within(p *place, t *Type, offset int, narrow func(place) place) value {
	if p.condition == nil {
		return c.at(narrow(*p), t)
	}
	c.grow(offset, 1)
	v := choose(p.condition, c.within(p.then, t, offset, narrow), c.within(p.otherwise, t, offset, narrow))
	if t.isScalar() {
		c.growBy(offset, v.x) // Both arms have the indexes.
	}
	return v
}

// at returns the value of a type in a place without a condition.
func (c *checker) at(p place, t *Type) value {
	if !t.isScalar() {
		return value{typ: t, place: new(p)}
	}
	column, row := p.columns[0], p.row
	if row.Op != ir.Const && (row.Op != ir.Bound || row.Array.Len != column.Len) {
		row = ir.Checked(column, row).Proven() // Each index has been checked against its dimension.
	}
	x := ir.Element(column, row)
	if p.constant && x.Op == ir.Load {
		x = ir.Number(c.System.Cells[x.Value].Initial)
	}
	return value{typ: t, x: x}
}

// choose returns condition ? then : otherwise, for values whose types mix.
func choose(condition *ir.Expr, then, otherwise value) value {
	switch {
	case then.place != nil:
		return value{typ: then.typ, place: &place{condition: condition, then: then.place, otherwise: otherwise.place}}
	case then.typ != otherwise.typ:
		then.typ = numberType
	}
	return value{typ: then.typ, x: ir.Select(condition, then.x, otherwise.x)}
}

func (c *checker) field(record value, f field, offset int) value {
	return c.within(record.place, f.typ, offset, func(p place) place {
		p.columns = p.columns[f.column:][:f.typ.columns]
		return p
	})
}

// element takes an index that comes from [ir.Checked].
func (c *checker) element(array value, index *ir.Expr, offset int) value {
	return c.within(array.place, array.typ.element, offset, func(p place) place {
		p.row = ir.Binary(ir.Add, ir.Binary(ir.Mul, p.row, ir.Number(int32(array.typ.length))), index)
		return p
	})
}

// index lowers X[Y].
func (c *checker) index(s *scope, e *syntax.Expr) value {
	array := c.operand(s, e.X)
	t := array.typ
	if t.kind != arrayKind {
		fail(e.X.Offset, "%s is not an array", syntax.Quote(brief(e.X)))
	}
	index := c.scalar(s, e.Y).x
	var dimension *ir.Array
	if array.condition == nil && array.row.Is(0) && t.element.isScalar() && array.columns[0].Len == t.length {
		dimension = array.columns[0]
	} else if dimension = (&ir.Array{Len: t.length}); ir.Checked(dimension, index) != index {
		dimension.Name = brief(e.X)
	}
	return c.element(array, ir.Checked(dimension, index), e.Offset)
}

// fieldNamed lowers X.Text, where X is no process.
func (c *checker) fieldNamed(s *scope, e *syntax.Expr) value {
	record := c.operand(s, e.X)
	i, found := record.typ.byName[e.Text]
	switch {
	case record.typ.kind == arrayKind:
		fail(e.X.Offset, "%s is an array and needs an index", syntax.Quote(brief(e.X)))
	case record.typ.kind != recordKind:
		fail(e.X.Offset, "%s is neither a record nor a process", syntax.Quote(brief(e.X)))
	case !found:
		fail(e.Offset, "no field %s in %s%s", syntax.Quote(e.Text), record.typ.noun(), didYouMean(e.Text, record.typ.byName))
	}
	return c.field(record, record.typ.fields[i], e.Offset)
}

// parts returns the scalars of v, in the order of its fields and elements.
func (c *checker) parts(v value, offset int) []*ir.Expr {
	if v.place == nil {
		return []*ir.Expr{v.x}
	}
	return c.appendParts(nil, v, offset)
}

func (c *checker) appendParts(list []*ir.Expr, v value, offset int) []*ir.Expr {
	if c.grow(offset, 1); v.place == nil {
		c.growBy(offset, v.x) // Each part has the indexes.
		return append(list, v.x)
	}
	for _, f := range v.typ.fields {
		list = c.appendParts(list, c.field(v, f, offset), offset)
	}
	for i := range int32(v.typ.length) {
		list = c.appendParts(list, c.element(v, ir.Number(i), offset), offset)
	}
	return list
}
