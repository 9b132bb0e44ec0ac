package store

// This file decides where a layer cuts its vectors.

import (
	"sort"
)

const (
	maxRootWords     = 6   // words; a wider vector is always cut
	maxNodelessWords = 4   // the same for a state without a node, where cutting saves a larger share
	meanPartWords    = 16  // about a cache line
	maxSampledWords  = 256 // past this, planning would take longer than small searches do
	sampleSize       = 2048
)

// partCount returns into how many parts to cut a vector.
func partCount(words int) int {
	if words <= 12 {
		return 3
	}
	return max(4, (words+meanPartWords-1)/meanPartWords)
}

// planCuts returns where each part of a vector ends.
//
// A part that takes nearly as many values as the whole state saves nothing, and
// its table is too large for the cache. So given a sample of vectors, the cuts
// minimise the number of values of the part that has the most, by a binary search on
// that number. Without a sample the parts are equally wide.
func planCuts(words int, sample []uint32) []int {
	count := partCount(words)
	if size := len(sample) / words; size >= sampleSize/8 {
		const steps = 32
		cuts := func(step int) []int { return cutGreedily(words, sample, size*(step+1)*(step+1)/(steps*steps)) }
		// A single part would not shorten the vector, so the sample is then ignored.
		if ends := cuts(sort.Search(steps, func(step int) bool { return len(cuts(step)) <= count })); len(ends) > 1 {
			return ends
		}
	}
	ends := make([]int, count)
	for i := range ends {
		ends[i] = words * (i + 1) / count
	}
	return ends
}

// cutGreedily makes each part as wide as it can be with at most the given number
// of values in the sample. A part has one word at least.
func cutGreedily(words int, sample []uint32, maxValues int) []int {
	var ends []int
	prefixes := make([]uint64, len(sample)/words) // for each vector, a hash of the part so far
	start := 0
	for word := 0; word < words; {
		var seen [1 << 10]uint64 // one bit for each hash; collisions only blur the estimate
		values := 0
		for i := range prefixes {
			prefixes[i] = (prefixes[i]>>29 ^ prefixes[i] + uint64(sample[i*words+word])) * 0x9e3779b97f4a7c15
			bucket, bit := &seen[prefixes[i]>>54], uint64(1)<<(prefixes[i]>>48&63)
			if *bucket&bit == 0 {
				*bucket |= bit
				values++
			}
		}
		if values > maxValues && word > start {
			ends, start = append(ends, word), word
			clear(prefixes)
		} else {
			word++
		}
	}
	return append(ends, words)
}

// SampleSize returns how many states [Config.Sample] should hold. It is 0 for states
// of a width at which a sample is not used.
func SampleSize(words int) int {
	if words <= maxNodelessWords || words > maxSampledWords {
		return 0
	}
	return sampleSize
}
