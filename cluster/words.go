package cluster

// This file packs values into the 32-bit words of messages.

import "github.com/lasso-mc/lasso/internal/flat"

func packText(text string) []uint32 {
	words := make([]uint32, 2+(len(text)+3)/4)
	words[0], words[1] = splitWords(uint64(len(text)))
	copy(flat.Bytes(words[2:]), text)
	return words
}

func unpackText(words []uint32) string { return string(flat.Bytes(words[2:])[:joinWords(words)]) }

// splitWords and joinWords carry a 64-bit number in two words.
func splitWords(x uint64) (low, high uint32) { return uint32(x), uint32(x >> 32) }
func joinWords(words []uint32) uint64        { return uint64(words[0]) | uint64(words[1])<<32 }

// oneIf turns a condition into a number that can be summed or sent.
func oneIf(condition bool) uint64 {
	if condition {
		return 1
	}
	return 0
}
