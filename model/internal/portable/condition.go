package portable

import (
	"math"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A relation is a comparison as the differences for which it holds: first and the span after it,
// modulo 1<<64. So one piece of code makes all six, without a branch.
type relation struct{ first, span uint64 }

var relations = [...]relation{
	ir.Eq: {0, 0},
	ir.Ne: {1, math.MaxUint64 - 1},
	ir.Lt: {1 << 63, math.MaxInt64},
	ir.Ge: {0, math.MaxInt64},
	ir.Gt: {1, math.MaxInt64},
	ir.Le: {1<<63 + 1, math.MaxInt64},
}

func (r *relation) truth(x, y int32) int32 {
	return ir.FromBool(uint64(int64(x)-int64(y))-r.first <= r.span)
}

func (c compiler) comparison(e *ir.Expr) value {
	if (e.Op == ir.Eq || e.Op == ir.Ne) && e.Y.Is(0) {
		if x := asCondition(e.X); x != nil && e.Op == ir.Eq {
			return c.value(ir.Not(x))
		} else if x != nil {
			return c.value(x)
		}
	}
	r := &relations[e.Op]
	right, ok := c.operand(e.Y)
	if !ok {
		x, y := c.value(e.X), c.value(e.Y)
		return func(s []uint32) int32 { return r.truth(x(s), y(s)) }
	}
	if left, ok := c.operand(e.X); ok {
		return func(s []uint32) int32 { return r.truth(left.get(s), right.get(s)) }
	}
	x := c.value(e.X)
	return func(s []uint32) int32 { return r.truth(x(s), right.get(s)) }
}

// asCondition returns a condition that equals e, if e joins conditions by & and |, and else nil.
func asCondition(e *ir.Expr) *ir.Expr {
	if e.IsCondition() {
		return e
	}
	if e.Op != ir.BitAnd && e.Op != ir.BitOr || e.Partial() {
		return nil
	}
	x, y := asCondition(e.X), asCondition(e.Y)
	switch {
	case x == nil || y == nil:
		return nil
	case e.Op == ir.BitAnd:
		return ir.Binary(ir.And, x, y)
	}
	return ir.Binary(ir.Or, x, y)
}

// logical compiles an And, or an Or as the negation of one. A clause whose alternatives all have
// tables gets a bit, which the filters yield if any of those holds. The other clauses then run in order.
func (c compiler) logical(e *ir.Expr) value {
	ifFalse := ir.FromBool(e.Op == ir.Or)
	if e.Op == ir.Or {
		e = ir.Not(e)
	}
	var (
		satisfied filters
		all       uint64
		rest      []value
		mayFail   bool
	)
	for _, clause := range ir.Conjuncts(nil, e) {
		var tables []*table[int32]
		bit := all + 1 // It is 0 once all are taken.
		if bit != 0 && !mayFail && !clause.Partial() {
			tables = c.negatedAlternatives(clause)
		}
		if tables == nil {
			rest, mayFail = append(rest, c.value(clause)), mayFail || clause.Fails()
			continue
		}
		for _, t := range tables {
			satisfied.add(t, func(negation int32) uint64 { return bit * uint64(1-negation) })
		}
		all |= bit
	}
	satisfied = c.merge(satisfied)
	return func(s []uint32) int32 {
		if all != 0 && satisfied.ruledOut(s) != all {
			return ifFalse
		}
		for _, holds := range rest {
			if holds(s) == 0 {
				return ifFalse
			}
		}
		return 1 - ifFalse
	}
}

// negatedAlternatives returns the tables of conditions that all hold exactly if a clause does not, or nil.
func (c compiler) negatedAlternatives(clause *ir.Expr) (tables []*table[int32]) {
	parts := ir.Conjuncts(nil, ir.Not(clause))
	if slices.ContainsFunc(parts, func(part *ir.Expr) bool { return !c.hasTable(part) }) {
		return nil
	}
	for _, part := range parts {
		if tables = append(tables, c.values(part)); !tables[len(tables)-1].isTotal() {
			return nil
		}
	}
	return tables
}
