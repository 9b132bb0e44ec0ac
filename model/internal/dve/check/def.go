package check

// This file declares defs, and expands their uses. A parameter stands for the syntax of
// its argument, so each use of it is lowered anew.

import "github.com/lasso-mc/lasso/model/internal/dve/syntax"

// inDef is added to the offsets in the body of a def. That tells them from those of the text
// that uses it, which need not be the model's file.
const inDef = 1 << 30

// declareDefs comes before the other declarations of a scope, which may then use any def.
func (c *checker) declareDefs(s *scope, defs []*syntax.Def) {
	for _, d := range defs {
		c.grow(d.Name.Offset, 1+len(d.Parameters)+(d.Body.End-d.Body.Start)/16)
		parameters := parametersOf(d)
		readsLocal := func(owner, _ string) bool { return c.processNames[owner] && parameters.symbols[owner] == nil }
		body, err := d.Body.Tree(c.source, inDef, readsLocal)
		if err != nil {
			panic(err)
		}
		s.declare(d.Name, &symbol{def: d, body: body, home: s})
	}
	search := defSearch{checker: c, done: map[*symbol]bool{}}
	for _, d := range defs {
		search.visit(s.symbols[d.Name.Text])
		c.defs = append(c.defs, s.symbols[d.Name.Text])
	}
}

// mustNotChangeDefs refuses a local that hides a name which a def of its process has already been expanded with.
func (c *checker) mustNotChangeDefs(s *scope, local syntax.Name) {
	if s.outer.lookup(local.Text) == nil || len(c.localDefs) == 0 {
		return
	}
	for _, sym := range s.symbols {
		if c.grow(local.Offset, 1); sym.isUsed {
			c.freeNames(sym, func(name *syntax.Expr) {
				if name.Text == local.Text {
					fail(local.Offset, "a def was used above with the outer %s; declare this one before that use", syntax.Quote(local.Text))
				}
			})
		}
	}
}

func parametersOf(d *syntax.Def) *scope {
	s := newScope(nil)
	for _, name := range d.Parameters {
		s.declare(name, &symbol{})
	}
	return s
}

func isLen(s *scope, callee *syntax.Expr) bool {
	if callee.Kind != syntax.Ident || callee.Text != "len" {
		return false
	}
	sym := s.lookup("len")
	return sym == nil || sym.def == nil
}

// meaning returns the def or the parameter that e uses, or nil.
func (c *checker) meaning(s *scope, e *syntax.Expr) *symbol {
	if c.defs == nil { // Large generated models have none, and this spares them a lookup of every name.
		return nil
	}
	var sym *symbol
	if e.Kind == syntax.Call && !isLen(s, e.X) {
		e = e.X
	}
	switch e.Kind {
	case syntax.Ident:
		sym = s.lookup(e.Text)
	case syntax.Dot, syntax.Arrow:
		if c.localDefs[e.Text] && c.isProcess(s, e) {
			sym = c.processes(s, e.X).def(e)
		}
	}
	if sym == nil || sym.body == nil {
		return nil
	}
	return sym
}

// expand returns the expression that e, a use of sym, stands for, and the scope of its names.
func (c *checker) expand(s *scope, e *syntax.Expr, sym *symbol) (*scope, *syntax.Expr) {
	if e.Offset < inDef {
		c.use = e
	}
	if c.grow(e.Offset, 1); c.depth > syntax.MaxHeight {
		failTooDeep(e.Offset)
	}
	if sym.def == nil {
		if e.Kind == syntax.Call {
			failNotCallable(e)
		}
		c.substitutions++
		return sym.home, sym.body
	}
	if c.source != "" { // Later texts share the symbol between goroutines.
		sym.isUsed = true
	}
	var arguments []*syntax.Expr
	if e.Kind == syntax.Call {
		arguments = e.Arguments()
	}
	parameters := sym.def.Parameters
	if len(arguments) != len(parameters) {
		fail(e.Offset, "%s takes %s, but here has %d", syntax.Quote(sym.def.Name.Text), plural(len(parameters), "argument"), len(arguments))
	}
	c.grow(e.Offset, 2*len(parameters))
	inner := sym.home
	if len(parameters) > 0 {
		inner = newScope(inner)
	}
	for i, name := range parameters {
		inner.symbols[name.Text] = &symbol{body: arguments[i], home: s}
	}
	return inner, sym.body
}

func failNotCallable(call *syntax.Expr) {
	fail(call.Offset, "%s is not a def and takes no arguments", syntax.Quote(brief(call.X)))
}

// resolve follows the parameters that stand for a process or a channel, or for an array of them.
// It returns the name, and the index, if any, with the scopes of both.
func (c *checker) resolve(s *scope, e *syntax.Expr) (r reference) {
	for ; ; c.grow(e.Offset, 1) {
		if e.Kind == syntax.Index && r.index == nil {
			e, r.index, r.indexScope = e.X, e.Y, s
		}
		if e.Kind != syntax.Ident {
			break
		}
		sym := s.lookup(e.Text)
		if sym == nil || sym.body == nil || sym.def != nil {
			break
		}
		s, e = sym.home, sym.body
	}
	r.name, r.scope = e, s
	return r
}

// A reference is what [checker.resolve] finds.
type reference struct {
	name, index       *syntax.Expr
	scope, indexScope *scope
}
