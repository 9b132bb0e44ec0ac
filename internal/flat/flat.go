// Package flat treats slices of pointer-free elements as plain memory: to hash, read or
// write them without copying, and to put large ones on huge pages.
package flat

import "unsafe"

// Bytes returns the memory of s, without copying. T must hold no pointers.
func Bytes[T any](s []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*Size[T]())
}

// Size returns the bytes of one T.
func Size[T any]() int {
	var element T
	return int(unsafe.Sizeof(element))
}

// Make is make([]T, n) for arrays that are read at random: where it can, it asks
// for huge pages. The slice is on the Go heap, so there is nothing to free.
func Make[T any](n int) []T {
	s := make([]T, n)
	adviseHugePages(Bytes(s))
	return s
}
