package disk

const (
	none = ^uint32(0) // no vertex
	flag = 1 << 31    // the bit that no vertex number uses
)

// A batch holds the edges that fit in memory, as one list of targets per source.
//
// A list is a chain of runs. A run is a flagged link to the source's previous run,
// followed by targets that arrived one after another. So a file sorted by source costs
// about one word an edge, any other at most two, and nothing is ever sorted. A list is
// known by the position of its last word, and is read backward.
type batch struct {
	words []uint32
	last  list // the last word in use; word 0 is never used
}

// A list is a position in a batch. Zero is the empty list.
type list uint32

// room returns the number of edges that are sure to fit.
func (b *batch) room() int { return (len(b.words) - 1 - int(b.last)) / 2 }

func (b *batch) add(l *list, target uint32) {
	if *l != b.last || *l == 0 {
		b.last++
		b.words[b.last] = flag | uint32(*l)
	}
	b.last++
	b.words[b.last] = target
	*l = b.last
}

// first returns the first target of a list that is not empty.
func (b *batch) first(l list) uint32 { return b.words[l] }

// rest returns l without its first target.
func (b *batch) rest(l list) list {
	if word := b.words[l-1]; word&flag != 0 {
		return list(word &^ flag)
	}
	return l - 1
}

// clear makes the batch empty. Every list must have been consumed.
func (b *batch) clear() { b.last = 0 }
