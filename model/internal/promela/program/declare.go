package program

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// MaxNumbers limits the variables and buffers of a model, counted in elements and fields.
const MaxNumbers = 1 << 18

// maxFields limits the numbers in a message, and the fields of a record with its inner records.
const maxFields = 1 << 10

// A scope holds the variables of the file, a process or a block.
type scope struct {
	parent *scope
	vars   map[string]*Var
}

func newScope(parent *scope) *scope { return &scope{parent, map[string]*Var{}} }

func (s *scope) lookup(name string) *Var {
	for ; s != nil; s = s.parent {
		if v := s.vars[name]; v != nil {
			return v
		}
	}
	return nil
}

func (s *scope) isWithin(outer *scope) bool {
	for s != nil && s != outer {
		s = s.parent
	}
	return s != nil
}

// declareMtype numbers the names from last to first, after those of earlier declarations.
func (c *checker) declareMtype(decl *syntax.Mtype) {
	name := "mtype"
	if decl.Subtype != nil {
		name += ":" + decl.Subtype.Text
	}
	if c.types[name] == nil {
		c.types[name] = &Type{Name: name, Range: ir.Unsigned(8)}
	}
	t := c.types[name]
	for _, symbol := range slices.Backward(decl.Names) {
		if _, known := c.symbols[symbol.Text]; known || c.globals.vars[symbol.Text] != nil {
			fail(symbol.Token, "`%s` is declared twice", symbol.Text)
		}
		if t.Symbols = append(t.Symbols, symbol.Text); len(t.Symbols) > int(t.Range.Max) {
			fail(symbol.Token, "%s has more than %d names", name, t.Range.Max)
		}
		c.symbols[symbol.Text] = int32(len(t.Symbols))
	}
}

func (c *checker) declareTypedef(decl *syntax.Typedef) {
	t := &Type{Name: decl.Name.Text, IsRecord: true}
	if c.types[t.Name] != nil {
		fail(decl.Name.Token, "the type `%s` is declared twice", t.Name)
	}
	for _, fields := range decl.Fields {
		for _, field := range fields.Vars {
			if findVar(t.Fields, field.Name.Text) != nil {
				fail(field.Name.Token, "%s has two fields named `%s`", t.Name, field.Name.Text)
			}
			v := c.newVar(fields, field)
			if t.Fields, t.size = append(t.Fields, v), t.size+v.size(); t.size > MaxNumbers {
				fail(v.Name, "%s holds more than %d numbers", t.Name, MaxNumbers)
			}
		}
	}
	if len(leaves([]*Var{{Type: t}}, 1)) > maxFields {
		fail(decl.Name.Token, "%s has more than %d fields, with those of its records", t.Name, maxFields)
	}
	c.types[t.Name] = t
}

func findVar(vars []*Var, name string) *Var {
	if i := slices.IndexFunc(vars, func(v *Var) bool { return v.Name.Text == name }); i >= 0 {
		return vars[i]
	}
	return nil
}

func (v *Var) size() int { return min(max(v.Type.size, 1)*max(v.Len, 1), MaxNumbers+1) }

func (c *checker) typeOf(t *syntax.Type) *Type {
	name := t.Name.Text
	if t.Subtype != nil {
		name += ":" + t.Subtype.Text
	}
	if c.types[name] == nil {
		fail(t.Name.Token, "there is no type `%s`%s", name, textio.DidYouMean(name, slices.Collect(maps.Keys(c.types))))
	}
	return c.types[name]
}

// newVar returns a variable or a field that is in no scope yet.
func (c *checker) newVar(decl *syntax.Decl, written *syntax.Var) *Var {
	v := &Var{Name: written.Name.Token, hidden: decl.Visibility == "hidden"}
	switch isUnsigned := decl.Type.Name.Text == "unsigned"; {
	case isUnsigned != (written.Width != nil):
		fail(v.Name, "an unsigned, and nothing else, has a width, as in `unsigned x : 3`")
	case isUnsigned:
		v.Type = &Type{Name: "unsigned", Range: ir.Unsigned(int(c.constantIn(written.Width, "the width of an unsigned", 1, 31)))}
	default:
		v.Type = c.typeOf(decl.Type)
	}
	if written.Len != nil {
		v.Len = int(c.count(written.Len, "the length of an array", 1, MaxNumbers))
		if v.Type.Name == "bit" || v.Type.Name == "bool" {
			v.holdsBits, v.Type = true, c.types["byte"] // The manual says so, and a model can tell.
		}
	}
	values := written.List
	if written.Init != nil {
		values = []*syntax.Expr{written.Init}
	}
	for _, value := range values {
		v.Init = append(v.Init, c.expr(value))
	}
	switch {
	case len(values) > 0 && v.Type.IsRecord:
		v.Init = nil
		c.warn(v.Name, "initial values of records", "as in Spin, this value is not used: a record takes its initial values from its typedef")
	case len(values) > max(v.Len, 1):
		fail(v.Name, "`%s` has room for %d of these %d values", v.Name.Text, max(v.Len, 1), len(values))
	case written.Chan != nil && !v.Type.IsChan:
		fail(v.Name, "`%s` is no chan", v.Name.Text)
	case written.Chan != nil:
		v.Chan = c.chanType(written.Chan)
	}
	return v
}

func (c *checker) chanType(written *syntax.ChanInit) *ChanType {
	t := &ChanType{Capacity: int(c.constantIn(written.Capacity, "the capacity of a channel", 0, 1<<15-1))}
	c.rendezvous = c.rendezvous || t.Capacity == 0
	for _, field := range written.Fields {
		v := &Var{Type: c.typeOf(field)}
		if len(t.Fields)+v.size() > maxFields {
			fail(field.Name.Token, "a message can have at most %d fields, with those of its records", maxFields)
		}
		v.Leaves = leaves([]*Var{v}, 1)
		for _, ref := range v.Refs() {
			if field := ref.Leaf.Field(); field.holdsBits {
				t.Fields = append(t.Fields, c.types["bit"])
			} else {
				t.Fields = append(t.Fields, field.Type)
			}
		}
	}
	if len(t.Fields) == 1 && t.Fields[0].Range == ir.Unsigned(1) {
		t.Fields[0] = c.types["byte"] // Spin gives a lone bit a whole byte.
	}
	return t
}

// declare adds a variable to the current scope.
func (c *checker) declare(decl *syntax.Decl, written *syntax.Var) *Var {
	return c.add(c.newVar(decl, written))
}

// declareParameter is declare for a variable that gets all its values, and channels, from the caller.
func (c *checker) declareParameter(decl *syntax.Decl, written *syntax.Var) *Var {
	return c.add(uninitialised(c.newVar(decl, written)))
}

// uninitialised returns a copy of v in which no field has an initial value or a channel of its own.
func uninitialised(v *Var) *Var {
	bare := *v
	if bare.Init, bare.Chan = nil, nil; v.Type.IsRecord {
		t := *v.Type
		bare.Type, t.Fields = &t, nil
		for _, field := range v.Type.Fields {
			t.Fields = append(t.Fields, uninitialised(field))
		}
	}
	return &bare
}

func (c *checker) add(v *Var) *Var {
	if _, isSymbol := c.symbols[v.Name.Text]; isSymbol || c.scope.vars[v.Name.Text] != nil {
		fail(v.Name, "`%s` is declared twice", v.Name.Text)
	}
	if _, isPredefined := predefined[v.Name.Text]; isPredefined || v.Name.Text == "_" {
		fail(v.Name, "`%s` is predefined", v.Name.Text)
	}
	return c.addLocal(v)
}

// addLocal adds v to the current scope, and to the locals of its process if it has one.
func (c *checker) addLocal(v *Var) *Var {
	if c.size += v.size(); c.size > MaxNumbers {
		fail(v.Name, "the variables hold more than %d numbers", MaxNumbers)
	}
	v.Leaves, v.Owner, c.scope.vars[v.Name.Text] = leaves([]*Var{v}, 1), c.owner, v
	if c.owner != nil {
		c.owner.Locals = append(c.owner.Locals, v)
	}
	return v
}

// count is constantIn where Spin also takes a variable, for its initial value.
func (c *checker) count(e *syntax.Expr, what string, least, most int32) int32 {
	if v := c.scope.lookup(e.Text); e.Kind == syntax.Ident && v != nil && v.Len == 0 && len(v.Init) == 1 {
		if value, ok := v.Init[0].Constant(); ok && value > 0 {
			c.warn(e.Span[0], "variables as sizes", "as in Spin, %s is %d, the initial value of `%s`", what, value, e.Text)
			e = &syntax.Expr{Span: e.Span, Kind: syntax.Number, Value: value}
		}
	}
	return c.constantIn(e, what, least, most)
}

func (c *checker) constantIn(e *syntax.Expr, what string, least, most int32) int32 {
	value, ok := c.expr(e).Constant()
	if !ok {
		fail(e.Span[0], "%s must be a constant, and `%s` is none", what, quote(e.Span))
	}
	if value < least || value > most {
		fail(e.Span[0], "%s must be from %d to %d, not %d", what, least, most, value)
	}
	return value
}

// quote returns tokens for a message or a trace.
func quote(tokens []token.Token) string {
	const maxBytes = 240
	return textio.Cut(token.Spell(tokens[:min(len(tokens), 1<<12)]), maxBytes)
}
