package machine

// This file looks for the signs that a check has passed for the wrong reason.

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/internal/textio"
)

// checkFairNames refuses a fair actor that has no step in any reachable state. The
// search for a run need not see them all, so this one goes on until each actor is found.
func (g *graph[S]) checkFairNames() error {
	unseen := func() int { return slices.IndexFunc(g.fair, func(name string) bool { return !g.actors[name] }) }
	if unseen() < 0 {
		return nil
	}
	_, _, err := bfs.Nearest(context.Background(), g, g.options(), func(*bfs.Visit) bool { return unseen() < 0 })
	if cut := (*explore.LimitError)(nil); unseen() < 0 || errors.As(err, &cut) {
		return nil // After a limit, the actor may yet have a step.
	}
	name, list := g.fair[unseen()], "Fair"
	if slices.Contains(g.StronglyFair, name) {
		list = "StronglyFair"
	}
	return cmp.Or(err, fmt.Errorf("no step has the actor %q, which is listed in %s%s", name, list, textio.DidYouMean(name, slices.Sorted(maps.Keys(g.actors)))))
}

// warnIfVacuous is for a property that holds. It says nothing that is not certain, so nothing after a limit.
func (g *graph[S]) warnIfVacuous(property string, atoms []string) {
	if g.Warn == nil {
		return
	}
	if !slices.ContainsFunc(g.edges(g.Initial()), func(e edge) bool { return e.target != 0 }) {
		g.Warn(fmt.Sprintf("the machine never leaves its initial state, so %s may hold for the wrong reason", property))
	}
	neverTrue := slices.Clone(atoms)
	_, allSeen, err := bfs.Nearest(context.Background(), g, g.options(), func(v *bfs.Visit) bool {
		neverTrue = slices.DeleteFunc(neverTrue, func(atom string) bool { return g.Atoms[atom](g.value(v.State)) })
		return len(neverTrue) == 0
	})
	if allSeen || err != nil {
		return
	}
	for _, atom := range neverTrue {
		g.Warn(fmt.Sprintf("%s is never true, so %s may hold for the wrong reason", atom, property))
	}
}
