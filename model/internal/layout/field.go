package layout

import (
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Field holds the code of a slot's value, within one word. Codes rise with
// values. A slot that never changes has no bits.
type Field struct {
	Word, Shift, Width int
	Bias               int32       // a value minus its code, unless there is a Dictionary
	Dictionary         *Dictionary // shared by all fields with the same values
}

// A Dictionary lists values in rising order; a value's code is its position.
type Dictionary struct{ Values []int32 }

func fieldFor(t ir.Type) Field {
	width := bits.Len32(uint32(t.Max - t.Min))
	if t.Min >= 0 && bits.Len32(uint32(t.Max)) == width {
		return Field{Width: width} // A bias would save nothing.
	}
	return Field{Width: width, Bias: t.Min}
}

// Mask returns the largest code that fits in f.
func (f Field) Mask() uint32 { return 1<<f.Width - 1 }

// Code returns the code of value, and whether it has one.
func (f Field) Code(value int32) (uint32, bool) {
	if f.Dictionary != nil {
		code, found := slices.BinarySearch(f.Dictionary.Values, value)
		return uint32(code), found
	}
	code := uint32(value - f.Bias)
	return code, value >= f.Bias && code <= f.Mask()
}

// Value returns the value of a code, and whether it has one.
func (f Field) Value(code uint32) (int32, bool) {
	if f.Dictionary == nil {
		return int32(code) + f.Bias, true
	}
	if int(code) >= len(f.Dictionary.Values) {
		return 0, false
	}
	return f.Dictionary.Values[code], true
}

// Get reads f's value from a state.
func (f Field) Get(s []uint32) int32 {
	code := s[f.Word] >> (f.Shift & 31) & f.Mask()
	if f.Dictionary != nil {
		return f.Dictionary.Values[code]
	}
	return int32(code) + f.Bias
}

// Put writes a code to a state.
func (f Field) Put(s []uint32, code uint32) {
	s[f.Word] = s[f.Word]&^(f.Mask()<<(f.Shift&31)) | code<<(f.Shift&31)
}
