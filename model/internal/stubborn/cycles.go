package stubborn

// This file finds the sticky actions. Every cycle of the state space has an action that is sticky
// or was no key to begin with, so key edges alone cannot put off a process for ever.

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/gabow"
	"github.com/lasso-mc/lasso/model/internal/depend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A candidate is a key that may still lie on a cycle of keys.
type candidate struct {
	index  int
	arcs   []arc // one for each mover
	trends []depend.Trend
	cost   int // how many processes it needs
}

// An arc is the part that one process has in an action. Its ends number the control states of all processes.
type arc struct {
	from int
	to   []int
}

// stickyShare of the candidates, and at least one, become sticky at a time.
const stickyShare = 32

// sticky returns keys whose removal leaves no cycle. In turns, it takes out what cannot lie on
// one, and makes sticky the candidates that would seldom give a small set anyway.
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
	successors := make([][]int, first[len(first)-1])
	for len(candidates) > 0 {
		before := len(candidates)
		if candidates = withoutOneWay(candidates, successors); len(candidates) < before {
			continue
		}
		rest := before - 1 - before/stickyShare
		for _, c := range candidates[rest:] {
			sticky.Add(uint32(c.index))
		}
		candidates = candidates[:rest]
	}
	return sticky
}

func (b *builder) newCandidate(index int, first []int) *candidate {
	a, conflicts := b.sys.Actions[index], b.conflicts[index]
	c := &candidate{index: index, trends: b.index.Trends(index), cost: bits.OnesCount64(conflicts.always) + len(conflicts.sometimes)}
	for _, move := range a.Moves {
		c.arcs = append(c.arcs, newArc(move, b.sys.Targets(a, move), first[move.Process]))
	}
	return c
}

func newArc(move ir.Move, targets []int, offset int) arc {
	for i := range targets {
		targets[i] += offset
	}
	return arc{move.From + offset, targets}
}

// withoutOneWay removes the candidates that do something which no candidates can undo: to take a
// process out of a component of its control states, or to raise or to lower a slot. Successors is scratch.
func withoutOneWay(candidates []*candidate, successors [][]int) []*candidate {
	for i := range successors {
		successors[i] = successors[i][:0]
	}
	raised, lowered := map[int]bool{}, map[int]bool{}
	for _, c := range candidates {
		for _, a := range c.arcs {
			successors[a.from] = append(successors[a.from], a.to...)
		}
		for _, t := range c.trends {
			raised[t.Slot], lowered[t.Slot] = raised[t.Slot] || t.MayRise, lowered[t.Slot] || t.MayFall
		}
	}
	component, _ := gabow.Components(successors, len(successors))
	leaves := func(a arc) bool {
		return !slices.ContainsFunc(a.to, func(to int) bool { return component[to] == component[a.from] })
	}
	drifts := func(t depend.Trend) bool { return !t.MayStay && (!raised[t.Slot] || !lowered[t.Slot]) }
	return slices.DeleteFunc(candidates, func(c *candidate) bool {
		return slices.ContainsFunc(c.arcs, leaves) || slices.ContainsFunc(c.trends, drifts)
	})
}
