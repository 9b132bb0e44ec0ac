package ir

import "slices"

// An Action is one indivisible step of any number of processes. It is enabled when
// each of them is in the control state that it leaves, and the guard holds. Its body then
// runs on a copy of the state, and adds an edge at each [Exit] that it reaches.
type Action struct {
	Moves  []Move
	Urgent bool      // see [System.Urgency]
	Guard  []Located // conditions, evaluated in order until one is false
	Body   []Block   // it starts at the first, to which no block leads

	// A fallback is enabled only in a state where no other kind of action adds an edge.
	// An [Intermediate] edge or a [Failure] counts as one, whatever becomes of it.
	Fallback bool

	// Safe is the front end's promise that a search for deadlocks, failures and run-time errors
	// may take the action before all others. It lies on no cycle of safe actions, and is
	// independent of the others up to a renaming of processes, which only a property can see.
	Safe bool

	// An optional action may never be taken: a run may stay forever in a state that has no other.
	// A system that has one has no exit with [Flags].
	Optional bool

	Transfer *Transfer // nil unless the front end makes that promise
}

// A Transfer is the promise that an action uses a buffer only to append one message, or only to
// remove the oldest, and that its guard demands the room or the message. A send and a receive
// that are both enabled then commute, and neither disables the other.
type Transfer struct {
	Length int      // the slot that counts the messages
	Fields []*Array // that hold them
	Sends  bool
}

// Has reports whether a slot is part of t's buffer.
func (t *Transfer) Has(slot int) bool {
	return slot == t.Length || slices.ContainsFunc(t.Fields, func(field *Array) bool { return slices.Contains(field.Slots, slot) })
}

// A Move is a process that takes part in an action. The body gives it its next control
// state by an ordinary assignment, so that may depend on the path through the body.
type Move struct{ Process, From int }

// A Site is the part of the model that an expression comes from.
type Site struct {
	Process int // one that the action moves, or NoProcess
	Index   int // the front end's own number for the place
}

// Located is an expression with the site to blame if it fails.
type Located struct {
	*Expr
	Site Site
}

// A Block is a basic block: statements that run in order, and then a transfer of control.
type Block struct {
	Stmts []Stmt
	Kind  BlockKind
	Label uint32  // of the edge that an Exit adds, perhaps with [Flags]
	Cond  Located // of an If; in other blocks only its site counts, for [MaxIterations]
	Succs []int   // indexes into the body

	// Unless Covers is 0, entering the block makes Overflows[Covers-1] non-zero. That lets a
	// front end name the statements that a search never reached.
	Covers int
}

// Flags that the label of an Exit may have. An edge with either is no edge of the graph.
const (
	// Intermediate marks an edge to the middle of an atomic sequence. It is replaced by the
	// edges that leave its target, if there are any. In a system that has such edges, all
	// exits with one label must move the same processes; a Failure need not.
	Intermediate uint32 = 1 << 31

	// Failure marks an edge that only reports a failed assertion. Its target is ignored.
	Failure uint32 = 1 << 30

	Flags = Intermediate | Failure
)

// A BlockKind says what happens at the end of a block.
type BlockKind uint8

// The kinds of block.
const (
	// Exit adds an edge to the state as it now is.
	Exit BlockKind = iota

	// If goes to Succs[0] if Cond holds, and else to Succs[1].
	If

	// Goto goes to each of Succs in turn, each time with the state and the temporaries
	// as they now are. With one successor it is a jump, with several a nondeterministic
	// choice, and with none a dead end that adds no edge.
	Goto
)

// A Stmt is an assignment or an assertion.
type Stmt struct {
	// Target is a Load or an Elem, whose index is evaluated after Value. An assertion has none.
	Target Located

	// Value is what is stored, or the condition that is asserted.
	Value Located

	// Failure is the cause of the run-time error when an assertion is false.
	Failure string
}

// Assign returns the statement target = value.
func Assign(target, value *Expr, site Site) Stmt {
	return Stmt{Target: Located{target, site}, Value: Located{value, site}}
}

// Assert returns a statement that is a run-time error unless condition holds.
func Assert(condition *Expr, failure string, site Site) Stmt {
	return Stmt{Value: Located{Truth(condition), site}, Failure: failure}
}

// IsAssertion reports whether s asserts rather than assigns.
func (s *Stmt) IsAssertion() bool { return s.Target.Expr == nil }

// Limits on one run of a body, on all its paths together. To pass them is a run-time error.
// Without them, a loop that never ends would hang the search, since machine code cannot be
// interrupted, and one with a choice would fill the memory with copies of the state.
const (
	MaxIterations   = 1 << 22 // of loops
	MaxAlternatives = 1 << 16 // of choices, besides the first of each
)

// Costs returns, by block, how much of [MaxIterations] it takes to enter it, or nil if all
// blocks are free. The target of a backward jump costs 1, so every cycle costs something.
// Alternatives are paid for from the same budget.
func (a *Action) Costs() (costs []int32) {
	set := func(block int, cost int) {
		if costs == nil {
			costs = make([]int32, len(a.Body))
		}
		costs[block] = max(costs[block], int32(cost))
	}
	for i, b := range a.Body {
		if b.IsChoice() {
			set(i, min(len(b.Succs)-1, MaxAlternatives+1)*(MaxIterations/MaxAlternatives))
		}
		for _, succ := range b.Succs {
			if succ <= i {
				set(succ, 1)
			}
		}
	}
	return costs
}

// IsChoice reports whether b goes on in more than one way.
func (b *Block) IsChoice() bool { return b.Kind == Goto && len(b.Succs) > 1 }

// Moved reports whether a process takes part in a.
func (a *Action) Moved(process int) bool {
	for _, move := range a.Moves {
		if move.Process == process {
			return true
		}
	}
	return false
}

// Movers returns the processes that take part in a, in rising order.
func (a *Action) Movers() []int {
	movers := make([]int, len(a.Moves))
	for i, move := range a.Moves {
		movers[i] = move.Process
	}
	slices.Sort(movers)
	return movers
}

// Labels yields the label of each Exit of a's body, with its flags.
func (a *Action) Labels(yield func(uint32) bool) {
	for i := range a.Body {
		if b := &a.Body[i]; b.Kind == Exit && !yield(b.Label) {
			return
		}
	}
}

// Assignments yields the assignments in a's body.
func (a *Action) Assignments(yield func(*Stmt) bool) {
	for _, b := range a.Body {
		for i := range b.Stmts {
			if s := &b.Stmts[i]; !s.IsAssertion() && !yield(s) {
				return
			}
		}
	}
}

// Walk calls visit on every node of a's expressions, the targets of assignments included.
func (a *Action) Walk(visit func(*Expr)) {
	for _, condition := range a.Guard {
		condition.Walk(visit)
	}
	for i := range a.Body {
		b := &a.Body[i]
		for j := range b.Stmts {
			b.Stmts[j].Target.Walk(visit)
			b.Stmts[j].Value.Walk(visit)
		}
		b.Cond.Walk(visit)
	}
}
