package offline

import (
	"cmp"
	"math"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
)

// A trend is a guess, from a sample of edges, at how the vertices are numbered.
// Citations, histories and breadth-first dumps have a strong one.
type trend struct {
	rising  bool // whether most edges lead to a higher vertex
	against int  // the longest edge the other way
}

func sampleTrend(g *graph.Graph) trend {
	const samples, edgesEach = 256, 8
	balance, longestRise, longestFall := 0, 0, 0
	for v := 0; v < g.Order(); v += (g.Order()/samples + 6) | 1 {
		successors := g.Successors(uint32(v))
		for _, w := range successors[:min(len(successors), edgesEach)] {
			balance += cmp.Compare(int(w), v)
			longestRise, longestFall = max(longestRise, int(w)-v), max(longestFall, v-int(w))
		}
	}
	if balance > 0 {
		return trend{rising: true, against: longestFall}
	}
	return trend{against: longestRise}
}

// independentScopes cuts the vertices at places that no edge crosses against the
// trend, and so no cycle crosses at all. It returns nil unless that gives every
// thread its share.
func (t trend) independentScopes(j *job, large int) []scope {
	g := j.graph
	if j.workers == 1 || t.against > large || g.Order() < 8*large {
		return nil
	}
	words := bitset.Words(g.Order())
	mirror := uint32(0) // flipping all bits makes a falling trend a rising one
	if !t.rising {
		mirror = math.MaxUint32
	}
	farthest := scratch[uint32](j, words) // by word: its edges' lowest target, mirrored
	j.each(j.workers, words, wordGrain, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			lowest := uint32(math.MaxUint32)
			for _, w := range g.Targets[g.Offsets[i*64]:g.Offsets[min(i*64+64, g.Order())]] {
				lowest = min(lowest, w^mirror)
			}
			farthest[i] = lowest
		}
	})
	var scopes []scope
	lowest, count := uint32(math.MaxUint32), 0
	for step := 0; step < words && !j.stopped(); step++ {
		// Going against the trend, border is the last vertex of word i.
		i, border := step, step*64+63
		if t.rising {
			i, border = words-1-step, (words-1-step)*64
		}
		lowest, count = min(lowest, farthest[i]), count+64
		if count > max(g.Order()/(2*j.workers), 2*large, 64) {
			return nil
		}
		if count >= large && lowest >= uint32(border)^mirror || step == words-1 {
			first := border
			if !t.rising {
				first -= count - 1
			}
			scopes, count = append(scopes, scope{uint32(first), uint32(count)}), 0
		}
	}
	return scopes
}

// settleScopes runs a search for each scope. They share the arrays, but not one word of them.
func (s *search) settleScopes(scopes []scope) {
	searches := make([]*search, min(s.workers, len(scopes)))
	for i := range searches {
		own := *s
		own.path, own.waiting = stack[frame](s.job), stack[uint32](s.job)
		searches[i] = &own
	}
	s.each(len(searches), len(scopes), 1, func(worker, i, _ int) {
		searches[worker].scope = scopes[i]
		searches[worker].settleAll(nil)
	})
}
