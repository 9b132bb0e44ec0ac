package fairness

// This file finds an accepting cycle that is strongly fair, as Lichtenstein and Pnueli (1985) do. A
// run that goes through all of a component is fair unless it starves some actor. A fair run then
// stays away from where that actor is enabled, so those states go, and the rest is decomposed again.
// Each level disposes of an actor, so there are no more levels than actors.

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify/internal/stored"
)

// FindCycle returns a fair lasso whose cycle has all the given marks, if there is one. The
// Post of g gives each edge both a label and marks.
func (a Assumptions) FindCycle(ctx context.Context, algorithm explore.Algorithm, g explore.Graph, acceptance explore.Marks, opts explore.Options) (explore.Emptiness, error) {
	kinds := &kindGraph{Graph: g, assumptions: a, acceptance: acceptance, numbers: map[kindKey]uint32{}}
	r := &refiner{acceptance: acceptance, tally: newTally(a)}
	counts, err := stored.Search(ctx, algorithm, kinds, opts, func(g *stored.Graph) error {
		r.graph, r.kinds = g, kinds.all()
		return g.Decompose(r.mayAccept, r.refine)
	})
	if len(r.cycle) == 0 {
		return explore.Emptiness{Counts: counts}, err
	}
	steps, err := stored.Steps(g, slices.Concat(r.prefix, r.cycle))
	if err != nil {
		return explore.Emptiness{Counts: counts}, err
	}
	return explore.Emptiness{Counts: counts, Prefix: slices.Clip(steps[:len(r.prefix)]), Cycle: steps[len(r.prefix):]}, nil
}

// A refiner looks for a fair component in a stored graph, whose labels number the kinds.
type refiner struct {
	graph      *stored.Graph
	kinds      []kind
	acceptance explore.Marks
	tally      *tally

	prefix, cycle []stored.Hop // once it is found
}

// mayAccept is true of some state of each accepting cycle: one that has an edge with the lowest mark.
func (r *refiner) mayAccept(v stored.ID) bool {
	lowest := r.acceptance & -r.acceptance
	return slices.ContainsFunc(r.graph.Edges(v), func(e stored.Edge) bool { return r.kinds[e.Label].marks&lowest == lowest })
}

// refine is a [stored.Visitor].
func (r *refiner) refine(c stored.Component) error {
	r.tally.reset()
	marks, cyclic := explore.Marks(0), false
	for _, edges := range c.Each {
		r.tally.nextState()
		for _, e := range edges {
			k := &r.kinds[e.Label]
			if r.tally.enable(k.enabled); c.Has(e.To) {
				r.tally.move(k.moved)
				marks, cyclic = marks|k.marks, true
			}
		}
	}
	switch {
	case !cyclic || marks != r.acceptance:
		return nil
	case !slices.ContainsFunc(r.tally.touched, r.tally.isStarved):
		return r.traceLasso(c)
	}
	// Refine asks about all states before it visits a part, which resets the tally.
	return c.Refine(func(edges []stored.Edge) bool { return r.enables(edges, r.tally.isStarved) }, r.refine)
}

// enables reports whether one of some actors is enabled in the state with these edges.
func (r *refiner) enables(edges []stored.Edge, among func(actor int) bool) bool {
	for _, e := range edges {
		if slices.ContainsFunc(r.kinds[e.Label].enabled, among) {
			return true
		}
	}
	return false
}

// traceLasso goes to a fair component, and in it each time to the nearest edge that has a missing
// mark or serves an actor that is starved so far. When there is none, it goes back. The way may
// enable further actors, but none is served twice.
func (r *refiner) traceLasso(c stored.Component) error {
	prefix, start, err := r.graph.PathTo(r.graph.Initial, c.Has)
	if err != nil {
		return err
	}
	r.tally.reset()
	var cycle []stored.Hop
	for at, missing := start, r.acceptance; ; at = cycle[len(cycle)-1].To {
		starved := r.tally.starved()
		wanted := func(h stored.Hop) bool { return r.kinds[h.Label].marks&missing != 0 || r.serves(h, starved) }
		if missing == 0 && len(starved) == 0 {
			if at == start && len(cycle) > 0 {
				r.prefix, r.cycle = prefix, cycle
				return stored.ErrFound
			}
			wanted = func(h stored.Hop) bool { return h.To == start }
		}
		path, err := r.graph.Path(at, c.Has, wanted)
		if err != nil {
			return err
		}
		for _, h := range path {
			r.tally.nextState()
			for _, e := range r.graph.Edges(h.From) {
				r.tally.enable(r.kinds[e.Label].enabled)
			}
			r.tally.move(r.kinds[h.Label].moved)
			missing &^= r.kinds[h.Label].marks
		}
		cycle = append(cycle, path...)
	}
}

// serves reports whether one of some actors moves on a hop, or is weakly fair and disabled at its source.
func (r *refiner) serves(h stored.Hop, actors []int) bool {
	return slices.ContainsFunc(actors, func(actor int) bool {
		return slices.Contains(r.kinds[h.Label].moved, actor) ||
			!r.tally.strong[actor] && !r.enables(r.graph.Edges(h.From), func(other int) bool { return other == actor })
	})
}
