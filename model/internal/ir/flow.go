package ir

// This file follows the control flow within one body.

import "slices"

// Tidy returns a body without unreachable blocks, with each chain of blocks joined into one, and
// in reverse postorder. Then only loops jump backward, as the range analysis and the back ends assume.
func Tidy(blocks []Block) []Block {
	blocks = slices.Clone(blocks)
	for i := range blocks { // The caller may share them with another body.
		blocks[i].Stmts, blocks[i].Succs = slices.Clip(blocks[i].Stmts), slices.Clone(blocks[i].Succs)
	}
	entries := make([]int, len(blocks))
	for _, i := range reversePostorder(blocks) {
		for _, succ := range blocks[i].Succs {
			entries[succ]++
		}
	}
	for _, i := range reversePostorder(blocks) {
		for b := &blocks[i]; b.Kind == Goto && len(b.Succs) == 1 && entries[b.Succs[0]] == 1; {
			joined := &blocks[b.Succs[0]]
			if b.Covers != 0 && joined.Covers != 0 || joined == b {
				break
			}
			joined.Stmts, joined.Covers = append(b.Stmts, joined.Stmts...), b.Covers+joined.Covers
			*b, *joined = *joined, Block{}
		}
	}
	order := reversePostorder(blocks)
	position := make([]int, len(blocks))
	for to, from := range order {
		position[from] = to
	}
	body := make([]Block, len(order))
	for to, from := range order {
		body[to] = blocks[from]
		for i, succ := range body[to].Succs {
			body[to].Succs[i] = position[succ]
		}
	}
	return body
}

// reversePostorder puts the first successor of a block right after it where it can.
func reversePostorder(blocks []Block) (order []int) {
	seen := make([]bool, len(blocks))
	var visit func(i int)
	visit = func(i int) {
		if !seen[i] {
			seen[i] = true
			for _, succ := range slices.Backward(blocks[i].Succs) {
				visit(succ)
			}
			order = append(order, i)
		}
	}
	visit(0)
	slices.Reverse(order)
	return order
}

// What [Action.ValuesAfter] gives in place of a value.
const (
	Unreached = -1
	Varies    = -2
)

// ValuesAfter returns, by block, the value at its end of a slot that is never negative, such as
// a control slot. Before is its value when the body starts, or [Varies].
func (a *Action) ValuesAfter(slot, before int) []int {
	after := slices.Repeat([]int{Unreached}, len(a.Body))
	type arrival struct{ block, value int }
	for work := []arrival{{0, before}}; len(work) > 0; work = work[1:] {
		i, value := work[0].block, work[0].value
		for _, stmt := range a.Body[i].Stmts {
			if stmt.IsAssertion() || !slices.Contains(stmt.Target.Slots(), slot) {
				continue
			}
			if value = Varies; stmt.Target.Op == Load && stmt.Value.Op == Const {
				value = int(stmt.Value.Value)
			}
		}
		if after[i] != Unreached && after[i] != value {
			value = Varies
		}
		if after[i] != value {
			after[i] = value
			for _, succ := range a.Body[i].Succs {
				work = append(work, arrival{succ, value})
			}
		}
	}
	return after
}

// Targets returns the control states in which a may leave the process of one of its moves.
func (s *System) Targets(a *Action, move Move) (states []int) {
	p := s.Processes[move.Process]
	for i, to := range a.ValuesAfter(p.Control, move.From) {
		switch b := &a.Body[i]; {
		case b.Kind != Exit, b.Label&Failure != 0, to == Unreached:
		case to == Varies:
			for state := range p.States {
				states = append(states, state)
			}
		default:
			states = append(states, to)
		}
	}
	slices.Sort(states)
	return slices.Compact(states)
}

// Loops reports whether a's body jumps backward.
func (a *Action) Loops() bool {
	for i := range a.Body {
		if slices.ContainsFunc(a.Body[i].Succs, func(succ int) bool { return succ <= i }) {
			return true
		}
	}
	return false
}

// MayFail reports whether a may have a run-time error or a [Failure], or may never end, by a
// loop or after an [Intermediate] edge.
func (a *Action) MayFail() bool {
	fails := a.Loops()
	a.Walk(func(e *Expr) { fails = fails || e.Fails() })
	return fails || slices.ContainsFunc(a.Body, func(b Block) bool {
		return b.Label&Flags != 0 || slices.ContainsFunc(b.Stmts, func(s Stmt) bool { return s.IsAssertion() })
	})
}
