package check

import (
	"iter"
	"maps"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A symbol is what a name stands for: a variable, a constant, a def or a parameter of a def.
type symbol struct {
	offset   int         // of its declaration
	typ      *Type       // nil for a def or a parameter
	columns  []*ir.Array // nil for a scalar constant; see [Type]
	whole    *place      // of all the columns
	constant bool
	varies   bool  // a constant that is, or depends on, the index of a template or a quantifier
	settable bool  // a constant that the user may set
	value    int32 // of a scalar constant

	// A def or a parameter stands for an expression, whose names are those of another scope.
	def    *syntax.Def // nil for a parameter
	body   *syntax.Expr
	home   *scope
	isUsed bool // the model's file has used the def so far
}

func (s *symbol) isVariable() bool { return s.columns != nil && !s.constant }

// A scope has either a table of names, or one index.
type scope struct {
	outer   *scope
	symbols map[string]*symbol

	index string
	bound symbol
}

func newScope(outer *scope) *scope { return &scope{outer: outer, symbols: map[string]*symbol{}} }

// with returns a scope inside s in which name is a constant.
func (s *scope) with(name string, t *Type, value int32) *scope {
	return &scope{outer: s, index: name, bound: symbol{typ: t, constant: true, varies: true, value: value}}
}

// indexText returns the value of the index of a scope from [scope.with].
func (s *scope) indexText() string { return s.bound.typ.scalarText(s.bound.value) }

func (s *scope) declare(name syntax.Name, sym *symbol) {
	if earlier := s.symbols[name.Text]; earlier != nil { // Defs are declared first, wherever they stand.
		fail(max(name.Offset, earlier.offset), "%s is declared twice", syntax.Quote(name.Text))
	}
	sym.offset, s.symbols[name.Text] = name.Offset, sym
}

func (s *scope) lookup(name string) *symbol {
	for ; s != nil; s = s.outer {
		if s.symbols == nil && s.index == name {
			return &s.bound
		}
		if found := s.symbols[name]; found != nil {
			return found
		}
	}
	return nil
}

func (s *scope) visible() map[string]*symbol {
	all := map[string]*symbol{}
	for ; s != nil; s = s.outer {
		if maps.Copy(all, s.symbols); s.symbols == nil {
			all[s.index] = &s.bound
		}
	}
	return all
}

// A domain is the values that an index takes.
type domain struct {
	typ   *Type
	first int32
	n     int
}

// domain evaluates a [syntax.Range].
func (c *checker) domain(s *scope, e *syntax.Expr) domain {
	var first, last int32
	t := numberType
	if e.Y != nil {
		from, to := c.scalar(s, e.X), c.scalar(s, e.Y)
		if !from.typ.mixesWith(to.typ) {
			fail(e.Offset, "this range starts at %s, but ends at %s", from.typ.noun(), to.typ.noun())
		} else if from.typ.kind == enumKind {
			t = from.typ
		}
		first, last = mustBeConstant(from.x, e.Offset, "the start of a range"), mustBeConstant(to.x, e.Offset, "the end of a range")
	} else {
		if name := e.X.Text; c.types[name] == nil && builtInTypes[name] == nil && s.lookup(name) != nil {
			fail(e.X.Offset, "%s is not a type; a range is written `0..%s`", syntax.Quote(name), name)
		}
		if t = c.typeNamed(e.X.Text, e.X.Offset); !t.isScalar() {
			fail(e.X.Offset, "%s cannot be a range", t.noun())
		}
		first, last = t.bounds.Min, t.bounds.Max
	}
	length := int64(last) - int64(first) + 1
	if length > MaxInstances {
		fail(e.Offset, "this range has %d values; the limit is %d", length, MaxInstances)
	}
	return domain{t, first, int(max(length, 0))}
}

// scopes yields a scope inside s for each value of d, in rising order.
func (d domain) scopes(s *scope, name string) iter.Seq[*scope] {
	return func(yield func(*scope) bool) {
		for i := range int32(d.n) {
			if !yield(s.with(name, d.typ, d.first+i)) {
				return
			}
		}
	}
}

// indices returns the name and the values of a template's index.
func (c *checker) indices(x *syntax.Indices) (name string, _ domain) {
	if x.From == nil {
		return "self", domain{numberType, 0, c.count(c.globals, x.Head, "the number of instances", 0, MaxInstances)}
	}
	if x.Head.Root.Kind != syntax.Ident {
		fail(x.Head.Start, "expected the name of the index before `in`")
	}
	values := &syntax.Expr{Kind: syntax.Range, Offset: x.From.Start, X: x.From.Root}
	if x.To != nil {
		values.Y = x.To.Root
	} else if values.X.Kind != syntax.Ident {
		fail(x.From.Start, "expected a range `a..b` or a type")
	}
	return x.Head.Root.Text, c.domain(c.globals, values)
}
