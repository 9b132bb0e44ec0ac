//go:build !purego && !race

package store

// This file has the loops that vector instructions do in a fraction of the time.

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

//go:noescape
func guessInLines(slots *uint32, mask uint32, indexes, hashes, ids *uint32, n int, records *uint32, recordBytes int)

// guessByVectors does the work of [writer.guessIDs] for the keys from start up to end with AVX2, if it can.
// A loop over slots ends at a point that no processor predicts, so this tests a cache line of them at once.
// Each index must be its key's first in a line. If that line is full of other tags, it moves to the next, with the ID 0.
func (w *writer) guessByVectors(start, end int) bool {
	if cpu.X86.HasAVX2 && start < end {
		guessInLines(unsafe.SliceData(w.slots), w.mask, &w.indexes[start], &w.hashes[start], &w.ids[start], end-start, unsafe.SliceData(w.Words), 4*w.Stride)
	}
	return cpu.X86.HasAVX2
}

// vectorLoops replace some of the loops for keys of more than one block. All sizes that the assembly takes are in bytes.
type vectorLoops struct {
	keyLoops
	size int // of a key
}

func withVectors(l keyLoops, width int) keyLoops {
	if width > blockWords && cpu.X86.HasAVX && cpu.X86.HasAES {
		return &vectorLoops{l, 4 * width}
	}
	return l
}

//go:noescape
func hashBlocks(keys unsafe.Pointer, stride, size int, mask uint32, hashes, indexes *uint32, n int)

//go:noescape
func gatherBlocks(to unsafe.Pointer, toStride int, from unsafe.Pointer, fromStride, size int, indexes *uint32, n int)

// listDifferent lists each i for which key i is not other key indexes[i], or that index is below least.
//
//go:noescape
func listDifferent(list *uint32, keys unsafe.Pointer, stride int, others unsafe.Pointer, otherStride, size int, indexes *uint32, n, least int) int

func (l *vectorLoops) hash(keys rows, mask uint32, hashes, indexes []uint32) {
	hashBlocks(keys.first.start, 4*keys.stride, l.size, mask, unsafe.SliceData(hashes), unsafe.SliceData(indexes), len(hashes))
}

func (l *vectorLoops) gather(to, from rows, indexes []uint32) {
	gatherBlocks(to.first.start, 4*to.stride, from.first.start, 4*from.stride, l.size, unsafe.SliceData(indexes), len(indexes))
}

func (l *vectorLoops) findChanged(list []uint32, keys row, bases rows, sources []uint32) []uint32 {
	stride := 4 * bases.stride
	return list[:listDifferent(unsafe.SliceData(list), keys.start, stride, bases.first.start, stride, l.size, unsafe.SliceData(sources), len(sources), 0)]
}

func (l *vectorLoops) findOthers(list []uint32, keys row, stored rows, ids []ID) []uint32 {
	return list[:listDifferent(unsafe.SliceData(list), keys.start, l.size, stored.first.start, 4*stored.stride, l.size, unsafe.SliceData(ids), len(ids), 1)]
}
