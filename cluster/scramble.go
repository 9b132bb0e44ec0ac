package cluster

// scramble is a random-looking permutation of the 64-bit numbers that keeps 0.
func scramble(x uint64) uint64 {
	x = (x ^ x>>32) * scrambler
	x = (x ^ x>>32) * scrambler
	return x ^ x>>32
}

// unscramble is the inverse of scramble.
func unscramble(x uint64) uint64 {
	x = (x ^ x>>32) * unscrambler
	x = (x ^ x>>32) * unscrambler
	return x ^ x>>32
}

// Their product is 1 modulo 2^64.
const (
	scrambler   = 0x9e3779b97f4a7c15
	unscrambler = 0xf1de83e19937733d
)
