package depend

import (
	"testing"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

func TestTestsAgreeWithEnumeration(t *testing.T) {
	var tests []Test
	for op := ir.Eq; op <= ir.Le; op++ {
		for value := range int32(7) {
			tests = append(tests, Test{Op: op, Value: value - 3})
		}
	}
	for _, r := range []ir.Type{{Min: -2, Max: 2}, {Min: 0, Max: 1}, {Min: 1, Max: 1}, {Min: 1, Max: 0}} {
		for _, a := range tests {
			for _, b := range tests {
				some, both := false, false
				for value := r.Min; value <= r.Max; value++ {
					some, both = some || a.Holds(value), both || a.Holds(value) && b.Holds(value)
					if a.Holds(value) && !a.narrow(r).Holds(value) {
						t.Fatalf("%+v narrows %v to %v, which lacks %d", a, r, a.narrow(r), value)
					}
				}
				if a.canHold(r) != some || a.excludes(b, r) == both {
					t.Fatalf("in %v: %+v can hold: %t; it excludes %+v: %t", r, a, a.canHold(r), b, a.excludes(b, r))
				}
			}
		}
	}
}
