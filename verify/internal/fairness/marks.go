package fairness

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ltl"
)

// Marks has an acceptance mark for each actor, as far as they go. An edge carries it if it
// serves the actor, which then moves on that edge or is disabled at its source. So a cycle
// with all the marks is fair, and this adds no states to a search.
//
// The other actors share a counter: see [Marker.Count]. If some actor is strongly fair, the marks
// only rule out what is not even weakly fair, and there is no counter. The zero value marks nothing.
type Marks struct {
	All explore.Marks

	assumptions Assumptions
	first       int           // the mark of actor 0
	marked      int           // the actors below this have marks
	round       explore.Marks // the counter's mark; 0 if there is no counter
	labels      []effect      // of those known before the search
}

// An effect is what one label says of the actors.
type effect struct {
	enabled, moved explore.Marks
	counted        *counted // nil if all its actors have marks
}

// Marks returns the marks of a, which follow so many marks of a property.
func (a Assumptions) Marks(property int) Marks {
	m := Marks{assumptions: a, first: property, marked: a.Actors, labels: make([]effect, a.Labels)}
	if a.HasStrong() {
		m.marked = min(a.Actors, ltl.MaxMarks-property)
	} else if property+a.Actors > ltl.MaxMarks {
		// The counter takes over the property's last mark. A property without marks gets one,
		// which is on every edge since it belongs to no actor.
		m.first = max(property, 1)
		m.marked, m.round = ltl.MaxMarks-m.first, 1<<(m.first-1)
	}
	m.All = explore.Marks(1)<<(m.first+m.marked) - explore.Marks(1)<<property
	for label := range m.labels {
		m.labels[label] = m.effectOf(uint32(label))
	}
	return m
}

func (m *Marks) effectOf(label uint32) (e effect) {
	var rest counted
	enabled, moved := m.assumptions.movers(label)
	e.enabled, rest.enabled = m.split(enabled)
	e.moved, rest.moved = m.split(moved)
	if len(rest.enabled)+len(rest.moved) > 0 {
		e.counted = &rest
	}
	return e
}

// split returns the marks of the actors that have one, and the other actors.
func (m *Marks) split(actors []int) (marks explore.Marks, rest []int) {
	for _, actor := range actors {
		if actor < m.marked {
			marks |= 1 << (m.first + actor)
		} else {
			rest = append(rest, actor)
		}
	}
	return marks, rest
}

// A Marker puts [Marks] on edges, for one goroutine.
type Marker struct {
	*Marks
	idle    effect
	late    []*effect // of the labels that were not known before the search; nil until met
	waiting []int     // scratch of Count
}

// NewMarker returns a marker for one more goroutine.
func (m *Marks) NewMarker() Marker { return Marker{Marks: m} }

func (m *Marker) effect(label uint32) *effect {
	if int(label) < len(m.labels) {
		return &m.labels[label]
	}
	return m.lateEffect(label)
}

func (m *Marker) lateEffect(label uint32) *effect {
	if label == Idle {
		return &m.idle
	}
	i := int(label) - len(m.labels)
	if i >= len(m.late) {
		m.late = append(m.late, make([]*effect, i+1-len(m.late))...)
	}
	if m.late[i] == nil {
		m.late[i] = new(m.effectOf(label))
	}
	return m.late[i]
}

// Apply sets the marks of all the edges of one state.
func (m *Marker) Apply(out *explore.Edges) {
	out.Marks = slices.Grow(out.Marks, len(out.Labels))[:len(out.Labels)]
	if m.All == 0 {
		clear(out.Marks)
		return
	}
	disabled := m.All
	for i, label := range out.Labels {
		e := m.effect(label)
		disabled &^= e.enabled
		out.Marks[i] = e.moved
	}
	for i := range out.Marks {
		out.Marks[i] |= disabled
	}
}
