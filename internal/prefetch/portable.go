//go:build !(amd64 || arm64) || purego

package prefetch

import "unsafe"

// A plain load would only move the wait for one line to an earlier place.
func line(unsafe.Pointer) {}

func loadRecords(words []uint32, stride int, indexes []uint32) { sum(words, stride, indexes) }

func loadForWrite(words, indexes []uint32) { sum(words, 1, indexes) }

// sum loads the first and last word of each record. No load depends on another, so their misses
// overlap. The result only keeps the compiler from dropping them, so it does no harm that other
// threads may be writing those words.
//
//go:noinline
//go:norace
func sum(words []uint32, stride int, indexes []uint32) (total uint32) {
	if stride == 1 { // The shorter the loop, the more loads the processor sees at once.
		for _, index := range indexes {
			if uint(index) < uint(len(words)) {
				total += words[index]
			}
		}
		return total
	}
	for _, index := range indexes {
		first := uint(index) * uint(stride)
		if last := first + uint(stride) - 1; first < uint(len(words)) && last < uint(len(words)) {
			total += words[first] + words[last]
		}
	}
	return total
}
