package fairness

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// counted is the part of a label's [effect] on the actors without a mark.
type counted struct{ enabled, moved []int }

// CounterWords returns how many words the counter takes at the end of a product's state: 0 or 1.
// They start as zero.
func (m *Marks) CounterWords() int {
	if m.round == 0 {
		return 0
	}
	return 1
}

// Count sets the counter in the targets of the edges of a product's state s, if there is a counter.
// The edges have all their other marks, and are the system's, with the given labels, repeated
// for each move of the automaton.
//
// This is Choueka's flag construction. A round begins on an edge with the property's last mark,
// and then waits for each actor without a mark in turn, until an edge serves it. That mark is
// moved to the edge that ends the round. The counter is 0 between rounds, and else one more
// than the actor that it waits for. One edge may serve many, so those that are never
// enabled add no states.
func (m *Marker) Count(s explore.State, labels []uint32, out *explore.Edges) {
	if m.round != 0 {
		m.count(s, labels, out)
	}
}

func (m *Marker) count(s explore.State, labels []uint32, out *explore.Edges) {
	counter := int(s[len(s)-1])
	m.findWaiting(labels, counter-1)
	for i, marks := range out.Marks {
		next := 0
		if counter > 0 || marks&m.round != 0 {
			next = m.firstUnserved(labels[i%len(labels)]) + 1
			if out.Marks[i] &^= m.round; next == 0 {
				out.Marks[i] |= m.round
			}
		}
		out.Targets[(i+1)*len(s)-1] = uint32(next)
	}
}

// findWaiting lists in order the enabled actors without a mark, from the given one on.
func (m *Marker) findWaiting(labels []uint32, from int) {
	m.waiting = m.waiting[:0]
	for _, label := range labels {
		if c := m.effect(label).counted; c != nil {
			for _, actor := range c.enabled {
				if actor >= from {
					m.waiting = append(m.waiting, actor)
				}
			}
		}
	}
	slices.Sort(m.waiting)
}

// firstUnserved returns the first waiting actor that does not move on an edge, or -1.
func (m *Marker) firstUnserved(label uint32) int {
	c := m.effect(label).counted
	for _, actor := range m.waiting {
		if c == nil || !slices.Contains(c.moved, actor) {
			return actor
		}
	}
	return -1
}
