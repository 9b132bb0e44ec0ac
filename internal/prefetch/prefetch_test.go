package prefetch

import (
	"math"
	"slices"
	"testing"
)

func TestAnyIndexIsHarmless(t *testing.T) {
	indexes := []uint32{0, 1, 2, 3, 6, 7, 8, 1 << 30, 1 << 31, math.MaxUint32}
	for _, words := range [][]uint32{nil, {1, 2, 3, 4, 5, 6, 7}} {
		before := slices.Clone(words)
		for n := range len(indexes) + 1 {
			Words(words, indexes[:n])
			ForWrite(words, indexes[:n])
			for stride := range 5 {
				Records(words, stride, indexes[:n])
			}
		}
		if Line(&words); !slices.Equal(words, before) {
			t.Errorf("%v became %v", before, words)
		}
	}
}
