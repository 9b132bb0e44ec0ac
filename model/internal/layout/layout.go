// Package layout packs a system's slots into as few 32-bit words as it can. A search
// costs the memory that it touches, so every word saved makes it faster.
//
// Start with [New]. A [Field] says how one slot is encoded.
package layout

import (
	"cmp"
	"fmt"
	"maps"
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

const wordBits = 32

// A Layout gives each slot a field.
type Layout struct {
	Fields []Field
	Words  int // of a state
	Spare  int // unused high bits of the last word

	// Scratch is the number of temporaries. While an action runs, each has a word of its own
	// after the words of the state that is being built.
	Scratch int
}

// Initial returns the initial state of the system that l was made for.
func (l *Layout) Initial(sys *ir.System) []uint32 {
	s := make([]uint32, l.Words+l.Scratch)
	for slot, f := range l.Fields {
		code, _ := f.Code(sys.Cells[slot].Initial)
		f.Put(s, code)
	}
	return s[:l.Words:l.Words]
}

// An item is a run of equal fields that go into one word.
type item struct {
	slots []int
	field Field
}

func (it item) width() int { return len(it.slots) * it.field.Width }

// maxReordered is the number of words up to which saving one matters more than keeping
// related slots together. The state store cuts wider states into runs of words, and
// compresses them best if each run changes seldom.
const maxReordered = 8

// New lays out the slots of sys by their types and, for some variables, the lists of
// their values. It prefers the layout that is fastest to work with, unless another has fewer words.
func New(sys *ir.System, values map[*ir.Variable][]int32) *Layout {
	variables, indexed := arrange(sys), indexedArrays(sys)
	var best *Layout
	consider := func(l *Layout) {
		if best == nil || l.Words < best.Words {
			best = l
		}
	}
	for _, coded := range []map[*ir.Variable]Field{nil, dictionaries(sys, values, indexed)} {
		for _, whole := range []map[*ir.Array]bool{indexed, nil} {
			items := itemise(sys, variables, coded, whole)
			inOrder := pack(items, len(sys.Cells), 2)
			if consider(inOrder); inOrder.Words <= maxReordered {
				slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.width(), a.width()) })
				consider(pack(items, len(sys.Cells), maxReordered))
			}
		}
	}
	for slot := range sys.Cells {
		if sys.IsTemporary(slot) {
			best.Fields[slot] = fieldFor(ir.Int32)
			best.Fields[slot].Word = best.Words + best.Scratch
			best.Scratch++
		}
	}
	return best
}

// dictionaries returns a field for each variable that a dictionary makes smaller.
func dictionaries(sys *ir.System, values map[*ir.Variable][]int32, indexed map[*ir.Array]bool) map[*ir.Variable]Field {
	sets := maps.Clone(values)
	for _, p := range sys.Processes {
		delete(sets, sys.Cells[p.Control].Variable)
	}
	for a := range indexed {
		for _, slot := range a.Slots {
			if v := sys.Cells[slot].Variable; a != &v.Array {
				delete(sets, v) // The array spans several variables, whose dictionaries could differ.
			}
		}
	}
	fields, known := map[*ir.Variable]Field{}, map[string]*Dictionary{}
	for v, values := range sets {
		width, plain := bits.Len(uint(len(values)-1)), 0
		for _, slot := range v.Slots {
			plain += fieldFor(sys.Cells[slot].Type).Width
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
func arrange(sys *ir.System) []*ir.Variable {
	const many = 3
	writers := map[*ir.Variable][]int{}
	for _, action := range sys.Actions {
		for assign := range action.Assignments {
			v, p := sys.Cells[assign.Target.Slots()[0]].Variable, assign.Target.Site.Process
			if list := writers[v]; len(list) < many && !slices.Contains(list, p) {
				writers[v] = append(list, p)
			}
		}
	}
	home := func(v *ir.Variable) int {
		if list := writers[v]; v.Process == ir.NoProcess && len(list) > 0 && len(list) < many {
			return slices.Min(list)
		}
		return v.Process
	}
	variables := slices.DeleteFunc(slices.Clone(sys.Variables), func(v *ir.Variable) bool { return v.Temporary })
	slices.SortStableFunc(variables, func(a, b *ir.Variable) int { return cmp.Compare(home(a), home(b)) })
	return variables
}

func indexedArrays(sys *ir.System) map[*ir.Array]bool {
	indexed := map[*ir.Array]bool{}
	for _, action := range sys.Actions {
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
func itemise(sys *ir.System, variables []*ir.Variable, coded map[*ir.Variable]Field, whole map[*ir.Array]bool) []item {
	var items []item
	for _, v := range variables {
		if it := (item{v.Slots, cmp.Or(coded[v], fieldFor(hull(sys, v)))}); whole[&v.Array] && it.width() <= wordBits {
			items = append(items, it)
			continue
		}
		for i, slot := range v.Slots {
			items = append(items, item{v.Slots[i : i+1], cmp.Or(coded[v], fieldFor(sys.Cells[slot].Type))})
		}
	}
	return items
}

// hull returns a type that holds every element of v.
func hull(sys *ir.System, v *ir.Variable) ir.Type {
	all := sys.Cells[v.Slots[0]].Type
	for _, slot := range v.Slots[1:] {
		t := sys.Cells[slot].Type
		all = ir.Type{Min: min(all.Min, t.Min), Max: max(all.Max, t.Max)}
	}
	return all
}

// pack puts each item in the first word that has room, looking back over so many words.
func pack(items []item, slots, lookBack int) *Layout {
	l := &Layout{Fields: make([]Field, slots)}
	used := []int{0}
	for _, it := range items {
		word := max(0, len(used)-lookBack)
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
