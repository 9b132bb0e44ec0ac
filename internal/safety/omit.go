package safety

import (
	"maps"
	"slices"
)

// A move names an edge in a way that means something in other states too.
type move struct {
	label uint32
	twin  int32 // how many earlier edges have the same label
}

func moveOf(labels []uint32, edge int) move {
	m := move{label: labels[edge]}
	for _, label := range labels[:edge] {
		if label == m.label {
			m.twin++
		}
	}
	return m
}

// edge returns the edge that is most like m, or -1 if none has its label.
func (m move) edge(labels []uint32) int {
	found := -1
	for edge, label := range labels {
		if label == m.label && m.twin >= 0 {
			found, m.twin = edge, m.twin-1
		}
	}
	return found
}

const maxOmitted = 16 // labels that one call of omitLabels tries

// omitLabels tries the route without each of its most frequent labels, or without half of their steps.
// That removes what the goal does not need, such as a counter that a dive has run up.
func (s *shortener) omitLabels() {
	if !s.going() {
		return
	}
	counts := map[uint32]int{}
	for _, m := range s.moves {
		counts[m.label]++
	}
	labels := slices.Sorted(maps.Keys(counts))
	slices.SortStableFunc(labels, func(a, b uint32) int { return counts[b] - counts[a] })
	for _, label := range labels[:min(len(labels), maxOmitted)] {
		for steps := counts[label]; steps > counts[label]/4; steps /= 2 {
			s.sweep(len(s.route), func(from int) (Route, int) { return s.without(label, steps, from) })
		}
	}
}

// without makes the route's moves from a position on, but for the first few with one label and
// those that are no longer possible, until that gives a shortcut.
func (s *shortener) without(label uint32, few, from int) (edges Route, to int) {
	state := s.stateAt(from)
	s.post(state)
	for _, m := range s.moves[from:] {
		if m.label == label && few > 0 {
			few--
		} else if edge := m.edge(s.edges.Labels); edge >= 0 && s.going() {
			edges = append(edges, uint32(edge))
			copy(state, s.target(edge))
			if to = s.expand(state); to > from+len(edges) {
				return edges, to
			}
		}
	}
	return nil, from
}
