package depend

import "github.com/lasso-mc/lasso/model/internal/ir"

// A Trend says how an action may leave a slot that it assigns, beside the value that it had before.
type Trend struct {
	Slot                      int
	MayRise, MayFall, MayStay bool
}

// Trends returns one for each slot that an action assigns.
func (x *Index) Trends(action int) (trends []Trend) {
	position := map[int]int{}
	for _, w := range x.footprints[action].writes {
		i, known := position[w.slot]
		if !known { // The first block comes first.
			i, position[w.slot], trends = len(trends), len(trends), append(trends, Trend{Slot: w.slot, MayStay: !w.isCertain})
		}
		rises, falls, stays := w.step > 0, w.step < 0, false
		if w.step == 0 {
			rises, falls, stays = w.to.Max > w.from.Min, w.to.Min < w.from.Max, w.to.Min <= w.from.Max && w.from.Min <= w.to.Max
		}
		t := &trends[i]
		t.MayRise, t.MayFall = t.MayRise || rises, t.MayFall || falls
		t.MayStay = t.MayStay || stays || t.MayRise && t.MayFall
	}
	return trends
}

// step returns c for an assignment x = x + c that cannot wrap, and 0 for any other.
func (x *Index) step(stmt ir.Stmt) int32 {
	target, value := stmt.Target, stmt.Value
	if target.Op != ir.Load || value.Op != ir.Add || value.X.Op != ir.Load || value.X.Value != target.Value || value.Y.Op != ir.Const {
		return 0
	}
	t, step := x.sys.Cells[target.Value].Type, int64(value.Y.Value)
	if int64(t.Max)+step > int64(ir.Int32.Max) || int64(t.Min)+step < int64(ir.Int32.Min) {
		return 0
	}
	return value.Y.Value
}
