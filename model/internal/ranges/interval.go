package ranges

import (
	"math"
	"math/bits"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An interval is the integers from lo to hi. It is empty if lo > hi.
type interval struct{ lo, hi int64 }

var (
	nothing  = interval{1, 0}
	anything = interval{math.MinInt32, math.MaxInt32}
	either   = interval{0, 1}
)

func only(value int64) interval { return interval{value, value} }

func ofType(t ir.Type) interval { return interval{int64(t.Min), int64(t.Max)} }

func (a interval) asType() ir.Type {
	if a.empty() {
		a = nothing // Its ends may not fit 32 bits.
	}
	return ir.Type{Min: int32(a.lo), Max: int32(a.hi)}
}

func indices(a *ir.Array) interval { return interval{0, int64(a.Len) - 1} }

func (a interval) empty() bool  { return a.lo > a.hi }
func (a interval) single() bool { return a.lo == a.hi }

func (a interval) within(b interval) bool { return a.empty() || b.lo <= a.lo && a.hi <= b.hi }

func (a interval) meet(b interval) interval { return interval{max(a.lo, b.lo), min(a.hi, b.hi)} }

// join returns the smallest interval that holds both.
func (a interval) join(b interval) interval {
	switch {
	case a.empty():
		return b
	case b.empty():
		return a
	}
	return interval{min(a.lo, b.lo), max(a.hi, b.hi)}
}

// orElse returns a if it fits in bounds; otherwise a value wraps, and may be any in bounds.
func (a interval) orElse(bounds interval) interval {
	if a.within(bounds) {
		return a
	}
	return bounds
}

// satisfying returns the values of x for which x op y can hold.
func satisfying(op ir.Op, x, y interval) interval {
	switch op {
	case ir.Eq:
		return x.meet(y)
	case ir.Lt:
		x.hi = min(x.hi, y.hi-1)
	case ir.Le:
		x.hi = min(x.hi, y.hi)
	case ir.Gt:
		x.lo = max(x.lo, y.lo+1)
	case ir.Ge:
		x.lo = max(x.lo, y.lo)
	default:
		if y == only(x.lo) {
			x.lo++
		} else if y == only(x.hi) {
			x.hi--
		}
	}
	return x
}

// apply returns what x op y can be when it does not fail.
func apply(op ir.Op, x, y interval) interval {
	switch {
	case x.empty():
		return nothing
	case op == ir.And || op == ir.Or:
		decisive := only(int64(ir.FromBool(op == ir.Or)))
		if x == decisive {
			return x
		}
		return y.join(x.meet(decisive))
	case y.empty(), (op == ir.Div || op == ir.Mod) && y == only(0):
		return nothing
	case x.single() && y.single():
		return only(int64(ir.Apply(op, int32(x.lo), int32(y.lo))))
	case !op.IsComparison():
		return arithmetic(op, x, y).orElse(anything)
	case satisfying(op, x, y).empty():
		return only(0)
	case satisfying(op.Negated(), x, y).empty():
		return only(1)
	}
	return either
}

// arithmetic bounds x op y as if nothing overflowed.
func arithmetic(op ir.Op, x, y interval) interval {
	switch op {
	case ir.Add:
		return interval{x.lo + y.lo, x.hi + y.hi}
	case ir.Sub:
		return interval{x.lo - y.hi, x.hi - y.lo}
	case ir.Mul:
		return corners(x, y, func(a, b int64) int64 { return a * b })
	case ir.Div:
		divide := func(a, b int64) int64 { return a / b }
		negative, positive := satisfying(ir.Lt, y, only(0)), satisfying(ir.Gt, y, only(0))
		return corners(x, negative, divide).join(corners(x, positive, divide))
	case ir.Mod:
		bound := max(-y.lo, y.hi) - 1
		return x.join(only(0)).meet(interval{-bound, bound})
	case ir.Shl:
		return corners(x, y.orElse(interval{0, 31}), func(a, b int64) int64 { return a << b })
	case ir.Shr:
		return corners(x, y.orElse(interval{0, 31}), func(a, b int64) int64 { return a >> b })
	}
	return bitwise(op, x, y)
}

// corners bounds a function that is monotone in each argument.
func corners(x, y interval, f func(a, b int64) int64) interval {
	if y.empty() {
		return nothing
	}
	a, b, c, d := f(x.lo, y.lo), f(x.lo, y.hi), f(x.hi, y.lo), f(x.hi, y.hi)
	return interval{min(a, b, c, d), max(a, b, c, d)}
}

func bitwise(op ir.Op, x, y interval) interval {
	ones := int64(1)<<bits.Len64(uint64(max(x.hi, y.hi, ^x.lo, ^y.lo))) - 1
	switch {
	case op == ir.BitAnd && isMask(y) && x.lo&^y.lo == x.hi&^y.lo:
		return interval{x.lo & y.lo, x.hi & y.lo}
	case op == ir.BitAnd && x.lo >= 0 && y.lo >= 0:
		return interval{0, min(x.hi, y.hi)}
	case op == ir.BitAnd && x.lo >= 0:
		return interval{0, x.hi}
	case op == ir.BitAnd && y.lo >= 0:
		return interval{0, y.hi}
	case x.lo >= 0 && y.lo >= 0:
		return interval{0, min(ones, x.hi+y.hi)}
	}
	return interval{^ones, ones}
}

// isMask reports whether a is one number of the form 2^k - 1.
func isMask(a interval) bool { return a.single() && a.lo >= 0 && a.lo&(a.lo+1) == 0 }
