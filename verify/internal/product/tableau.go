package product

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
	"github.com/lasso-mc/lasso/verify/internal/tableau"
)

// maxCachedBytes bounds the moves that one fork remembers.
const maxCachedBytes = 8 << 20

// An onDemand is a tableau in the place of a product's automaton.
type onDemand struct {
	*tableau.Tableau
	ctx context.Context // of the one search that the product serves

	seen   sync.Map // the states that were expanded, up to ltl.MaxStates of them
	states atomic.Int64
}

// newOnDemand returns a product whose states are the system's, followed by the tableau's.
func newOnDemand(ctx context.Context, subject Subject, t *tableau.Tableau) (*Graph, error) {
	g := subject.product(t.Marks())
	g.tableau, g.words = &onDemand{Tableau: t, ctx: ctx}, g.words+t.Words()
	// Whether a state fails must not depend on when it is asked.
	g.shared = sync.OnceValue(func() stepper { return g.newTableauFork(context.WithoutCancel(ctx)) })
	return g, g.checkWidth()
}

func (g *Graph) newTableauFork(ctx context.Context) *tableauFork {
	return &tableauFork{Graph: g, ctx: ctx, read: g.newReader(), marker: g.fairness.NewMarker(),
		expander: g.tableau.NewExpander(), cache: map[string]*tableauMoves{}}
}

// A tableauFork is one goroutine's view of a product with a tableau.
type tableauFork struct {
	*Graph
	ctx      context.Context
	read     Reader
	marker   fairness.Marker
	expander *tableau.Expander
	cache    map[string]*tableauMoves // by state, letter and failed atoms
	cached   int                      // bytes
	key      []uint32
	edges    explore.Edges // of the system
}

type tableauMoves struct {
	targets []uint32
	marks   []uint64
	err     error // kept too, since to meet a limit again would take as long
}

// Post fails only at a limit of the tableau: see [Graph.Fails].
func (f *tableauFork) Post(s explore.State, out *explore.Edges) error {
	err := f.step(s, out)
	if err == nil || isLimit(err) {
		return err
	}
	f.loop(s, out)
	return nil
}

func isLimit(err error) bool { return errors.As(err, new(*explore.LimitError)) }

// step gives the edges in the order of [fork.step].
func (f *tableauFork) step(s explore.State, out *explore.Edges) error {
	system, state := s[:f.systemWords], f.tableauState(s)
	letter, failed, atomErr := f.read(system)
	moves := f.moves(state, letter, failed)
	switch {
	case errors.Is(moves.err, tableau.ErrUnknownAtom):
		return atomErr
	case moves.err != nil:
		return moves.err
	case len(moves.marks) == 0:
		return nil
	}
	f.edges.Reset()
	if err := f.system.Post(system, &f.edges); err != nil {
		return err
	}
	if safety.MayStay(f.edges.Labels, f.optional) {
		f.edges.Targets, f.edges.Labels = append(f.edges.Targets, system...), append(f.edges.Labels, fairness.Idle)
	}
	f.marker.Apply(&f.edges)
	for i, marks := range moves.marks {
		for j, fair := range f.edges.Marks {
			out.Add(f.edges.Targets[j*len(system):][:len(system)])
			out.Add(moves.targets[i*len(state):][:len(state)])
			out.Add(s[len(system)+len(state):]) // room for the counter
			out.Marks = append(out.Marks, fair|explore.Marks(marks))
		}
	}
	out.Labels = append(out.Labels, f.edges.Labels...)
	f.marker.Count(s, out.Labels, out)
	return nil
}

func (f *tableauFork) moves(state []uint32, letter, failed ltl.Letter) *tableauMoves {
	f.key = append(append(f.key[:0], state...), uint32(letter), uint32(letter>>32), uint32(failed), uint32(failed>>32))
	key := flat.Bytes(f.key)
	if moves, ok := f.cache[string(key)]; ok {
		return moves
	}
	targets, marks, err := f.expander.Moves(f.ctx, state, letter, failed)
	if f.tableau.count(state); len(marks) == 0 && !f.blocked.Load() {
		f.blocked.Store(true)
	}
	const overhead = 128 // of an entry, roughly
	if f.cached += overhead + len(key) + 4*cap(targets) + 8*cap(marks); f.cached > maxCachedBytes {
		f.cached = 0
		clear(f.cache)
	}
	moves := &tableauMoves{targets, marks, err}
	f.cache[string(key)] = moves
	return moves
}

func (t *onDemand) count(state []uint32) {
	if t.states.Load() >= ltl.MaxStates {
		return
	}
	if _, seen := t.seen.LoadOrStore(string(flat.Bytes(state)), nil); !seen {
		t.states.Add(1)
	}
}
