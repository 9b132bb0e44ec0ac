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
	Auto      Method = "auto"      // for each batch, a variant of Inc-SCC, or recomputing if that is cheaper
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

// applyBatch tries a local update first. After an error, the edges and components are as they were.
func (t *Tracker) applyBatch(ctx context.Context, batch []Change, result *Result, began time.Time, opts explore.Options) error {
	var wasted time.Duration
	if t.chooseLocal(len(batch)) {
		err := t.applyLocally(ctx, batch, result, began, opts)
		if !errors.Is(err, errNotLocal) {
			return err
		}
		wasted = time.Since(began) - result.Editing
	}
	t.compact()
	t.refreshRoots()
	if err := t.plan(batch); err != nil {
		return err
	}
	err := t.applyPlan(ctx, result, began.Add(wasted), opts)
	if err != nil {
		t.forward.undo(t.workers)
		t.reverse, t.certificate.members = reverse{}, nil
		copy(t.next, t.root)
	}
	return err
}

// applyPlan changes the edges, and then updates or recomputes the components.
func (t *Tracker) applyPlan(ctx context.Context, result *Result, began time.Time, opts explore.Options) error {
	im, err := t.choose()
	t.forward.apply(t.workers)
	t.reverse.queueEdits(t.forward)
	result.Editing, result.Method = time.Since(began), Update
	if err == nil {
		err = t.update(ctx, im, result, opts)
	}
	reason, ok := errors.AsType[recomputeError](err)
	if !ok {
		return err
	}
	t.policy.recomputed(reason, t.isSmall(result.Inserted+result.Deleted))
	result.Method, result.Reason, t.certificate.members = Recompute, string(reason), nil
	partition, err := t.config.Algorithm(ctx, &t.forward.Graph, opts)
	if err != nil {
		return err
	}
	copy(t.next, lowestMembers(partition))
	t.commit(result)
	return nil
}

// update runs Inc-SCC. A [recomputeError] leaves t.next undefined.
func (t *Tracker) update(ctx context.Context, im *impact, result *Result, opts explore.Options) error {
	if im.changesNothing() {
		return nil
	}
	began := time.Now()
	if err := t.syncReverse(ctx); err != nil {
		return err
	}
	result.Editing += time.Since(began)
	repairing := t.certificate.members != nil
	if err := t.newUpdate(ctx, im, opts).run(t.largest, t.Largest(), t.forward.edits); err != nil {
		return err
	}
	t.commit(result)
	if repairing {
		t.policy.failures = 0
	}
	if t.certificate.members != nil && t.root[t.certificate.pivot] != t.largest {
		t.certificate.members = nil
	}
	return nil
}

// certify makes the first certificate, by treating the largest component as damaged.
func (t *Tracker) certify(ctx context.Context, opts explore.Options) error {
	u := t.newUpdate(ctx, &impact{damaged: bitset.Singleton(t.largest, len(t.root))}, opts)
	if u.settleLargest(t.largest, t.Largest(), nil); u.running() {
		return nil
	}
	t.certificate.members = nil
	copy(t.next, t.root)
	return limit.Context(ctx) // a component that is too deep for sweeps gets no certificate
}

func (t *Tracker) newUpdate(ctx context.Context, im *impact, opts explore.Options) *update {
	order := len(t.root)
	u := &update{
		ctx: ctx, workers: t.workers, impact: im,
		forward:  direction{ahead: &t.forward.Graph, behind: &t.reverse.Graph},
		backward: direction{ahead: &t.reverse.Graph, behind: &t.forward.Graph, falling: true},
		block:    t.next, number: t.number,
		unsettled: bitset.Full(order), scratch: bitset.New(order),
		found: make([][]uint32, t.workers), swept: &t.work.swept,
	}
	if t.config.Method == Auto {
		if t.certificate.mayOverflow(order) {
			t.certificate.members = nil
		}
		u.certificate, u.forward.ranking, u.backward.ranking = &t.certificate, &t.certificate.forward, &t.certificate.backward
		if !t.policy.neverRecompute {
			u.workLimit = workLimit{order: order}
		}
	}
	u.solve = func(g *graph.Graph) (graph.Partition, error) { return t.leftovers(ctx, g, opts) }
	return u
}
