package model

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Unchanged returns the values that p may read, as they are in s. It leaves out those that have any of
// the varying bits, which are given for each word of a state.
// It is plumbing between Lasso's packages; most programs do not need it.
func (p *Predicate) Unchanged(s explore.State, varying []uint32) (values []Value) {
	m, read := p.model, map[int]bool{}
	p.written.Holds.Walk(func(e *ir.Expr) {
		for _, slot := range e.Slots() {
			read[slot] = true
		}
	})
	state := m.unpack(s)
	isRead := m.dependOn(state, func(slot int) bool { return read[slot] })
	varies := m.dependOn(state, func(slot int) bool {
		f := m.program.Layout.Fields[slot]
		return varying[f.Word]>>f.Shift&f.Mask() != 0
	})
	for i, v := range m.Values(s) {
		if isRead[i] && !varies[i] {
			values = append(values, v)
		}
	}
	return values
}
