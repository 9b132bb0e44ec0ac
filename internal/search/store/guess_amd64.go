//go:build !purego && !race

package store

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

//go:noescape
func guessInLines(slots *uint32, mask uint32, indexes, hashes, ids *uint32, n int, records *uint32, recordBytes int)

// guessByVectors does the work of [writer.guessIDs] with AVX2, if it can. A loop over
// slots ends at a point that no processor predicts, so this tests a cache line of them at once.
// It stops at the end of that line, with the ID 0.
func (w *writer) guessByVectors() bool {
	if !cpu.X86.HasAVX2 {
		return false
	}
	guessInLines(unsafe.SliceData(w.slots), w.mask, unsafe.SliceData(w.indexes), unsafe.SliceData(w.hashes), unsafe.SliceData(w.ids),
		len(w.ids), unsafe.SliceData(w.Words), 4*w.Stride)
	return true
}
