package check

import (
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A selection is the process that P or Phil[i] stands for.
type selection struct {
	*template
	array *ir.Array // the instances, without slots
	index *ir.Expr  // checked against array
}

func (c *checker) processes(s *scope, e *syntax.Expr) selection {
	name := e.Unindexed()
	if name.Kind != syntax.Ident {
		fail(name.Offset, "expected the name of a process")
	}
	t, quoted := c.templates[name.Text], "`"+name.Text+"`"
	switch {
	case t == nil && s.lookup(name.Text) != nil:
		fail(name.Offset, "%s is not a process; implication is written `imply`", quoted)
	case t == nil:
		fail(name.Offset, "no process %s%s", quoted, didYouMean(name.Text, c.templates))
	case t.isClaim:
		fail(name.Offset, "%s is the property process, which cannot be observed", quoted)
	case t.Indices != nil && e == name:
		fail(name.Offset, "%s is a template; say which instance, as in `%s[%d].%s`", quoted, name.Text, t.first, t.States[0].Text)
	case t.Indices == nil && e != name:
		fail(name.Offset, "process %s is not a template and takes no index", quoted)
	}
	index := ir.Number(0)
	if e != name {
		index = ir.Binary(ir.Sub, c.expr(s, e.Y), ir.Number(t.first))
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

// pick reads one slot of the selected instance.
func (c *checker) pick(p selection, offset int, slot func(*instance) int) *ir.Expr {
	switch {
	case p.index.Op == ir.Const:
		return ir.Slot(slot(p.instances[p.index.Value]))
	case len(p.instances) == 0:
		return p.index // always fails
	}
	c.grow(offset, len(p.instances))
	array := *p.array
	for _, instance := range p.instances {
		array.Slots = append(array.Slots, slot(instance))
	}
	return ir.Element(&array, p.index)
}

func (c *checker) inState(p selection, name *syntax.Expr) *ir.Expr {
	state := ir.Number(int32(p.state(name.Text, name.Offset)))
	return ir.Binary(ir.Eq, c.pick(p, name.Offset, func(i *instance) int { return i.process.Control }), state)
}

func (c *checker) dot(s *scope, e *syntax.Expr) *ir.Expr {
	p := c.processes(s, e.X)
	if _, isState := p.states[e.Text]; !isState && p.local(e.Text) != nil {
		return c.read(s, e)
	}
	return c.inState(p, e)
}

// read lowers a name or another process's local, with or without an index.
func (c *checker) read(s *scope, e *syntax.Expr) *ir.Expr {
	name, index := e, (*syntax.Expr)(nil)
	if e.Kind == syntax.Index {
		name, index = e.X, e.Y
	}
	switch name.Kind {
	case syntax.Ident:
		return c.access(s, c.lookup(s, name), name, index)
	case syntax.Index:
		fail(e.Offset, "arrays have only one dimension")
	}
	p := c.processes(s, name.X)
	local := p.local(name.Text)
	switch {
	case local == nil:
		p.missingLocal(name)
	case p.index.Op == ir.Const:
	case local.variable == nil || local.variable.IsArray || index != nil:
		fail(name.Offset, "only a state or a scalar variable can be read from an instance of %s chosen at run time", p.Name.Text)
	default:
		return c.pick(p, name.Offset, func(i *instance) int { return i.scope.symbols[name.Text].variable.Slots[0] })
	}
	return c.access(s, local, name, index)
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

func (c *checker) access(s *scope, sym *symbol, name, index *syntax.Expr) *ir.Expr {
	v := sym.variable
	if sym.varies {
		c.indexUses++
	}
	switch isArray := v != nil && v.IsArray; {
	case index != nil && !isArray:
		fail(name.Offset, "%s is not an array", syntax.Quote(name.Text))
	case index == nil && isArray && c.inProcess:
		index = &syntax.Expr{Kind: syntax.Number} // DiVinE takes a bare array for its first element
		c.warnIfBareArray(name, v)
	case index == nil && isArray:
		fail(name.Offset, "%s is an array and needs an index", syntax.Quote(name.Text))
	case v == nil:
		return ir.Number(sym.value)
	case index == nil:
		return ir.Slot(v.Slots[0])
	}
	element := ir.Element(&v.Array, ir.Checked(&v.Array, c.expr(s, index)))
	if sym.constant && element.Op == ir.Load {
		return ir.Number(c.System.Cells[element.Value].Initial)
	}
	return element
}

// target lowers the left side of an assignment or a receive.
func (c *checker) target(s *scope, p syntax.Phrase) *ir.Expr {
	switch name := p.Root.Unindexed(); {
	case name.Kind == syntax.Arrow || name.Kind == syntax.Dot:
		fail(p.Start, "a process can change only its own variables and the globals")
	case name.Kind != syntax.Ident:
		fail(p.Start, "expected a variable or an array element to store into")
	case c.lookup(s, name).constant:
		fail(p.Start, "%s is a constant and cannot be changed", syntax.Quote(name.Text))
	}
	return c.read(s, p.Root)
}
