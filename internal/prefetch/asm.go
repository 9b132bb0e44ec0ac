//go:build (amd64 || arm64) && !purego

package prefetch

import "unsafe"

//go:noescape
func line(p unsafe.Pointer)

//go:noescape
func records(base unsafe.Pointer, size int, indexes *uint32, n int)

//go:noescape
func forWrite(base unsafe.Pointer, indexes *uint32, n int)
