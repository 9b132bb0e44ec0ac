package check

import "github.com/lasso-mc/lasso/model/internal/dve/syntax"

// An initialiser evaluates the initial value of one variable or constant.
type initialiser struct {
	*checker
	scope  *scope
	name   string
	offset int
	whole  *Type
	unused bool // the value is surplus or overridden, so it need not fit
}

// values appends the scalars of a value of type t. Given may be nil.
func (in initialiser) values(list []int32, t *Type, given *syntax.Initial) []int32 {
	switch {
	case given == nil:
		in.grow(in.offset, t.size*t.depth/64)
		for _, scalar := range t.scalars(nil) {
			list = append(list, scalar.first())
		}
		return list
	case given.Value != nil:
		return in.expression(list, t, given.Value)
	}
	item := func(i int) *syntax.Initial {
		if i < len(given.List) {
			return given.List[i]
		}
		return nil
	}
	switch t.kind {
	case arrayKind:
		for i := range t.length {
			list = in.values(list, t.element, item(i))
		}
		in.unused = true
		for i := t.length; i < len(given.List); i++ {
			in.grow(item(i).Pos.Offset, t.element.size-1)
			in.values(nil, t.element, item(i))
		}
	case recordKind:
		if surplus := item(len(t.fields)); surplus != nil {
			fail(surplus.Pos.Offset, "%s has no field for this value", t.noun())
		}
		for i, f := range t.fields {
			list = in.values(list, f.typ, item(i))
		}
	default:
		if surplus := item(1); surplus != nil {
			fail(surplus.Pos.Offset, "%s is not an array; it takes one initial value", in.part(t))
		}
		list = in.values(list, t, item(0))
	}
	return list
}

func (in initialiser) expression(list []int32, t *Type, p *syntax.Phrase) []int32 {
	if t.kind == arrayKind {
		fail(p.Start, "%s is an array; put its initial values in braces", in.part(t))
	}
	v := in.value(in.scope, p.Root)
	mustStore(p.Start, v.typ, t)
	for _, x := range in.parts(v, p.Start) {
		value := mustBeConstant(x, p.Start, "an initial value")
		switch {
		case in.unused:
		case t.kind == wrappingKind:
			in.warnIfUnfit(Store{Offset: p.Start, Name: in.name, Type: t}, value)
			value = t.bounds.Truncate(value)
		case t.kind == rangeKind && !t.bounds.Holds(value):
			fail(p.Start, "%s cannot start at %d: its type `%s` holds %d to %d", in.part(t), value, t.name, t.bounds.Min, t.bounds.Max)
		}
		list = append(list, value)
	}
	return list
}

// part names the variable, or its part of type t, in a message.
func (in initialiser) part(t *Type) string {
	if t == in.whole {
		return syntax.Quote(in.name)
	}
	return "this part of " + syntax.Quote(in.name)
}
