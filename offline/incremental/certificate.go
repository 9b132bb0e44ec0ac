package incremental

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A certificate shows that the largest component is strongly connected, in a form that
// survives most deletions: the order in which the sweeps of LocalFBS reached its vertices
// from the pivot, in each direction. After a batch, only vertices that have lost all their
// supports are swept again. It is not in the paper; only [Auto] uses it.
type certificate struct {
	members           bitset.Set // nil if there is no certificate
	pivot             uint32
	forward, backward ranking
}

// A ranking records when a sweep reached each vertex. A support of a member is a member of
// lower rank with an edge to it, in the sweep's direction. Every member but the pivot has
// one, so following supports leads back to the pivot.
type ranking struct {
	rank  []uint32
	clock atomic.Uint32 // the highest rank
}

// stamp ranks the vertices in word i of a bit set above all earlier ones. A sweep calls it
// after it has seen their supports, and before it lets other threads see them. That order
// keeps every support's rank below that of the vertex it supports.
func (r *ranking) stamp(i int, word uint64) {
	now := r.clock.Add(1)
	for ; word != 0; word &= word - 1 {
		r.rank[64*i+bits.TrailingZeros64(word)] = now
	}
}

func (c *certificate) ranking(d int) *ranking {
	if d == along {
		return &c.forward
	}
	return &c.backward
}

// mayOverflow reports whether the clocks could overflow in the next update, which ticks at
// most once for each vertex.
func (c *certificate) mayOverflow(order int) bool {
	return int64(max(c.forward.clock.Load(), c.backward.clock.Load()))+int64(order) >= math.MaxUint32
}

// setOrder makes room for order vertices.
func (c *certificate) setOrder(order int) {
	c.forward.rank, c.backward.rank = resize(c.forward.rank, order), resize(c.backward.rank, order)
	if c.members != nil {
		c.members = resizeSet(c.members, order)
	}
}

// restart begins a new certificate from a pivot.
func (c *certificate) restart(pivot uint32) {
	c.pivot = pivot
	for _, r := range []*ranking{&c.forward, &c.backward} {
		r.clock.Store(0)
		r.rank[pivot] = 0
	}
}

// supported returns the members that the pivot still reaches through supports after the
// edits, and those that still reach it. If that takes too much work, it ends the update. A
// sample of the queue goes first, on its share of the budget, so that little is lost.
func (u *update) supported(edits []edit) (from, to bitset.Set) {
	const sampling = 16
	budget := u.repairBudget(len(u.forward.ahead.Targets))
	repairs := []*repair{u.newRepair(u.forward, edits), u.newRepair(u.backward, edits)}
	for _, r := range repairs {
		var sample []uint32
		for i := sampling - 1; i < len(r.queue); i += sampling {
			sample = append(sample, r.queue[i])
		}
		u.runRepair(r, sample, budget/sampling)
	}
	for _, r := range repairs {
		u.runRepair(r, r.queue, budget)
	}
	return repairs[0].intact, repairs[1].intact
}

// newRepair queues the members that may have lost a support to a deletion.
func (u *update) newRepair(d direction, edits []edit) *repair {
	r := &repair{direction: d, intact: u.certificate.members.Clone(), unqueued: u.certificate.members.Clone()}
	r.queue = u.gather(len(edits), editGrain, nil, func(lo, hi int, found []uint32) []uint32 {
		for _, e := range edits[lo:hi] {
			if d.falling {
				e = e.reversed()
			}
			if e.copies < 0 && u.certificate.members.HasAtomic(e.from) {
				found = r.enqueue(found, e.from, e.to)
			}
		}
		return found
	})
	return r
}

// runRepair examines the queue, and all that this queues in turn, level by level.
func (u *update) runRepair(r *repair, queue []uint32, budget int64) {
	var spare []uint32
	for len(queue) > 0 && u.running() {
		if r.work.Load() > budget {
			u.err = errTooMuchLeft
			return
		}
		queue, spare = u.gather(len(queue), frontierGrain, spare[:0], func(lo, hi int, found []uint32) []uint32 {
			return r.examine(found, queue[lo:hi])
		}), queue
	}
}

// A repair finds, in one direction, the members that have lost all their supports.
//
// Invariant: a member rejoins unqueued before it reads its supports, and a support leaves
// intact before it queues the members that it supported. So if a member misses the loss of
// its last support, that support finds it unqueued and queues it again.
type repair struct {
	direction
	intact   bitset.Set   // members not known to have lost all supports
	unqueued bitset.Set   // members that are not waiting to be examined
	queue    []uint32     // the first members to examine
	work     atomic.Int64 // vertices and edges read
}

// enqueue appends w to queue if v may have been its support, unless w is waiting already.
func (r *repair) enqueue(queue []uint32, v, w uint32) []uint32 {
	if rank := r.ranking.rank; r.unqueued.HasAtomic(w) && rank[v] < rank[w] && r.unqueued.RemoveAtomic(w) {
		return append(queue, w)
	}
	return queue
}

// examine removes from intact the queued members that have no support, and appends to next
// those that they may have supported.
func (r *repair) examine(next, queue []uint32) []uint32 {
	rank, work := r.ranking.rank, 0
	for i, v := range queue {
		if i+8 < len(queue) {
			prefetch.Line(&rank[queue[i+8]])
			prefetch.Line(&r.behind.Offsets[queue[i+8]])
			if row := r.behind.Successors(queue[i+4]); len(row) > 0 {
				prefetch.Line(&row[0])
			}
		}
		r.unqueued.AddAtomic(v)
		row := r.behind.Successors(v)
		support := slices.IndexFunc(row, func(w uint32) bool { return r.intact.HasAtomic(w) && rank[w] < rank[v] })
		if work += 2 + support; support >= 0 || !r.intact.RemoveAtomic(v) {
			continue
		}
		ahead := r.ahead.Successors(v)
		work += len(row) + len(ahead)
		for _, w := range ahead {
			if r.intact.HasAtomic(w) {
				next = r.enqueue(next, v, w)
			}
		}
	}
	r.work.Add(int64(work))
	return next
}
