package store

import (
	"golang.org/x/sys/cpu"

	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A writer is one thread's access to a table.
type writer struct {
	*table
	unused      Range   // IDs allocated to this writer and not used yet
	filled      []Range // runs of IDs used up since the last TakeNew
	newFrom     ID      // the first of the current run that TakeNew has not returned
	failedSwaps int64   // slots that another thread took first

	batch                []uint32 // keys, end to end
	hashes, indexes, ids []uint32 // for each of its keys
	others               []uint32 // positions of the keys that were not guessed
	indexedFor           uint32   // the mask that the indexes were made with

	_ cpu.CacheLinePad
}

func (t *table) newWriter() *writer {
	w := &writer{table: t}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.writers = append(t.writers, w)
	return w
}

// A batch of keys is looked up in three stages: prefetchSlots, guessIDs and
// finishBatch. A lookup misses the cache twice, at the slot and at the record, and each
// stage starts loading for all keys what the next one needs.

// prefetchSlots hashes the first n keys of a batch, which lie end to end, and prefetches the first slot
// of each. It may be called again as the batch grows, so that the loads overlap other work.
func (w *writer) prefetchSlots(keys []uint32, n int) {
	w.followGrowth()
	first := len(w.hashes)
	if w.batch = keys; n == first {
		return
	}
	w.hashes, w.indexes = resize(w.hashes, n), resize(w.indexes, n)
	w.loops.hash(rows{rowOf(keys[first*w.keyWords:]), w.keyWords}, w.mask, w.hashes[first:], w.indexes[first:])
	prefetch.Words(w.slots, w.indexes[first:])
}

// followGrowth moves the indexes back to their first slots if the table has grown. It may
// whenever this thread polls, or waits for IDs of any table.
func (w *writer) followGrowth() {
	if w.indexedFor != w.mask {
		w.indexedFor = w.mask
		for i, hash := range w.hashes {
			w.indexes[i] = hash & w.mask
		}
	}
}

// resize keeps the contents of s, and leaves any new elements as they happen to be.
func resize(s []uint32, n int) []uint32 {
	if n > cap(s) {
		return append(s, make([]uint32, n-len(s))...)
	}
	return s[:n]
}

// dropBatch lets the next call of prefetchSlots start a new batch.
func (w *writer) dropBatch() { w.hashes = w.hashes[:0] }

// guessIDs moves each index past the slots that have other tags, takes the ID in the slot that it stops
// at, and prefetches that record. A filled slot never changes, so those that it skips need no second look.
func (w *writer) guessIDs() {
	w.followGrowth()
	if w.ids = resize(w.ids, len(w.hashes)); w.guessByVectors(0, len(w.ids)) {
		return
	}
	indexes, ids := w.indexes[:len(w.hashes)], w.ids[:len(w.hashes)]
	for i, hash := range w.hashes {
		indexes[i], ids[i] = w.seek(indexes[i], hash)
	}
	prefetch.Records(w.Words, w.Stride, ids)
}

// finishBatch returns the IDs of the keys. A key that is absent is stored if insert is
// set, and gets 0 if not.
func (w *writer) finishBatch(insert bool) (ids []ID, err error) {
	w.others = resize(w.others, len(w.ids))
	left := w.loops.findOthers(w.others, rowOf(w.batch), w.keys(), w.ids)
	w.followGrowth()
	w.guessInNextLines(left)
	for len(left) > 0 && err == nil {
		if insert {
			if left = w.loops.insert(w, left); len(left) == 0 {
				break
			}
		}
		if w.probe(left[0]) || !insert {
			left = left[1:]
		} else if w.unused.Len() == 0 {
			err = w.refill()
			w.followGrowth()
		}
	}
	if w.dropBatch(); err != nil {
		return nil, err
	}
	return w.ids, nil
}

// guessInNextLines guesses again for those of some keys whose first line was full, so that their cache misses overlap.
func (w *writer) guessInNextLines(positions []uint32) {
	for _, i := range positions {
		if w.indexes[i] == (w.hashes[i]+lineSlots)&w.mask {
			w.guessByVectors(int(i), int(i)+1)
		}
	}
}

// probe looks for one key from its index on. If that is absent, its index is then at an empty slot, and its ID is 0.
func (w *writer) probe(i uint32) (found bool) {
	hash, key := w.hashes[i], rowOf(w.batch).from(int(i)*w.keyWords)
	index, id := w.seek(w.indexes[i], hash)
	for id != 0 && !w.loops.equal(key, w.keys().at(int(id))) {
		index, id = w.seek(nextIndex(index, hash, w.mask), hash)
	}
	w.indexes[i], w.ids[i] = index, id
	return id != 0
}

// refill gives the writer a new run of unused IDs.
func (w *writer) refill() error {
	run, err := w.allocateRun()
	if err != nil {
		return err
	}
	if w.newFrom < w.unused.End {
		w.filled = append(w.filled, Range{w.newFrom, w.unused.End})
	}
	w.unused, w.newFrom = run, run.Start
	return nil
}
