package store

// This file has the loops over the keys of a batch, where a search spends much of its time.

import "github.com/lasso-mc/lasso/internal/search/atomic32"

// keyLoops are those loops, for keys of one width.
type keyLoops interface {
	// hash gives each of len(hashes) keys its hash, and the index of its first slot.
	hash(keys rows, mask uint32, hashes, indexes []uint32)

	// gather copies the keys at some indexes of from, in order.
	gather(to, from rows, indexes []uint32)

	// findChanged lists each i for which key i differs from base sources[i]. Both lie at the bases' distances.
	findChanged(list []uint32, keys row, bases rows, sources []uint32) []uint32

	// findOthers lists each i for which key i is not stored key ids[i], or that ID is 0.
	findOthers(list []uint32, keys row, stored rows, ids []ID) []uint32

	// insert gives an ID to each key at the given positions of a writer's batch, if the slot at its index has
	// that key, or is empty and the writer has an unused ID. It stops at the first of which neither is true, and returns the positions from there on.
	insert(w *writer, positions []uint32) (left []uint32)

	equal(a, b row) bool
}

// loopsFor returns the fastest loops for a width.
func loopsFor(width int) keyLoops {
	fixed := []keyLoops{
		1: &loops[[1]uint32]{}, &loops[[2]uint32]{}, &loops[[3]uint32]{}, &loops[[4]uint32]{},
		&loops[[5]uint32]{}, &loops[[6]uint32]{}, &loops[[7]uint32]{}, &loops[[8]uint32]{},
	}
	var l keyLoops = &loops[[0]uint32]{width}
	if width < len(fixed) {
		l = fixed[width]
	}
	return withVectors(l, width)
}

// The length of a fixedKey is a width for which the loops are compiled, which makes it a constant. It is 0 for any other.
type fixedKey interface {
	[0]uint32 | [1]uint32 | [2]uint32 | [3]uint32 | [4]uint32 | [5]uint32 | [6]uint32 | [7]uint32 | [8]uint32
}

type loops[Key fixedKey] struct{ otherWidth int }

func (l *loops[Key]) width() (_ int, long bool) {
	var key Key
	if len(key) == 0 {
		return l.otherWidth, true
	}
	return len(key), len(key) >= blockWords
}

func (l *loops[Key]) hash(keys rows, mask uint32, hashes, indexes []uint32) {
	width, long := l.width()
	indexes = indexes[:len(hashes)]
	for i := range hashes {
		var h uint64
		switch key := keys.at(i); {
		case long:
			h = mix(*key.pair(0), *key.pair(2))
			for j := width - blockWords; j > 0; j -= blockWords {
				h = mix(*key.pair(j), *key.pair(j + 2)+h)
			}
		case width == 1:
			h = mix(uint64(*key.word(0)), 0)
		case width == 2:
			h = mix(*key.pair(0), 0)
		default:
			h = mix(*key.pair(0), uint64(*key.word(2)))
		}
		hash := uint32(h * 0x9e3779b97f4a7c15 >> 32)
		hashes[i], indexes[i] = hash, hash&mask
	}
}

func (l *loops[Key]) gather(to, from rows, indexes []uint32) {
	width, long := l.width()
	for i, index := range indexes {
		if long {
			to.at(i).setLong(from.at(int(index)), width)
		} else {
			to.at(i).setShort(from.at(int(index)), width)
		}
	}
}

// Like findOthers, findChanged has no branch on which keys it lists, since none could be predicted.
func (l *loops[Key]) findChanged(list []uint32, keys row, bases rows, sources []uint32) []uint32 {
	width, long := l.width()
	n, listed := 0, rowOf(list)
	for i, source := range sources {
		key, base := keys.from(i*bases.stride), bases.at(int(source))
		if *listed.word(n) = uint32(i); long {
			n += isSet(key.endsDifference(base, width) | key.middleDifference(base, width))
		} else {
			n += isSet(key.shortDifference(base, width))
		}
	}
	return list[:n]
}

func (l *loops[Key]) findOthers(list []uint32, keys row, stored rows, ids []ID) []uint32 {
	width, long := l.width()
	n, listed := 0, rowOf(list)
	for i, id := range ids {
		// A filled slot's record is complete, and the record of ID 0 is never written.
		key, guess, absent := keys.from(i*width), stored.at(int(id)), uint64((id-1)>>31)
		if *listed.word(n) = uint32(i); long {
			n += isSet(absent | key.endsDifference(guess, width) | key.middleDifference(guess, width))
		} else {
			n += isSet(absent | key.shortDifference(guess, width))
		}
	}
	return list[:n]
}

func (l *loops[Key]) insert(w *writer, positions []uint32) (left []uint32) {
	width, long := l.width()
	for done, i := range positions {
		p := rowOf(w.slots).word(int(*rowOf(w.indexes).word(int(i))))
		key, tag := rowOf(w.batch).from(int(i)*width), *rowOf(w.hashes).word(int(i))&^w.mask
		if slot := atomic32.Load(p); slot != 0 {
			// A breadth-first batch often has a new state twice.
			if id := slot ^ tag; id <= w.mask && (long && l.equal(key, w.keys().at(int(id))) || !long && key.shortDifference(w.keys().at(int(id)), width) == 0) {
				*rowOf(w.ids).word(int(i)) = id
				continue
			}
		} else if id := w.unused.Start; id != w.unused.End {
			// The key is written before its ID is published, and the record is
			// private until then. Threads with equal keys probe the same slots, so
			// they contend for the same first empty one, and the loser sees the winner.
			if long {
				w.keys().at(int(id)).setLong(key, width)
			} else {
				w.keys().at(int(id)).setShort(key, width)
			}
			if atomic32.CompareAndSwap(p, 0, tag|id) {
				*rowOf(w.ids).word(int(i)), w.unused.Start = id, id+1
				continue
			}
			w.failedSwaps++
		}
		return positions[done:]
	}
	return nil
}

func (l *loops[Key]) equal(a, b row) bool {
	width, long := l.width()
	if long {
		return a.endsDifference(b, width)|a.middleDifference(b, width) == 0
	}
	return a.shortDifference(b, width) == 0
}
