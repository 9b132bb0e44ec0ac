package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

const (
	smallValue   = 20 // a bound up to this size grows exactly
	exactChanges = 6  // so does an interval's first few changes
	manyChanges  = 64 // after these, only powers of two stop a bound
)

// A widener speeds up a bound that keeps growing, as a counter's does, by
// moving it to the next value at which a guard or an index might stop it.
type widener struct {
	stops, powers []int64 // sorted
}

func newWidener(sys *ir.System) widener {
	var w widener
	for p := int64(1); p <= 1<<32; p *= 2 {
		w.powers = append(w.powers, p-1, -p)
	}
	seen := map[int64]bool{}
	for _, action := range sys.Actions {
		action.Walk(func(e *ir.Expr) {
			if e.Op == ir.Bound {
				seen[int64(e.Array.Len)] = true
			} else if (e.Op.IsComparison() || e.Op == ir.Mod) && e.Y.Op == ir.Const {
				seen[int64(e.Y.Value)] = true
			}
		})
	}
	w.stops = slices.Clone(w.powers)
	for value := range seen {
		w.stops = append(w.stops, value-1, value, value+1)
	}
	slices.Sort(w.powers)
	slices.Sort(w.stops)
	return w
}

// widen returns an interval that holds old and value.
func (w widener) widen(old, value Interval, changes int) Interval {
	grown, stops := old.join(value), w.stops
	if changes <= exactChanges {
		return grown
	}
	if changes > manyChanges {
		stops = w.powers
	}
	if grown.Hi > old.Hi && max(grown.Hi, -grown.Hi) > smallValue {
		i, _ := slices.BinarySearch(stops, grown.Hi)
		grown.Hi = stops[i]
	}
	if grown.Lo < old.Lo && max(grown.Lo, -grown.Lo) > smallValue {
		i, _ := slices.BinarySearch(stops, grown.Lo+1)
		grown.Lo = stops[i-1]
	}
	return grown
}
