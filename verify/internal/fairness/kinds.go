package fairness

// This file gives each pair of a label and marks a number, so that a stored edge needs only that.

import (
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/space"
)

// A kind is what the edges with one label and the same marks have in common.
type kind struct {
	marks          explore.Marks
	enabled, moved []int
}

type kindKey struct {
	marks explore.Marks
	label uint32
}

// A kindGraph is a graph whose forks label each edge with the number of its kind.
type kindGraph struct {
	explore.Graph
	assumptions Assumptions
	acceptance  explore.Marks // the other marks do not count

	mutex   sync.Mutex // guards the rest
	numbers map[kindKey]uint32
	kinds   []kind
}

// all returns the kinds that have been met so far.
func (g *kindGraph) all() []kind {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.kinds
}

func (g *kindGraph) number(key kindKey) uint32 {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	number, known := g.numbers[key]
	if !known {
		enabled, moved := g.assumptions.movers(key.label)
		number = uint32(len(g.kinds))
		g.numbers[key], g.kinds = number, append(g.kinds, kind{key.marks, enabled, moved})
	}
	return number
}

// Fork implements [explore.Forker].
func (g *kindGraph) Fork() explore.Graph { return &kindFork{Graph: space.Fork(g.Graph), shared: g} }

type kindFork struct {
	explore.Graph
	shared *kindGraph
	cache  [1 << 12]struct {
		key    kindKey
		number uint32 // plus one, so that a zero entry is empty
	}
}

func (f *kindFork) Post(s explore.State, out *explore.Edges) error {
	if err := f.Graph.Post(s, out); err != nil {
		return err
	}
	for i, label := range out.Labels {
		key := kindKey{out.Marks[i] & f.shared.acceptance, label}
		e := &f.cache[(uint64(key.marks)*0x9e3779b97f4a7c15>>52+uint64(label))%uint64(len(f.cache))]
		if e.number == 0 || e.key != key {
			e.key, e.number = key, f.shared.number(key)+1
		}
		out.Labels[i] = e.number - 1
	}
	return nil
}
