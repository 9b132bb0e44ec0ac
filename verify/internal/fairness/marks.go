package fairness

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ltl"
)

// Marks has an acceptance mark for each process, as far as they go. An edge carries it if it
// serves the process, which then moves on that edge or is disabled at its source. So a cycle
// with all the marks is fair, and this adds no states to a search.
//
// The other processes share a counter: see [Marker.Count]. The zero value marks nothing.
type Marks struct {
	All explore.Marks

	weak   Weak
	first  int           // the mark of process 0
	marked int           // the processes below this have marks
	round  explore.Marks // the counter's mark; 0 if there is no counter
	labels []effect      // of those known before the search
}

// An effect is what one label says of the processes.
type effect struct {
	enabled, moved explore.Marks
	counted        *counted // nil if all its processes have marks
}

// Marks returns the marks of w, which follow so many marks of a property.
func (w Weak) Marks(property int) Marks {
	m := Marks{weak: w, first: property, marked: w.Processes, labels: make([]effect, w.Labels)}
	if property+w.Processes > ltl.MaxMarks {
		// The counter takes over the property's last mark. A property without marks gets one,
		// which is on every edge since it belongs to no process.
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
	enabled, moved := m.weak.Movers(label)
	e.enabled, rest.enabled = m.split(enabled)
	e.moved, rest.moved = m.split(moved)
	if len(rest.enabled)+len(rest.moved) > 0 {
		e.counted = &rest
	}
	return e
}

// split returns the marks of the processes that have one, and the other processes.
func (m *Marks) split(processes []int) (marks explore.Marks, rest []int) {
	for _, process := range processes {
		if process < m.marked {
			marks |= 1 << (m.first + process)
		} else {
			rest = append(rest, process)
		}
	}
	return marks, rest
}

// A Marker puts [Marks] on edges, for one goroutine.
type Marker struct {
	*Marks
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
	i := int(label) - len(m.labels)
	if i >= len(m.late) {
		m.late = append(m.late, make([]*effect, i+1-len(m.late))...)
	}
	if m.late[i] == nil {
		m.late[i] = new(m.effectOf(label))
	}
	return m.late[i]
}

// Apply sets the marks of all the edges of one state. Without labels, the state is a
// deadlock, whose one edge leads to itself.
func (m *Marker) Apply(out *explore.Edges) {
	edges := max(len(out.Labels), 1)
	out.Marks = slices.Grow(out.Marks, edges)[:edges]
	if m.All == 0 || len(out.Labels) == 0 {
		for i := range out.Marks {
			out.Marks[i] = m.All
		}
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
