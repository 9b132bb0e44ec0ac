package stubborn_test

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/gabow"
	"github.com/lasso-mc/lasso/internal/oracle/promelatest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/internal/oracle/sparsetest"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/dve"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

// A verdict seldom shows a wrong set, since there are many ways to a violation. So this checks
// the definition itself, in every state of small models.
func TestSetsAreStubborn(t *testing.T) {
	seeds := uint64(1000)
	if searchtest.Stress() {
		seeds = 20_000
	}
	for name, c := range map[string]struct {
		language frontend.Language
		source   func(seed uint64) string
		share    uint64
	}{
		"DVE":           {dve.Language, func(seed uint64) string { return sparsetest.DVE(seed).Source }, 1},
		"Promela":       {promela.Language, func(seed uint64) string { return sparsetest.Promela(seed).Source }, 1},
		"dense Promela": {promela.Language, func(seed uint64) string { return promelatest.Random(seed).Source() }, 6},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			reduced := 0
			for seed := range seeds / c.share {
				m, err := c.language.Read(&textio.Source{Name: "random", Text: c.source(seed)}, frontend.Options{})
				if err == nil {
					err = checkSystem(m.System(), seed, &reduced)
				}
				if err != nil {
					t.Fatalf("seed %d: %v in\n%s", seed, err, c.source(seed))
				}
			}
			if t.Logf("%d states have a smaller set", reduced); reduced < int(seeds) {
				t.Error("too few states are reduced")
			}
		})
	}
}

const maxStates = 1500

// A space is all the states of a program.
type space struct {
	states []explore.State
	ids    map[string]int
	edges  [][]edge
	faults []bool // a run-time error
	fails  []bool // that or a failed assertion
}

type edge struct {
	action uint32 // the label of its first
	to     int
}

// unfold returns nil if there are too many states.
func unfold(p *compile.Program) *space {
	g := &space{ids: map[string]int{}}
	for g.id(p.Initial()); len(g.edges) < len(g.states); {
		if len(g.states) > maxStates {
			return nil
		}
		s := g.states[len(g.edges)]
		edges, faults := g.post(p, s)
		g.edges, g.faults, g.fails = append(g.edges, edges), append(g.faults, faults), append(g.fails, p.Fails(s))
	}
	return g
}

func (g *space) id(s explore.State) int {
	key := string(flat.Bytes(s))
	if _, known := g.ids[key]; !known {
		g.ids[key], g.states = len(g.states), append(g.states, slices.Clone(s))
	}
	return g.ids[key]
}

func (g *space) post(p *compile.Program, s explore.State) (edges []edge, faults bool) {
	var out explore.Edges
	if p.Post(s, &out) != nil {
		return nil, true
	}
	for i, label := range out.Labels {
		first, _ := p.Decode(label)
		edges = append(edges, edge{first, g.id(out.Targets[i*len(s):][:len(s)])})
	}
	return edges, false
}

// after returns the states that an action leads to from some, and whether one of those has a run-time error.
func (g *space) after(action uint32, from ...int) (to []int, faults bool) {
	for _, s := range from {
		faults = faults || g.faults[s]
		for _, e := range g.edges[s] {
			if e.action == action {
				to = append(to, e.to)
			}
		}
	}
	return to, faults
}

func checkSystem(sys *ir.System, seed uint64, reduced *int) error {
	p, err := compile.New(sys, nil)
	if err != nil {
		return err
	}
	visible := p.NewPredicate(sys.Processes[0].In(1))
	opts := reduce.Options{Level: []reduce.Level{reduce.KeepSafety, reduce.KeepRuns}[seed/4%2], KeepUnobserved: true}
	if seed%3 == 0 {
		opts.Visible = []*ir.Expr{visible.Expr()}
	}
	r := p.Reduce(opts)
	merged := p.Reduced(r)
	g := unfold(merged)
	if g == nil || r.PrefersSafe {
		return nil
	}
	if whole := unfold(p.Reduced(p.Reduce(reduce.Options{Visible: opts.Visible, KeepUnobserved: true}))); whole != nil {
		if want, got := localViews(p, r, whole), localViews(p, r, g); !maps.Equal(got, want) {
			return fmt.Errorf("after merging, the processes see %v, not %v", got, want)
		}
	}
	stubborn, exhaustive := merged.Stubborn(r, opts.Level)
	if stubborn == nil {
		return nil
	}
	partial := make([][]int, len(g.states)) // the successors of the states that have a smaller set
	for s, state := range g.states {
		kept, _ := g.post(stubborn, state)
		if len(kept) == len(g.edges[s]) {
			continue
		}
		*reduced++
		for _, e := range kept {
			before, _ := visible.Holds(state)
			if after, _ := visible.Holds(g.states[e.to]); opts.Visible == nil || before == after {
				partial[s] = append(partial[s], e.to)
			} else if opts.Level == reduce.KeepRuns {
				return errors.New("a smaller set has a visible edge")
			}
		}
		if len(partial[s]) == 0 {
			return errors.New("a smaller set has no invisible edge")
		}
		if err := g.checkPersistent(s, kept, r.System.Urgency, p); err != nil {
			return fmt.Errorf("in state %d, with %v of %v: %w", s, kept, g.edges[s], err)
		}
	}
	if exhaustive {
		return checkCycles(partial, opts.Level)
	}
	return nil
}

// checkPersistent requires that, on every path without an action of the set, each of those stays
// enabled, and can be taken first to the same effect.
func (g *space) checkPersistent(start int, kept []edge, urgency *ir.Expr, p *compile.Program) error {
	urgent := p.NewPredicate(urgency)
	for _, key := range kept {
		// Ahead has, for each state on such a path, where the same path may lead after the key.
		first, _ := g.after(key.action, start)
		ahead := map[int][]int{start: first}
		for work := []int{start}; len(work) > 0; work = work[1:] {
			s := work[0]
			if slices.ContainsFunc(ahead[s], func(s int) bool { return g.faults[s] }) {
				continue // The error is found, and violates every property.
			}
			isUrgent, _ := urgent.Holds(g.states[s])
			switch late, faults := g.after(key.action, s); {
			case faults || len(ahead[s]) == 0:
				return fmt.Errorf("state %d or its run-time error is lost after %v", s, key)
			case g.fails[s] && !g.fails[start] && !slices.ContainsFunc(ahead[s], func(s int) bool { return g.fails[s] }):
				return fmt.Errorf("the failure in state %d is lost after %v", s, key)
			case !isUrgent && (len(late) == 0 || slices.ContainsFunc(late, func(to int) bool { return !slices.Contains(ahead[s], to) })):
				return fmt.Errorf("in state %d, %v is disabled or has another effect", s, key)
			}
			for _, e := range g.edges[s] {
				if _, known := ahead[e.to]; !known && !slices.ContainsFunc(kept, func(k edge) bool { return k.action == e.action }) {
					next, _ := g.after(e.action, ahead[s]...)
					slices.Sort(next)
					ahead[e.to], work = slices.Compact(next), append(work, e.to)
				}
			}
		}
	}
	return nil
}

// checkCycles requires that every cycle has a state with all its edges. For safety it is enough
// that every state leads to one.
func checkCycles(partial [][]int, level reduce.Level) error {
	component, count := gabow.Components(partial, len(partial))
	cyclic, left := make([]bool, count), make([]bool, count)
	for s, successors := range partial {
		for _, to := range successors {
			cyclic[component[s]] = cyclic[component[s]] || component[to] == component[s]
			left[component[s]] = left[component[s]] || component[to] != component[s]
		}
	}
	for c := range count {
		if cyclic[c] && (level == reduce.KeepRuns || !left[c]) {
			return errors.New("a cycle puts off an action for ever")
		}
	}
	return nil
}

// localViews returns the control states that are not merged away, each with its process's
// variables. It returns none if there is a run-time error.
func localViews(p *compile.Program, r *reduce.Result, g *space) map[string]bool {
	views := map[string]bool{}
	if slices.Contains(g.faults, true) {
		return views
	}
	for _, s := range g.states {
		for i, process := range r.System.Processes {
			if state := int(p.Get(s, process.Control)); !r.Passed[ir.Move{Process: i, From: state}] {
				view := []int32{int32(i)}
				for slot, cell := range r.System.Cells {
					if cell.Variable.Process == i {
						view = append(view, p.Get(s, slot))
					}
				}
				views[fmt.Sprint(view)] = true
			}
		}
	}
	return views
}
