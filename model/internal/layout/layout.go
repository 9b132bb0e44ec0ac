// Package layout packs a system's slots into as few 32-bit words as it can.
package layout

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/ranges"
)

const wordBits = 32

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

// New lays out the slots of sys, given what is known of their values and the
// actions that can run. It prefers the layout that is fastest to work with,
// unless another has fewer words.
func New(sys *ir.System, analysis *ranges.Analysis, actions []*ir.Action) *Layout {
	variables, indexed := arrange(sys, actions), indexedArrays(actions)
	var best *Layout
	consider := func(l *Layout) {
		if best == nil || l.Words < best.Words {
			best = l
		}
	}
	for _, coded := range []map[*ir.Variable]Field{nil, dictionaries(sys, analysis, indexed)} {
		for _, whole := range []map[*ir.Array]bool{indexed, nil} {
			items := itemise(variables, analysis, coded, whole)
			inOrder := pack(items, len(sys.Cells), 2)
			if consider(inOrder); inOrder.Words <= narrow {
				slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.width(), a.width()) })
				consider(pack(items, len(sys.Cells), narrow))
			}
		}
	}
	return best
}

// dictionaries returns a field for each variable that a dictionary makes smaller.
func dictionaries(sys *ir.System, analysis *ranges.Analysis, indexed map[*ir.Array]bool) map[*ir.Variable]Field {
	sets := analysis.Sets()
	for _, p := range sys.Processes {
		delete(sets, sys.Cells[p.Control].Variable)
	}
	for a := range indexed {
		for _, slot := range a.Slots {
			if v := sys.Cells[slot].Variable; a != &v.Array {
				delete(sets, v) // what one index ranges over must share a dictionary
			}
		}
	}
	fields, known := map[*ir.Variable]Field{}, map[string]*Dictionary{}
	for v, values := range sets {
		width, plain := bits.Len(uint(len(values)-1)), 0
		for _, slot := range v.Slots {
			plain += fieldFor(analysis.Bounds()[slot]).Width
		}
		if width*v.Len < plain {
			key := fmt.Sprint(values)
			known[key] = cmp.Or(known[key], &Dictionary{values})
			fields[v] = Field{Width: width, Dictionary: known[key]}
		}
	}
	return fields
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
func itemise(variables []*ir.Variable, analysis *ranges.Analysis, coded map[*ir.Variable]Field, whole map[*ir.Array]bool) []item {
	var items []item
	for _, v := range variables {
		if it := (item{v.Slots, cmp.Or(coded[v], fieldFor(analysis.Hull(v)))}); whole[&v.Array] && it.width() <= wordBits {
			items = append(items, it)
			continue
		}
		for i, slot := range v.Slots {
			items = append(items, item{v.Slots[i : i+1], cmp.Or(coded[v], fieldFor(analysis.Bounds()[slot]))})
		}
	}
	return items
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
