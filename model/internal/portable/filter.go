package portable

import (
	"cmp"
	"slices"
)

// A filter rules out some of up to 64 things, by a table of their bits.
type filter struct {
	key
	out []uint64 // by index
}

// Filters make many tests at once, with no branch that depends on the state.
type filters []filter

// ruledOut returns what any of the filters rules out in s. Inlined, its loop would lack registers.
//
//go:noinline
func (fs filters) ruledOut(s []uint32) (out uint64) {
	for i := range fs {
		f := &fs[i]
		out |= f.out[f.index(s)]
	}
	return out
}

// table returns that of the filter with a key, which it adds if there is none.
func (fs *filters) table(k key) []uint64 {
	i := slices.IndexFunc(*fs, func(f filter) bool { return f.key == k })
	if i < 0 {
		i, *fs = len(*fs), append(*fs, filter{k, make([]uint64, 1<<k.width())})
	}
	return (*fs)[i].out
}

// add rules out some things for each value in a table, but nothing at its exceptions.
func (fs *filters) add(t *table[int32], ruledOut func(value int32) uint64) {
	out := fs.table(t.key)
	for index, value := range t.results {
		if _, excepted := slices.BinarySearch(t.exceptions, index); !excepted {
			out[index] |= ruledOut(value)
		}
	}
}

// merge returns fewer filters with wider keys that rule out the same.
func (c compiler) merge(fs filters) (wide filters) {
	rest := slices.SortedStableFunc(slices.Values(fs), func(a, b filter) int { return cmp.Or(b.width()-a.width(), a.low.compare(b.low)) })
	for len(rest) > 0 && c.fuel > 0 {
		k, parts := rest[0].key, filters{}
		rest = slices.DeleteFunc(rest, func(f filter) bool {
			wider, ok := keyOf([]run{k.low, k.high, f.low, f.high}, maxKeyWidth)
			if ok {
				k, parts = wider, append(parts, f)
			}
			return ok
		})
		out := wide.table(k)
		for index, s := range k.states {
			out[index] |= parts.ruledOut(s)
		}
		c.fuel = max(0, c.fuel-len(out)*len(parts))
	}
	return append(wide, rest...)
}
