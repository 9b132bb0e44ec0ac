package store

// This file has the operations on keys. A search spends much of its time here, so they
// check no bounds and take two words at a time: the last word alone, and then pairs of the others.
// If the width is even, the last pair has the last word again, which spares a branch.

import (
	"math/bits"
	"unsafe"
)

// A row is where a key, or several end to end, start. Sizes and offsets are in words.
type row struct{ start unsafe.Pointer }

func rowOf(words []uint32) row { return row{unsafe.Pointer(unsafe.SliceData(words))} }

// from returns the row that starts at an offset, which must be inside the words.
func (r row) from(offset int) row { return row{unsafe.Add(r.start, 4*offset)} }

func (r row) word(offset int) *uint32 { return (*uint32)(unsafe.Add(r.start, 4*offset)) }
func (r row) pair(offset int) *uint64 { return (*uint64)(unsafe.Add(r.start, 4*offset)) }

// difference is 0 exactly if two keys are equal up to word last. Like set, it does without word and
// pair, which would keep it from being inlined.
func (r row) difference(other row, last int) uint64 {
	d := uint64(*(*uint32)(unsafe.Add(r.start, 4*last)) ^ *(*uint32)(unsafe.Add(other.start, 4*last)))
	for i := 0; i < last; i += 2 {
		d |= *(*uint64)(unsafe.Add(r.start, 4*i)) ^ *(*uint64)(unsafe.Add(other.start, 4*i))
	}
	return d
}

// set copies a key, up to word last.
func (r row) set(from row, last int) {
	*(*uint32)(unsafe.Add(r.start, 4*last)) = *(*uint32)(unsafe.Add(from.start, 4*last))
	for i := 0; i < last; i += 2 {
		*(*uint64)(unsafe.Add(r.start, 4*i)) = *(*uint64)(unsafe.Add(from.start, 4*i))
	}
}

// hashAll gives each of len(indexes) keys, which are stride apart, the index of its first slot and
// the tag of its slot. Keys are short, so a general hash function would spend most of its time on
// being called.
func (r row) hashAll(stride, last int, mask uint32, indexes, tags []uint32) {
	tags = tags[:len(indexes)]
	for k := range indexes {
		key := r.from(k * stride)
		h := (uint64(*key.word(last)) + 1) * 0x9e3779b97f4a7c15
		for i := 0; i < last; i += 2 {
			h = mix(h ^ *key.pair(i))
		}
		h = mix(h)
		indexes[k], tags[k] = uint32(h>>32)&mask, uint32(h)&^mask
	}
}

// mix folds a 128-bit product, so that each bit of x affects high and low bits of the result.
func mix(x uint64) uint64 {
	high, low := bits.Mul64(x, 0xa0761d6478bd642f)
	return high ^ low
}

// isSet returns 1 if x is not 0, and otherwise 0, without a branch.
func isSet(x uint64) int { return int((x | -x) >> 63) }
