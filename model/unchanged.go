package model

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Unchanged returns the first few values that p reads, as they are in s. It leaves out the variables and
// elements that have any of the varying bits, which are given for each word of a state.
// It is plumbing between Lasso's packages; most programs do not need it.
func (p *Predicate) Unchanged(s explore.State, varying []uint32) []Value {
	m := p.model
	var fixed []*ir.Expr
	var seen []int
	p.written.Holds.Walk(func(e *ir.Expr) {
		const enough = 64
		for _, slot := range e.Slots() {
			f := m.program.Layout.Fields[slot]
			if varying[f.Word]>>f.Shift&f.Mask() == 0 && len(seen) < enough && !m.front.System().Cells[slot].Variable.Hidden && !slices.Contains(seen, slot) {
				fixed, seen = append(fixed, ir.Slot(slot)), append(seen, slot)
			}
		}
	})
	return exportValues(m.front.Mentioned(m.view(s), ir.Join(ir.And, fixed)))
}
