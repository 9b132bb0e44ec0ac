package gen

import (
	"cmp"
	"fmt"

	"github.com/lasso-mc/lasso/graph"
)

// The defaults keep the proportions of Zhang et al. (SIGMOD 2013), whose 30
// million vertices hold 1 component of 400,000, 50 of 8,000 or 10,000 of 40.

func massiveSCC(p Params) (*source, error) {
	return planted(p, cmp.Or(p.Count, 1), cmp.Or(p.Size, min(max(p.Vertices/75, 2), p.Vertices)))
}

func largeSCC(p Params) (*source, error) {
	size := cmp.Or(p.Size, min(max(p.Vertices/3750, 2), p.Vertices))
	return planted(p, cmp.Or(p.Count, min(50, max(p.Vertices/size, 1))), size)
}

func smallSCC(p Params) (*source, error) {
	return planted(p, cmp.Or(p.Count, max(p.Vertices/3000, 1)), cmp.Or(p.Size, min(40, p.Vertices)))
}

// planted spreads count cycles evenly over a hidden order of the vertices, and
// adds random edges. Those run forward in that order unless they stay inside a
// cycle, so the cycles are exactly the components of more than one vertex. Both
// the vertices and the edges are shuffled, to give no algorithm a hint.
func planted(p Params, count, size int64) (*source, error) {
	n, members := p.Vertices, count*size
	if members > n {
		return nil, fmt.Errorf("%d components of %d vertices do not fit in %d", count, size, n)
	}
	total, spacing := n*cmp.Or(p.Degree, 5), n/count
	margin := (spacing - size) / 2
	cycleOf := func(v int64) int64 {
		if v -= margin; v >= 0 && v/spacing < count && v%spacing < size {
			return v / spacing
		}
		return -1 // in no cycle
	}
	edgeOrder := newPermutation(uint64(total), newRandom(^p.Seed))
	s := oneByOne(total, func(i int64, r *random) graph.Edge {
		if i = edgeOrder.at(i); i < members {
			start := margin + i/size*spacing
			return edge(start+i%size, start+(i+1)%size)
		}
		from := r.below(n)
		to := (from + 1 + r.below(n-1)) % n
		if from > to && (cycleOf(from) < 0 || cycleOf(from) != cycleOf(to)) {
			from, to = to, from
		}
		return edge(from, to)
	})
	s.shuffle = true
	return s, nil
}
