package offline

import (
	"cmp"
	"math"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
)

// A numbering is a guess, from a sample of edges, at the trend of the vertex numbers along
// edges. Citation graphs, histories and breadth-first dumps have a strong trend.
type numbering struct {
	rising     bool // whether most edges lead to a higher vertex
	maxAgainst int  // the length of the longest sampled edge that leads the other way
}

func sampleNumbering(g *graph.Graph) numbering {
	const samples, edgesEach = 256, 8
	balance, maxRise, maxFall := 0, 0, 0
	for v := 0; v < g.Order(); v += (g.Order()/samples + 6) | 1 {
		successors := g.Successors(uint32(v))
		for _, w := range successors[:min(len(successors), edgesEach)] {
			balance += cmp.Compare(int(w), v)
			maxRise, maxFall = max(maxRise, int(w)-v), max(maxFall, v-int(w))
		}
	}
	if balance > 0 {
		return numbering{rising: true, maxAgainst: maxFall}
	}
	return numbering{maxAgainst: maxRise}
}

// independentRanges cuts the vertices into ranges, at borders that no edge crosses against
// the trend. No cycle crosses such a border, so each range can be searched alone. It returns
// nil if some range would be too large for the threads to share the work evenly.
func (t numbering) independentRanges(j *job, minParallel int) []vertexRange {
	g := j.graph
	if j.workers == 1 || t.maxAgainst > minParallel || g.Order() < 8*minParallel {
		return nil
	}
	words := bitset.Words(g.Order())
	mirror := uint32(0) // flipping all bits makes a falling trend a rising one
	if !t.rising {
		mirror = math.MaxUint32
	}
	minTarget := scratch[uint32](j, words) // by word: its edges' lowest target, mirrored
	j.parallelFor(j.workers, words, wordGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			lowest := uint32(math.MaxUint32)
			for _, w := range g.Targets[g.Offsets[i*64]:g.Offsets[min(i*64+64, g.Order())]] {
				lowest = min(lowest, w^mirror)
			}
			minTarget[i] = lowest
		}
	})
	var ranges []vertexRange
	lowest, count := uint32(math.MaxUint32), 0
	for step := 0; step < words && !j.stopped(); step++ {
		// Going against the trend, border is the last vertex of word i.
		i, border := step, step*64+63
		if t.rising {
			i, border = words-1-step, (words-1-step)*64
		}
		lowest, count = min(lowest, minTarget[i]), count+64
		if count > max(g.Order()/(2*j.workers), 2*minParallel, 64) {
			return nil
		}
		if count >= minParallel && lowest >= uint32(border)^mirror || step == words-1 {
			first := border
			if !t.rising {
				first -= count - 1
			}
			ranges, count = append(ranges, vertexRange{uint32(first), uint32(count)}), 0
		}
	}
	return ranges
}

// settleRanges searches the ranges in parallel. The searches share their arrays, but need no
// atomics: each touches only its own vertices, and a range is a whole number of bit set words.
func (s *search) settleRanges(ranges []vertexRange) {
	s.counters.add(rangeSearches, len(ranges))
	searches := make([]*search, min(s.workers, len(ranges)))
	for i := range searches {
		own := *s
		own.path, own.waiting = stack[frame](s.job), stack[uint32](s.job)
		searches[i] = &own
	}
	s.parallelFor(len(searches), len(ranges), 1, func(worker, i, _ int) {
		searches[worker].vertices = ranges[i]
		searches[worker].settleAll(nil)
	})
}
