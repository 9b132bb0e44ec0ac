// Package mem provides large flat arrays outside the Go heap: the collector
// never sees them, they use huge pages, and on Linux they grow without copying.
//
// Small arrays come from the Go heap, and so do all arrays under the race
// detector, which does not watch mapped memory.
//
// The searches keep their states and stacks in it. Start reading at [Array]; each
// map_*.go file holds one system's way to grow a mapping.
package mem

import (
	"unsafe"

	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
)

const (
	minMapping = 128 << 10
	hugePage   = 2 << 20
)

// An Array is a zeroed, growable array of elements that hold no pointers. The
// zero value is empty and has no budget. Call Free when done.
type Array[T any] struct {
	Data   []T           // invalid after Grow or Free
	Budget *limit.Budget // charged for the whole length, if set

	mapping []byte // nil while Data is on the Go heap
}

// New returns an array of n zero elements, charged to budget, which may be nil.
func New[T any](budget *limit.Budget, n int) (*Array[T], error) {
	a := &Array[T]{Budget: budget}
	return a, a.Grow(n)
}

// Grow extends the array with zeros to at least n elements. It may move Data.
// On failure it returns a [limit.OutOfMemory] error and leaves the array as it was.
func (a *Array[T]) Grow(n int) error {
	if n <= len(a.Data) {
		return nil
	}
	added := bytesOf[T](n - len(a.Data))
	if err := a.Budget.Charge(added); err != nil {
		return err
	}
	if err := a.resize(n); err != nil {
		a.Budget.Release(added)
		return limit.OutOfMemory("the system refused %s more (%v)", limit.Bytes(added), err)
	}
	return nil
}

func (a *Array[T]) resize(n int) error {
	size := int(bytesOf[T](n))
	if size < minMapping || !canMap {
		data := make([]T, n)
		copy(data, a.Data)
		a.Data = data
		return nil
	}
	if size > hugePage {
		// The kernel aligns a mapping to huge pages only if its length is a multiple.
		size = (size + hugePage - 1) / hugePage * hugePage
	}
	mapping, err := remap(a.mapping, size)
	if err != nil {
		return err
	}
	data := unsafe.Slice((*T)(unsafe.Pointer(&mapping[0])), n)
	if a.mapping == nil {
		copy(data, a.Data)
	}
	a.Data, a.mapping = data, mapping
	return nil
}

// Free returns the memory and leaves the array empty.
func (a *Array[T]) Free() {
	a.Budget.Release(bytesOf[T](len(a.Data)))
	if a.mapping != nil {
		unmap(a.mapping)
	}
	a.Data, a.mapping = nil, nil
}

func bytesOf[T any](n int) int64 { return int64(n) * int64(flat.Size[T]()) }
