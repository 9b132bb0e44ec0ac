package lower

// This file gives variables and channels their slots and their initial values.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// A storage holds the globals, or the locals of one process. A leaf that never changes needs no
// slots: it is in constants, or else it names its own channels.
type storage struct {
	slots        map[*program.Leaf]*ir.Variable
	constants    map[*program.Leaf]int32
	firstChannel map[*program.Leaf]int32
	channels     []*Channel
	scratch      []*program.Leaf
}

// A Channel is one channel. A buffer keeps its oldest message first, and zeros in its free places.
type Channel struct {
	*program.ChanType
	Number int32
	Name   string
	Leaf   *program.Leaf // that declares it
	Owner  *Process      // nil for a global

	Length *ir.Expr
	Places []*ir.Variable // by field
}

// A context is where an expression is evaluated: in a process, or outside all if that is nil.
type context struct {
	*Model
	p *Process
}

// storageOf returns the storage that has a variable of the owner's.
func (c context) storageOf(owner *program.Proctype) *storage {
	if owner == nil {
		return &c.globals
	}
	return &c.p.storage
}

// Prefix returns what comes before the name of a local of p. P may be nil.
func (p *Process) Prefix() string {
	if p == nil {
		return ""
	}
	return p.Name + ":"
}

func (c context) declare(vars []*program.Var, firstChannel map[*program.Leaf]int32) {
	s := &c.globals
	if c.p != nil {
		s = &c.p.storage
	}
	s.slots, s.constants, s.firstChannel = map[*program.Leaf]*ir.Variable{}, map[*program.Leaf]int32{}, firstChannel
	for _, v := range vars {
		for _, leaf := range v.Leaves {
			if leaf.Field().Chan != nil {
				c.declareChannels(s, leaf)
			}
			if value, isConstant := c.constant(leaf); isConstant {
				s.constants[leaf] = value
			} else if leaf.Written || leaf.Field().Chan == nil {
				s.slots[leaf] = c.newVariable(v, leaf.Name(), leaf.Field().Type.Range, leaf.Size)
				s.slots[leaf].IsArray = leaf.Size > 1
			}
			if leaf.Scratch {
				s.scratch = append(s.scratch, leaf)
			}
		}
	}
}

func (c context) newVariable(declared *program.Var, name string, t ir.Type, size int) *ir.Variable {
	if len(c.System.Cells)+size > program.MaxNumbers {
		panic(declared.Name.Errorf("the variables and channels of all processes hold more than %d numbers", program.MaxNumbers))
	}
	owner := ir.NoProcess
	if c.p != nil {
		owner = c.p.Index
	}
	return c.System.NewVariable(c.p.Prefix()+name, t, make([]int32, size), owner)
}

func (c context) isParameter(v *program.Var) bool {
	return c.p != nil && (v == c.p.Proctype.Priority || slices.Contains(c.p.Proctype.Params, v))
}

// constant returns the value of a scalar that has the same one whenever it exists.
func (c context) constant(leaf *program.Leaf) (value int32, ok bool) {
	initial := leaf.Init(0)
	switch {
	case leaf.Written || leaf.Size > 1 || leaf.Field().Chan != nil:
		return 0, false
	case c.isParameter(leaf.Var()):
		value, ok = c.p.Arguments[leaf]
		return value, ok
	case initial == nil:
		return 0, true
	}
	plain := true // Other operands need what is not declared yet.
	if initial.Walk(func(e *program.Expr) { plain = plain && (e.Op <= program.Load || e.Op == program.Pid) }); !plain {
		return 0, false
	}
	folded := c.expr(initial)
	return leaf.Field().Type.Range.Truncate(folded.Value), folded.Op == ir.Const
}

func (c context) declareChannels(s *storage, leaf *program.Leaf) {
	for i := range leaf.Size {
		name := leaf.Var().Name.Text + leaf.Suffix(i)
		ch := &Channel{ChanType: leaf.Field().Chan, Number: s.firstChannel[leaf] + int32(i), Name: c.p.Prefix() + name, Leaf: leaf, Owner: c.p, Length: ir.Number(0)}
		if most := leaf.Field().Type.Range.Max; ch.Number > most {
			panic(leaf.Var().Name.Errorf("there are more than %d channels", most))
		}
		if ch.Capacity > 0 {
			ch.Length = ir.Slot(c.newVariable(leaf.Var(), "len("+name+")", ir.Type{Max: int32(ch.Capacity)}, 1).Slots[0])
			for _, t := range ch.Fields {
				ch.Places = append(ch.Places, c.newVariable(leaf.Var(), name, t.Range, ch.Capacity))
				ch.Places[len(ch.Places)-1].IsArray = true
			}
		}
		if missing := int(ch.Number) - len(c.Channels); missing > 0 {
			c.Channels = append(c.Channels, make([]*Channel, missing)...)
		}
		c.Channels[ch.Number-1], s.channels = ch, append(s.channels, ch)
	}
}

// Read returns the value of a variable of p, or of a global. P may then be nil.
func (m *Model) Read(p *Process, ref *program.Ref) *ir.Expr { return context{m, p}.load(p, ref) }

// load returns the value of a global, or of a local of the owner.
func (c context) load(owner *Process, ref *program.Ref) *ir.Expr {
	s, element := context{c.Model, owner}.storageOf(ref.Leaf.Var().Owner), ref.Element(c.operand)
	if v := s.slots[ref.Leaf]; v != nil && element.Op == ir.Bound && element.Array.Len == v.Len {
		return ir.Element(&v.Array, element) // Its message has the name that the modeller wrote.
	} else if v != nil {
		return ir.Element(&v.Array, ir.Checked(&v.Array, element))
	}
	// The element of a scalar is 0, unless its index fails.
	return ir.Binary(ir.Add, element, ir.Number(s.constants[ref.Leaf]+s.firstChannel[ref.Leaf]))
}

// store returns the statement that truncates a value and assigns it to a variable of c's process.
func (c context) store(target *program.Ref, value *ir.Expr, site ir.Site) ir.Stmt {
	return ir.Assign(c.load(c.p, target), ir.Wrap(target.Leaf.Field().Type.Range, value), site)
}

// initialValues appends the statements that give variables, which are zero, their first values.
func (c context) initialValues(stmts []ir.Stmt, vars []*program.Var, site ir.Site) []ir.Stmt {
	for _, v := range vars {
		s := c.storageOf(v.Owner)
		for _, leaf := range v.Leaves {
			if s.slots[leaf] == nil {
				continue
			}
			for i, slot := range s.slots[leaf].Slots {
				if initial := leaf.Init(i); initial != nil {
					stmts = append(stmts, ir.Assign(ir.Slot(slot), ir.Wrap(leaf.Field().Type.Range, c.expr(initial)), site))
				} else if leaf.Field().Chan != nil {
					stmts = append(stmts, ir.Assign(ir.Slot(slot), ir.Number(s.firstChannel[leaf]+int32(i)), site))
				}
			}
		}
	}
	return stmts
}

// clearAll appends the statements that set variables to zero.
func clearAll(stmts []ir.Stmt, site ir.Site, vars ...*ir.Variable) []ir.Stmt {
	for _, v := range vars {
		for _, slot := range v.Slots {
			stmts = append(stmts, ir.Assign(ir.Slot(slot), ir.Number(0), site))
		}
	}
	return stmts
}

// initialise sets the initial state, by starting the active processes one after another.
func (m *Model) initialise() {
	values := m.System.Initial()
	run := func(c context, vars []*program.Var) {
		for _, v := range vars {
			for _, stmt := range c.initialValues(nil, []*program.Var{v}, ir.Site{}) {
				if err := values.Exec(&stmt); err != nil {
					panic(v.Name.Errorf("%v in the initial value of `%s`", err, v.Name.Text))
				}
			}
		}
	}
	run(context{m, nil}, m.Program.Globals)
	for _, p := range m.Processes {
		if p.Initial {
			values[p.Control], values[m.Count.Value] = int32(p.Proctype.Start.State), int32(p.Pid+1)
			run(context{m, p}, p.Proctype.Locals)
		}
	}
	for _, stmt := range m.ClearScratch(m.Processes...) {
		values[stmt.Target.Value] = 0
	}
	for slot, value := range values {
		m.System.Cells[slot].Initial = value
	}
}

// ClearScratch returns the statements that take hidden variables out of the state when a step
// ends: the globals, and the locals of some processes.
func (m *Model) ClearScratch(processes ...*Process) (stmts []ir.Stmt) {
	for _, leaf := range m.globals.scratch {
		stmts = clearAll(stmts, ir.Site{Process: ir.NoProcess}, m.globals.slots[leaf])
	}
	for _, p := range processes {
		for _, leaf := range p.scratch {
			stmts = clearAll(stmts, ir.Site{Process: ir.NoProcess}, p.slots[leaf])
		}
	}
	return stmts
}
