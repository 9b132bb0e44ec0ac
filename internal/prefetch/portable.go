//go:build !(amd64 || arm64) || purego

package prefetch

import "unsafe"

func line(unsafe.Pointer) {}

func records(unsafe.Pointer, int, *uint32, int) {}

func forWrite(unsafe.Pointer, *uint32, int) {}
