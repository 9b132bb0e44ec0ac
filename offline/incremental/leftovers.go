package incremental

import (
	"slices"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// decompose finds the components of a compact copy of region. If contracted is set, the
// copy's nodes are blocks, with the edges between them; otherwise they are vertices, with
// the edges inside blocks. It returns the nodes' names in rising order, and for each the
// lowest name in its component. It leaves in u.number the index of each name.
func (u *update) decompose(region bitset.Set, contracted bool) (names, roots []uint32) {
	if !u.running() {
		return nil, nil
	}
	nodes := region
	if contracted {
		nodes = bitset.New(len(u.block))
		for v := range region.All() {
			nodes.Add(u.block[v])
		}
	}
	names = slices.AppendSeq(make([]uint32, 0, nodes.Count()), nodes.All())
	if u.leftover = len(names); len(names) == 0 || !u.running() {
		return nil, nil
	}
	for i, name := range names {
		u.number[name] = uint32(i)
	}
	partition, err := u.solve(graph.FromEdges(len(names), u.edgesOf(region, contracted)))
	if err != nil {
		u.err = err
		return nil, nil
	}
	return names, lowestNames(partition, names)
}

func (u *update) edgesOf(region bitset.Set, contracted bool) []graph.Edge {
	lists := make([][]graph.Edge, u.workers)
	parallel.Ranges(u.workers, len(region), wordGrain, func(worker, lo, hi int) {
		edges := lists[worker]
		for v := range region.InWords(lo, hi) {
			for _, w := range u.forward.ahead.Successors(v) {
				if !region.HasAtomic(w) {
					continue
				}
				switch from, to := u.block[v], u.block[w]; {
				case contracted && from != to:
					edges = append(edges, graph.Edge{From: u.number[from], To: u.number[to]})
				case !contracted && from == to:
					edges = append(edges, graph.Edge{From: u.number[v], To: u.number[w]})
				}
			}
		}
		lists[worker] = edges
	})
	return slices.Concat(lists...)
}

// lowestNames is [lowestMembers] for a graph whose vertices stand for names, in rising order.
func lowestNames(p graph.Partition, names []uint32) []uint32 {
	roots := lowestMembers(p)
	for i, root := range roots {
		roots[i] = names[root]
	}
	return roots
}

// lowestMembers returns for each vertex the lowest one of its component. It overwrites p.
func lowestMembers(p graph.Partition) []uint32 {
	lowest := p.Sizes[:0]
	for v, component := range p.Component {
		if int(component) == len(lowest) {
			lowest = append(lowest, uint32(v))
		}
		p.Component[v] = lowest[component]
	}
	return p.Component
}
