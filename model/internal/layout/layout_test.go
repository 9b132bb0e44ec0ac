package layout

import (
	"math"
	"testing"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/irtest"
)

func declare(sys *ir.System, name string, lo, hi int32) *ir.Variable {
	return sys.NewVariable(name, ir.Type{Min: lo, Max: hi}, []int32{lo}, ir.NoProcess)
}

func TestFieldsTakeOnlyTheBitsOfTheirTypes(t *testing.T) {
	sys := &ir.System{}
	declare(sys, "small", 0, 5)
	declare(sys, "full", math.MinInt32, math.MaxInt32)
	sys.NewTemporary("t")
	declare(sys, "fixed", 9, 9)
	declare(sys, "offset", 100, 103)
	l := New(sys, nil)
	irtest.Compare(t, l.Format(sys), `
		small: word 0 bits 0..2
		full: word 1 bits 0..31 plus -2147483648
		t: word 2 bits 0..31 plus -2147483648
		fixed: always 9
		offset: word 0 bits 3..4 plus 100`)
	if l.Words != 2 || l.Scratch != 1 || l.Spare != 0 {
		t.Errorf("got %+v", l)
	}
}

func TestDictionaryIsUsedOnlyToSaveAWord(t *testing.T) {
	for wide, want := range map[int32]string{
		1<<24 - 1: "wide: word 0 bits 0..23  owner: word 0 bits 24..31",
		1<<30 - 1: "wide: word 0 bits 0..29  owner: word 0 bits 30..31 index into [0 1 255]",
	} {
		sys := &ir.System{}
		declare(sys, "wide", 0, wide)
		owner := declare(sys, "owner", 0, 255)
		irtest.Compare(t, New(sys, map[*ir.Variable][]int32{owner: {0, 1, 255}}).Format(sys), want)
	}
}

// Machine code compares codes in place of values, so no value below a field's range may have one.
func TestCodesRiseWithValues(t *testing.T) {
	f := fieldFor(ir.Type{Min: -5, Max: math.MaxInt32})
	if _, ok := f.Code(-6); ok {
		t.Error("-6 has a code")
	}
	if code, ok := f.Code(math.MaxInt32); !ok || code != 1<<31+4 {
		t.Errorf("the largest value has the code %d, %v", code, ok)
	}
}
