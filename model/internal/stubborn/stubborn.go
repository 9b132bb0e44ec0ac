// Package stubborn is partial-order reduction by strong stubborn sets (Valmari, 1991), with a
// necessary enabling set for each guard (Laarman, Pater, van de Pol and Weber, 2016).
//
// A set here is all the actions of some processes. While only other actions fire, those processes
// cannot move, their enabled actions are not interfered with, and their disabled ones stay
// disabled. Whole processes make the closure a few operations on one word. The choice depends on
// the state alone, so any search can use it, and the cycle condition is static (Kurshan and others, 1998).
//
// Start with [Sets.Reduce]. build.go compiles what it looks up, with reasons.go for disabled actions.
// need.go turns sets of actions into sets of processes, and atomic.go follows atomic sequences.
// roles.go says which edges a smaller set may have, and cycles.go has the cycle condition.
package stubborn

import (
	"math/bits"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/portable"
)

// A mask is a set of processes. If there are more than 64, neighbours share a bit.
type mask = uint64

// Sets chooses a stubborn set in each state of one system. It is safe for concurrent use.
type Sets struct {
	// Exhaustive says that no action is put off for ever: whatever can fire in the system
	// fires somewhere in the reduced one.
	Exhaustive bool

	words  int
	labels []role
	groups [64][]process // by bit
}

// A role says how the edges of one action count. Each mask is its movers, or empty.
type role struct {
	movers mask
	key    mask // a reduced set needs an edge like this
	barred mask // a set with an edge like this must have all
}

type process struct {
	control layout.Field
	states  []controlState
}

// A controlState has what a process in the set needs there.
type controlState struct {
	need     *need
	partners []*partner
}

// A partner has the actions that a process takes with one other process. For those that it takes
// alone there is a partner with no bit and one control state.
type partner struct {
	bit     mask
	control layout.Field
	actions []action // in the order of the partner's control states
	starts  []int32  // by those states, and then the end
}

type action struct {
	reasons   []reason // if it is disabled, one holds
	conflicts *need    // if it is enabled
}

// A reason keeps an action disabled for as long as some processes do not move.
type reason struct {
	test  membership
	holds portable.Condition // instead of test, unless it is nil
	need  *need
}

// A membership tests whether a field of the state has one of some codes.
type membership struct {
	word, shift int
	mask        uint32
	codes       bitset.Set
}

// bit returns 1 or 0.
func (m *membership) bit(s []uint32) uint64 {
	code := s[m.word] >> (m.shift & 31) & m.mask
	return m.codes[code/64] >> (code % 64) & 1
}

// A need is the processes that must be in the set to keep some actions from firing.
type need struct {
	always    mask
	sometimes []member
}

// A member is needed only in the control states from which it can get to one of the actions.
type member struct {
	membership
	position uint // of its bit
}

func (n *need) in(s []uint32) mask {
	processes := n.always
	for i := range n.sometimes {
		m := &n.sometimes[i]
		processes |= m.bit(s) << (m.position & 63)
	}
	return processes
}

// Reduce takes the edges of s, which are those of out from start on, and keeps those of the
// smallest stubborn set that it finds. They must not come from a fallback. Decode gives the label of the
// first action of an edge whose label is composed.
func (t *Sets) Reduce(s []uint32, out *explore.Edges, start int, decode func(label uint32) (first uint32, others []int)) {
	labels := out.Labels[start:]
	var buffer [32]mask
	movers, all, common := buffer[:0], role{}, ^mask(0)
	for _, label := range labels {
		if int(label) >= len(t.labels) {
			label, _ = decode(label)
		}
		r := &t.labels[label]
		movers, common = append(movers, r.movers), common&r.movers
		all = role{all.movers | r.movers, all.key | r.key, all.barred | r.barred}
	}
	if common != 0 || all.key&^all.barred == 0 {
		return
	}
	set := t.smallest(s, all, movers)
	if set == 0 {
		return
	}
	targets, kept := out.Targets[len(out.Targets)-len(labels)*t.words:], 0
	for edge, processes := range movers {
		if processes&set != 0 {
			labels[kept] = labels[edge]
			copy(targets[kept*t.words:][:t.words], targets[edge*t.words:])
			kept++
		}
	}
	out.Labels, out.Targets = out.Labels[:start+kept], out.Targets[:len(out.Targets)-(len(labels)-kept)*t.words]
}

// smallest closes the set of each process that has a key edge, and returns the one with the
// fewest edges, or 0 if none has fewer than all.
func (t *Sets) smallest(s []uint32, all role, movers []mask) (best mask) {
	var needs [64]mask
	var known mask
	fewest := len(movers)
	// A set that takes in an earlier seed contains that seed's set, and so is no better.
	useless := all.barred
	for seeds := all.key &^ useless; seeds != 0 && fewest > 1; seeds &= seeds - 1 {
		seed := seeds & -seeds
		set, open := seed, seed
		for open != 0 && set&useless == 0 && all.movers&^set != 0 {
			i := bits.TrailingZeros64(open) & 63
			if known>>i&1 == 0 {
				needs[i], known = t.needs(s, i, all.movers, useless), known|1<<i
			}
			open, set = open&(open-1)|needs[i]&^set, set|needs[i]
		}
		if set&useless == 0 {
			edges := 0
			for _, processes := range movers {
				if processes&set != 0 {
					edges++
				}
			}
			if edges < fewest {
				best, fewest = set, edges
			}
		}
		useless |= seed
	}
	return best
}

// needs returns the processes that must be in a set with those of one bit. It may stop once they
// include a useless one, or all that are enabled.
func (t *Sets) needs(s []uint32, bit int, enabled, useless mask) mask {
	set := mask(1) << bit
	for i := range t.groups[bit] {
		p := &t.groups[bit][i]
		at := &p.states[p.control.Get(s)]
		set |= at.need.in(s)
		for _, q := range at.partners {
			state := q.control.Get(s)
			first, end := int(q.starts[state]), int(q.starts[state+1])
			for j := first; j < end; j++ {
				set |= q.actions[j].adds(s, set, enabled)
			}
			// The rest wait for the partner to move, which it cannot once it is in the set.
			for j := 0; j < len(q.actions) && q.bit&^set != 0; j++ {
				if j < first || j >= end {
					set |= q.actions[j].adds(s, set, enabled)
				}
			}
			if set&useless != 0 || enabled&^set == 0 {
				return set
			}
		}
	}
	return set
}

// adds returns what an action needs. Of several reasons why it is disabled, it takes the one that
// adds the fewest processes to a set, and above all the fewest that are enabled.
func (a *action) adds(s []uint32, set, enabled mask) (best mask) {
	const none = 1 << 16
	least := none
	for i := 0; i < len(a.reasons) && least > 0; i++ {
		if r := &a.reasons[i]; r.holds == nil && r.test.bit(s) != 0 || r.holds != nil && r.holds(s) {
			added := r.need.in(s) &^ set
			if cost := 64*bits.OnesCount64(added&enabled) + bits.OnesCount64(added); cost < least {
				best, least = added, cost
			}
		}
	}
	if least == none {
		return a.conflicts.in(s)
	}
	return best
}
