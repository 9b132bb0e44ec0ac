package decompose

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/model"
)

// ModelCycle searches m again, which is known to have a cycle, and returns the
// texts of the states on a short one.
func ModelCycle(ctx context.Context, a explore.Algorithm, m *model.Model, opts explore.Options) ([]string, error) {
	opts.Assign = nil
	found, err := a.FindCycle(ctx, anyCycle{m}, opts)
	if len(found.Cycle) == 0 {
		return nil, cmp.Or(err, errors.New("this is a bug in Lasso: a second search found no cycle"))
	}
	home, path := found.Cycle[0].From, found.Cycle[:len(found.Cycle)-1]
	// A depth-first search may close its first cycle far down. That over MPI is breadth first.
	if _, distributed := a.(cluster.Algorithm); !distributed {
		var homeID bfs.ID
		shorter, ok, _ := bfs.Nearest(ctx, startingAt{m, home}, opts, func(v *bfs.Visit) bool {
			if v.Depth == 0 {
				homeID = v.ID
			}
			return slices.Contains(v.Targets, homeID)
		})
		if ok { // After a limit, the first cycle will do.
			path = shorter
		}
	}
	texts := []string{stateText(m, home)}
	for _, step := range path {
		texts = append(texts, stateText(m, step.To))
	}
	return texts, nil
}

// anyCycle is a model in which every cycle is accepting.
type anyCycle struct{ *model.Model }

func (anyCycle) Acceptance() explore.Marks { return 0 }

// startingAt is a model with another initial state.
type startingAt struct {
	*model.Model
	start explore.State
}

func (g startingAt) Initial() explore.State { return g.start }
