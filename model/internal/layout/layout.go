// Package layout packs a system's slots into as few 32-bit words as it can.
package layout

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/ranges"
)

const wordBits = 32

// A Field holds a slot's value minus Bias, within one word. A slot that never
// changes has no bits.
type Field struct {
	Word, Shift, Width int
	Bias               int32
}

// Mask returns the largest number that f holds.
func (f Field) Mask() uint32 { return 1<<f.Width - 1 }

// Get reads f from a state.
func (f Field) Get(s []uint32) int32 { return int32(s[f.Word]>>(f.Shift&31)&f.Mask()) + f.Bias }

// Holds reports whether f can store value.
func (f Field) Holds(value int32) bool { return uint32(value-f.Bias) <= f.Mask() }

// Set writes a value that f holds.
func (f Field) Set(s []uint32, value int32) {
	s[f.Word] = s[f.Word]&^(f.Mask()<<(f.Shift&31)) | uint32(value-f.Bias)<<(f.Shift&31)
}

// A Layout gives each slot a field.
type Layout struct {
	Fields []Field
	Words  int
	Spare  int // unused high bits of the last word
}

// An item is a run of equal fields that go into one word.
type item struct {
	slots []int
	field Field
}

func (it item) width() int { return len(it.slots) * it.field.Width }

// narrow is the size up to which fewer words matter more than keeping related
// slots together; the state store cuts wider states into runs of words.
const narrow = 8

// New lays out the slots of sys, given their bounds and the actions that can run.
func New(sys *ir.System, bounds []ranges.Interval, actions []*ir.Action) *Layout {
	variables, indexed := arrange(sys, actions), indexedArrays(actions)
	var best *Layout
	for _, whole := range []map[*ir.Array]bool{indexed, nil} {
		items := itemise(variables, bounds, whole)
		candidates := []*Layout{pack(items, len(bounds), 2)}
		if candidates[0].Words <= narrow {
			slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.width(), a.width()) })
			candidates = append(candidates, pack(items, len(bounds), narrow))
		}
		for _, l := range candidates {
			if best == nil || l.Words < best.Words {
				best = l
			}
		}
	}
	return best
}

// arrange orders the variables so that those that change together are close:
// first the globals that many processes write, then each process's own
// variables, after the globals that it is the first to write.
func arrange(sys *ir.System, actions []*ir.Action) []*ir.Variable {
	const many = 3
	writers := map[*ir.Variable][]int{}
	for _, action := range actions {
		for _, assign := range action.Assigns {
			v, p := sys.Cells[assign.Target.Slots()[0]].Variable, assign.Origin.Process
			if list := writers[v]; len(list) < many && !slices.Contains(list, p) {
				writers[v] = append(list, p)
			}
		}
	}
	home := func(v *ir.Variable) int {
		if list := writers[v]; v.Process < 0 && len(list) > 0 && len(list) < many {
			return slices.Min(list)
		}
		return v.Process
	}
	variables := slices.Clone(sys.Variables)
	slices.SortStableFunc(variables, func(a, b *ir.Variable) int { return cmp.Compare(home(a), home(b)) })
	return variables
}

func indexedArrays(actions []*ir.Action) map[*ir.Array]bool {
	indexed := map[*ir.Array]bool{}
	for _, action := range actions {
		action.Walk(func(e *ir.Expr) {
			if e.Op == ir.Elem {
				indexed[e.Array] = true
			}
		})
	}
	return indexed
}

// itemise makes one item of each slot, or of a whole array if it is wanted and
// fits a word: indexing it is then a shift, with no table to consult.
func itemise(variables []*ir.Variable, bounds []ranges.Interval, whole map[*ir.Array]bool) []item {
	var items []item
	for _, v := range variables {
		all := bounds[v.Slots[0]]
		for _, slot := range v.Slots {
			all = all.Join(bounds[slot])
		}
		if it := (item{v.Slots, fieldFor(all)}); whole[&v.Array] && it.width() <= wordBits {
			items = append(items, it)
			continue
		}
		for i, slot := range v.Slots {
			items = append(items, item{v.Slots[i : i+1], fieldFor(bounds[slot])})
		}
	}
	return items
}

func fieldFor(r ranges.Interval) Field {
	width := bits.Len64(uint64(r.Hi - r.Lo))
	if r.Lo >= 0 && bits.Len64(uint64(r.Hi)) == width {
		return Field{Width: width} // a bias would save nothing
	}
	return Field{Width: width, Bias: int32(r.Lo)}
}

// pack puts each item in the first of the last few words that has room.
func pack(items []item, slots, few int) *Layout {
	l := &Layout{Fields: make([]Field, slots)}
	used := []int{0}
	for _, it := range items {
		word := max(0, len(used)-few)
		for word < len(used) && used[word]+it.width() > wordBits {
			word++
		}
		if word == len(used) {
			used = append(used, 0)
		}
		for _, slot := range it.slots {
			f := it.field
			if f.Width > 0 {
				f.Word, f.Shift = word, used[word]
			}
			l.Fields[slot] = f
			used[word] += f.Width
		}
	}
	l.Words, l.Spare = len(used), wordBits-used[len(used)-1]
	return l
}
