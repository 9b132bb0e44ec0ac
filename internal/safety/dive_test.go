package safety

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

// A labelled graph has a label for each position of an edge.
type labelled struct{ explore.Graph }

func (g labelled) Post(s explore.State, out *explore.Edges) error {
	err := g.Graph.Post(s, out)
	for edge := range len(out.Targets) / len(s) {
		out.Labels = append(out.Labels, uint32(edge))
	}
	return err
}

// dials has four counters from 0 to last. Each can go up and down.
type dials struct {
	last uint32
	fail func(explore.State) error
}

func (dials) Words() int             { return 4 }
func (dials) Initial() explore.State { return make(explore.State, 4) }

func (g dials) Post(s explore.State, out *explore.Edges) error {
	for i, value := range s {
		if value < g.last {
			out.Add(s)[i]++
		}
		if value > 0 {
			out.Add(s)[i]--
		}
	}
	if g.fail != nil {
		return g.fail(s)
	}
	return nil
}

var errTooLarge = errors.New("the step is too large")

// monitorOf returns a monitor that dives, with a goal for each kind of bad state.
func monitorOf(g explore.Graph, bad ...func(explore.State) bool) *Monitor {
	m := &Monitor{Graph: labelled{g}, Goals: len(bad), Dives: &Dives{
		Process: func(label uint32) int { return int(label / 2) },
		IsLimit: func(err error) bool { return errors.Is(err, errTooLarge) },
	}}
	for goal, isBad := range bad {
		m.Invariants = append(m.Invariants, Invariants{Goals: []int{goal}, Broken: func(s explore.State) uint64 {
			if isBad(s) {
				return 1
			}
			return 0
		}})
	}
	return m
}

func search(ctx context.Context, m *Monitor, opts explore.Options) (Outcome, error) {
	return Search(ctx, m, func() func(explore.State) { return func(explore.State) {} }, opts)
}

// requireRun fails unless a path is a run of the graph, and returns its end.
func requireRun(t *testing.T, g explore.Graph, path []explore.Step) explore.State {
	t.Helper()
	state := g.Initial()
	for i, step := range path {
		var edges explore.Edges
		if g.Post(state, &edges) != nil || !slices.Equal(step.From, state) || !slices.Equal(edges.Targets[step.Edge*len(state):][:len(state)], step.To) {
			t.Fatalf("step %d, %v, is no edge from %v", i, step, state)
		}
		state = step.To
	}
	return state
}

func never(explore.State) bool { return false }

// In dials, a state of depth n is one of some n^4/24 that are no deeper.
func atDepth(n uint32) func(explore.State) bool {
	return func(s explore.State) bool { return s[0]+s[1]+s[2]+s[3] == n }
}

func TestEveryOrderVisitsEveryStateOnce(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, c := range graphtest.Small() {
		if c.Graph.Order() == 0 {
			continue
		}
		g := searchtest.Implicit{Graph: c.Graph, Width: 1 + random.IntN(6)}
		d := NewDiver(monitorOf(g), nil, random.Uint64(), 0)
		o := []order{&d.learner, d.newOrder(random.IntN(int(policies)), 4)}[min(random.IntN(8), 1)]
		s, visits := &d.long.dive, make([]int, c.Graph.Order())
		err := s.start(g.Initial(), o, nil)
		for more := true; more && err == nil; more, err = s.step(&d.edges) {
			if s.fresh {
				visits[g.Vertex(s.state)]++
				if path, _ := d.follow(s.route.Items()); !slices.Equal(requireRun(t, g, path), s.state) {
					t.Fatalf("%s: the route %v does not lead to %v", c.Name, path, s.state)
				}
			}
			d.post(s.state)
		}
		for v, distance := range searchtest.Distances(c.Graph) {
			if err != nil || visits[v] != min(distance+1, 1) {
				t.Fatalf("%s: vertex %d at distance %d had %d visits (%v)", c.Name, v, distance, visits[v], err)
			}
		}
		d.Close()
	}
}

func TestDeepStateIsFoundEarly(t *testing.T) {
	g, bad := dials{last: 200}, atDepth(150)
	got, err := search(t.Context(), monitorOf(g, bad), explore.Options{Workers: 3, MaxStates: 1_000_000})
	if path := got.Paths[0]; err != nil || !got.Dived[0] || !bad(requireRun(t, g, path)) || len(path) > 225 {
		t.Errorf("got %d steps, want 150 to 225, after %+v, %v", len(path), got.Counts, err)
	}
}

func TestShorteningRemovesWhatTheGoalDoesNotNeed(t *testing.T) {
	g, bad := dials{last: 200}, func(s explore.State) bool { return s[0] >= 150 && s[1] >= 20 }
	// The third dial goes up for nothing, and the second too far.
	route := slices.Concat(slices.Repeat(Route{2}, 100), slices.Repeat(Route{1}, 190), slices.Repeat(Route{0}, 150))
	got := Outcome{Paths: map[int][]explore.Step{}}
	got.AddDived(t.Context(), monitorOf(g, bad), map[int]Route{0: route}, nil)
	if path := got.Paths[0]; !bad(requireRun(t, g, path)) || len(path) > 200 {
		t.Errorf("got %d steps, want 170 to 200", len(path))
	}
}

func TestDivesChangeNoCountsAndNoNearPaths(t *testing.T) {
	// The second goal is first met by a dive, and then by the search, which goes on for the third.
	m := monitorOf(dials{last: 24}, atDepth(5), atDepth(90), never)
	got, err := search(t.Context(), m, explore.Options{})
	if err != nil || len(got.Dived) > 0 || len(got.Paths) != 2 || len(got.Paths[0]) != 5 || len(got.Paths[1]) != 90 {
		t.Errorf("got %v, %v", got, err)
	}
	if got.States != 25*25*25*25 || got.Expansions != got.States || got.Transitions != 8*24*25*25*25 {
		t.Errorf("got %+v", got.Counts)
	}
}

func TestDivesKeepToTheirShare(t *testing.T) {
	for last, share := range map[uint32]int64{20: 0, 27: DiveShare} {
		var work int64
		g := dials{last: last, fail: func(explore.State) error { work++; return nil }}
		got, err := search(t.Context(), monitorOf(g, never), explore.Options{Workers: 1})
		if extra := work - got.States; err != nil || (extra > 0) != (share > 0) || extra*share > got.States*5/4 {
			t.Errorf("dives expanded %d states beside %d (%v)", extra, got.States, err)
		}
	}
}

func TestDivesAndErrors(t *testing.T) {
	for _, failure := range []error{searchtest.ErrPlanted, errTooLarge} {
		g := dials{last: 200, fail: func(s explore.State) error {
			if s[0]+s[1]+s[2]+s[3] == 120 {
				return failure
			}
			return nil
		}}
		got, err := search(t.Context(), monitorOf(g, never, never), explore.Options{MaxStates: 400_000})
		if errors.Is(failure, errTooLarge) {
			if !Exhausted(err) || len(got.Paths) > 0 {
				t.Errorf("a step past a limit gave %v, %v", got, err)
			}
		} else if err != nil || len(got.Dived) != 2 || len(got.Paths[1]) != 120 || g.fail(requireRun(t, g, got.Paths[1])) == nil {
			t.Errorf("got %v, %v", got, err)
		}
	}
}

// A chain is dials behind one edge, and a long path to a deadlock behind the other.
type chain struct{ dials }

const chainLength = 20_000

func (g chain) Post(s explore.State, out *explore.Edges) error {
	switch {
	case s[0] == 1000+chainLength:
	case s[0] >= 1000:
		out.Add(s)[0]++
	case slices.Max(s) == 0:
		out.Add(s)[1] = 1
		out.Add(s)[0] = 1001
	default:
		return g.dials.Post(s, out)
	}
	return nil
}

func TestDivesGoOnAfterALimit(t *testing.T) {
	m := monitorOf(chain{dials{last: 200}}, never)
	m.Deadlocks, m.Dives.Process = []int{0}, func(label uint32) int { return int(label) }
	got, err := search(t.Context(), m, explore.Options{Workers: 1, MaxStates: 300_000})
	if !Exhausted(err) || !got.Dived[0] || len(got.Paths[0]) != chainLength {
		t.Errorf("got %d steps after %+v, %v", len(got.Paths[0]), got.Counts, err)
	}
}

func TestDivesKeepToTheBudget(t *testing.T) {
	for _, bytes := range []int64{1, 3000, 1 << 16, 1 << 22} {
		budget, m := limit.NewBudget(bytes), monitorOf(dials{last: 200}, never)
		d := NewDiver(m, budget, 0, 0)
		for range 500 {
			d.Dive(func(int) bool { return true }, nil)
		}
		if d.Close(); budget.Used() != 0 || bytes == 1<<22 && budget.Peak() > bytes/4 {
			t.Errorf("of %d bytes, dives took %d and kept %d", bytes, budget.Peak(), budget.Used())
		}
	}
}

func TestShorteningEndsAtALimit(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	g, bad := dials{last: 200}, func(s explore.State) bool { return s[0] == 3 }
	route := Route{1, 2, 1, 0, 0, 0} // The second dial goes up, down and up before the first moves.
	for _, c := range []struct {
		ctx         context.Context
		bytes       int64
		least, most int
	}{{t.Context(), 1 << 26, 3, 3}, {ended, 1 << 26, 6, 6}, {t.Context(), 1, 6, 6}, {t.Context(), 3000, 3, 6}, {t.Context(), 5000, 3, 6}} {
		got, budget := Outcome{Paths: map[int][]explore.Step{}}, limit.NewBudget(c.bytes)
		got.AddDived(c.ctx, monitorOf(g, bad), map[int]Route{0: route}, budget)
		if path := got.Paths[0]; len(path) < c.least || len(path) > c.most || !bad(requireRun(t, g, path)) || budget.Used() != 0 {
			t.Errorf("%+v: got %v, and %d bytes are kept", c, path, budget.Used())
		}
	}
}
