//go:build !purego && !race

package store

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

//go:noescape
func skipInLines(slots *uint32, mask uint32, indexes, tags *uint32, n int, records *uint32, recordBytes int)

// skipByVectors does the work of [writer.prefetchRecords] with AVX2, if it can. A loop over
// slots ends at a point that no processor predicts, so this tests a cache line of them at once.
// It stops at the end of that line.
func (w *writer) skipByVectors() bool {
	if !cpu.X86.HasAVX2 {
		return false
	}
	skipInLines(unsafe.SliceData(w.slots), w.mask, unsafe.SliceData(w.indexes), unsafe.SliceData(w.tags), len(w.indexes),
		unsafe.SliceData(w.Words), 4*w.Stride)
	return true
}
