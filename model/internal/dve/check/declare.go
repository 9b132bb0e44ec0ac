package check

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A symbol is a variable, a constant array or, without a variable, a number.
type symbol struct {
	variable *ir.Variable
	constant bool
	varies   bool // a constant that is, or depends on, the index of a template or a quantifier
	value    int32
}

type scope struct {
	outer   *scope
	symbols map[string]*symbol
}

func newScope(outer *scope) *scope { return &scope{outer, map[string]*symbol{}} }

func (s *scope) lookup(name string) *symbol {
	for ; s != nil; s = s.outer {
		if found := s.symbols[name]; found != nil {
			return found
		}
	}
	return nil
}

func (s *scope) visible() map[string]*symbol {
	all := map[string]*symbol{}
	for ; s != nil; s = s.outer {
		maps.Copy(all, s.symbols)
	}
	return all
}

// with returns a scope inside s in which name is a constant.
func (s *scope) with(name string, value int32) *scope {
	return &scope{s, map[string]*symbol{name: {constant: true, varies: true, value: value}}}
}

var byteType, intType = ir.Unsigned(8), ir.Signed(16)

func typeNamed(name string) ir.Type {
	if name == "byte" {
		return byteType
	}
	return intType
}

func (c *checker) declareGlobals(file *syntax.File) {
	for _, d := range file.Declarations {
		switch {
		case d.Variables != nil:
			c.declareVariables(c.globals, d.Variables, "", ir.NoProcess)
		case d.Channels != nil:
			c.declareChannels(d.Channels)
		}
	}
	constants := maps.Clone(c.globals.symbols)
	maps.DeleteFunc(constants, func(_ string, s *symbol) bool { return s.variable != nil })
	for _, name := range slices.Sorted(maps.Keys(c.defines)) {
		if constants[name] == nil {
			fail(-1, "cannot set %s: no global scalar `const` has that name%s", syntax.Quote(name), didYouMean(name, constants))
		}
	}
}

// declareVariables adds names to s. Variables are shown to users with prefix.
func (c *checker) declareVariables(s *scope, d *syntax.Variables, prefix string, process int) {
	for _, v := range d.List {
		name, offset := v.Name.Text, v.Name.Offset
		if s.symbols[name] != nil {
			fail(offset, "%s is declared twice", syntax.Quote(name))
		}
		c.grow(offset, 1)
		before := c.indexUses
		values := c.initialValues(s, v, typeNamed(d.Type))
		varies := d.Const && c.indexUses > before
		if d.Const && v.Size == nil {
			s.symbols[name] = &symbol{constant: true, varies: varies, value: c.override(s, v.Name, d.Type, values[0])}
			continue
		}
		variable := c.allocate(prefix+name, offset, typeNamed(d.Type), values, process)
		variable.IsArray, variable.Hidden = v.Size != nil, d.Const
		s.symbols[name] = &symbol{variable: variable, constant: d.Const, varies: varies}
	}
}

// override returns the value of a constant, which the user may have set.
func (c *checker) override(s *scope, name syntax.Name, typeName string, written int32) int32 {
	value, set := c.defines[name.Text]
	if !set || s != c.globals {
		return written
	}
	if t := typeNamed(typeName); value < int(t.Min) || value > int(t.Max) {
		fail(name.Offset, "cannot set %s to %d: its type `%s` holds %d to %d", syntax.Quote(name.Text), value, typeName, t.Min, t.Max)
	}
	return int32(value)
}

func (c *checker) initialValues(s *scope, v *syntax.Variable, t ir.Type) []int32 {
	length, given := 1, v.Values
	switch name := "`" + v.Name.Text + "`"; {
	case v.Size != nil && v.Value != nil:
		fail(v.Value.Start, "%s is an array; put its initial values in braces", name)
	case v.Size != nil:
		length = c.count(s, v.Size, "the length of an array", 1, MaxSlots)
	case len(given) > 1:
		fail(given[1].Start, "%s is not an array; it takes one initial value", name)
	case v.Value != nil:
		given = []*syntax.Phrase{v.Value}
	}
	values := make([]int32, length)
	for i, phrase := range given {
		if value := c.constant(s, phrase.Root, phrase.Start, "an initial value"); i < length {
			values[i] = t.Truncate(value)
			if _, set := c.defines[v.Name.Text]; !set || s != c.globals {
				c.warnIfUnfit(Store{Offset: phrase.Start, Name: v.Name.Text, Type: t}, value)
			}
		}
	}
	return values
}

// allocate makes a hidden variable with one slot for each initial value.
func (c *checker) allocate(name string, offset int, t ir.Type, values []int32, process int) *ir.Variable {
	if len(c.System.Cells)+len(values) > MaxSlots {
		fail(offset, "a state would hold more than %d values", MaxSlots)
	}
	return c.System.NewVariable(name, t, values, process)
}

// constant evaluates e, which may read constant arrays but no variable.
func (c *checker) constant(s *scope, e *syntax.Expr, offset int, what string) int32 {
	value := c.expr(s, e)
	switch {
	case value.Op == ir.Const:
	case value.Fails():
		fail(offset, "%s must be a constant, with no division by zero or index out of range", what)
	default:
		fail(offset, "%s must be a constant; it can use only numbers and `const` names", what)
	}
	return value.Value
}

func (c *checker) count(s *scope, p *syntax.Phrase, what string, lo, hi int) int {
	n := int(c.constant(s, p.Root, p.Start, what))
	if n < lo || n > hi {
		fail(p.Start, "%s must be from %d to %d, not %d", what, lo, hi, n)
	}
	return n
}

// span returns the first value and the length of the range from..to.
func (c *checker) span(s *scope, from, to *syntax.Expr, offset int) (first int32, n int) {
	first = c.constant(s, from, offset, "the start of a range")
	length := int64(c.constant(s, to, offset, "the end of a range")) - int64(first) + 1
	if length > MaxInstances {
		fail(offset, "this range has %d values; the limit is %d", length, MaxInstances)
	}
	return first, int(max(length, 0))
}

// indices returns the name and range of a template's index.
func (c *checker) indices(x *syntax.Indices) (name string, first int32, n int) {
	if x.From == nil {
		return "self", 0, c.count(c.globals, x.Head, "the number of instances", 0, MaxInstances)
	}
	if x.Head.Root.Kind != syntax.Ident {
		fail(x.Head.Start, "expected the name of the index before `in`")
	}
	first, n = c.span(c.globals, x.From.Root, x.To.Root, x.From.Start)
	return x.Head.Root.Text, first, n
}
