// Package intern numbers byte strings in the order in which they first appear. Package
// graph keeps vertex names and edge labels in its [Table], which holds no pointers for
// the garbage collector to scan.
package intern

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A List holds strings end to end, without a pointer each.
type List struct {
	Text []byte
	Ends []uint64
}

// Len returns the number of strings.
func (l *List) Len() int { return len(l.Ends) }

// Start returns where string i starts in Text.
func (l *List) Start(i int) uint64 {
	if i == 0 {
		return 0
	}
	return l.Ends[i-1]
}

// At returns string i, in place.
func (l *List) At(i int) []byte { return l.Text[l.Start(i):l.Ends[i]] }

// Reset empties the list and keeps its memory.
func (l *List) Reset() { l.Text, l.Ends = l.Text[:0], l.Ends[:0] }

// Push adds s at the end.
func (l *List) Push(s []byte) {
	l.Text = append(withRoom(l.Text, len(s)), s...)
	l.Ends = append(withRoom(l.Ends, 1), uint64(len(l.Text)))
}

// withRoom doubles a full slice. The smaller steps of append would touch five
// times its final size, and the first touch of memory is slow.
func withRoom[T any](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(flat.Make[T](2*len(s) + more)[:0], s...)
}

// A Key is a short string itself, or the hash of a long one. Finding a short
// string therefore costs one cache miss.
type Key struct {
	low  uint64
	high uint32 // the top byte is the length, or 0xff for a hash
}

const hashed = 0xff << 24

// KeyOf returns the key of s.
func KeyOf(s []byte) Key {
	var short [12]byte
	if len(s) >= len(short) {
		return Key{low: xxhash.Sum64(s), high: hashed}
	}
	copy(short[:], s)
	return Key{binary.LittleEndian.Uint64(short[:]), binary.LittleEndian.Uint32(short[8:]) | uint32(len(s))<<24}
}

type slot struct {
	low       uint64
	high      uint32
	idPlusOne uint32
}

// A Table is a List with an index, which is built when it is first needed.
type Table struct {
	List
	slots []slot // open addressing; a power of two, at most three quarters full
}

// Bytes returns the memory in use.
func (t *Table) Bytes() int64 {
	return int64(len(t.Text)) + 8*int64(len(t.Ends)) + int64(len(t.slots)*flat.Size[slot]())
}

// Find returns the number of s.
func (t *Table) Find(s []byte) (id uint32, ok bool) {
	t.reserve(0)
	found := t.probe(KeyOf(s), s).idPlusOne
	return found - 1, found != 0
}

// Add returns the number of s, which is added if it is new.
func (t *Table) Add(s []byte) uint32 {
	t.reserve(1)
	return t.add(KeyOf(s), s)
}

// AddAll adds the strings of batch, whose keys are given, and appends their
// numbers to ids. It overlaps their cache misses.
func (t *Table) AddAll(ids []uint32, batch *List, keys []Key) []uint32 {
	const ahead = 16
	for i, key := range keys {
		t.reserve(1)
		if i+ahead < len(keys) {
			prefetch.Line(&t.slots[t.home(keys[i+ahead])])
		}
		ids = append(ids, t.add(key, batch.At(i)))
	}
	return ids
}

func (t *Table) add(key Key, s []byte) uint32 {
	at := t.probe(key, s)
	if at.idPlusOne == 0 {
		t.Push(s)
		*at = slot{key.low, key.high, uint32(t.Len())}
	}
	return at.idPlusOne - 1
}

// home returns the slot where the search for key starts.
func (t *Table) home(key Key) int {
	high, low := bits.Mul64(key.low^0x9e3779b97f4a7c15, uint64(key.high)<<1^0xd6e8feb86659fd93)
	index, _ := bits.Mul64((high^low)*0xbf58476d1ce4e5b9, uint64(len(t.slots)))
	return int(index)
}

// probe returns the slot that holds s, or the empty one where it belongs.
func (t *Table) probe(key Key, s []byte) *slot {
	for i := t.home(key); ; i = (i + 1) & (len(t.slots) - 1) {
		at := &t.slots[i]
		if at.idPlusOne == 0 || at.low == key.low && at.high == key.high &&
			(key.high != hashed || bytes.Equal(s, t.At(int(at.idPlusOne-1)))) {
			return at
		}
	}
}

func (t *Table) reserve(more int) {
	if 4*(t.Len()+more) >= 3*len(t.slots) {
		t.grow()
	}
}

func (t *Table) grow() {
	old := t.slots
	t.slots = flat.Make[slot](1 << bits.Len(uint(t.Len()*3/2+8)))
	place := func(entry slot) {
		i := t.home(Key{entry.low, entry.high})
		for t.slots[i].idPlusOne != 0 {
			i = (i + 1) & (len(t.slots) - 1)
		}
		t.slots[i] = entry
	}
	if old == nil {
		for i := range t.Len() {
			key := KeyOf(t.At(i))
			place(slot{key.low, key.high, uint32(i + 1)})
		}
	}
	for _, entry := range old { // A higher hash has a higher home, so this writes in order.
		if entry.idPlusOne != 0 {
			place(entry)
		}
	}
}
