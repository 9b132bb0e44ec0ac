package compile

import (
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/native"
	"github.com/lasso-mc/lasso/model/internal/portable"
)

// A Predicate is a compiled condition on reachable states.
type Predicate struct {
	portable.Condition
	simple *ir.Expr
}

// NewPredicate compiles the truth of e, which must watch nothing and read no temporary.
func (p *Program) NewPredicate(e *ir.Expr) Predicate {
	simple := ir.Truth(p.Simplify(e))
	return Predicate{portable.NewCondition(simple, p.Layout), simple}
}

// A Mask evaluates up to 64 predicates at once.
type Mask struct {
	Native   *native.Mask // nil where there is no machine code
	portable func() portable.Mask
	words    int
}

// NewMask compiles predicates together.
func (p *Program) NewMask(predicates []Predicate) Mask {
	conditions := make([]*ir.Expr, len(predicates))
	for i, predicate := range predicates {
		conditions[i] = predicate.simple
	}
	lazy := sync.OnceValue(func() portable.Mask { return portable.NewMask(conditions, p.Layout) })
	return Mask{native.NewMask(conditions, p.Layout), lazy, p.Layout.Words}
}

// Eval returns a mask in which bit i says whether predicate i holds in s. Failed is the
// first predicate that has a run-time error, or -1.
func (m *Mask) Eval(s explore.State) (mask uint64, failed int) {
	_ = s[m.words-1] // Machine code checks no bounds.
	if m.Native != nil {
		if mask, ok := m.Native.Run(s); ok {
			return mask, -1
		}
	}
	return m.portable().Run(s)
}
