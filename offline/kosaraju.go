package offline

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
)

// Kosaraju is the sequential algorithm of Kosaraju and Sharir: a depth-first
// search, then searches of the transpose from the vertices in reverse order of
// finishing. It takes linear time.
func Kosaraju(ctx context.Context, g *graph.Graph, opts explore.Options) (graph.Partition, error) {
	return run(ctx, g, opts, func(j *job) graph.Partition {
		finished := postorder(j)
		reversed, seen, labels := j.transpose(1), j.vertexSet(), j.resultArray(g.Order())
		queue := stack[uint32](j)
		for _, root := range slices.Backward(finished) {
			if j.stopped() {
				break
			}
			if seen.Has(root) {
				continue
			}
			seen.Add(root)
			queue.Len = 0
			j.check(queue.Append(root))
			for head := 0; head < queue.Len && !j.stopped(); head++ {
				v := queue.Data[head]
				labels[v] = root
				for _, w := range reversed.Successors(v) {
					if !seen.Has(w) {
						seen.Add(w)
						j.check(queue.Append(w))
					}
				}
			}
			j.settled.Add(int64(queue.Len))
			j.counters.add(queries, 1)
			j.counters.add(visits, queue.Len)
		}
		return j.partition(labels)
	})
}

// postorder lists the vertices as a depth-first search finishes them.
func postorder(j *job) []uint32 {
	type call struct {
		next uint64 // the edge to go on with
		v    uint32
	}
	g := j.graph
	finished, seen, path := scratch[uint32](j, g.Order())[:0], j.vertexSet(), stack[call](j)
	enter := func(v uint32) {
		seen.Add(v)
		j.check(path.Append(call{g.Offsets[v], v}))
	}
	for root := uint32(0); int(root) < g.Order() && !j.stopped(); root++ {
		if !seen.Has(root) {
			enter(root)
		}
		for path.Len > 0 && !j.stopped() {
			top := path.Top()
			end := g.Offsets[top.v+1]
			for top.next < end && seen.Has(g.Targets[top.next]) {
				top.next++
			}
			if top.next < end {
				enter(g.Targets[top.next])
			} else {
				finished = append(finished, path.Pop().v)
			}
		}
	}
	j.counters.add(visits, len(finished))
	return finished
}
