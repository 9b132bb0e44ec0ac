package reduce

// This file builds the body of an action that goes on with local steps.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An extender adds blocks to one body.
type extender struct {
	*merger
	blocks     []ir.Block
	site       ir.Site
	mayChoose  bool // without coming near [ir.MaxAlternatives]
	continuing map[continuation]int
}

// A continuation is the local steps from a control state on, and then a block.
type continuation struct {
	at   ir.Move
	then int
}

// extend returns a with the local steps that its processes can take after it.
func (m *merger) extend(a *ir.Action) *ir.Action {
	if len(a.Moves) == 0 {
		return a
	}
	e := &extender{
		merger: m, blocks: slices.Clone(a.Body), site: ir.Site{Process: a.Moves[0].Process, Index: -1},
		mayChoose: len(a.Moves) <= 2 && countPaths(a) <= maxPaths, continuing: map[continuation]int{},
	}
	var after [][]int
	for _, move := range a.Moves {
		after = append(after, a.ValuesAfter(m.System.Processes[move.Process].Control, move.From))
	}
	exits, isExtended := map[uint32]int{}, false
	for i, b := range a.Body {
		if b.Kind != ir.Exit || b.Label&ir.Flags != 0 {
			continue
		}
		if exits[b.Label] == 0 {
			exits[b.Label] = e.add(ir.Block{Label: b.Label})
		}
		exit := exits[b.Label]
		next := exit
		for j, move := range slices.Backward(a.Moves) {
			next = e.goOn(ir.Move{Process: move.Process, From: after[j][i]}, next)
		}
		if next != exit {
			// While an urgent action is due, no local step is enabled.
			e.blocks[i].Kind, e.blocks[i].Label, e.blocks[i].Succs = ir.Goto, 0, []int{e.branch(m.System.Urgency, exit, next)}
			e.blocks[i].Cond.Site, isExtended = e.site, true
		}
	}
	if !isExtended {
		return a
	}
	extended := *a
	extended.Body = ir.Tidy(e.blocks)
	return &extended
}

func (e *extender) add(b ir.Block) int {
	if b.Cond.Expr == nil {
		b.Cond.Site = e.site
	}
	e.blocks = append(e.blocks, b)
	return len(e.blocks) - 1
}

func (e *extender) branch(condition *ir.Expr, then, otherwise int) int {
	if condition.Op == ir.Const {
		return []int{otherwise, then}[condition.Value]
	}
	return e.add(ir.Block{Kind: ir.If, Cond: ir.Located{Expr: condition, Site: e.site}, Succs: []int{then, otherwise}})
}

// goOn returns the block that takes each local step that is enabled at a control state, and
// those after it, and then goes to a block.
func (e *extender) goOn(at ir.Move, then int) int {
	state := e.local(at)
	if state == nil || state.paths > 1 && !e.mayChoose {
		return then
	}
	if block, known := e.continuing[continuation{at, then}]; known {
		return block
	}
	e.Passed[at] = true
	next := then // tries the later steps; it is reached by a choice only if one of them is enabled
	for i, step := range slices.Backward(state.steps) {
		var rivals []*ir.Expr
		for _, later := range state.steps[i+1:] {
			if !exclusive(step, later) {
				rivals = append(rivals, guardOf(later))
			}
		}
		taken := e.copyBody(step, then)
		if len(rivals) > 0 {
			taken = e.branch(ir.Join(ir.Or, rivals), e.add(ir.Block{Kind: ir.Goto, Succs: []int{taken, next}}), taken)
		}
		next = e.branch(guardOf(step), taken, next)
	}
	e.continuing[continuation{at, then}] = next
	return next
}

// copyBody returns the first block of a copy of a local step, whose exits go on.
func (e *extender) copyBody(step *ir.Action, then int) int {
	first, move := len(e.blocks), step.Moves[0]
	e.blocks = append(e.blocks, step.Body...)
	step.Walk(func(*ir.Expr) { e.copied++ })
	for i, to := range step.ValuesAfter(e.System.Processes[move.Process].Control, move.From) {
		b := step.Body[i]
		b.Succs = slices.Clone(b.Succs)
		for j := range b.Succs {
			b.Succs[j] += first
		}
		if b.Kind == ir.Exit {
			e.Merged[b.Label] = true
			b.Kind, b.Label, b.Succs = ir.Goto, 0, []int{e.goOn(ir.Move{Process: move.Process, From: to}, then)}
			b.Cond.Site = e.site
		}
		e.blocks[first+i] = b
	}
	return first
}

func guardOf(a *ir.Action) *ir.Expr {
	terms := make([]*ir.Expr, len(a.Guard))
	for i, condition := range a.Guard {
		terms[i] = condition.Expr
	}
	return ir.Join(ir.And, terms)
}
