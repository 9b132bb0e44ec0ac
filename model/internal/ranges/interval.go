package ranges

import (
	"math"
	"math/bits"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An Interval is the integers from Lo to Hi. It is empty if Lo > Hi.
type Interval struct{ Lo, Hi int64 }

var (
	nothing  = Interval{1, 0}
	anything = Interval{math.MinInt32, math.MaxInt32}
	either   = Interval{0, 1}
)

func only(value int64) Interval { return Interval{value, value} }

func ofType(t ir.Type) Interval { return Interval{int64(t.Min), int64(t.Max)} }

func indices(a *ir.Array) Interval { return Interval{0, int64(a.Len) - 1} }

func (a Interval) empty() bool  { return a.Lo > a.Hi }
func (a Interval) single() bool { return a.Lo == a.Hi }

func (a Interval) within(b Interval) bool { return a.empty() || b.Lo <= a.Lo && a.Hi <= b.Hi }

func (a Interval) meet(b Interval) Interval { return Interval{max(a.Lo, b.Lo), min(a.Hi, b.Hi)} }

// join returns the least interval that holds both.
func (a Interval) join(b Interval) Interval {
	switch {
	case a.empty():
		return b
	case b.empty():
		return a
	}
	return Interval{min(a.Lo, b.Lo), max(a.Hi, b.Hi)}
}

// orElse returns a if it fits in bounds; otherwise a value wraps, and may be any in bounds.
func (a Interval) orElse(bounds Interval) Interval {
	if a.within(bounds) {
		return a
	}
	return bounds
}

// satisfying returns the values of x for which x op y can hold.
func satisfying(op ir.Op, x, y Interval) Interval {
	switch op {
	case ir.Eq:
		return x.meet(y)
	case ir.Lt:
		x.Hi = min(x.Hi, y.Hi-1)
	case ir.Le:
		x.Hi = min(x.Hi, y.Hi)
	case ir.Gt:
		x.Lo = max(x.Lo, y.Lo+1)
	case ir.Ge:
		x.Lo = max(x.Lo, y.Lo)
	default:
		if y == only(x.Lo) {
			x.Lo++
		} else if y == only(x.Hi) {
			x.Hi--
		}
	}
	return x
}

// apply returns what x op y can be when it does not fail.
func apply(op ir.Op, x, y Interval) Interval {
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
		return only(int64(ir.Apply(op, int32(x.Lo), int32(y.Lo))))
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
func arithmetic(op ir.Op, x, y Interval) Interval {
	switch op {
	case ir.Add:
		return Interval{x.Lo + y.Lo, x.Hi + y.Hi}
	case ir.Sub:
		return Interval{x.Lo - y.Hi, x.Hi - y.Lo}
	case ir.Mul:
		return corners(x, y, func(a, b int64) int64 { return a * b })
	case ir.Div:
		divide := func(a, b int64) int64 { return a / b }
		negative, positive := satisfying(ir.Lt, y, only(0)), satisfying(ir.Gt, y, only(0))
		return corners(x, negative, divide).join(corners(x, positive, divide))
	case ir.Mod:
		most := max(-y.Lo, y.Hi) - 1
		return x.join(only(0)).meet(Interval{-most, most})
	case ir.Shl:
		return corners(x, y.orElse(Interval{0, 31}), func(a, b int64) int64 { return a << b })
	case ir.Shr:
		return corners(x, y.orElse(Interval{0, 31}), func(a, b int64) int64 { return a >> b })
	}
	return bitwise(op, x, y)
}

// corners bounds a function that is monotone in each argument.
func corners(x, y Interval, f func(a, b int64) int64) Interval {
	if y.empty() {
		return nothing
	}
	a, b, c, d := f(x.Lo, y.Lo), f(x.Lo, y.Hi), f(x.Hi, y.Lo), f(x.Hi, y.Hi)
	return Interval{min(a, b, c, d), max(a, b, c, d)}
}

func bitwise(op ir.Op, x, y Interval) Interval {
	ones := int64(1)<<bits.Len64(uint64(max(x.Hi, y.Hi, ^x.Lo, ^y.Lo))) - 1
	switch {
	case op == ir.BitAnd && isMask(y) && x.Lo&^y.Lo == x.Hi&^y.Lo:
		return Interval{x.Lo & y.Lo, x.Hi & y.Lo}
	case op == ir.BitAnd && x.Lo >= 0 && y.Lo >= 0:
		return Interval{0, min(x.Hi, y.Hi)}
	case op == ir.BitAnd && x.Lo >= 0:
		return Interval{0, x.Hi}
	case op == ir.BitAnd && y.Lo >= 0:
		return Interval{0, y.Hi}
	case x.Lo >= 0 && y.Lo >= 0:
		return Interval{0, min(ones, x.Hi+y.Hi)}
	}
	return Interval{^ones, ones}
}

// isMask reports whether a is one number of the form 2^k - 1.
func isMask(a Interval) bool { return a.single() && a.Lo >= 0 && a.Lo&(a.Lo+1) == 0 }
