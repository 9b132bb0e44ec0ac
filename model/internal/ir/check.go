package ir

import (
	"fmt"
	"maps"
	"slices"
)

// Check returns the first way in which s breaks the rules of the IR. That is a bug in
// the front end or the pass that made s, and later passes could give a wrong answer on it.
func (s *System) Check() error {
	c := checker{System: s, controls: slices.Repeat([]int{NoProcess}, len(s.Cells)), assigned: map[int]bool{}}
	c.cells()
	for i, p := range s.Processes {
		if !c.isSlot(p.Control) || s.IsTemporary(p.Control) || !(Type{0, int32(len(p.States) - 1)}).Includes(s.Cells[p.Control].Type) {
			c.fail("the control slot of %s does not suit its %d states", p.Name, len(p.States))
		} else if c.controls[p.Control] != NoProcess {
			c.fail("%s shares its control slot", p.Name)
		} else {
			c.controls[p.Control] = i
		}
	}
	if c.condition(s.Urgency); c.err == nil && s.Urgency.Fails() {
		c.fail("the condition of urgency may fail")
	}
	for i, a := range s.Actions {
		if c.err != nil {
			break
		}
		if c.action(a); c.err != nil {
			return fmt.Errorf("action %d: %w", i, c.err)
		}
	}
	if c.err == nil && s.Flags()&Intermediate != 0 {
		c.movers()
	}
	return c.err
}

type checker struct {
	*System
	controls    []int        // by slot, the process whose control state it is
	assigned    map[int]bool // the temporaries that have a value at this point
	unreachable bool         // no path leads to this point
	err         error
}

func (c *checker) fail(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

func (c *checker) isSlot(slot int) bool { return slot >= 0 && slot < len(c.Cells) }

func (c *checker) cells() {
	next := 0
	for _, v := range c.Variables {
		if v.Len != len(v.Slots) || v.Len == 0 || v.Temporary && v.Len > 1 {
			c.fail("%s has %d slots and length %d", v.Name, len(v.Slots), v.Len)
		}
		for _, slot := range v.Slots {
			if slot != next || !c.isSlot(slot) || c.Cells[slot].Variable != v {
				c.fail("slot %d is not the next of %s", slot, v.Name)
			} else if cell := c.Cells[slot]; !cell.Type.Holds(cell.Initial) {
				c.fail("%s starts at %d, outside its type", v.Name, cell.Initial)
			}
			next++
		}
	}
	if next != len(c.Cells) {
		c.fail("slot %d belongs to no variable", next)
	}
}

func (c *checker) action(a *Action) {
	for i, move := range a.Moves {
		if move.Process < 0 || move.Process >= len(c.Processes) || move.From < 0 || move.From >= len(c.Processes[move.Process].States) {
			c.fail("there is no state %d of process %d", move.From, move.Process)
		} else if slices.ContainsFunc(a.Moves[:i], func(other Move) bool { return other.Process == move.Process }) {
			c.fail("it moves process %d twice", move.Process)
		}
	}
	clear(c.assigned)
	for _, condition := range a.Guard {
		c.condition(condition.Expr)
	}
	if len(a.Body) == 0 {
		c.fail("it has no body")
	}
	for i := range a.Body {
		c.transfer(a, &a.Body[i])
	}
	if c.err == nil {
		c.body(a)
	}
}

// movers holds the rule by which a label tells which processes a composed edge moves.
func (c *checker) movers() {
	byLabel := make([][]int, c.Labels)
	for _, a := range c.Actions {
		movers := a.Movers()
		for label := range a.Labels {
			if known := &byLabel[label&^Flags]; label&Failure == 0 {
				if *known != nil && !slices.Equal(*known, movers) {
					c.fail("label %d moves both the processes %v and %v", label&^Flags, *known, movers)
				}
				*known = movers
			}
		}
	}
}

func (c *checker) transfer(a *Action, b *Block) {
	switch {
	case b.Kind > Goto, b.Kind == Exit && len(b.Succs) != 0, b.Kind == If && len(b.Succs) != 2:
		c.fail("a block of kind %d has %d successors", b.Kind, len(b.Succs))
	case (b.Kind == If) != (b.Cond.Expr != nil):
		c.fail("a block must have a condition exactly if it is an If")
	case b.Kind == Exit && int(b.Label&^Flags) >= c.Labels:
		c.fail("there is no label %d", b.Label&^Flags)
	case b.Covers < 0 || b.Covers > c.Watches:
		c.fail("there is no watch %d to cover", b.Covers-1)
	}
	for _, succ := range b.Succs {
		if succ < 1 || succ >= len(a.Body) {
			c.fail("a block leads to block %d of %d", succ, len(a.Body))
		}
	}
}

// body checks a block again whenever a new way into it leaves fewer temporaries assigned.
func (c *checker) body(a *Action) {
	if len(a.Body) == 1 {
		c.block(a, &a.Body[0])
		return
	}
	atEntry := make([]map[int]bool, len(a.Body)) // nil until the block is reached
	atEntry[0] = map[int]bool{}
	for work := []int{0}; len(work) > 0 && c.err == nil; work = work[1:] {
		c.assigned = maps.Clone(atEntry[work[0]])
		c.block(a, &a.Body[work[0]])
		for _, succ := range a.Body[work[0]].Succs {
			before := len(atEntry[succ])
			if atEntry[succ] == nil {
				atEntry[succ], before = maps.Clone(c.assigned), -1
			}
			if maps.DeleteFunc(atEntry[succ], func(slot int, _ bool) bool { return !c.assigned[slot] }); len(atEntry[succ]) != before {
				work = append(work, succ)
			}
		}
	}
	c.unreachable = true // The passes still walk such blocks.
	for i, entry := range atEntry {
		if entry == nil {
			c.block(a, &a.Body[i])
		}
	}
	c.unreachable = false
}

func (c *checker) block(a *Action, b *Block) {
	for i := range b.Stmts {
		if stmt := &b.Stmts[i]; stmt.IsAssertion() {
			c.condition(stmt.Value.Expr)
		} else {
			c.expr(stmt.Value.Expr)
			c.target(a, stmt.Target)
		}
	}
	if b.Kind == If {
		c.condition(b.Cond.Expr)
	}
}

// target holds the rules by which the range analysis knows who can change a slot.
func (c *checker) target(a *Action, target Located) {
	if target.Op == Load && c.isSlot(int(target.Value)) && c.IsTemporary(int(target.Value)) {
		c.assigned[int(target.Value)] = true
	}
	if c.expr(target.Expr); target.Op != Load && target.Op != Elem {
		c.fail("it assigns to what is no variable")
	}
	if target.Site.Process != NoProcess && !a.Moved(target.Site.Process) {
		c.fail("process %d assigns without moving", target.Site.Process)
	}
	if c.err != nil {
		return
	}
	for _, slot := range target.Slots() {
		if process := c.controls[slot]; process != NoProcess && !a.Moved(process) {
			c.fail("it assigns the control state of %s, which it does not move", c.Processes[process].Name)
		}
	}
}

func (c *checker) condition(e *Expr) {
	if c.expr(e); c.err == nil && !e.IsCondition() && !e.Is(0) && !e.Is(1) {
		c.fail("%s is no condition", c.Format(e))
	} else if c.err == nil && e.Watches() {
		c.fail("the condition %s has a watch", c.Format(e))
	}
}

func (c *checker) expr(e *Expr) {
	switch {
	case e == nil:
		c.fail("an operand is missing")
	case e.Op == Const:
	case e.Op == Load:
		if slot := int(e.Value); !c.isSlot(slot) {
			c.fail("there is no slot %d", slot)
		} else if c.IsTemporary(slot) && !c.assigned[slot] && !c.unreachable {
			c.fail("%s may be read before it is assigned", c.Format(e))
		}
	case e.Op == And || e.Op == Or:
		c.condition(e.X)
		c.condition(e.Y)
	case e.Op == Selected:
		c.condition(e.X)
		c.expr(e.Y.X)
		c.expr(e.Y.Y)
	case e.Op == Arms:
		c.fail("the arms of a selection stand alone")
	case e.Op >= Add:
		c.expr(e.X)
		c.expr(e.Y)
	default:
		if c.expr(e.X); c.err == nil {
			c.unary(e)
		}
	}
}

func (c *checker) unary(e *Expr) {
	switch {
	case e.Op == Watched && (e.Value < 0 || int(e.Value) >= c.Watches):
		c.fail("there is no watch %d", e.Value)
	case e.Op != Elem:
	case len(e.Array.Slots) == 0:
		c.fail("%s has no elements", e.Array.Name)
	case e.X.Op != Bound || e.X.Array.Len != len(e.Array.Slots):
		c.fail("an index of %s is not checked against its length", e.Array.Name)
	case c.isSlot(e.Array.Slots[0]) && e.Array == &c.Cells[e.Array.Slots[0]].Variable.Array && !c.IsTemporary(e.Array.Slots[0]):
		// It is a variable's own array, whose slots have been checked.
	case slices.ContainsFunc(e.Array.Slots, func(slot int) bool { return !c.isSlot(slot) || c.IsTemporary(slot) }):
		c.fail("an element of %s is no slot of the state", e.Array.Name)
	}
}
