package incremental

import (
	"context"
	"errors"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/bitset"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/offline"
)

// A Method is a way to bring the components up to date. All give the same ones.
type Method string

// The methods.
const (
	Auto      Method = "auto"      // for each batch, Inc-SCC with shortcuts, or recomputing if that is cheaper
	Update    Method = "update"    // Inc-SCC, with all its sweeps and its colouring
	Recompute Method = "recompute" // decompose the whole graph again
)

// A Config says how a [Tracker] works. The zero value is a good one.
type Config struct {
	// Method is [Auto] if empty.
	Method Method

	// Algorithm decomposes the whole graph, at the start and for recomputing. It
	// is [offline.Auto] if nil.
	Algorithm offline.Algorithm
}

// carryOut applies the plan to the edges, and then to the components.
func (t *Tracker) carryOut(ctx context.Context, result *Result, began time.Time, opts explore.Options) error {
	im, err := t.choose()
	t.forward.apply(t.workers)
	t.reverse.postpone(t.forward)
	result.Editing, result.Method = time.Since(began), Update
	if err == nil {
		err = t.update(ctx, im, result, opts)
	}
	reason, ok := errors.AsType[recomputeError](err)
	if !ok {
		return err
	}
	t.policy.recomputed(reason)
	result.Method, result.Reason, t.proof.members = Recompute, string(reason), nil
	partition, err := t.config.Algorithm(ctx, t.Graph(), opts)
	if err != nil {
		return err
	}
	copy(t.next, lowestMembers(partition))
	t.commit(result)
	return nil
}

// update runs Inc-SCC. A [recomputeError] leaves t.next undefined.
func (t *Tracker) update(ctx context.Context, im *impact, result *Result, opts explore.Options) error {
	if im.harmless() {
		return nil
	}
	began := time.Now()
	if err := t.catchUp(ctx); err != nil {
		return err
	}
	result.Editing += time.Since(began)
	repairs := t.proof.members != nil
	if err := t.newUpdate(ctx, im, opts).run(t.largest, t.Largest(), t.forward.edits); err != nil {
		return err
	}
	t.commit(result)
	if repairs {
		t.policy.setbacks = 0
	}
	if t.proof.members != nil && t.root[t.proof.pivot] != t.largest {
		t.proof.members = nil
	}
	return nil
}

// prove makes the first proof, by treating the largest component as damaged.
func (t *Tracker) prove(ctx context.Context, opts explore.Options) error {
	u := t.newUpdate(ctx, &impact{damaged: bitset.Singleton(t.largest, len(t.root))}, opts)
	if u.settleLargest(t.largest, t.Largest(), nil); u.live() {
		return nil
	}
	t.proof.members = nil
	copy(t.next, t.root)
	return limit.Context(ctx) // a component that is too deep just goes without
}

func (t *Tracker) newUpdate(ctx context.Context, im *impact, opts explore.Options) *update {
	order := len(t.root)
	u := &update{
		ctx: ctx, workers: t.workers, impact: im,
		forward:  direction{ahead: t.Graph(), behind: &t.reverse.Graph},
		backward: direction{ahead: &t.reverse.Graph, behind: t.Graph(), falling: true},
		block:    t.next, number: t.number,
		unsettled: bitset.Full(order), scratch: bitset.New(order),
		found: make([][]uint32, t.workers),
	}
	colour := offline.Algorithm(offline.Coloring)
	if t.config.Method == Auto {
		colour = offline.Auto // colouring is quadratic on a long chain of components
		t.proof.prepare(order)
		u.proof, u.forward.ranking, u.backward.ranking = &t.proof, &t.proof.forward, &t.proof.backward
		if !t.policy.eager {
			u.patience = patience{order: order}
		}
	}
	u.colour = func(g *graph.Graph) (graph.Partition, error) { return colour(ctx, g, opts) }
	return u
}
