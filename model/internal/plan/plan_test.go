package plan

import (
	"testing"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/irtest"
)

func TestSharedTestsAreMadeOnce(t *testing.T) {
	sys := irtest.FromDVE(t, `byte x, y; process P { state a, b; init a; trans
		a -> b { guard x < y; }, a -> b { guard x >= y; }, b -> a { guard x == 3; }; }`)
	irtest.Compare(t, Build(sys).Format(sys), `
		switch P
		case 0
			switch x < y
			case 0
				action P.a [1]
			case 1
				action P.a [0]
		case 1
			switch x == 3
			case 1
				action P.b [2]`)
}

func TestIndexStaysBehindItsGuard(t *testing.T) {
	sys := irtest.FromDVE(t, `byte i, a[2]; process P { state s; init s; trans
		s -> s { guard i < 2 && a[i] == 0; }, s -> s { guard i == 1 && a[i] == 1; }; }`)
	irtest.Compare(t, Build(sys).Format(sys), `
		switch (i < 2) && (a[check(i)] == 0)
		case 1
			action P.s [0]
		switch (i == 1) && (a[check(i)] == 1)
		case 1
			action P.s [1]`)
}

func TestUrgencyIsTestedFirst(t *testing.T) {
	sys := irtest.FromDVE(t, `process P { state a, b; init a; commit b; trans b -> a {}; }
		process Q { state s; init s; trans s -> s {}; }`)
	irtest.Compare(t, Build(sys).Format(sys), `
		switch P == 1
		case 0
			action Q.s [1]
		case 1
			switch P == 1
			case 1
				urgent action P.b [0]`)
}

func TestWrapsOfDifferentWidthsAreDifferentTests(t *testing.T) {
	sys := &ir.System{Urgency: ir.Number(0)}
	x := ir.Slot(sys.NewVariable("x", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
	for i, width := range []int{8, 16} {
		guard := ir.Located{Expr: ir.Binary(ir.Eq, ir.Wrap(ir.Signed(width), x), ir.Number(int32(width)))}
		sys.Actions = append(sys.Actions, &ir.Action{Guard: []ir.Located{guard}, Body: []ir.Block{{Label: uint32(i)}}})
	}
	irtest.Compare(t, Build(sys).Format(sys), "switch int8(x) == 8  case 1 action [0]  switch int16(x) == 16  case 1 action [1]")
}
