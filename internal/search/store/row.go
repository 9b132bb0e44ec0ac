package store

// This file has the operations on one key. They check no bounds, and must stay small enough to be
// inlined. A short key is taken as its last word and its first pair, and a long one as its first block and blocks from its end.
// The pieces may overlap, which spares branches.

import (
	"math/bits"
	"unsafe"
)

// A row is where a key starts. Sizes and offsets are in words.
type row struct{ start unsafe.Pointer }

// A long key has one block at least.
type block [2]uint64

const blockWords, blockBytes = 4, 16

func rowOf(words []uint32) row { return row{unsafe.Pointer(unsafe.SliceData(words))} }

// from returns the row that starts at an offset, which must be inside the words.
func (r row) from(offset int) row { return row{unsafe.Add(r.start, 4*offset)} }

func (r row) word(offset int) *uint32 { return (*uint32)(unsafe.Add(r.start, 4*offset)) }
func (r row) pair(offset int) *uint64 { return (*uint64)(unsafe.Add(r.start, 4*offset)) }

// rows are keys at equal distances.
type rows struct {
	first  row
	stride int
}

func (r rows) at(i int) row { return row{unsafe.Add(r.first.start, 4*i*r.stride)} }

// shortDifference is 0 exactly if two keys are equal.
func (r row) shortDifference(other row, width int) (d uint64) {
	if width != 2 {
		d = uint64(*r.word(width - 1) ^ *other.word(width - 1))
	}
	if width > 1 {
		d |= *(*uint64)(r.start) ^ *(*uint64)(other.start)
	}
	return d
}

// endsDifference is the same for the first and last block of a long key, and middleDifference for the rest.
func (r row) endsDifference(other row, width int) uint64 {
	a, b := (*block)(r.start), (*block)(other.start)
	c, d := (*block)(unsafe.Add(r.start, 4*width-blockBytes)), (*block)(unsafe.Add(other.start, 4*width-blockBytes))
	return (a[0] ^ b[0]) | (a[1] ^ b[1]) | (c[0] ^ d[0]) | (c[1] ^ d[1])
}

func (r row) middleDifference(other row, width int) (d uint64) {
	for i := 4*width - 2*blockBytes; i > 0; i -= blockBytes {
		a, b := (*block)(unsafe.Add(r.start, i)), (*block)(unsafe.Add(other.start, i))
		d |= (a[0] ^ b[0]) | (a[1] ^ b[1])
	}
	return d
}

// setShort copies a key.
func (r row) setShort(from row, width int) {
	if width != 2 {
		*r.word(width - 1) = *from.word(width - 1)
	}
	if width > 1 {
		*(*uint64)(r.start) = *(*uint64)(from.start)
	}
}

func (r row) setLong(from row, width int) {
	*(*block)(r.start) = *(*block)(from.start)
	for i := 4*width - blockBytes; i > 0; i -= blockBytes {
		*(*block)(unsafe.Add(r.start, i)) = *(*block)(unsafe.Add(from.start, i))
	}
}

// mix folds a 128-bit product, so that each bit of x and y affects high and low bits of the result.
// Keys are short, so a general hash function would spend most of its time on being called.
func mix(x, y uint64) uint64 {
	high, low := bits.Mul64(x^0xa0761d6478bd642f, y^0xe7037ed1a0b428db)
	return high ^ low
}

// isSet returns 1 if x is not 0, and otherwise 0, without a branch.
func isSet(x uint64) int { return int((x | -x) >> 63) }
