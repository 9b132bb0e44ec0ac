package incremental

import (
	"math"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A proof shows that the largest component is strongly connected, in a form
// that survives most deletions. It is what the sweeps of LocalFBS leave behind,
// and lets the next ones start from all that is still known to be reached. The
// paper has no such thing; only [Auto] uses it.
type proof struct {
	members           bitset.Set // nil if there is no proof
	pivot             uint32
	forward, backward ranking
}

// A ranking records when a sweep reached each vertex. Every member but the pivot
// has a support: a member of lower rank right behind it.
type ranking struct {
	rank  []uint32
	clock atomic.Uint32 // the highest rank
}

// stamp ranks the vertices in word i of a vertex set above all earlier ones. A
// sweep calls it after it has seen their supports, and before others see them.
func (r *ranking) stamp(i int, word uint64) {
	now := r.clock.Add(1)
	for ; word != 0; word &= word - 1 {
		r.rank[64*i+bits.TrailingZeros64(word)] = now
	}
}

// prepare makes room for order vertices, and drops the proof before its clocks
// could overflow. A sweep ticks at most once for each vertex.
func (p *proof) prepare(order int) {
	if int64(max(p.forward.clock.Load(), p.backward.clock.Load()))+int64(order) >= math.MaxUint32 {
		p.members = nil
	}
	p.forward.rank, p.backward.rank = resize(p.forward.rank, order), resize(p.backward.rank, order)
	if p.members != nil {
		p.members = append(p.members, make(bitset.Set, bitset.Words(order)-len(p.members))...)
	}
}

// restart begins a new proof from a pivot.
func (p *proof) restart(pivot uint32) {
	p.pivot = pivot
	for _, r := range []*ranking{&p.forward, &p.backward} {
		r.clock.Store(0)
		r.rank[pivot] = 0
	}
}

// supported returns the members that are still reached from the pivot through
// supports now that the edits are made, and those that still reach it. If that
// takes too much work it ends the update. A sample of the suspects goes first, so
// that this is mostly known early.
func (u *update) supported(edits []edit) (from, to bitset.Set) {
	const sampling = 16
	budget := u.repairBudget(len(u.forward.ahead.Targets))
	cascades := []*cascade{u.newCascade(u.forward, edits), u.newCascade(u.backward, edits)}
	for _, c := range cascades {
		var sample []uint32
		for i := sampling - 1; i < len(c.suspects); i += sampling {
			sample = append(sample, c.suspects[i])
		}
		u.exhaust(c, sample, budget/sampling)
	}
	for _, c := range cascades {
		u.exhaust(c, c.suspects, budget)
	}
	return cascades[0].intact, cascades[1].intact
}

// newCascade suspects the members that may have lost a support to a deletion.
func (u *update) newCascade(d direction, edits []edit) *cascade {
	c := &cascade{direction: d, intact: u.proof.members.Clone(), calm: u.proof.members.Clone()}
	c.suspects = u.gather(len(edits), editGrain, nil, func(lo, hi int, found []uint32) []uint32 {
		for _, e := range edits[lo:hi] {
			if d.falling {
				e.from, e.to = e.to, e.from
			}
			if e.copies < 0 && u.proof.members.HasAtomic(e.from) {
				found = c.suspect(found, e.from, e.to)
			}
		}
		return found
	})
	return c
}

// exhaust examines the suspects and all that they lead to.
func (u *update) exhaust(c *cascade, suspects []uint32, budget int64) {
	var spare []uint32
	for len(suspects) > 0 && u.live() {
		if c.work.Load() > budget {
			u.err = errShattered
			return
		}
		suspects, spare = u.gather(len(suspects), frontierGrain, spare[:0], func(lo, hi int, found []uint32) []uint32 {
			return c.examine(found, suspects[lo:hi])
		}), suspects
	}
}

// A cascade finds the members that have lost all their supports.
//
// A member is calm unless it waits to be examined. It becomes calm before its
// supports are read, and a support leaves intact before it makes suspects, so
// the loss of the last one is never missed.
type cascade struct {
	direction
	intact, calm bitset.Set
	suspects     []uint32     // the first ones
	work         atomic.Int64 // vertices and edges read
}

// suspect appends w to suspects if v may have been its support.
func (c *cascade) suspect(suspects []uint32, v, w uint32) []uint32 {
	if rank := c.ranking.rank; c.calm.HasAtomic(w) && rank[v] < rank[w] && c.calm.RemoveAtomic(w) {
		return append(suspects, w)
	}
	return suspects
}

// examine drops the suspects that have no support, and appends new ones to next.
func (c *cascade) examine(next, suspects []uint32) []uint32 {
	rank, work := c.ranking.rank, 0
	for i, v := range suspects {
		if i+8 < len(suspects) {
			prefetch.Line(&rank[suspects[i+8]])
			prefetch.Line(&c.behind.Offsets[suspects[i+8]])
			if row := c.behind.Successors(suspects[i+4]); len(row) > 0 {
				prefetch.Line(&row[0])
			}
		}
		c.calm.AddAtomic(v)
		row := c.behind.Successors(v)
		support := slices.IndexFunc(row, func(w uint32) bool { return c.intact.HasAtomic(w) && rank[w] < rank[v] })
		if work += 2 + support; support >= 0 || !c.intact.RemoveAtomic(v) {
			continue
		}
		ahead := c.ahead.Successors(v)
		work += len(row) + len(ahead)
		for _, w := range ahead {
			if c.intact.HasAtomic(w) {
				next = c.suspect(next, v, w)
			}
		}
	}
	c.work.Add(int64(work))
	return next
}
