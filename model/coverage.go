package model

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/layout"
)

// A Coverage gathers the control states that a search reaches. It serves one
// goroutine; merge those of several at the end.
// It is plumbing between Lasso's packages; most programs do not need it.
type Coverage struct {
	reached [][]bool // by process and state
	words   []*controlWord
}

// A controlWord is a word of the state that holds control states.
type controlWord struct {
	index    int
	mask     uint32
	controls []control
	recent   [256]uint64 // masked values already recorded, plus one, by hash
}

type control struct {
	field   layout.Field
	reached []bool
	missing int // states that Add has not seen
}

// NewCoverage returns a Coverage in which nothing is reached.
func (m *Model) NewCoverage() *Coverage {
	c := &Coverage{}
	if _, ok := m.front.(frontend.Imperative); ok {
		return c // See [Model.Unreached].
	}
	position := map[int]int{}
	for _, p := range m.front.System().Processes {
		f, reached := m.program.Layout.Fields[p.Control], make([]bool, len(p.States))
		c.reached = append(c.reached, reached)
		if _, known := position[f.Word]; !known {
			position[f.Word] = len(c.words)
			c.words = append(c.words, &controlWord{index: f.Word})
		}
		w := c.words[position[f.Word]]
		w.mask |= f.Mask() << f.Shift
		w.controls = append(w.controls, control{f, reached, len(reached)})
	}
	return c
}

// Add records the control states in s.
func (c *Coverage) Add(s explore.State) {
	for i := len(c.words) - 1; i >= 0; i-- {
		w := c.words[i]
		bits := s[w.index] & w.mask
		if recent := &w.recent[bits*0x9E3779B1>>24]; *recent != uint64(bits)+1 {
			*recent = uint64(bits) + 1
			if w.record(s); len(w.controls) == 0 {
				c.words = slices.Delete(c.words, i, i+1)
			}
		}
	}
}

// Finished reports whether no state can add anything.
func (c *Coverage) Finished() bool { return len(c.words) == 0 }

// record notes each process's state, and stops watching one that has been in all.
func (w *controlWord) record(s explore.State) {
	for i := len(w.controls) - 1; i >= 0; i-- {
		p := &w.controls[i]
		if seen := &p.reached[p.field.Get(s)]; !*seen {
			*seen = true
			if p.missing--; p.missing == 0 {
				w.mask &^= p.field.Mask() << p.field.Shift
				w.controls = slices.Delete(w.controls, i, i+1)
			}
		}
	}
}

// Merge adds what other, a Coverage of the same model, has recorded.
func (c *Coverage) Merge(other *Coverage) {
	for p, states := range other.reached {
		for state, reached := range states {
			c.reached[p][state] = c.reached[p][state] || reached
		}
	}
}

// Reached reports whether a recorded state had the process in that control state. For
// Promela nothing is recorded.
func (c *Coverage) Reached(process, state int) bool {
	return c.reached != nil && c.reached[process][state]
}
