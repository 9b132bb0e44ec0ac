package graph

// This file sizes the memory and the threads for work on a graph.

import (
	"cmp"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// Bytes returns the memory that a [Graph] of the given size takes.
func Bytes(order int, size int64) int64 { return 8*int64(order+1) + 4*size }

// buildBytes returns the memory that a Graph takes while it is built from unsorted edges.
func buildBytes(order int, size int64) int64 { return Bytes(order, size) + 2*size }

// threadsFor returns how many threads are worth starting on so many items.
func threadsFor(opts explore.Options, items int64) int {
	const minItemsPerThread = 1 << 15
	return int(max(min(int64(opts.Threads()), items/minItemsPerThread), 1))
}

// forEachPart is [parallel.Each] with a thread for each part, for work that can fail.
// It returns the error of the lowest part that has one.
func forEachPart(parts int, work func(part int) error) error {
	errs := make([]error, parts)
	parallel.Each(parts, parts, func(part int) { errs[part] = work(part) })
	return cmp.Or(errs...)
}
