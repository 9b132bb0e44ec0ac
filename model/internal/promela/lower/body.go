package lower

// This file builds the body of an action: a step, and the rest of its atomic sequence.

import (
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// A body ends early, and hands over to an urgent action, where it would pass one of these.
// They affect only speed.
const (
	maxNodes      = 256 // of an atomic sequence, since every node where it may block starts another copy
	maxNodesAfter = 48  // after a rendezvous, since each sender has a copy
	maxOptions    = 8   // of a choice, since each tests those after it
	maxChoiceBits = 6   // the logarithm of the paths through its choices
)

type builder struct {
	*Model
	first  *Step
	label  uint32
	p      *Process // that goes on
	blocks []ir.Block
	starts map[*program.Node]int // the block of each node
	queue  []*program.Node       // those whose blocks are empty so far

	nodesLeft, choiceBits int
	dirty                 bool // a hidden variable may have been written
}

func newBuilder(m *Model, first *Step, label uint32) *builder {
	b := &builder{Model: m, first: first, label: label, p: first.Process, starts: map[*program.Node]int{}, nodesLeft: maxNodes}
	if first.Receiver != nil {
		b.p, b.nodesLeft = first.Receiver.Process, maxNodesAfter
	}
	if m.Program.Priorities { // Each node then tests all other processes, which is too much to copy.
		b.nodesLeft = 0
	}
	return b
}

func (b *builder) build(first []ir.Stmt) []ir.Block {
	entry := b.add(ir.Block{Stmts: first, Kind: ir.Goto})
	next := b.step(b.first, true)
	b.blocks[entry].Succs = []int{next}
	for ; len(b.queue) > 0; b.queue = b.queue[1:] {
		n := b.queue[0]
		next = b.node(n)
		b.blocks[b.starts[n]].Succs = []int{next}
	}
	for i := range b.blocks {
		if block := &b.blocks[i]; b.dirty && block.Kind == ir.Exit && block.Label == b.label {
			block.Stmts = append(block.Stmts, b.ClearScratch(b.first.Process, b.p)...)
		}
	}
	return ir.Tidy(b.blocks)
}

func (b *builder) add(block ir.Block) int {
	if block.Cond.Expr == nil {
		block.Cond.Site = b.first.Process.site(b.first.Stmt)
	}
	b.spend(b.first.Stmt, 1)
	b.spendOn(b.first.Stmt, block.Cond.Expr)
	for _, stmt := range block.Stmts {
		b.spendOn(b.first.Stmt, stmt.Value.Expr)
	}
	b.blocks = append(b.blocks, block)
	return len(b.blocks) - 1
}

func (b *builder) jump(to ...int) int { return b.add(ir.Block{Kind: ir.Goto, Succs: to}) }

func (b *builder) branch(condition *ir.Expr, site ir.Site, then, otherwise int) int {
	if condition.Op == ir.Const {
		return []int{otherwise, then}[condition.Value]
	}
	return b.add(ir.Block{Kind: ir.If, Cond: ir.Located{Expr: condition, Site: site}, Succs: []int{then, otherwise}})
}

// step returns the block that takes a step which is enabled, and goes on.
func (b *builder) step(s *Step, isFirst bool) int {
	effects, own := slices.Clone(s.Effects), &s.Move
	for _, move := range []*Move{own, s.Receiver} {
		if move == nil {
			continue
		}
		for target := range move.Targets {
			b.dirty = b.dirty || target.Leaf.Scratch
		}
	}
	var next int
	if s.Receiver != nil {
		effects, own = append(effects, s.Process.goTo(s.To)), s.Receiver
	}
	if own.Continues {
		next = b.goOn(own.To)
	} else {
		next = b.rest(own.To)
	}
	if s.Receiver != nil {
		next = b.add(ir.Block{Kind: ir.Goto, Succs: []int{next}, Covers: s.Receiver.Index + 1})
	}
	block := ir.Block{Stmts: effects, Kind: ir.Goto, Succs: []int{next}}
	if isFirst || b.implied[s.From] == nil {
		block.Covers = s.Index + 1
	}
	next = b.add(block)
	if s.Check == nil {
		return next
	}
	// The step goes on after a failed assertion, since other checks do not stop there.
	return b.branch(s.Check, s.Process.site(s.Stmt), next, b.jump(b.add(ir.Block{Label: b.label | ir.Failure}), next))
}

// rest returns a block that ends the step with the process at a node.
func (b *builder) rest(n *program.Node) int {
	return b.add(ir.Block{Stmts: []ir.Stmt{b.p.goTo(n)}, Label: b.label})
}

// handOver returns a block that leaves the rest of the step, from a node on, to an urgent action.
func (b *builder) handOver(n *program.Node) int {
	return b.add(ir.Block{Stmts: []ir.Stmt{b.p.goTo(n), b.Model.handOver(b.p, n)}, Label: b.label | ir.Intermediate})
}

// goOn returns the block that goes on from a node.
func (b *builder) goOn(n *program.Node) int {
	if _, known := b.starts[n]; !known {
		b.starts[n], b.queue = b.jump(), append(b.queue, n)
		if (b.Program.SeesPlaces || b.Program.Priorities) && !n.InDStep {
			b.blocks[b.starts[n]].Stmts = []ir.Stmt{b.p.goTo(n)}
		}
	}
	return b.starts[n]
}

// node returns the block that takes each step that is enabled at a node.
func (b *builder) node(n *program.Node) int {
	steps := b.p.steps[n]
	if n.InDStep {
		return b.firstEnabled(n, steps)
	}
	needsOthers := slices.ContainsFunc(steps, func(s *Step) bool { return s.Receiver != nil || s.Child != nil })
	if b.nodesLeft--; needsOthers || b.nodesLeft < 0 || len(n.Edges) > maxOptions {
		return b.handOver(n)
	}
	// Built from the last step back: next tries the later ones, and is nothing while none is left.
	const nothing = -1
	next, choosesHere := nothing, true
	if n.CanBlock || len(steps) == 0 {
		next = b.rest(n)
	}
	if !n.OneWay && len(n.Edges) > 1 && (len(n.Edges) > 2 || !n.YieldsTo(1, 0)) {
		b.choiceBits += bits.Len(uint(len(n.Edges) - 1))
		choosesHere = b.choiceBits <= maxChoiceBits && !b.isInLoop(n)
	}
	for i, s := range slices.Backward(steps) {
		var rivals []*ir.Expr
		for _, later := range steps[i+1:] {
			if !n.OneWay && later.Edge != s.Edge && !n.YieldsTo(slices.Index(n.Edges, later.Edge), slices.Index(n.Edges, s.Edge)) {
				rivals = append(rivals, later.Enabled())
			}
		}
		taken, site := b.step(s, false), b.p.site(s.Stmt)
		if others := or(rivals...); !others.Is(0) && choosesHere {
			taken = b.branch(others, site, b.jump(taken, next), taken)
		} else if !others.Is(0) { // Urgent actions notice a state that repeats.
			taken = b.branch(others, site, b.handOver(n), taken)
		}
		if next == nothing {
			next = taken
		} else {
			next = b.branch(s.Enabled(), site, taken, next)
		}
	}
	return next
}

// Blocked is the run-time error of a d_step that cannot go on.
const Blocked = "a d_step blocks"

// firstEnabled returns the block that takes the first step that is enabled, inside a d_step.
func (b *builder) firstEnabled(n *program.Node, steps []*Step) int {
	next := b.add(ir.Block{Stmts: []ir.Stmt{fail(Blocked, b.p.site(n.Edges[0].Stmt))}, Kind: ir.Goto})
	for _, s := range slices.Backward(steps) {
		next = b.branch(s.Enabled(), b.p.site(s.Stmt), b.step(s, false), next)
	}
	return next
}

// isInLoop reports whether a process can come back to a node without losing control.
func (m *Model) isInLoop(n *program.Node) bool {
	if inLoop, known := m.inLoop[n]; known {
		return inLoop
	}
	seen := map[*program.Node]bool{}
	for work := []*program.Node{n}; len(work) > 0 && !seen[n]; work = work[1:] {
		for _, e := range work[0].Edges {
			if e.Continues && !seen[e.To] {
				seen[e.To], work = true, append(work, e.To)
			}
		}
	}
	m.inLoop[n] = seen[n]
	return seen[n]
}
