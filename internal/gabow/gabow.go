// Package gabow finds the components of the small graphs that Lasso builds for itself, such as
// automata. The packages that have them may not import the searches for large graphs.
package gabow

import "slices"

// Components numbers the strongly connected components of the part of a graph
// that can be reached from the first roots vertices, so that no edge leads to a
// higher number. Other vertices get -1.
//
// It is Gabow's path-based algorithm.
func Components(successors [][]int, roots int) (component []int, count int) {
	type frame struct{ vertex, next int }
	var frames []frame
	var open []int   // the visited vertices that have no component yet
	var bounds []int // the heights in open at which a component may start
	component = slices.Repeat([]int{-1}, len(successors))
	height := make([]int, len(successors)) // in open, from 1; 0 if unseen
	visit := func(v int) {
		if height[v] == 0 {
			open = append(open, v)
			height[v] = len(open)
			bounds, frames = append(bounds, len(open)), append(frames, frame{vertex: v})
		}
		for component[v] < 0 && bounds[len(bounds)-1] > height[v] {
			bounds = bounds[:len(bounds)-1]
		}
	}
	for root := range roots {
		for visit(root); len(frames) > 0; {
			top := &frames[len(frames)-1]
			v := top.vertex
			if top.next < len(successors[v]) {
				top.next++
				visit(successors[v][top.next-1])
				continue
			}
			frames = frames[:len(frames)-1]
			if bounds[len(bounds)-1] == height[v] {
				for _, member := range open[height[v]-1:] {
					component[member] = count
				}
				open, bounds = open[:height[v]-1], bounds[:len(bounds)-1]
				count++
			}
		}
	}
	return component, count
}
