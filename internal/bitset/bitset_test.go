package bitset

import (
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
)

func wantMembers(t *testing.T, what string, s Set, want ...uint32) {
	t.Helper()
	if got := slices.Collect(s.All()); !slices.Equal(got, want) || s.Count() != len(want) {
		t.Fatalf("%s: got %v, counted as %d; want %v", what, got, s.Count(), want)
	}
	if len(want) > 0 && s.Min() != want[0] {
		t.Fatalf("%s: the minimum of %v is given as %d", what, want, s.Min())
	}
}

func TestSetFollowsAMap(t *testing.T) {
	const n = 130
	random := rand.New(rand.NewPCG(1, 1))
	plain, shared, want := New(n), New(n), map[uint32]bool{}
	for range 2000 {
		v := random.Uint32N(n)
		had := want[v]
		if plain.Has(v) != had || shared.HasAtomic(v) != had || (shared.BitAtomic(v) == 1) != had {
			t.Fatalf("%d is a member: %t, but a query says otherwise", v, had)
		}
		var changed bool
		if random.IntN(2) == 0 {
			plain.Add(v)
			changed, want[v] = shared.AddAtomic(v), true
		} else {
			plain.Remove(v)
			changed = shared.RemoveAtomic(v)
			delete(want, v)
		}
		if changed != (had != want[v]) {
			t.Fatalf("membership of %d went from %t to %t, reported as changed: %t", v, had, want[v], changed)
		}
		wantMembers(t, "plain", plain, slices.Sorted(maps.Keys(want))...)
		wantMembers(t, "atomic", shared, slices.Sorted(maps.Keys(want))...)
	}
}

func TestFullEndsAtItsSize(t *testing.T) {
	var want []uint32
	for n := range uint32(130) {
		wantMembers(t, "full", Full(int(n)), want...)
		want = append(want, n)
	}
}

func TestWholeSets(t *testing.T) {
	a, b := New(200), Singleton(64, 200)
	a.AddAll([]uint32{199, 0, 64, 63})
	b.AddAll([]uint32{5, 199})
	wantMembers(t, "difference", a.Clone().Subtract(b), 0, 63)
	wantMembers(t, "intersection", a.Clone().Intersect(b), 64, 199)
	wantMembers(t, "the original", a, 0, 63, 64, 199)
	if got := slices.Collect(a.InWords(1, 3)); !slices.Equal(got, []uint32{64}) {
		t.Errorf("words 1 and 2 hold %v", got)
	}
	if got := slices.Collect(Members(2, 1<<63|1)); !slices.Equal(got, []uint32{128, 191}) {
		t.Errorf("the ends of word 2 are %v", got)
	}
}

func TestOneGoroutineWinsEachBit(t *testing.T) {
	const n = 1 << 16
	s := New(n)
	for _, change := range []func(uint32) bool{s.AddAtomic, s.RemoveAtomic} {
		var wins atomic.Int64
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				for v := range uint32(n) {
					if change(v) {
						wins.Add(1)
					}
				}
			})
		}
		if group.Wait(); wins.Load() != n {
			t.Errorf("%d wins for %d bits", wins.Load(), n)
		}
	}
}
