package check

import (
	"maps"
	"slices"
	"strconv"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

func (c *checker) declareGlobals(file *syntax.File) {
	var defs []*syntax.Def
	for _, d := range file.Declarations {
		if d.Def != nil {
			defs = append(defs, d.Def)
		} else if d.Process != nil {
			c.processNames[d.Process.Name.Text] = true
		}
	}
	c.declareDefs(c.globals, defs)
	for _, d := range file.Declarations {
		switch {
		case d.Type != nil:
			c.declareType(d.Type)
		case d.Variables != nil:
			c.declareVariables(c.globals, d.Variables, "", ir.NoProcess)
		case d.Channels != nil:
			c.declareChannels(d.Channels)
		}
	}
	constants := maps.Clone(c.globals.symbols)
	maps.DeleteFunc(constants, func(_ string, s *symbol) bool { return !s.settable })
	for _, name := range slices.Sorted(maps.Keys(c.defines)) {
		if constants[name] == nil {
			fail(-1, "cannot set %s: no global scalar `const` has that name%s", syntax.Quote(name), didYouMean(name, constants))
		}
	}
}

// declareVariables adds names to s. Variables are shown to users with prefix.
func (c *checker) declareVariables(s *scope, d *syntax.Variables, prefix string, process int) {
	base := c.typeNamed(d.Type.Text, d.Type.Pos.Offset)
	for _, v := range d.List {
		c.grow(v.Name.Offset, 1)
		before, t := c.indexUses, c.arrayOf(s, base, v.Sizes)
		if len(v.Sizes) == 1 && base.kind == wrappingKind {
			t.mayBeBare = true
		}
		sym := &symbol{typ: t, constant: d.Const, settable: d.Const && t.isScalar() && s == c.globals}
		set, isSet := c.defines[v.Name.Text]
		isSet = isSet && sym.settable
		values := initialiser{c, s, v.Name.Text, v.Name.Offset, t, isSet}.values(nil, t, v.Initial)
		sym.varies = d.Const && c.indexUses > before
		switch {
		case isSet && (set < int(t.bounds.Min) || set > int(t.bounds.Max)):
			fail(v.Name.Offset, "cannot set %s to %d: its type `%s` holds %d to %d", syntax.Quote(v.Name.Text), set, t.name, t.bounds.Min, t.bounds.Max)
		case isSet:
			sym.value = int32(set)
		case d.Const && t.isScalar():
			sym.value = values[0]
		default:
			c.allocateVariable(sym, syntax.Name{Offset: v.Name.Offset, Text: prefix + v.Name.Text}, values, process)
		}
		c.mustNotChangeDefs(s, v.Name)
		s.declare(v.Name, sym)
	}
}

// allocateVariable gives a symbol its columns, which start with these scalars.
func (c *checker) allocateVariable(sym *symbol, name syntax.Name, values []int32, process int) {
	c.allocateColumns(sym, sym.typ, name, 1, process)
	sym.whole = &place{columns: sym.columns, row: ir.Number(0), constant: sym.constant}
	isPlain := sym.typ.isScalar() || sym.typ.kind == arrayKind && sym.typ.element.isScalar()
	var fill func(t *Type, path string, column, index int)
	fill = func(t *Type, path string, column, index int) {
		if !isPlain {
			c.grow(name.Offset, 1+len(path)/64)
		}
		for _, f := range t.fields {
			fill(f.typ, path+"."+f.name, column+f.column, index)
		}
		for i := range t.length {
			element := path
			if !isPlain {
				element += "[" + strconv.Itoa(i) + "]"
			}
			fill(t.element, element, column, index*t.length+i)
		}
		if !t.isScalar() {
			return
		}
		slot := sym.columns[column].Slots[index]
		if c.System.Cells[slot].Initial, values = values[0], values[1:]; !sym.constant {
			c.Shown = append(c.Shown, slot)
		}
		if !isPlain {
			c.slotNames[slot] = path
		}
	}
	fill(sym.typ, name.Text, 0, 0)
}

// allocateColumns adds to a symbol the columns for n values of a type.
func (c *checker) allocateColumns(sym *symbol, t *Type, name syntax.Name, n, process int) {
	switch t.kind {
	case arrayKind:
		c.allocateColumns(sym, t.element, name, n*t.length, process)
	case recordKind:
		for _, f := range t.fields {
			c.grow(name.Offset, 1+(len(name.Text)+len(f.name))/64)
			c.allocateColumns(sym, f.typ, syntax.Name{Offset: name.Offset, Text: name.Text + "." + f.name}, n, process)
		}
	default:
		v := c.allocate(name.Text, name.Offset, t, n, process)
		v.IsArray, v.Hidden = n > 1 || sym.typ.kind == arrayKind, sym.constant
		sym.columns = append(sym.columns, &v.Array)
	}
}

// allocate makes a hidden variable with n slots, each at the first value of a scalar type.
func (c *checker) allocate(name string, offset int, t *Type, n, process int) *ir.Variable {
	if len(c.System.Cells)+n > MaxSlots {
		fail(offset, "a state would hold more than %d values", MaxSlots)
	}
	c.slotTypes = append(c.slotTypes, slices.Repeat([]*Type{t}, n)...)
	return c.System.NewVariable(name, t.bounds, slices.Repeat([]int32{t.first()}, n), process)
}

// constant evaluates a number, which may read constant arrays but no variable.
func (c *checker) constant(s *scope, e *syntax.Expr, offset int, what string) int32 {
	v := c.scalar(s, e)
	if !v.typ.isNumber() {
		fail(offset, "%s must be a number, not %s", what, v.typ.noun())
	}
	return mustBeConstant(v.x, offset, what)
}

func mustBeConstant(x *ir.Expr, offset int, what string) int32 {
	switch {
	case x.Op == ir.Const:
	case x.Fails():
		fail(offset, "%s must be a constant, with no division by zero or index out of range", what)
	default:
		fail(offset, "%s must be a constant; it can use only numbers and `const` names", what)
	}
	return x.Value
}

func (c *checker) count(s *scope, p *syntax.Phrase, what string, lo, hi int) int {
	n := int(c.constant(s, p.Root, p.Start, what))
	if n < lo || n > hi {
		fail(p.Start, "%s must be from %d to %d, not %d", what, lo, hi, n)
	}
	return n
}
