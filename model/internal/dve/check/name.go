package check

import (
	"cmp"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A selection is the process that P or Phil[i] stands for.
type selection struct {
	*template
	array *ir.Array // the instances, without slots
	index *ir.Expr  // checked against array
}

// isProcess reports whether the X of X.name or X->name is meant as a process, and not as a record.
func (c *checker) isProcess(s *scope, e *syntax.Expr) bool {
	if e.Kind == syntax.Arrow {
		return true
	}
	r := c.resolve(s, e.X)
	if r.name.Kind != syntax.Ident {
		return false
	}
	sym := r.scope.lookup(r.name.Text)
	return sym == nil || c.templates[r.name.Text] != nil && (sym.typ == nil || sym.typ.innermost().kind != recordKind)
}

func (c *checker) processes(s *scope, e *syntax.Expr) selection {
	r := c.resolve(s, e)
	name := r.name
	if name.Kind != syntax.Ident {
		fail(name.Offset, "expected the name of a process")
	}
	t, quoted := c.templates[name.Text], "`"+name.Text+"`"
	switch {
	case t == nil && r.scope.lookup(name.Text) != nil:
		fail(name.Offset, "%s is not a process; implication is written `imply`", quoted)
	case t == nil:
		fail(name.Offset, "no process %s%s", quoted, cmp.Or(didYouMean(name.Text, c.templates), didYouMean(name.Text, r.scope.visible())))
	case t.isClaim:
		fail(name.Offset, "%s is the property process, which cannot be observed", quoted)
	case t.Indices != nil && r.index == nil:
		fail(name.Offset, "%s is a template; say which instance, as in `%s[%d].%s`", quoted, name.Text, t.first, t.States[0].Text)
	case t.Indices == nil && r.index != nil:
		fail(name.Offset, "process %s is not a template and takes no index", quoted)
	}
	index := ir.Number(0)
	if r.index != nil {
		v := c.scalar(r.indexScope, r.index)
		if t.indexType.kind == enumKind && v.typ.kind == enumKind && v.typ != t.indexType {
			fail(r.index.Offset, "the index of %s is of %s, but here is %s", quoted, t.indexType.noun(), v.typ.noun())
		}
		index = ir.Binary(ir.Sub, v.x, ir.Number(t.first))
	}
	array := &ir.Array{Name: name.Text, First: t.first, Len: len(t.instances)}
	return selection{t, array, ir.Checked(array, index)}
}

// local returns a local of the selected instance, or of the first if that is not known.
func (p selection) local(name string) *symbol {
	switch {
	case p.index.Op == ir.Const:
		return p.instances[p.index.Value].scope.symbols[name]
	case len(p.instances) > 0:
		return p.instances[0].scope.symbols[name]
	}
	return nil
}

// def returns the local def that P.name or P->name uses, or nil.
func (p selection) def(e *syntax.Expr) *symbol {
	local := p.local(e.Text)
	if _, isState := p.states[e.Text]; local == nil || local.def == nil || isState && e.Kind == syntax.Dot {
		return nil
	}
	if p.index.Op != ir.Const {
		p.refuseAtRunTime(e)
	}
	return local
}

func (p selection) refuseAtRunTime(name *syntax.Expr) {
	fail(name.Offset, "only a state or a variable of one size can be read from an instance of %s chosen at run time", p.Name.Text)
}

// gather returns a column with some slots of each instance in turn.
func (c *checker) gather(p selection, offset int, slots func(*instance) []int) *ir.Array {
	array := *p.array
	for _, instance := range p.instances {
		array.Slots = append(array.Slots, slots(instance)...)
	}
	array.Len = len(array.Slots)
	c.grow(offset, array.Len)
	return &array
}

func (c *checker) inState(p selection, name *syntax.Expr) *ir.Expr {
	state, control := ir.Number(int32(p.state(name.Text, name.Offset))), p.index // which always fails if there is no instance
	if p.index.Op == ir.Const {
		control = ir.Slot(p.instances[p.index.Value].process.Control)
	} else if len(p.instances) > 0 {
		control = ir.Element(c.gather(p, name.Offset, func(i *instance) []int { return []int{i.process.Control} }), p.index)
	}
	return ir.Binary(ir.Eq, control, state)
}

// member lowers X.name or X->name: a field, a control state, or another process's local.
func (c *checker) member(s *scope, e *syntax.Expr) value {
	if !c.isProcess(s, e) {
		return c.fieldNamed(s, e)
	}
	p := c.processes(s, e.X)
	local := p.local(e.Text)
	switch _, isState := p.states[e.Text]; {
	case e.Kind == syntax.Dot && (isState || local == nil):
		return number(c.inState(p, e))
	case local == nil:
		p.missingLocal(e)
	case p.index.Op == ir.Const:
		return c.read(local)
	}
	for _, i := range p.instances {
		if local.columns == nil || !i.scope.symbols[e.Text].typ.equals(local.typ) {
			p.refuseAtRunTime(e)
		}
	}
	all := place{row: p.index}
	for column := range local.columns {
		all.columns = append(all.columns, c.gather(p, e.Offset, func(i *instance) []int { return i.scope.symbols[e.Text].columns[column].Slots }))
	}
	return c.at(all, local.typ)
}

func (c *checker) read(sym *symbol) value {
	if sym.varies {
		c.indexUses++
	}
	return sym.read()
}

func (p selection) missingLocal(name *syntax.Expr) {
	hint := ""
	if _, isState := p.states[name.Text]; isState {
		hint = "; a state is tested with a dot: `" + p.Name.Text + "." + name.Text + "`"
	} else if len(p.instances) > 0 {
		hint = didYouMean(name.Text, p.instances[0].scope.symbols)
	}
	fail(name.Offset, "no variable %s in process %s%s", syntax.Quote(name.Text), p.Name.Text, hint)
}

func (c *checker) lookup(s *scope, name *syntax.Expr) *symbol {
	if found := s.lookup(name.Text); found != nil {
		return found
	}
	quoted := syntax.Quote(name.Text)
	if t := c.templates[name.Text]; t != nil {
		fail(name.Offset, "%s is a process, not a variable; test its state as in `%s.%s`", quoted, name.Text, t.States[0].Text)
	}
	if c.types[name.Text] != nil {
		fail(name.Offset, "%s is a type, not a value; an index takes its values as in `i in %s`", quoted, name.Text)
	}
	if c.channels[name.Text] != nil {
		fail(name.Offset, "%s is a channel, not a variable", quoted)
	}
	fail(name.Offset, "no variable %s%s", quoted, c.hint(s, name.Text))
	return nil
}

// hint suggests what an unknown name may have been meant as.
func (c *checker) hint(s *scope, name string) string {
	if near := didYouMean(name, s.visible()); near != "" {
		return near
	}
	for _, p := range c.System.Processes {
		for _, state := range p.States {
			if state == name {
				return "; that state is written `" + p.Name + "." + name + "`"
			}
		}
	}
	for _, v := range c.System.Variables {
		if v.Process >= 0 && v.Process < len(c.System.Processes) && v.Name == c.System.Processes[v.Process].Name+"->"+name {
			return "; that local is written `" + v.Name + "`"
		}
	}
	return ""
}
