package store

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// A loop that overlooked one word of a key would merge two states.
func TestLoopsSeeEveryWordAndNoOther(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for width := 1; width <= 40; width++ {
		all := []keyLoops{loopsFor(width)}
		if width >= blockWords {
			all = append(all, &loops[[0]uint32]{width})
		}
		// Key i differs from the base in word i, so the last differs only in a word after it.
		stride := width + 1
		base := make([]uint32, stride)
		for i := range base {
			base[i] = random.Uint32()
		}
		spaced, order := slices.Repeat(base, stride), make([]uint32, stride)
		var packed []uint32
		for i := range stride {
			spaced[i*stride+i] ^= 1 << random.IntN(32)
			packed, order[i] = append(packed, spaced[i*stride:][:width]...), uint32(i)
		}
		for _, l := range all {
			list, zeros := make([]uint32, stride), make([]uint32, stride)
			if got := l.findChanged(list, rowOf(spaced), rows{rowOf(base), stride}, zeros); !slices.Equal(got, order[:width]) {
				t.Errorf("%T, width %d: findChanged lists %v", l, width, got)
			}
			twice := rows{rowOf(slices.Repeat(base, 2)), stride}
			if got := l.findOthers(list, rowOf(packed), twice, slices.Repeat([]ID{1}, stride)); !slices.Equal(got, order[:width]) {
				t.Errorf("%T, width %d: findOthers lists %v", l, width, got)
			}
			if got := l.findOthers(list, rowOf(packed), twice, zeros); !slices.Equal(got, order) {
				t.Errorf("%T, width %d: for the ID 0, findOthers lists %v", l, width, got)
			}
			gathered := make([]uint32, len(packed)+1)
			if l.gather(rows{rowOf(gathered), width}, rows{rowOf(spaced), stride}, order); !slices.Equal(gathered, slices.Concat(packed, zeros[:1])) {
				t.Errorf("%T, width %d: gather garbles keys", l, width)
			}
			hashes, again := make([]uint32, stride), make([]uint32, stride)
			l.hash(rows{rowOf(spaced), stride}, 0, hashes, list)
			l.hash(rows{rowOf(packed), width}, 0, again, list)
			if !slices.Equal(hashes, again) || len(slices.Compact(slices.Sorted(slices.Values(hashes)))) != stride {
				t.Errorf("%T, width %d: hashes %v, and packed %v", l, width, hashes, again)
			}
		}
	}
}

// States differ in few bits, wherever those lie.
func TestHashSpreadsSimilarKeys(t *testing.T) {
	const bits, keys = 14, 1 << 14
	for width := 1; width <= 9; width++ {
		for first := 0; first+bits <= 32*width; first += 9 {
			words := make([]uint32, keys*width+1)
			for i := range keys {
				value := uint64(i) << (first % 32)
				words[i*width+first/32] |= uint32(value)
				words[i*width+first/32+1] |= uint32(value >> 32)
			}
			hashes, indexes := make([]uint32, keys), make([]uint32, keys)
			loopsFor(width).hash(rows{rowOf(words), width}, keys-1, hashes, indexes)
			// Random indexes would take 63% of the slots.
			if taken := len(slices.Compact(slices.Sorted(slices.Values(indexes)))); taken < keys*60/100 {
				t.Errorf("width %d, bits from %d: %d keys start at only %d slots", width, first, keys, taken)
			}
		}
	}
}
