package stubborn

// This file finds the sticky actions. Every cycle of the state space has an action that is sticky
// or was no key to begin with, so key edges alone cannot put off a process for ever.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A candidate is a key that may still lie on a cycle of keys.
type candidate struct {
	index int
	arcs  []arc    // one for each mover
	ups   []int    // slots that it always raises
	downs []int    // and lowers
	may   []change // all that it may do to slots
	cost  int      // of leaving it a key: how many processes it needs
}

// An arc is the part that one process has in an action. Its ends number the control states of all processes.
type arc struct {
	from int
	to   []int
}

type change struct {
	slot     int
	up, down bool
}

// sticky returns keys whose removal leaves no cycle. It takes out what cannot lie on one, and
// then makes sticky the candidates that would seldom give a small set anyway.
func (b *builder) sticky(keys bitset.Set) bitset.Set {
	sticky, first := b.index.None(), []int{0}
	for p, process := range b.sys.Processes {
		first = append(first, first[p]+len(process.States))
	}
	var candidates []*candidate
	for i := range keys.All() {
		if b.atomic.parts[i] != nil {
			sticky.Add(i)
		} else {
			candidates = append(candidates, b.newCandidate(int(i), first))
		}
	}
	slices.SortStableFunc(candidates, func(x, y *candidate) int { return cmp.Compare(x.cost, y.cost) })
	t := trimmer{entered: make([]int, first[len(first)-1]), left: make([]int, first[len(first)-1]), raised: map[int]int{}, lowered: map[int]int{}}
	for _, c := range candidates {
		t.count(c, 1)
	}
	const rounds = 256 // for each factor of e in the number of candidates
	for candidates = t.trim(candidates); len(candidates) > 0; candidates = t.trim(candidates) {
		rest := len(candidates) - 1 - len(candidates)/rounds
		for _, c := range candidates[rest:] {
			sticky.Add(uint32(c.index))
			t.count(c, -1)
		}
		candidates = candidates[:rest]
	}
	return sticky
}

func (b *builder) newCandidate(index int, first []int) *candidate {
	a, conflicts := b.sys.Actions[index], b.conflicts[index]
	c := &candidate{index: index, cost: bits.OnesCount64(conflicts.always) + len(conflicts.sometimes)}
	for _, move := range a.Moves {
		to := b.sys.Targets(a, move)
		for i := range to {
			to[i] += first[move.Process]
		}
		c.arcs = append(c.arcs, arc{first[move.Process] + move.From, to})
	}
	for stmt := range a.Assignments {
		step := b.increment(stmt)
		for _, slot := range stmt.Target.Slots() {
			c.may = append(c.may, change{slot, step >= 0, step <= 0})
		}
	}
	for i := range a.Body[0].Stmts { // Only the first block is certain to run.
		switch stmt := &a.Body[0].Stmts[i]; {
		case stmt.IsAssertion():
		case b.increment(stmt) > 0:
			c.ups = append(c.ups, int(stmt.Target.Value))
		case b.increment(stmt) < 0:
			c.downs = append(c.downs, int(stmt.Target.Value))
		}
	}
	return c
}

// increment returns c for an assignment x = x + c that cannot wrap, and 0 for any other.
func (b *builder) increment(stmt *ir.Stmt) int32 {
	target, value := stmt.Target, stmt.Value
	if target.Op != ir.Load || value.Op != ir.Add || value.X.Op != ir.Load || value.X.Value != target.Value || value.Y.Op != ir.Const {
		return 0
	}
	t, step := b.sys.Cells[target.Value].Type, int64(value.Y.Value)
	if int64(t.Max)+step > int64(ir.Int32.Max) || int64(t.Min)+step < int64(ir.Int32.Min) {
		return 0
	}
	return value.Y.Value
}

// A trimmer counts the candidates that enter and leave each control state, and that may raise and lower each slot.
type trimmer struct {
	entered, left   []int
	raised, lowered map[int]int
}

func (t *trimmer) count(c *candidate, delta int) {
	for _, a := range c.arcs {
		t.left[a.from] += delta
		for _, to := range a.to {
			t.entered[to] += delta
		}
	}
	for _, may := range c.may {
		if may.up {
			t.raised[may.slot] += delta
		}
		if may.down {
			t.lowered[may.slot] += delta
		}
	}
}

// trim removes the candidates that do something which no other can undo, until none is left to remove.
func (t *trimmer) trim(candidates []*candidate) []*candidate {
	isOpen := func(a arc) bool {
		return t.entered[a.from] == 0 || !slices.ContainsFunc(a.to, func(to int) bool { return t.left[to] > 0 })
	}
	for before := -1; before != len(candidates); {
		before = len(candidates)
		candidates = slices.DeleteFunc(candidates, func(c *candidate) bool {
			isFree := slices.ContainsFunc(c.arcs, isOpen) ||
				slices.ContainsFunc(c.ups, func(slot int) bool { return t.lowered[slot] == 0 }) ||
				slices.ContainsFunc(c.downs, func(slot int) bool { return t.raised[slot] == 0 })
			if isFree {
				t.count(c, -1)
			}
			return isFree
		})
	}
	return candidates
}
