package ir

// An Op is an operation on 32-bit integers.
type Op uint8

// The operations. Comparisons, And and Or give 0 or 1.
const (
	Const      Op = iota // Value
	Load                 // the slot numbered Value
	Elem                 // Array[X], where X is a Bound
	Bound                // X, which must be an index of Array
	SignExtend           // X wrapped to a signed [Expr.Type]
	Watched              // X, which is recorded in [Overflows] under the number Value unless it fits [Expr.Type]
	Selected             // Y.X if the condition X holds, and else Y.Y; the other arm is not evaluated
	Arms                 // the Y of a Selected, and nothing else; it has no value
	Add
	Sub
	Mul
	Div
	Mod
	Shl
	Shr
	BitAnd
	BitOr
	BitXor
	Eq
	Ne
	Lt
	Ge
	Gt
	Le
	And // short-circuit; both operands are conditions
	Or
)

// IsComparison reports whether op is one of Eq to Le.
func (op Op) IsComparison() bool { return op >= Eq && op <= Le }

// Negated returns the comparison that holds exactly when op does not.
func (op Op) Negated() Op { return Eq + ((op - Eq) ^ 1) }

// Mirrored returns the comparison that gives the same with its operands swapped.
func (op Op) Mirrored() Op { return [...]Op{Eq, Ne, Gt, Le, Lt, Ge}[op-Eq] }

// Apply computes an operation from Add to Le. A divisor must not be zero.
func Apply(op Op, x, y int32) int32 {
	switch op {
	case Add:
		return x + y
	case Sub:
		return x - y
	case Mul:
		return x * y
	case Div:
		return x / y
	case Mod:
		return x % y
	case Shl:
		return x << (y & 31)
	case Shr:
		return x >> (y & 31)
	case BitAnd:
		return x & y
	case BitOr:
		return x | y
	case BitXor:
		return x ^ y
	}
	return FromBool(compare(op, x, y))
}

func compare(op Op, x, y int32) bool {
	switch op {
	case Eq:
		return x == y
	case Ne:
		return x != y
	case Lt:
		return x < y
	case Ge:
		return x >= y
	case Gt:
		return x > y
	}
	return x <= y
}

// FromBool returns 1 for true and 0 for false.
func FromBool(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
