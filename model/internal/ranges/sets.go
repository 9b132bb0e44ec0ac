package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An interval is a poor fit for a variable that holds 0 to 3 or "none", written
// 255. A second, coarser analysis therefore follows sets of small values along
// plain copies, with one set for each variable.

// window is the values that a set can tell apart.
var window = interval{-256, 255}

type valueSet struct {
	bits    [8]uint64 // by value minus window.lo
	outside bool      // it may also hold any value outside the window
}

func setOf(r interval) (s valueSet) {
	s.outside = !r.within(window)
	r = r.meet(window)
	for i := range s.bits {
		first := window.lo + 64*int64(i)
		if part := r.meet(interval{first, first + 63}); !part.empty() {
			s.bits[i] = (2<<(part.hi-part.lo) - 1) << (part.lo - first)
		}
	}
	return s
}

// addCommon adds the values that are in both a and b, and reports whether s grew.
func (s *valueSet) addCommon(a, b valueSet) bool {
	before := *s
	for i := range s.bits {
		s.bits[i] |= a.bits[i] & b.bits[i]
	}
	s.outside = s.outside || a.outside && b.outside
	return *s != before
}

// A flow is a copy from one variable to another, of values that lie in set.
type flow struct {
	to  *ir.Variable
	set valueSet
}

// add records that v can hold the values of set.
func (a *analysis) add(v *ir.Variable, set valueSet) {
	if a.sets[v] == nil {
		a.sets[v] = &valueSet{}
	}
	a.sets[v].addCommon(set, set)
}

// noteAssignment records that target gets a value that lies within bounds.
func (a *analysis) noteAssignment(target, value *ir.Expr, bounds interval) {
	if value.Op == ir.Selected {
		a.env.forEachArm(value, either, func(_ int, arm *ir.Expr) {
			_, armBounds := a.env.simplify(arm)
			a.noteAssignment(target, arm, armBounds.meet(bounds))
		})
		return
	}
	to, set := a.variableOf(target), a.env.possible(value, bounds)
	if to == nil { // an array whose elements belong to several variables
		for _, slot := range target.Slots() {
			a.add(a.sys.Cells[slot].Variable, set)
		}
	} else if from := a.variableOf(value); from != nil {
		a.copies[from] = append(a.copies[from], flow{to, set})
	} else {
		a.add(to, set)
	}
}

// maxListed bounds the values of an expression that are worked out one by one.
const maxListed = 64

// possible returns what e, which lies within bounds, can be. It sees the gaps
// in a packed message such as 3 + 8*n.
func (v *env) possible(e *ir.Expr, bounds interval) valueSet {
	if e.Y == nil || bounds.hi-bounds.lo < 4 {
		return setOf(bounds)
	}
	values := v.list(e)
	if values == nil {
		return setOf(bounds)
	}
	var set valueSet
	for _, value := range values {
		set.addCommon(setOf(value), setOf(bounds))
	}
	return set
}

// list returns intervals that between them hold every value of e, or nil if that takes too many.
func (v *env) list(e *ir.Expr) (values []interval) {
	if e.Op == ir.Watched {
		return v.list(e.X)
	}
	if e.Y == nil || e.Op == ir.Selected {
		_, r := v.simplify(e)
		for value := r.lo; value <= r.hi && r.hi-r.lo < maxListed; value++ {
			values = append(values, only(value))
		}
		return values
	}
	if e.IsCondition() {
		return []interval{only(0), only(1)}
	}
	xs, ys := v.list(e.X), v.list(e.Y)
	if len(xs)*len(ys) > maxListed {
		return nil
	}
	for _, x := range xs {
		for _, y := range ys {
			values = append(values, apply(e.Op, x, y))
		}
	}
	return values
}

// knownValues returns [Result.Values]. It works from the assignments that simplifyActions has noted.
func (a *analysis) knownValues() map[*ir.Variable][]int32 {
	for _, c := range a.sys.Cells {
		a.add(c.Variable, setOf(only(int64(c.Initial))))
	}
	for work := slices.Clone(a.sys.Variables); len(work) > 0; work = work[1:] {
		for _, f := range a.copies[work[0]] {
			if a.sets[f.to].addCommon(*a.sets[work[0]], f.set) {
				work = append(work, f.to)
			}
		}
	}
	known := map[*ir.Variable][]int32{}
	for v, s := range a.sets {
		hull := nothing
		for _, slot := range v.Slots {
			hull = hull.join(a.hull[slot].interval)
		}
		if v.Temporary || s.outside && !hull.within(window) {
			continue
		}
		hull = hull.meet(window)
		for value := hull.lo; value <= hull.hi; value++ {
			if i := value - window.lo; s.bits[i/64]>>(i%64)&1 == 1 {
				known[v] = append(known[v], int32(value))
			}
		}
	}
	return known
}

// variableOf returns the one variable that e reads whole, if it does.
func (a *analysis) variableOf(e *ir.Expr) *ir.Variable {
	if e.Op != ir.Load && e.Op != ir.Elem {
		return nil
	}
	v := a.sys.Cells[e.Slots()[0]].Variable
	if e.Op == ir.Elem && e.Array != &v.Array {
		return nil // The array gathers slots of several variables.
	}
	return v
}
