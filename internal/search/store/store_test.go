package store

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// numbered returns the n-th of many distinct states, which differ in few words.
func numbered(n, words int) explore.State {
	state := make(explore.State, words)
	state[0] += uint32(n % 10)
	state[words/2] += uint32(n/10%10) << 8
	state[words-1] += uint32(n/100) << 16
	return state
}

func newStore(ctx context.Context, t *testing.T, c Config) *Store {
	t.Helper()
	s, err := New(ctx, c)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// fill interns the first states in a random order, and returns their IDs.
func fill(s *Store, words, states int, seed uint64) (ids []ID, fresh []Range, err error) {
	session := s.NewSession()
	defer session.Leave()
	ids = make([]ID, states)
	for batch := range slices.Chunk(rand.New(rand.NewPCG(seed, 0)).Perm(states), 7) {
		for _, n := range batch {
			session.Add(numbered(n, words))
		}
		got, err := session.Intern()
		if err != nil {
			return nil, nil, err
		}
		for i, n := range batch {
			ids[n] = got[i]
		}
		session.Load(got[0])
	}
	return ids, session.TakeNew(nil), nil
}

func TestThreadsAgreeOnIDsWhileItGrows(t *testing.T) {
	const threads, states = 4, 5000
	for _, words := range []int{1, 4, 5, 7, 13, 65, 300} {
		s := newStore(t.Context(), t, Config{Words: words, Threads: threads})
		var ids [threads][]ID
		var fresh [threads][]Range
		var errs [threads]error
		var group sync.WaitGroup
		for i := range threads {
			group.Go(func() { ids[i], fresh[i], errs[i] = fill(s, words, states, uint64(i)) })
		}
		group.Wait()
		if err := errors.Join(errs[:]...); err != nil || s.Len() != states {
			t.Fatalf("%d words: %d states, error %v", words, s.Len(), err)
		}
		want := slices.Sorted(slices.Values(ids[0]))
		if !slices.Equal(listIDs(s.Ranges()), want) || !slices.Equal(listIDs(slices.Concat(fresh[:]...)), want) {
			t.Errorf("%d words: Ranges or TakeNew does not list the IDs", words)
		}
		session := s.NewSession()
		for n, id := range ids[0] {
			if ids[threads-1][n] != id || !slices.Equal(session.Load(id), numbered(n, words)) {
				t.Fatalf("%d words: state %d has two IDs, or is garbled", words, n)
			}
		}
		session.Add(slices.Concat(numbered(3, words), numbered(states, words)))
		if got, err := session.Lookup(); err != nil || !slices.Equal(got, []ID{ids[0][3], 0}) || s.Len() != states {
			t.Errorf("%d words: Lookup gave %v, error %v", words, got, err)
		}
		session.Leave()
	}
}

func TestSuccessorsGetTheirOwnIDs(t *testing.T) {
	const states = 300
	for _, words := range []int{1, 2, 3, 4, 5, 6, 13, 65, 300} {
		s := newStore(t.Context(), t, Config{Words: words})
		ids, _, err := fill(s, words, states, 0)
		if err != nil {
			t.Fatal(err)
		}
		session, random := s.NewSession(), rand.New(rand.NewPCG(1, 0))
		var want []ID
		for range 20 {
			var sources []ID
			var loaded, successors []uint32
			ends := []uint32{uint32(len(want))}
			for range 1 + random.IntN(6) {
				n := random.IntN(states)
				sources, loaded = append(sources, ids[n]), append(loaded, numbered(n, words)...)
				for range random.IntN(3) {
					next := (n + []int{0, 1, 10, 100}[random.IntN(4)]) % states
					want, successors = append(want, ids[next]), append(successors, numbered(next, words)...)
				}
				ends = append(ends, uint32(len(want)))
			}
			if !slices.Equal(session.LoadAll(sources), loaded) {
				t.Fatalf("%d words: LoadAll garbles %v", words, sources)
			}
			session.AddSuccessors(successors, ends)
		}
		if got, err := session.Intern(); err != nil || !slices.Equal(got, want) {
			t.Errorf("%d words: got %v, error %v; want %v", words, got, err, want)
		}
		session.Leave()
	}
}

func listIDs(ranges []Range) []ID {
	var ids []ID
	for _, r := range ranges {
		for id := r.Start; id < r.End; id++ {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return ids
}

func TestWideStatesTakeLittleRoom(t *testing.T) {
	const words, states = 60, 20_000
	budget := limit.NewBudget(1 << 30)
	s := newStore(t.Context(), t, Config{Words: words, Budget: budget})
	if _, _, err := fill(s, words, states, 0); err != nil || budget.Peak() > 4*words*states/5 {
		t.Errorf("took %d bytes, error %v", budget.Peak(), err)
	}
	if s.Close(); budget.Used() != 0 {
		t.Errorf("%d bytes are still charged after Close", budget.Used())
	}
}

func TestInterruptedGrowthFailsForGood(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	s := newStore(ctx, t, Config{Words: 1})
	for range 2 {
		_, _, err := fill(s, 1, 300_000, 0)
		if got, ok := errors.AsType[*explore.LimitError](err); !ok || got.Limit != explore.Interrupted {
			t.Fatalf("got %v, want an interruption", err)
		}
	}
}

// Callers index their own arrays by ID, and a search on one thread must repeat in every build.
func TestNewStatesAreNumberedInOrder(t *testing.T) {
	const states, batch = 30_000, 100
	for _, words := range []int{1, 3, 5, 13} {
		session := newStore(t.Context(), t, Config{Words: words, NodeWords: 1}).NewSession()
		for first := 0; first < states; first += batch {
			var want []ID
			for n := first; n < first+batch; n++ {
				session.Add(slices.Concat(numbered(n, words), numbered(n-n%3, words)))
				want = append(want, ID(n+1), ID(n-n%3+1))
			}
			if got, err := session.Intern(); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%d words: got %v, error %v; want %v", words, got, err, want)
			}
		}
		session.Leave()
	}
}
