package store

import (
	"golang.org/x/sys/cpu"

	"github.com/lasso-mc/lasso/internal/atom"
	"github.com/lasso-mc/lasso/internal/prefetch"
)

// A writer is one thread's access to a table.
type writer struct {
	*table
	spare  Range   // granted to this writer and not used yet
	filled []Range // used up since the last TakeNew
	taken  ID      // start of what TakeNew has not seen of the current run
	lost   int64   // slots that another thread took first

	indexes, tags, ids []uint32 // for each key of a batch

	_ cpu.CacheLinePad
}

func (t *table) newWriter() *writer {
	w := &writer{table: t}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.writers = append(t.writers, w)
	return w
}

// resolve returns the IDs of keys, which lie end to end. A key that is absent is
// stored if insert is set, and gets 0 if not.
//
// A lookup misses the cache twice, at the slot and at the record. Each is
// prefetched for the whole batch before any key goes on.
func (w *writer) resolve(keys []uint32, insert bool) ([]ID, error) {
	width := w.keyWords
	n := len(keys) / width
	if n > cap(w.ids) {
		w.indexes, w.tags, w.ids = make([]uint32, 2*n), make([]uint32, 2*n), make([]ID, 2*n)
	}
	indexes, tags, ids := w.indexes[:n], w.tags[:n], w.ids[:n]
	w.aim(keys, indexes, tags)
	w.approach(indexes, tags, ids)
	for i := 0; i < n; {
		id, full := w.probe(keys[i*width:(i+1)*width], indexes[i], tags[i], insert)
		if !full {
			ids[i] = id
			i++
			continue
		}
		mask := w.mask
		if err := w.refill(); err != nil {
			return nil, err
		}
		if w.mask != mask {
			w.aim(keys[i*width:], indexes[i:], tags[i:])
		}
	}
	return ids, nil
}

// aim hashes keys and prefetches their first slots.
func (t *table) aim(keys, indexes, tags []uint32) {
	for i := range indexes {
		indexes[i], tags[i] = t.hash(keys[i*t.keyWords : (i+1)*t.keyWords])
	}
	prefetch.Words(t.slots, indexes)
}

// approach moves each index past the slots that have other tags. It prefetches
// the record of the slot that it stops at, or the slot itself for writing if it
// is empty. It uses ids as scratch space.
func (t *table) approach(indexes, tags, ids []uint32) {
	slots, mask := t.slots, t.mask
	taken, empty := 0, len(ids)
	for i, index := range indexes {
		slot := atom.Load(&slots[index])
		for slot != 0 && slot&^mask != tags[i] {
			index = (index + 1) & mask
			slot = atom.Load(&slots[index])
		}
		if indexes[i] = index; slot == 0 {
			empty--
			ids[empty] = index
		} else {
			ids[taken] = slot & mask
			taken++
		}
	}
	prefetch.ForWrite(slots, ids[empty:])
	prefetch.Records(t.Words, t.Stride, ids[:taken])
}

// probe looks for key from the given slot on. It reports full if it would store
// the key but has no spare ID.
func (w *writer) probe(key []uint32, index, tag uint32, insert bool) (id ID, full bool) {
	slots, mask := w.slots, w.mask
	for ; ; index = (index + 1) & mask {
		slot := atom.Load(&slots[index])
		if slot == 0 {
			if !insert || w.spare.Len() == 0 {
				return 0, insert
			}
			// The key is written before its ID is published, and the record is
			// private until then. Threads with equal keys probe the same slots, so
			// they contend for the same first empty one, and the loser sees the winner.
			id = w.spare.Start
			record := w.key(id)[:len(key)]
			for i, word := range key {
				record[i] = word
			}
			if atom.Swap(&slots[index], 0, tag|id) {
				w.spare.Start++
				return id, false
			}
			w.lost++
			slot = atom.Load(&slots[index])
		}
		if slot&^mask == tag && equal(key, w.key(slot&mask)) {
			return slot & mask, false
		}
	}
}

func (w *writer) refill() error {
	run, err := w.grant()
	if err != nil {
		return err
	}
	if w.taken < w.spare.End {
		w.filled = append(w.filled, Range{w.taken, w.spare.End})
	}
	w.spare, w.taken = run, run.Start
	return nil
}
