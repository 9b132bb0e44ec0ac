package product

import (
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ltl"
)

// ring has the states 0 to 3, each with edges to the next and to itself.
type ring struct{ spare, posts int }

func (*ring) Words() int              { return 1 }
func (*ring) Initial() explore.State  { return explore.State{0} }
func (*ring) LabelName(uint32) string { return "" }
func (r *ring) SpareBits() int        { return r.spare }

func (r *ring) Post(s explore.State, out *explore.Edges) error {
	r.posts++
	out.Targets, out.Labels = append(out.Targets, s[0]&^3|(s[0]+1)&3, s[0]), append(out.Labels, 0, 1)
	return nil
}

// guess returns the product with an automaton that guesses when the state stays odd for good.
func guess(t *testing.T, system *ring) *Graph {
	automaton, err := ltl.NewBuchi([]string{"true", "odd"}, 0, []ltl.Transition{{}, {To: 1, Atom: 1}, {From: 1, To: 1, Atom: 1, Accepting: true}})
	if err != nil {
		t.Fatal(err)
	}
	g, err := newGraph(Subject{System: system, NewReader: func() Reader {
		return func(s explore.State) (letter, _ ltl.Letter, _ error) { return 1 | ltl.Letter(s[0]&1)<<1, 0, nil }
	}}, automaton)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func TestPost(t *testing.T) {
	const high = 1 << 31
	for _, c := range []struct {
		spare                int
		odd, blocked, wanted []uint32
	}{
		{30, []uint32{1}, []uint32{high | 2}, []uint32{2, 1, high | 2, high | 1}},
		{0, []uint32{1, 0}, []uint32{2, 1}, []uint32{2, 0, 1, 0, 2, 1, 1, 1}},
	} {
		system := &ring{spare: c.spare}
		fork, out := guess(t, system).Fork(), &explore.Edges{}
		if err := fork.Post(c.blocked, out); err != nil || len(out.Targets) > 0 || system.posts > 0 {
			t.Errorf("a blocked automaton gave %v, %v after %d calls of the system", out, err, system.posts)
		}
		allocations := testing.AllocsPerRun(10, func() {
			out.Reset()
			if err := fork.Post(c.odd, out); err != nil || !slices.Equal(out.Targets, c.wanted) || len(out.Marks) != 4 {
				t.Errorf("got %v, %v, want %v", out, err, c.wanted)
			}
		})
		if allocations > 0 {
			t.Errorf("Post allocates %v times", allocations)
		}
	}
}

func TestRunIsFolded(t *testing.T) {
	around := func(from, steps uint32) (path []explore.Step) {
		for s := from; s < from+steps; s++ {
			path = append(path, explore.Step{From: []uint32{s & 3, 0}, To: []uint32{(s + 1) & 3, 0}})
		}
		return path
	}
	prefix, cycle, err := guess(t, &ring{}).Run(explore.Emptiness{Prefix: around(0, 6), Cycle: around(6, 12)})
	if err != nil || len(prefix) != 0 || len(cycle) != 4 || cycle[0].From[0] != 0 {
		t.Errorf("got %v, %v, %v", prefix, cycle, err)
	}
}
