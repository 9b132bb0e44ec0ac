package portable

import (
	"cmp"
	"math/bits"
	"slices"
)

// A run is adjacent bits of one word of a state.
type run struct{ word, mask uint32 }

func (r run) shift() int { return bits.TrailingZeros32(r.mask) & 31 }

func (r run) width() int { return bits.OnesCount32(r.mask) }

func (r run) compare(other run) int {
	return cmp.Or(cmp.Compare(r.word, other.word), r.shift()-other.shift())
}

// hull returns the shortest run that holds sorted runs, and whether they are in one word.
func hull(runs []run) (all run, ok bool) {
	if len(runs) == 0 {
		return all, true
	}
	for _, r := range runs {
		all.mask |= r.mask
	}
	all = run{runs[0].word, uint32(uint64(1)<<bits.Len32(all.mask) - 1<<all.shift())}
	return all, runs[len(runs)-1].word == all.word
}

// A key is the bits of a state that index a table: two runs, which may be empty.
type key struct {
	low, high run

	// Each moves a run to its place in the index, times 1<<32. On amd64, Go takes more
	// instructions to shift by a variable than to multiply.
	lowScale, highScale uint64
}

// keyOf returns the narrowest key that holds some runs, and whether its width is within a limit.
func keyOf(runs []run, maxWidth int) (best key, ok bool) {
	runs = slices.DeleteFunc(runs, func(r run) bool { return r.mask == 0 })
	slices.SortFunc(runs, run.compare)
	for cut := len(runs); cut >= 0; cut-- {
		low, lowOK := hull(runs[:cut])
		high, highOK := hull(runs[cut:])
		if width := low.width() + high.width(); lowOK && highOK && width <= maxWidth {
			best = key{low, high, 1 << (32 - low.shift()), 1 << (32 + low.width() - high.shift())}
			ok, maxWidth = true, width-1
		}
	}
	return best, ok
}

func (k *key) width() int { return k.low.width() + k.high.width() }

func (k *key) index(s []uint32) uint64 {
	return (uint64(s[k.low.word]&k.low.mask)*k.lowScale + uint64(s[k.high.word]&k.high.mask)*k.highScale) >> 32
}

// states yields each index of k, with a state that has it. The state is reused.
func (k *key) states(yield func(index int, s []uint32) bool) {
	s := make([]uint32, max(k.low.word, k.high.word)+1)
	for index := range uint32(1) << k.width() {
		s[k.high.word] = 0
		s[k.low.word] = index << k.low.shift() & k.low.mask
		if s[k.high.word] |= index >> k.low.width() << k.high.shift(); !yield(int(index), s) {
			return
		}
	}
}
