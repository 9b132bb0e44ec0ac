package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

const (
	maxExactValue       = 20 // a bound up to this size is never widened
	maxExactChanges     = 6  // nor is any, the first times that it grows
	maxThresholdChanges = 64 // after it has grown so often, it is widened to powers of two only
)

// A widener widens with thresholds: it speeds up a bound that keeps growing, as a counter's
// does, by moving it to the next value at which a guard or an index might stop it.
type widener struct {
	thresholds, powers []int64 // sorted
}

func newWidener(sys *ir.System) widener {
	var w widener
	for p := int64(1); p <= 1<<32; p *= 2 {
		w.powers = append(w.powers, p-1, -p)
	}
	seen := map[int64]bool{}
	for _, action := range sys.Actions {
		for _, move := range action.Moves {
			seen[int64(move.From)] = true
		}
		action.Walk(func(e *ir.Expr) {
			if e.Op == ir.Bound {
				seen[int64(e.Array.Len)] = true
			} else if (e.Op.IsComparison() || e.Op == ir.Mod) && e.Y.Op == ir.Const {
				seen[int64(e.Y.Value)] = true
			}
		})
	}
	w.thresholds = slices.Clone(w.powers)
	for value := range seen {
		w.thresholds = append(w.thresholds, value-1, value, value+1)
	}
	slices.Sort(w.powers)
	slices.Sort(w.thresholds)
	return w
}

// widen returns an interval that holds old and value.
func (w widener) widen(old, value interval, changes int) interval {
	grown, thresholds := old.join(value), w.thresholds
	if changes <= maxExactChanges {
		return grown
	}
	if changes > maxThresholdChanges {
		thresholds = w.powers
	}
	if grown.hi > old.hi && max(grown.hi, -grown.hi) > maxExactValue {
		i, _ := slices.BinarySearch(thresholds, grown.hi)
		grown.hi = thresholds[i]
	}
	if grown.lo < old.lo && max(grown.lo, -grown.lo) > maxExactValue {
		i, _ := slices.BinarySearch(thresholds, grown.lo+1)
		grown.lo = thresholds[i-1]
	}
	return grown
}

// widenInHaste returns an interval that holds grown, and that can grow only a few times more. A
// narrow type goes straight to its limits. For a wide one, that could cost a whole word.
func widenInHaste(grown, limits interval) interval {
	if limits.hi-limits.lo < 1<<16 {
		return limits
	}
	for size := int64(4); size <= 1<<16; size *= size {
		if grown.within(interval{0, size - 1}) {
			return interval{0, size - 1}.meet(limits)
		}
		if signed := (interval{-size / 2, size/2 - 1}); grown.within(signed) {
			return signed.meet(limits)
		}
	}
	return limits
}
