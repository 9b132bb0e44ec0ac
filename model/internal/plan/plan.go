// Package plan arranges actions in a decision tree, so that a test that several
// guards share, such as a process's control state, is made once per state.
// Both back ends follow the same plan, and so give edges in the same order.
//
// Start with [Build]. guard.go decides which tests of a guard may be moved up the tree.
package plan

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Block is nodes that all run, in order.
type Block []Node

// A Node fires Action or, without one, runs the case that matches Subject.
type Node struct {
	Action  *ir.Action
	Subject *ir.Expr
	Site    ir.Site // to blame if Subject fails
	Cases   []Case  // by rising value
}

// A Case is what runs when a subject has one value.
type Case struct {
	Value int32
	Body  Block
}

// Build plans the actions of sys, other than the fallbacks.
func Build(sys *ir.System) Block { return build(sys, false) }

// BuildFallback plans the fallbacks of sys. The plan is empty if there are none.
func BuildFallback(sys *ir.System) Block { return build(sys, true) }

func build(sys *ir.System, fallback bool) Block {
	p := planner{sys: sys, numbers: map[shape]int{}}
	var ordinary, urgent []*pending
	for _, action := range sys.Actions {
		switch {
		case action.Fallback != fallback:
		case action.Urgent:
			urgent = append(urgent, p.newPending(action))
		default:
			ordinary = append(ordinary, p.newPending(action))
		}
	}
	if sys.Urgency.Is(0) || len(ordinary)+len(urgent) == 0 {
		return p.block(ordinary)
	}
	return Block{{Subject: sys.Urgency, Cases: []Case{{0, p.block(ordinary)}, {1, p.block(urgent)}}}}
}

// An offer is a test that would decide one conjunct of an action.
type offer struct {
	action   *pending
	conjunct int
	test     *test
}

// block plans actions greedily: the subject that rules out the most goes first,
// and takes along every action that tests it.
func (p *planner) block(actions []*pending) Block {
	var block Block
	for _, a := range actions {
		a.placed = false
	}
	for _, offers := range groups(actions) {
		offers = slices.DeleteFunc(offers, func(o offer) bool { return o.action.placed })
		if len(offers) > 1 {
			block = append(block, p.branch(offers))
		}
	}
	for _, a := range actions {
		if !a.placed {
			block = append(block, a.chain())
			a.placed = true
		}
	}
	return block
}

// groups returns the offers of the actions by subject, the most useful first.
func groups(actions []*pending) [][]offer {
	if len(actions) < 2 {
		return nil
	}
	var all [][]offer
	position := map[int]int{}
	for _, a := range actions {
		for o := range a.offers {
			i, known := position[o.test.number]
			if !known {
				i, all = len(all), append(all, nil)
				position[o.test.number] = i
			}
			if list := all[i]; len(list) == 0 || list[len(list)-1].action != a {
				all[i] = append(list, o)
			}
		}
	}
	gain := make(map[int]float64, len(all))
	for _, offers := range all {
		gain[offers[0].test.number] = usefulness(offers)
	}
	slices.SortStableFunc(all, func(a, b []offer) int { return cmp.Compare(gain[b[0].test.number], gain[a[0].test.number]) })
	return all
}

// usefulness estimates how many actions one look at a subject rules out.
func usefulness(offers []offer) float64 {
	values := map[int32]bool{}
	for _, o := range offers {
		values[o.test.value] = true
	}
	outcomes := float64(len(values)) + 0.5 // it may also match no case
	return float64(len(offers)) * (1 - 1/outcomes)
}

func (p *planner) branch(offers []offer) Node {
	first := offers[0]
	node := Node{Subject: first.test.subject, Site: first.action.rest[first.conjunct].Site}
	slices.SortStableFunc(offers, func(a, b offer) int { return cmp.Compare(a.test.value, b.test.value) })
	var same []*pending
	for i, o := range offers {
		o.action.settle(o.conjunct)
		same = append(same, o.action)
		if i+1 == len(offers) || offers[i+1].test.value != o.test.value {
			node.Cases = append(node.Cases, Case{o.test.value, p.block(same)})
			same = nil
		}
	}
	return node
}

// Table returns the bodies of n's cases indexed by value minus first, or nil if
// the values lie too far apart.
func (n Node) Table() (table []Block, first int32) {
	first = n.Cases[0].Value
	size := int64(n.Cases[len(n.Cases)-1].Value) - int64(first) + 1
	if size > int64(16*len(n.Cases)) {
		return nil, 0
	}
	table = make([]Block, size)
	for _, c := range n.Cases {
		table[c.Value-first] = c.Body
	}
	return table, first
}
