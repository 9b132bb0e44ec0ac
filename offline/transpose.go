package offline

import (
	"math/bits"
	"sort"

	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/parallel"
)

// A transposer reverses a graph by a two-pass radix sort of its edges: first
// into buckets of neighbouring targets, then within each bucket. Neither pass
// needs atomics or writes at random to more than a cache holds.
type transposer struct {
	*job
	workers  int
	shift    int      // an edge's bucket is its target >> shift
	starts   []uint64 // where each bucket begins in reversed.Targets, and the end
	low      []uint16 // each edge's target within its bucket
	reversed graph.Graph
}

// transpose returns the job's graph with every edge reversed.
func (j *job) transpose(workers int) *graph.Graph {
	order, size := j.graph.Order(), len(j.graph.Targets)
	t := &transposer{job: j, workers: workers, shift: min(max(bits.Len(uint(order))-9, 6), 16)}
	t.reversed = graph.Graph{Offsets: scratch[uint64](j, order+1), Targets: scratch[uint32](j, size)}
	low, err := mem.New[uint16](j.budget, size)
	defer low.Free()
	if t.low = low.Data; j.allows(err) && size > 0 && t.fillBuckets() {
		t.sortBuckets()
	}
	return &t.reversed
}

func (t *transposer) fillBuckets() bool {
	g, size := t.graph, len(t.graph.Targets)
	buckets := parallel.Chunks(g.Order(), 1<<t.shift)
	grain := min(max(size/(4*t.workers), 1<<12), 1<<23)
	cursors := scratch[uint64](t.job, parallel.Chunks(size, grain)*buckets) // by range of edges, then bucket
	counted := t.each(t.workers, size, grain, func(_, lo, hi int) {
		counts := cursors[lo/grain*buckets:]
		for _, w := range g.Targets[lo:hi] {
			counts[w>>t.shift]++
		}
	})
	if !counted {
		return false
	}
	t.starts = make([]uint64, buckets+1)
	for bucket := range buckets {
		next := t.starts[bucket]
		for i := bucket; i < len(cursors); i += buckets {
			cursors[i], next = next, next+cursors[i]
		}
		t.starts[bucket+1] = next
	}
	return t.each(t.workers, size, grain, func(_, lo, hi int) {
		next := cursors[lo/grain*buckets:]
		source := sort.Search(g.Order(), func(v int) bool { return g.Offsets[v+1] > uint64(lo) })
		for edge := lo; edge < hi; edge++ {
			for g.Offsets[source+1] <= uint64(edge) {
				source++
			}
			w := g.Targets[edge]
			slot := &next[w>>t.shift]
			t.reversed.Targets[*slot], t.low[*slot] = uint32(source), uint16(w&(1<<t.shift-1))
			*slot++
		}
	})
}

func (t *transposer) sortBuckets() {
	copies := make([]*mem.Stack[uint32], min(t.workers, len(t.starts)))
	for i := range copies {
		copies[i] = stack[uint32](t.job)
		defer copies[i].Free()
	}
	t.each(t.workers, t.graph.Order(), 1<<t.shift, func(worker, lo, hi int) {
		start, end := t.starts[lo>>t.shift], t.starts[lo>>t.shift+1]
		if !t.allows(copies[worker].Grow(int(end - start))) {
			return
		}
		sources, low := copies[worker].Data, t.low[start:end]
		copy(sources, t.reversed.Targets[start:end])
		// Each vertex's cursor is the next one's offset, which it reaches when all its edges are placed.
		cursors := t.reversed.Offsets[lo+1 : hi+1]
		for _, w := range low {
			cursors[w]++
		}
		for w, count := range cursors {
			cursors[w], start = start, start+count
		}
		for i, w := range low {
			t.reversed.Targets[cursors[w]] = sources[i]
			cursors[w]++
		}
	})
}
