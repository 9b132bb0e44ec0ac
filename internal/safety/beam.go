package safety

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
)

// A beam is a breadth-first search that keeps, of each level, only the states that are
// most like one that it aims at.
type beam struct {
	aim  explore.State
	seen hashSet

	nodes mem.Stack[beamNode] // of all the states that were kept; the first is the start
	first int                 // the first node of the current level
	level mem.Stack[uint32]   // its states, end to end

	candidates mem.Stack[beamNode] // for the next level
	states     mem.Stack[uint32]   // theirs
}

type beamNode struct {
	parent, edge uint32
	distance     uint32 // the bits in which its state differs from the aim
	index        uint32 // among the candidates
}

func newBeam(budget *limit.Budget) *beam {
	b := &beam{}
	b.seen.slots.Budget, b.nodes.Budget, b.level.Budget, b.candidates.Budget, b.states.Budget = budget, budget, budget, budget, budget
	return b
}

func (b *beam) free() {
	b.seen.free()
	b.nodes.Free()
	b.level.Free()
	b.candidates.Free()
	b.states.Free()
}

// start begins a new search, in which a state is the only candidate.
func (b *beam) start(state, aim explore.State) error {
	b.seen.clear()
	b.aim, b.nodes.Len, b.candidates.Len, b.states.Len = aim, 0, 0, 0
	return b.offer(state, 0, 0)
}

// offer makes the target of an edge from a node a candidate, if it is new.
func (b *beam) offer(state explore.State, parent, edge int) error {
	hash := hashOf(state)
	if b.seen.len > 0 && b.seen.has(hash) {
		return nil
	}
	if err := cmp.Or(b.seen.add(hash), b.states.Reserve(len(state))); err != nil {
		return err
	}
	node := beamNode{parent: uint32(parent), edge: uint32(edge), index: uint32(b.candidates.Len)}
	for i, word := range state {
		node.distance += uint32(bits.OnesCount32(word ^ b.aim[i]))
		b.states.Push(word)
	}
	return b.candidates.Append(node)
}

// nextLevel keeps up to width of the candidates.
func (b *beam) nextLevel(width int) error {
	kept, words := b.candidates.Items(), len(b.aim)
	slices.SortFunc(kept, func(x, y beamNode) int { return cmp.Compare(x.distance, y.distance) })
	kept = kept[:min(len(kept), width)]
	b.first, b.level.Len, b.candidates.Len, b.states.Len = b.nodes.Len, 0, 0, 0
	if err := cmp.Or(b.nodes.Reserve(len(kept)), b.level.Reserve(len(kept)*words)); err != nil {
		return err
	}
	for _, node := range kept {
		b.nodes.Push(node)
		b.level.Len += copy(b.level.Data[b.level.Len:], b.states.Data[int(node.index)*words:][:words])
	}
	return nil
}

// state returns the state of a node of the current level.
func (b *beam) state(node int) explore.State {
	return b.level.Data[(node-b.first)*len(b.aim):][:len(b.aim)]
}

// edgesTo returns the way from the start to a node.
func (b *beam) edgesTo(node int) (edges Route) {
	for ; node > 0; node = int(b.nodes.Data[node].parent) {
		edges = append(edges, b.nodes.Data[node].edge)
	}
	slices.Reverse(edges)
	return edges
}
