package check

import (
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A template is what a process's name stands for: one instance or several.
type template struct {
	*syntax.Process
	states    map[string]int
	first     int32 // the index of the first instance
	indexType *Type // nil if it has no index
	instances []*instance
	isClaim   bool
	optional  map[string]bool // has the name of each transition
	asserted  []asserted      // one for each of Assertions, parsed once for all instances
}

type asserted struct {
	tree *syntax.Expr
	text string
}

type instance struct {
	*template
	scope   *scope
	number  int // among the system's processes
	process *Process
}

// An Assertion is an assert clause of one process.
type Assertion struct {
	Process, State int
	Offset         int
	Text           string   // all of it, on one line
	Holds          *ir.Expr // true too when the process is in another state
	Tree           *syntax.Expr
	Context        Context
}

func (c *checker) declareProcesses(file *syntax.File, claim *syntax.Name) {
	for _, d := range file.Declarations {
		if d.Process != nil {
			c.declareTemplate(d.Process, claim != nil && claim.Text == d.Process.Name.Text)
		}
	}
	if claim != nil && c.templates[claim.Text] == nil {
		fail(claim.Offset, "no process %s%s", syntax.Quote(claim.Text), didYouMean(claim.Text, c.templates))
	}
}

func (c *checker) declareTemplate(d *syntax.Process, isClaim bool) {
	name, offset := d.Name.Text, d.Name.Offset
	if c.templates[name] != nil {
		fail(offset, "process %s is declared twice", syntax.Quote(name))
	}
	t := &template{Process: d, states: map[string]int{}, isClaim: isClaim}
	for i, state := range d.States {
		if _, taken := t.states[state.Text]; taken {
			fail(state.Offset, "process %s has two states named %s", name, syntax.Quote(state.Text))
		}
		t.states[state.Text] = i
	}
	switch {
	case len(d.Init) == 0:
		fail(offset, "process %s has no initial state; add `init %s;` after its states", name, d.States[0].Text)
	case len(d.Init) > 1:
		fail(d.Init[1].Offset, "process %s already has an initial state", name)
	case isClaim:
		t.refuseInClaim()
	}
	t.checkAssumptions()
	for _, def := range d.Defs {
		c.localDefs[def.Name.Text] = true
	}
	if d.Indices == nil {
		c.instantiate(t, name, newScope(c.globals))
	} else {
		index, values := c.indices(d.Indices)
		t.first, t.indexType = values.first, values.typ
		for s := range values.scopes(c.globals, index) {
			c.instantiate(t, name+"["+s.indexText()+"]", newScope(s))
		}
	}
	c.templates[name] = t
}

// instantiate gives a process its control state and its locals.
func (c *checker) instantiate(t *template, name string, s *scope) {
	offset := t.Name.Offset
	c.grow(offset, len(t.States))
	p := &instance{template: t, scope: s, number: len(c.System.Processes)}
	p.process = &Process{Process: &ir.Process{Name: name}, Offset: offset, Committed: make([]bool, len(t.States))}
	for _, state := range t.States {
		p.process.States = append(p.process.States, state.Text)
	}
	if !t.isClaim {
		control := scalarType(enumKind, name, ir.Type{Max: int32(len(t.States) - 1)}, p.process.States...)
		p.process.Control = c.allocate(name, offset, control, 1, p.number).Slots[0]
		c.System.Cells[p.process.Control].Initial = int32(t.stateNamed(t.Init[0]))
		c.Processes, c.System.Processes = append(c.Processes, p.process), append(c.System.Processes, p.process.Process)
	}
	c.declareDefs(s, t.Defs)
	for _, locals := range t.Locals {
		c.declareVariables(s, locals, name+"->", p.number)
	}
	t.instances = append(t.instances, p)
	c.instances = append(c.instances, p)
}

func (t *template) stateNamed(name syntax.Name) int { return t.state(name.Text, name.Offset) }

func (t *template) state(name string, offset int) int {
	state, ok := t.states[name]
	if !ok {
		fail(offset, "no state %s in process %s%s", syntax.Quote(name), t.Name.Text, didYouMean(name, t.states))
	}
	return state
}

// defineProcess lowers what may name other processes.
func (c *checker) defineProcess(p *instance) {
	accepting := make([]bool, len(p.States))
	for _, name := range p.Accept {
		accepting[p.stateNamed(name)] = true
	}
	for _, name := range p.Commit {
		p.process.Committed[p.stateNamed(name)] = true
	}
	for i := range p.Assertions {
		c.defineAssertion(p, i)
	}
	c.defineFairness(p)
	from := -1
	for i, t := range p.Transitions {
		if t.From.Text != "" {
			from = p.stateNamed(t.From)
		} else if from < 0 {
			fail(t.From.Offset, "the first transition must name the state that it leaves")
		}
		for _, lowered := range c.transition(p, i, from) {
			lowered.Site = ir.Site{Process: p.number, Index: len(p.process.Transitions)}
			p.process.Transitions = append(p.process.Transitions, lowered)
		}
	}
	if p.isClaim {
		c.Claim = &Claim{p.process, p.stateNamed(p.Init[0]), accepting}
	}
}

func (c *checker) defineAssertion(p *instance, index int) {
	d := p.Assertions[index]
	state, start := p.stateNamed(d.State), d.Condition.Start
	if index == len(p.asserted) {
		p.asserted = append(p.asserted, asserted{c.tree(p.scope, d.Condition), syntax.OneLine(c.source[start:d.Condition.End])})
	}
	a := p.asserted[index]
	c.grow(start, len(a.text)/64) // each instance is reported by its text
	holds := ir.Binary(ir.Or, ir.Not(p.process.In(state)), c.condition(p.scope, a.tree, false))
	c.Assertions = append(c.Assertions, Assertion{p.number, state, start, a.text, holds, a.tree, Context{model: c.Model, scope: p.scope, inProcess: true}})
}
