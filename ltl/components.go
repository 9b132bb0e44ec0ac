package ltl

import "slices"

// components numbers the strongly connected components of the part of a graph
// that can be reached from the first roots vertices, so that no edge leads to a
// higher number. Other vertices get -1.
//
// Automata are small, and this package stands below the searches for large
// graphs, so it has this plain path-based algorithm of its own.
func components(successors [][]int, roots int) (component []int, count int) {
	type frame struct{ vertex, next int }
	var frames []frame
	var open, bounds []int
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

// Accepts reports whether a accepts w.
func (a *Automaton) Accepts(w Word) bool {
	type pair struct{ state, position int }
	pairs, index := []pair{{}}, map[pair]int{{}: 0}
	var successors [][]int
	var moves [][]Move
	for v := 0; v < len(pairs); v++ {
		from := pairs[v]
		moves, successors = append(moves, a.AppendMoves(nil, from.state, w.letter(from.position))), append(successors, nil)
		for _, move := range moves[v] {
			to := pair{move.Target, w.after(from.position)}
			if _, ok := index[to]; !ok {
				index[to] = len(pairs)
				pairs = append(pairs, to)
			}
			successors[v] = append(successors[v], index[to])
		}
	}
	component, count := components(successors, 1)
	marks := make([]uint64, count)
	for v, c := range component {
		for i, target := range successors[v] {
			if component[target] != c {
				continue
			}
			if marks[c] |= moves[v][i].Marks; marks[c] == uint64(1)<<a.marks-1 {
				return true
			}
		}
	}
	return false
}
