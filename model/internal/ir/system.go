package ir

import "sync/atomic"

// A System is all that decides a model's state space. No pass changes one: each returns
// a new System, which shares what it leaves alone.
type System struct {
	Cells     []Cell // by slot
	Variables []*Variable
	Processes []*Process
	Actions   []*Action

	// While Urgency holds, only the urgent actions can be enabled, and otherwise only
	// the others. It is a condition that cannot fail.
	Urgency *Expr

	Labels  int // the labels of edges are below this
	Watches int // and so are the numbers of [Watch] expressions, and each [Block.Covers] less one
}

// A Cell describes a slot. The front end must store only values of the slot's type, by
// [Wrap] or behind a guard or an assertion. Later passes rely on that.
type Cell struct {
	Type     Type
	Initial  int32
	Variable *Variable
}

// A Variable is a run of slots with one name.
type Variable struct {
	Array
	IsArray bool
	Hidden  bool // users do not see it by this name: it is a constant, a control state or the like
	Process int  // whose local it is, or NoProcess

	// A temporary is a scalar that is no part of the state. It lives for one run of a
	// body, which must assign it before reading it.
	Temporary bool
}

// NoProcess stands for the index of a process where there is none.
const NoProcess = -1

// A Process has a slot that says which of its control states it is in.
type Process struct {
	Name    string
	Line    int // of its declaration
	States  []string
	Control int
}

// In returns the condition that p is in a control state.
func (p *Process) In(state int) *Expr {
	return Binary(Eq, Slot(p.Control), Number(int32(state)))
}

// NewVariable adds a hidden variable with one slot for each initial value.
func (s *System) NewVariable(name string, t Type, initial []int32, process int) *Variable {
	v := &Variable{Array: Array{Name: name, Len: len(initial)}, Hidden: true, Process: process}
	for _, value := range initial {
		v.Slots = append(v.Slots, len(s.Cells))
		s.Cells = append(s.Cells, Cell{Type: t, Initial: value, Variable: v})
	}
	s.Variables = append(s.Variables, v)
	return v
}

// NewTemporary adds a temporary, which any number of actions may use, and returns its value.
func (s *System) NewTemporary(name string) *Expr {
	v := s.NewVariable(name, Int32, []int32{0}, NoProcess)
	v.Temporary = true
	return Slot(v.Slots[0])
}

// IsTemporary reports whether a slot is that of a temporary.
func (s *System) IsTemporary(slot int) bool { return s.Cells[slot].Variable.Temporary }

// Flags returns those of [Flags] that the label of some Exit has.
func (s *System) Flags() (flags uint32) {
	for _, a := range s.Actions {
		for label := range a.Labels {
			flags |= label & Flags
		}
	}
	return flags
}

// Overflows has, for each number of a [Watch], a value that did not fit its type. Until
// one is recorded it has 0, which fits every such type. [Block.Covers] shares it.
type Overflows []atomic.Int32
