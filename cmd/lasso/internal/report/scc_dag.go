package report

// This file picks the components that the page of "lasso scc" draws, and the arrows
// between them: the transitive reduction of how they reach one another.

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/graph"
)

// maxDrawnComponents is how many components a page draws. At most 32, the width of a nodeSet.
const maxDrawnComponents = 24

// A nodeSet is a set of drawn components, one bit each.
type nodeSet uint32

func (s nodeSet) has(node int) bool { return s&(1<<node) != 0 }

// A dagNode is one of the largest components.
type dagNode struct {
	component uint32
	size      uint32
	lowest    uint32  // its lowest vertex, which names it
	terminal  bool    // no edge leaves it
	adjacent  nodeSet // the nodes that one edge leads to
	next      nodeSet // the nodes that it reaches, except those that it reaches through another node
}

// largestOf returns p's largest components, largest first, and how they reach one
// another in dag, the graph of all components. It takes linear time.
func largestOf(dag *graph.Graph, p graph.Partition) []dagNode {
	nodes := largestComponents(dag, p)
	bit, reaches := make([]nodeSet, p.Count()), make([]nodeSet, p.Count())
	for i, n := range nodes {
		bit[n.component] = 1 << i
	}
	for _, c := range slices.Backward(topologicalOrder(dag)) {
		for _, d := range dag.Successors(c) {
			reaches[c] |= bit[d] | reaches[d]
		}
	}
	for i := range nodes {
		n := &nodes[i]
		n.lowest = uint32(slices.Index(p.Component, n.component))
		n.terminal = len(dag.Successors(n.component)) == 0
		for _, d := range dag.Successors(n.component) {
			n.adjacent |= bit[d]
		}
		n.next = reaches[n.component]
		for j, other := range nodes {
			if reaches[n.component].has(j) {
				n.next &^= reaches[other.component]
			}
		}
	}
	return nodes
}

// largestComponents prefers, among components of one size, those with the most neighbours.
func largestComponents(dag *graph.Graph, p graph.Partition) []dagNode {
	entering := inDegrees(dag)
	neighbours := func(n dagNode) int { return int(entering[n.component]) + len(dag.Successors(n.component)) }
	rank := func(a, b dagNode) int {
		return cmp.Or(cmp.Compare(b.size, a.size), cmp.Compare(neighbours(b), neighbours(a)))
	}
	var nodes []dagNode
	for c, size := range p.Sizes {
		n := dagNode{component: uint32(c), size: size}
		if len(nodes) == maxDrawnComponents && rank(n, nodes[len(nodes)-1]) >= 0 {
			continue
		}
		nodes = append(nodes, n)
		slices.SortStableFunc(nodes, rank)
		nodes = nodes[:min(len(nodes), maxDrawnComponents)]
	}
	return nodes
}

func inDegrees(g *graph.Graph) []uint32 {
	entering := make([]uint32, g.Order())
	for _, w := range g.Targets {
		entering[w]++
	}
	return entering
}

// topologicalOrder sorts the vertices of an acyclic graph so that edges lead forward.
func topologicalOrder(dag *graph.Graph) []uint32 {
	entering := inDegrees(dag)
	sorted := make([]uint32, 0, dag.Order())
	for v, n := range entering {
		if n == 0 {
			sorted = append(sorted, uint32(v))
		}
	}
	for i := 0; i < len(sorted); i++ {
		for _, w := range dag.Successors(sorted[i]) {
			if entering[w]--; entering[w] == 0 {
				sorted = append(sorted, w)
			}
		}
	}
	return sorted
}
