package cluster

import (
	"fmt"
	"math"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/mem"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// rows are the edges that leave a rank's vertices, in compressed sparse row form.
type rows struct {
	starts  mem.Stack[uint64] // one for each vertex, and a last one
	targets mem.Stack[id]
}

func newRows(j *job) *rows {
	r := &rows{newStack[uint64](j), newStack[id](j)}
	j.must(r.starts.Append(0))
	return r
}

func (r *rows) order() int       { return r.starts.Len - 1 }
func (r *rows) of(v uint32) []id { return r.targets.Data[r.starts.Data[v]:r.starts.Data[v+1]] }
func (r *rows) bytes() int64     { return 8 * int64(r.starts.Len+r.targets.Len) }

// extend adds vertices without edges, up to the given order.
func (r *rows) extend(j *job, order int) {
	j.must(r.starts.Grow(order + 1))
	for r.order() < order {
		r.starts.Push(uint64(r.targets.Len))
	}
}

func (r *rows) free() {
	r.starts.Free()
	r.targets.Free()
}

// fill builds empty rows from edges that arrive in any order, on the rank of their
// source. It calls edges twice, first only to count them, so that they are never held
// in another form. A message is the source's index and then, withTargets, the target's id.
func (r *rows) fill(j *job, order int, edges func(withTargets bool, receive func(from int, words []uint32))) {
	r.extend(j, order)
	starts := r.starts.Items()
	edges(false, func(_ int, sources []uint32) {
		for _, v := range sources {
			starts[v]++
		}
	})
	for v := range order {
		starts[v+1] += starts[v]
	}
	j.must(r.targets.Grow(int(starts[order])))
	r.targets.Len = int(starts[order])
	// Each start is now the end of its row, and is counted back down.
	targets, places := r.targets.Items(), []uint64(nil)
	edges(true, func(_ int, words []uint32) {
		places = places[:0]
		for i := 0; i < len(words); i += 3 {
			starts[words[i]]--
			places = append(places, starts[words[i]])
		}
		for i, place := range places {
			targets[place] = id(joinWords(words[3*i+1:]))
		}
	})
}

// reverse fills empty rows with the edges of forward, turned round and without self-loops.
func (r *rows) reverse(j *job, forward *rows) {
	r.fill(j, forward.order(), func(withTargets bool, receive func(int, []uint32)) {
		j.passMessages(1+2*int(oneIf(withTargets)), forEachStep(forward.order(), func(v uint32) {
			self := idOf(j.rank, v)
			for _, target := range forward.of(v) {
				switch {
				case target == self:
				case withTargets:
					j.send(target.rank(), target.index(), v, uint32(j.rank))
				default:
					j.send(target.rank(), target.index())
				}
			}
		}), receive)
	})
}

// degree returns the number of v's edges that are no self-loops.
func (r *rows) degree(j *job, v uint32) uint32 {
	degree := int64(0)
	for _, target := range r.of(v) {
		degree += int64(oneIf(target != idOf(j.rank, v)))
	}
	if degree > math.MaxUint32 {
		j.must(&explore.LimitError{Limit: explore.OutOfStates, Detail: fmt.Sprintf("a vertex has %d edges", degree)})
	}
	return uint32(degree)
}

// prefetchRow starts loading the first edges of v.
func (r *rows) prefetchRow(v uint32) {
	if first := r.starts.Data[v]; first < uint64(r.targets.Len) {
		prefetch.Line(&r.targets.Data[first])
	}
}
