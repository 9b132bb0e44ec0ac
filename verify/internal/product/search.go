package product

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
	"github.com/lasso-mc/lasso/verify/internal/tableau"
)

// A Subject is a system, and what a search needs to know of it.
type Subject struct {
	System    System
	NewReader func() Reader        // called for each fork
	Fairness  fairness.Assumptions // only the fair runs count
	Optional  []bool               // by label, the steps that a run need never take; nil for none
}

// A Search looks for a run of a system that an automaton or a formula accepts.
type Search struct {
	subject Subject
	formula *ltl.Formula // nil if the automaton was given
	graph   *Graph       // nil if the formula's automaton is too large to build
}

// ForAutomaton prepares the search for a run that a accepts.
func ForAutomaton(subject Subject, a *ltl.Automaton) (*Search, error) {
	g, err := newGraph(subject, a)
	return &Search{subject: subject, graph: g}, err
}

// ForFormula prepares the search for a run that satisfies f.
func ForFormula(subject Subject, f *ltl.Formula) (*Search, error) {
	s := &Search{subject: subject, formula: f}
	a, err := ltl.Translate(f)
	if err == nil && a.Marks() <= subject.freeMarks() {
		s.graph, err = newGraph(subject, a)
	} else {
		_, err = s.asWritten(context.Background()) // If even a tableau will not fit, say so before any search.
	}
	return s, err
}

// freeMarks returns how many marks a formula may have. It leaves one for each process if it
// can; if it cannot, fairness needs its counter anyway.
func (s Subject) freeMarks() int {
	if free := ltl.MaxMarks - s.Fairness.Actors; free > 0 {
		return free
	}
	return ltl.MaxMarks
}

func (s *Search) asWritten(ctx context.Context) (*Graph, error) {
	return newOnDemand(ctx, s.subject, tableau.New(s.formula, s.subject.freeMarks()))
}

// An Outcome is what a [Search] found. It may have taken several products: the
// counts are of them all, and the lasso, if there is one, lies in Graph.
type Outcome struct {
	explore.Emptiness
	Graph           *Graph
	Failed          bool // the lasso's prefix leads to a run-time error
	AutomatonStates int  // of a tableau, those that this process met, up to ltl.MaxStates
	SawWholeSystem  bool // see [Graph.SawWholeSystem]
}

// errFailed ends a split at a run-time error.
var errFailed = errors.New("the search met a run-time error")

// Run searches with the given algorithm. Its choices depend only on the lassos that
// are found, so the ranks of a cluster all search the same products.
func (s *Search) Run(ctx context.Context, algorithm explore.Algorithm, opts explore.Options) (Outcome, error) {
	var o Outcome
	search := func(g *Graph, err error) error {
		if err != nil {
			return err
		}
		return o.search(ctx, g, s.subject.Fairness, algorithm, opts)
	}
	var err error
	if s.graph != nil {
		err = search(s.graph, nil)
	} else {
		var found bool
		found, err = tableau.Split(s.formula, s.subject.freeMarks(), func(t *tableau.Tableau) (*tableau.Word, error) {
			if err := search(newOnDemand(ctx, s.subject, t)); len(o.Cycle) == 0 || err != nil {
				return nil, err
			}
			if o.Failed {
				return nil, errFailed
			}
			letters, failed := o.Graph.letters(sources(slices.Concat(o.Prefix, o.Cycle)))
			return &tableau.Word{Letters: letters, Unknown: failed, Loop: len(o.Prefix)}, nil
		})
		if errors.Is(err, errFailed) {
			err = nil
		} else if !found {
			o.Prefix, o.Cycle, o.Failed = nil, nil, false // That run satisfied only a part of the formula.
		}
	}
	if o.Failed && !s.Confirms(o.Graph, o.Prefix) {
		o.Prefix, o.Cycle, o.Failed = nil, nil, false
		err = search(s.asWritten(ctx))
	}
	return o, err
}

// Confirms reports whether a path of g to a state that [Graph.Fails] shows a fault of
// the system or of the property. It may not, because a simplified formula can read an
// atom that a guard protects: F (p && G F a) becomes F p && G F a.
func (s *Search) Confirms(g *Graph, path []explore.Step) bool {
	last := g.Initial()
	if len(path) > 0 {
		last = path[len(path)-1].To
	}
	if s.formula == nil || g.system.Post(g.SystemState(last), &explore.Edges{}) != nil {
		return true
	}
	letters, failed := g.letters(append(sources(path), last))
	return tableau.Reads(s.formula, letters, failed)
}

// search looks for a lasso in one more product.
func (o *Outcome) search(ctx context.Context, g *Graph, fair fairness.Assumptions, algorithm explore.Algorithm, opts explore.Options) error {
	found, err := algorithm.FindCycle(ctx, g, opts)
	if fair.HasStrong() && len(fair.Starved(labelled{g}, found.Cycle)) > 0 {
		// The next search visits the same states again, and how many this one saw is chance.
		found.States, found.Transitions, found.Deadlocks = 0, 0, 0
		o.count(found.Counts)
		found, err = fair.FindCycle(ctx, algorithm, labelled{g}, g.automatonMarks(), opts)
	}
	if g.tableau != nil && err != nil {
		err = tableauLimit(ctx, err)
	}
	o.Graph, o.Prefix, o.Cycle = g, found.Prefix, found.Cycle
	o.Failed = len(found.Cycle) > 0 && g.Fails(found.Cycle[0].From)
	o.SawWholeSystem = o.SawWholeSystem || err == nil && len(found.Cycle) == 0 && g.SawWholeSystem()
	o.AutomatonStates += g.automatonStates()
	o.count(found.Counts)
	return err
}

func (o *Outcome) count(found explore.Counts) {
	o.States += found.States
	o.Transitions += found.Transitions
	o.Deadlocks += found.Deadlocks
	o.Expansions += found.Expansions
	o.Reexplored += found.Reexplored
	o.FailedSwaps += found.FailedSwaps
	o.Workers, o.Memory = found.Workers, max(o.Memory, found.Memory)
}

// tableauLimit returns the limit behind an error. A tableau stops giving moves when
// ctx ends, which a search may take for a broken graph.
func tableauLimit(ctx context.Context, err error) error {
	if cut, ok := errors.AsType[*explore.LimitError](err); ok {
		return cut
	}
	if errors.As(err, new(*explore.PostError)) { // on another rank, whose clock may be ahead
		err = &explore.LimitError{Limit: explore.OutOfTime}
	}
	return cmp.Or(limit.Context(ctx), err)
}

func sources(path []explore.Step) []explore.State {
	states := make([]explore.State, len(path))
	for i, step := range path {
		states[i] = step.From
	}
	return states
}

// letters reads the atoms in states of the product.
func (g *Graph) letters(states []explore.State) (letters, failed []ltl.Letter) {
	read := g.newReader()
	letters, failed = make([]ltl.Letter, len(states)), make([]ltl.Letter, len(states))
	for i, s := range states {
		letters[i], failed[i], _ = read(g.SystemState(s))
	}
	return letters, failed
}
