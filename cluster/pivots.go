package cluster

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// randomPivots returns this rank's share of SCCMulti's pivots. All ranks together choose
// the wanted number of live vertices, each as likely as any other.
func (s *solver) randomPivots(wanted uint64) []uint32 {
	lower, total := s.prefixSum(s.live.Len)
	wanted = min(wanted, total)
	offset := s.random.Uint64N(total)
	// The pivots among the first so many live vertices are (vertices*wanted+offset)/total.
	// All ranks draw the same offset, so their shares add up without a message.
	among := func(vertices uint64) int {
		high, low := bits.Mul64(vertices, wanted)
		low, carry := bits.Add64(low, offset, 0)
		share, _ := bits.Div64(high+carry, low, total)
		return int(share)
	}
	share := among(lower+uint64(s.live.Len)) - among(lower)
	random := rand.New(rand.NewPCG(s.random.Uint64(), uint64(s.rank)))
	pivots := make([]uint32, 0, share)
	for i := 0; len(pivots) < share; i++ {
		if random.IntN(s.live.Len-i) < share-len(pivots) {
			pivots = append(pivots, s.live.Data[i])
		}
	}
	return pivots
}

// onePivotPerColour returns this rank's share of DCSC's pivots. The vertices of
// one colour are one subproblem, and all subproblems advance together.
//
// A colour's pivot is its vertex of highest priority. Each rank sends its own best to
// the rank that the colour names, which tells the winner's rank.
func (s *solver) onePivotPerColour() (pivots []uint32) {
	order := s.newPriorities()
	best := map[uint32]uint64{}
	colour, highest := uint32(settled), uint64(0) // spares the map while the colour stays
	for _, v := range s.live.Items() {
		if c := s.vertices[v].colour; c != colour {
			colour, highest = c, best[c]
		}
		if priority := order.of(idOf(s.rank, v)); priority > highest {
			highest, best[colour] = priority, priority
		}
	}
	for colour, priority := range best {
		low, high := splitWords(priority)
		s.send(int(colour)%s.size, colour, low, high)
	}
	clear(best)
	s.exchange(counters{})
	for _, words := range s.in {
		for ; len(words) > 0; words = words[3:] {
			best[words[0]] = max(best[words[0]], joinWords(words[1:]))
		}
	}
	for _, priority := range best {
		pivot := order.vertex(priority)
		s.send(pivot.rank(), pivot.index())
	}
	s.exchange(counters{})
	for _, words := range s.in {
		pivots = append(pivots, words...)
	}
	slices.Sort(pivots) // The maps' order must not make runs differ.
	return pivots
}
