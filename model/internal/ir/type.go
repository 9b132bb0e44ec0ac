package ir

import (
	"math"
	"math/bits"
)

// A Type is the range of values that a slot can hold.
type Type struct{ Min, Max int32 }

// Int32 is the type of all values, and of all arithmetic.
var Int32 = Type{math.MinInt32, math.MaxInt32}

// Unsigned returns the type of the unsigned integers of 1 to 31 bits.
func Unsigned(width int) Type { return Type{0, math.MaxInt32 >> (31 - width)} }

// Signed returns the type of the two's complement integers of 1 to 32 bits.
func Signed(width int) Type {
	return Type{math.MinInt32 >> (32 - width), math.MaxInt32 >> (32 - width)}
}

// Holds reports whether value fits t.
func (t Type) Holds(value int32) bool { return t.Min <= value && value <= t.Max }

// Includes reports whether every value of other fits t.
func (t Type) Includes(other Type) bool { return t.Holds(other.Min) && t.Holds(other.Max) }

// IsSingle reports whether t has only one value.
func (t Type) IsSingle() bool { return t.Min == t.Max }

// Width returns the number of bits of a type from [Signed] or [Unsigned].
func (t Type) Width() int { return bits.Len32(uint32(t.Max - t.Min)) }

// Truncate returns what is left of value in a type from [Signed] or [Unsigned].
func (t Type) Truncate(value int32) int32 { return (value-t.Min)&(t.Max-t.Min) + t.Min }
