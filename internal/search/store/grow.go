package store

import (
	"math"
	"runtime"
	"slices"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/parallel"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

const (
	minSlots        = 1 << 7
	smallTableSlots = 1 << 21 // a smaller table grows fourfold: fewer rehashes matter more than memory
	maxRun          = 1 << 12 // IDs allocated at once
)

// allocateRun returns a run of unused IDs. It may stop the world and move the table.
func (t *table) allocateRun() (Range, error) {
	for {
		start := t.allocated.Load()
		if start >= t.idLimit {
			if err := t.world.stopTheWorld(t.makeRoom); err != nil {
				return Range{}, err
			}
			continue
		}
		// Long runs keep threads off this counter and off each other's cache lines;
		// short ones waste less of a small table.
		length := min(max(t.idLimit/ID(64*t.world.threads), 1), maxRun, t.idLimit-start)
		bytes := 4 * int64(length) * int64(t.Stride)
		if err := t.charge(bytes); err != nil {
			return Range{}, err
		}
		if t.allocated.CompareAndSwap(start, start+length) {
			return Range{start, start + length}, nil
		}
		t.charged.Add(-bytes)
		t.world.budget.Release(bytes)
	}
}

// capacity returns the first ID that the given number of slots has no room for. Slots are small, so
// even the long probes of a table this full touch few cache lines.
func capacity(slots int) ID { return ID(min(int64(slots)/8*7, math.MaxInt32-maxRun)) }

// makeRoom raises the limit on IDs, unless another thread just did. The world is stopped.
func (t *table) makeRoom() error {
	if t.raiseMaxKeys != nil && t.len() > t.maxKeys {
		t.maxKeys = min(t.raiseMaxKeys(), explore.MaxStates)
	}
	switch granted := t.allocated.Load(); {
	case granted < t.idLimit:
		return nil
	case t.len() > t.maxKeys || granted >= capacity(math.MaxInt):
		return limit.States(t.maxKeys)
	case granted < capacity(len(t.slots)):
		t.raiseIDLimit()
		return nil
	case t.world.sealed.Load():
		return ErrSealed
	default:
		return t.grow()
	}
}

// raiseIDLimit allows IDs until the table is full or has one key too many.
func (t *table) raiseIDLimit() {
	allowed := int64(t.allocated.Load()) + max(t.maxKeys-t.len(), 0) + 1
	t.idLimit = ID(min(allowed, int64(capacity(len(t.slots)))))
}

// grow enlarges the table. The slots are rebuilt in place from the arena, so the
// old and the new ones never take memory together. The world is stopped.
func (t *table) grow() error {
	old := len(t.slots)
	slots := max(2*old, minSlots)
	if old > 0 && old < smallTableSlots {
		slots = 4 * old
	}
	if err := t.charge(4 * int64(slots-old)); err != nil {
		return err
	}
	if err := t.arenaArray.Grow(int(capacity(slots)) * t.Stride); err != nil {
		return err
	}
	t.Words = t.arenaArray.Data
	if err := t.slotArray.Grow(slots); err != nil {
		return err
	}
	t.slots, t.mask = t.slotArray.Data, uint32(slots-1)
	t.raiseIDLimit()
	if old > 0 {
		t.world.growErr = t.rehash(old)
	}
	return t.world.growErr
}

// rehash fills the slots anew. The search's threads are stopped, so it uses as many.
func (t *table) rehash(dirtySlots int) error {
	const piece = 1 << 16
	threads := min(t.world.threads, runtime.GOMAXPROCS(0))
	dirty := slices.Collect(slices.Chunk(t.slots[:dirtySlots], 16*piece))
	parallel.Each(threads, len(dirty), func(i int) { clear(dirty[i]) })
	var skipped atomic.Bool
	pieces := Pieces(t.ranges(), piece)
	parallel.Each(threads, len(pieces), func(i int) {
		// Only a long rehash is given up when the context ends.
		if pieces[i].Len() == piece && t.world.ctx.Err() != nil {
			skipped.Store(true)
			return
		}
		t.reinsert(pieces[i])
	})
	if skipped.Load() {
		return limit.Context(t.world.ctx)
	}
	return nil
}

// reinsert gives slots to keys that are known to be distinct, so each takes the first
// empty slot that it can win, and none is compared.
func (t *table) reinsert(r Range) {
	const batch = 64
	hashes, indexes := make([]uint32, batch), make([]uint32, batch)
	slots, mask := t.slots, t.mask
	for ; r.Start < r.End; r.Start += batch {
		n := min(r.Len(), batch)
		t.loops.hash(rows{t.keys().at(int(r.Start)), t.Stride}, mask, hashes[:n], indexes)
		prefetch.ForWrite(slots, indexes[:n])
		for i, index := range indexes[:n] {
			for atomic.LoadUint32(&slots[index]) != 0 || !atomic.CompareAndSwapUint32(&slots[index], 0, hashes[i]&^mask|(r.Start+ID(i))) {
				index = nextIndex(index, hashes[i], mask)
			}
		}
	}
}
