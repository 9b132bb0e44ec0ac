package store

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/search/atomic32"
)

// A table interns keys of one width. Keys lie in an arena, indexed by ID, each
// behind its node; an array of slots, probed by [nextIndex], finds them.
//
// With 2^k slots there are fewer than 2^k IDs, so a slot holds an ID in its low
// k bits. The same bits of a key's hash pick its first slot, and the rest, its tag,
// fill the slot and spare most visits to the wrong record. A slot is 0 until it is filled, and then never changes.
//
// All fields but allocated, charged and writers change only while the world is stopped.
type table struct {
	Records
	slots     []uint32
	mask      uint32 // len(slots) - 1
	keyWords  int
	nodeWords int
	loops     keyLoops

	world        *worldLock
	arenaArray   mem.Array[uint32] // charged only as IDs are allocated, since its pages are untouched until then
	slotArray    mem.Array[uint32]
	charged      atomic.Int64
	maxKeys      int64
	raiseMaxKeys func() int64 // may be nil

	allocated atomic.Uint32 // IDs below this belong to some writer
	idLimit   ID            // allocating IDs from this one on needs makeRoom

	mutex   sync.Mutex // guards writers
	writers []*writer
}

func newTable(w *worldLock, keyWords, nodeWords int, maxKeys int64) *table {
	t := &table{world: w, keyWords: keyWords, nodeWords: nodeWords, maxKeys: maxKeys, loops: loopsFor(keyWords)}
	t.Stride = nodeWords + keyWords
	t.allocated.Store(1)
	return t
}

func (t *table) key(id ID) []uint32 {
	start := int(id)*t.Stride + t.nodeWords
	return t.Words[start : start+t.keyWords : start+t.keyWords]
}

// lineSlots is how many slots fill a cache line.
const lineSlots = 16

// nextIndex returns the slot to try after index. A key goes round the cache line of its first
// slot before it moves on to the next line, which is another cache miss.
func nextIndex(index, hash, mask uint32) uint32 {
	next := index&^(lineSlots-1) | (index+1)%lineSlots
	if next%lineSlots == hash%lineSlots {
		return (next + lineSlots) & mask
	}
	return next
}

// seek returns the first slot from index on that is empty or has the tag of a hash, and the ID in it.
func (t *table) seek(index, hash uint32) (uint32, ID) {
	for slots, mask := rowOf(t.slots), t.mask; ; index = nextIndex(index, hash, mask) {
		// One branch, where two would be mispredicted more.
		if slot := atomic32.Load(slots.word(int(index))); min(slot, (slot^hash)&^mask) == 0 {
			return index, slot & mask
		}
	}
}

// keys returns the keys by ID.
func (t *table) keys() rows { return rows{rowOf(t.Words).from(t.nodeWords), t.Stride} }

func (t *table) len() int64 {
	n := int64(t.allocated.Load()) - 1
	for _, w := range t.writers {
		n -= int64(w.unused.Len())
	}
	return n
}

// ranges returns the allocated IDs without those that writers have yet to use.
func (t *table) ranges() []Range {
	end := t.allocated.Load()
	gaps := []Range{{end, end}}
	for _, w := range t.writers {
		if w.unused.Len() > 0 {
			gaps = append(gaps, w.unused)
		}
	}
	slices.SortFunc(gaps, func(a, b Range) int { return cmp.Compare(a.Start, b.Start) })
	var used []Range
	start := ID(1)
	for _, gap := range gaps {
		if start < gap.Start {
			used = append(used, Range{start, gap.Start})
		}
		start = gap.End
	}
	return used
}

// charge takes bytes from the budget until the table is freed.
func (t *table) charge(bytes int64) error {
	err := t.world.budget.Charge(bytes)
	if err == nil {
		t.charged.Add(bytes)
	}
	return err
}

func (t *table) free() {
	t.Words, t.slots = nil, nil
	t.arenaArray.Free()
	t.slotArray.Free()
	t.world.budget.Release(t.charged.Swap(0))
}
