package gen

import (
	"math/bits"
	"math/rand/v2"
)

// random uses only the raw output of PCG, which no Go release may change, so a
// seed names the same graph for good.
type random struct{ rand.PCG }

func newRandom(seed uint64) *random {
	r := &random{}
	r.Seed(seed, 0x6c6173736f)
	return r
}

// below returns a number from 0 to n-1. Its bias is under n in 2^64.
func (r *random) below(n int64) int64 {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int64(high)
}

func (r *random) chance(probability float64) bool {
	return float64(r.Uint64()>>11) < probability*(1<<53)
}

// A permutation shuffles 0 to n-1 without a table. It scrambles the bits of a
// number reversibly, and again while the result is too large.
type permutation struct {
	n, mask uint64
	shift   int
	keys    [3]uint64
}

func newPermutation(n uint64, r *random) *permutation {
	width := bits.Len64(n - 1)
	return &permutation{n: n, mask: 1<<width - 1, shift: width/2 + 1, keys: [3]uint64{r.Uint64(), r.Uint64(), r.Uint64()}}
}

func (p *permutation) at(i int64) int64 {
	for x := uint64(i); ; {
		for _, key := range p.keys {
			x = (x*0x9e3779b97f4a7c15 + key) & p.mask
			x ^= x >> (p.shift & 63)
		}
		if x < p.n {
			return int64(x)
		}
	}
}
