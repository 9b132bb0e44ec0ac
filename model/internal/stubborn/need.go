package stubborn

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A needer finds the processes that keep actions from firing. An action with a mover in the set
// is no threat: it is in the set itself, or waits for that process to move. Nor is one whose mover
// cannot get to it any more.
type needer struct {
	*builder
	everyone   mask
	neverFirst bitset.Set   // the actions that start no step beside a key edge
	before     [][][]int    // by process and control state, those that an action leads there from
	moving     []bitset.Set // by process, the control states that have actions

	leading map[ir.Move]bitset.Set // what [needer.leadingTo] has returned
	keeping map[ir.Move]*need      // and [needer.keepFrom]
	needs   map[string]*need       // by set of actions
}

func newNeeder(b *builder) *needer {
	n := &needer{builder: b, neverFirst: b.index.None(), leading: map[ir.Move]bitset.Set{}, keeping: map[ir.Move]*need{}, needs: map[string]*need{}}
	for p, process := range b.sys.Processes {
		n.everyone |= 1 << b.position(p)
		n.before, n.moving = append(n.before, make([][]int, len(process.States))), append(n.moving, bitset.New(len(process.States)))
	}
	for i, a := range b.sys.Actions {
		if !b.atomic.starts(a) {
			n.neverFirst.Add(uint32(i))
		}
		for _, move := range a.Moves {
			n.moving[move.Process].Add(uint32(move.From))
			for _, to := range b.sys.Targets(a, move) {
				n.before[move.Process][to] = append(n.before[move.Process][to], move.From)
			}
		}
	}
	return n
}

// leadingTo returns the control states from which a process can get to one.
func (n *needer) leadingTo(at ir.Move) bitset.Set {
	if n.leading[at] == nil {
		before := n.before[at.Process]
		states := bitset.Singleton(uint32(at.From), len(before))
		for work := []int{at.From}; len(work) > 0; work = work[1:] {
			for _, from := range before[work[0]] {
				if !states.Has(uint32(from)) {
					states.Add(uint32(from))
					work = append(work, from)
				}
			}
		}
		n.leading[at] = states
	}
	return n.leading[at]
}

// keepFrom returns what keeps a process out of a control state that it is not in.
func (n *needer) keepFrom(at ir.Move) *need {
	if n.keeping[at] == nil {
		states := make([]bitset.Set, len(n.sys.Processes))
		states[at.Process] = n.leadingTo(at)
		n.keeping[at] = n.newNeed(states)
	}
	return n.keeping[at]
}

// block returns what keeps some actions from firing, given that the processes of some moves are in the set.
func (n *needer) block(actions bitset.Set, present ...ir.Move) *need {
	actions = n.atomic.withStarters(actions).Subtract(n.neverFirst)
	for _, move := range present {
		actions.Subtract(n.index.Moving(move.Process))
	}
	if known := n.needs[string(flat.Bytes(actions))]; known != nil {
		return known
	}
	states := make([]bitset.Set, len(n.sys.Processes))
	isBlocked := func(at ir.Move) bool { return states[at.Process] != nil && states[at.Process].Has(uint32(at.From)) }
	// Any one mover of a rendezvous will do, so those come last, when one may be needed anyway.
	for _, alone := range []bool{true, false} {
		for i := range actions.All() {
			if moves := n.sys.Actions[i].Moves; (len(moves) == 1) == alone && !slices.ContainsFunc(moves, isBlocked) {
				states[moves[0].Process] = n.leadingTo(moves[0]).Clone().Unite(states[moves[0].Process])
			}
		}
	}
	result := n.newNeed(states)
	n.needs[string(flat.Bytes(actions))] = result
	return result
}

// newNeed takes, by process, the control states in which it is needed.
func (n *needer) newNeed(states []bitset.Set) *need {
	result := &need{}
	for p, needed := range states {
		switch {
		case needed == nil:
		case n.moving[p].Clone().Subtract(needed).Count() == 0: // Where it has no action, it adds nothing.
			result.always |= 1 << n.position(p)
		default:
			in := newMembership(n.layout.Fields[n.sys.Processes[p].Control], func(state int32) bool {
				return int(state) < len(n.before[p]) && needed.Has(uint32(state))
			})
			result.sometimes = append(result.sometimes, member{in, n.position(p)})
		}
	}
	return result
}
