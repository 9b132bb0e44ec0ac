package portable

import (
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// A group is a part of a plan, flattened to a list of steps with one bit for each. To walk the
// tree would cost a wrong branch prediction at most tests. Instead, filters make all the tests
// that have a table at once, without a branch, and only the steps that they leave are run.
// Those run in the order of the tree, so edges and run-time errors come in that order too.
type group struct {
	steps   []step
	all     uint64 // their bits
	filters filters
}

const maxSteps = 64

// A step is an action, or a test that no table decides.
type step struct {
	// A call returns the later steps that it rules out; bit 0 stands for itself.
	call func(s []uint32, out *explore.Edges) (ruledOut uint64)

	// A step without a call is an action of one block, which adds one edge.
	effect
	label uint32
	size  int // of the state and the temporaries
}

// Groups run in order.
type groups []group

func (gs groups) run(source []uint32, out *explore.Edges) {
	for i := range gs {
		g := &gs[i]
		for left := g.all &^ g.filters.ruledOut(source); left != 0; {
			next := bits.TrailingZeros64(left)
			left &= left - 1
			st := &g.steps[next]
			if st.call != nil {
				left &^= st.call(source, out) << (next & 63)
				continue
			}
			if len(out.Labels) == cap(out.Labels) || len(out.Targets)+st.size > cap(out.Targets) {
				grow(out, st.size)
			}
			edge, start := len(out.Labels), len(out.Targets)
			out.Labels = out.Labels[:edge+1]
			out.Labels[edge] = st.label
			s := out.Targets[start : start+st.size]
			out.Targets = out.Targets[:start+len(source)]
			if last := len(source) - 1; last < 2 { // A call would cost more than the copy.
				s[0], s[last] = source[0], source[last]
			} else {
				copy(s, source)
			}
			st.cover()
			for _, stmt := range st.stmts {
				stmt(s)
			}
			st.patches[0].apply(s)
			st.patches[1].apply(s)
		}
	}
}

// grow makes room for one edge. Inlined, it would cost the loop its registers.
//
//go:noinline
func grow(out *explore.Edges, words int) {
	out.Targets, out.Labels = slices.Grow(out.Targets, words), slices.Grow(out.Labels, 1)
}

func single(s step) group { return group{steps: []step{s}, all: 1} }

// add appends the steps of another group, which must fit, and returns their bits.
func (g *group) add(other group) uint64 {
	offset := len(g.steps)
	g.steps, g.all = append(g.steps, other.steps...), g.all|other.all<<offset
	for _, f := range other.filters {
		out := g.filters.table(f.key)
		for index, steps := range f.out {
			out[index] |= steps << offset
		}
	}
	return other.all << offset
}
