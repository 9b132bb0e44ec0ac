// Package prefetch asks the processor to start loading memory that will be
// needed soon. Many loads in flight cost little more than one, so the searches call it
// for a whole batch before they read any of it. It is assembly on amd64 and arm64.
// Elsewhere a batch is loaded plainly, and a single line not at all.
package prefetch

import "unsafe"

// Line starts loading the cache line that holds *p.
func Line[T any](p *T) { line(unsafe.Pointer(p)) }

// Words starts loading words[i] for each of the indexes. An index out of range
// does no harm. One call is cheaper than a call of [Line] for each.
func Words(words, indexes []uint32) { Records(words, 1, indexes) }

// Records starts loading the first and last word of each indexed record of
// stride words. An index out of range does no harm.
func Records(words []uint32, stride int, indexes []uint32) { loadRecords(words, stride, indexes) }

// ForWrite is [Words] for words that are about to be written. It also takes
// their lines from other processors' caches, which costs as much as a miss.
func ForWrite(words, indexes []uint32) { loadForWrite(words, indexes) }
