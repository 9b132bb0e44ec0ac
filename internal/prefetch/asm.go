//go:build (amd64 || arm64) && !purego

package prefetch

import "unsafe"

func loadRecords(words []uint32, stride int, indexes []uint32) {
	records(unsafe.Pointer(unsafe.SliceData(words)), 4*stride, unsafe.SliceData(indexes), len(indexes))
}

func loadForWrite(words, indexes []uint32) {
	forWrite(unsafe.Pointer(unsafe.SliceData(words)), unsafe.SliceData(indexes), len(indexes))
}

//go:noescape
func line(p unsafe.Pointer)

//go:noescape
func records(base unsafe.Pointer, size int, indexes *uint32, n int)

//go:noescape
func forWrite(base unsafe.Pointer, indexes *uint32, n int)
