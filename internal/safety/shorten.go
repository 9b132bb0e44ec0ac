package safety

import (
	"context"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/search/store"
)

// Shortening may do a share of the search's work, but at least about a tenth of a
// second's, and on top of that go along the route some times.
const (
	shorteningShare = 8
	minShortening   = 1 << 21
	routePasses     = 16
)

const (
	minSpan      = 16 // steps; a beam over more also finds the shortcuts among fewer
	maxBeamWidth = 1 << 14
	maxOmitWidth = 16 // by the time that beams are wider, omitting has failed several times
)

// AddDived gives the goals that only dives have met their paths, which it shortens first.
// A limit only ends the shortening.
func (o *Outcome) AddDived(ctx context.Context, m *Monitor, routes map[int]Route, budget *limit.Budget) {
	o.Dived = map[int]bool{}
	for goal := range m.Goals {
		route, dived := routes[goal]
		if _, known := o.Paths[goal]; known || !dived {
			continue
		}
		s := &shortener{ctx: ctx, prober: newProber(m), budget: budget, goal: goal, route: route}
		s.shorten(max((o.States+o.Transitions)/shorteningShare, minShortening), routePasses)
		path, met := s.follow(s.route)
		for _, other := range met { // A run-time error meets all goals, and is shortened once.
			if _, known := o.Paths[other]; !known && slices.Equal(routes[other], route) {
				o.Paths[other], o.Dived[other] = path, true
			}
		}
	}
}

// minTidying is the least work of [Shorten], a few thousandths of a second's.
const minTidying = 1 << 16

// Shorten returns a path to a goal that is no longer than the given one. It is for a path that is
// nearly a shortest, and does little more than a share of the work of the search that found it.
func Shorten(ctx context.Context, m *Monitor, goal int, path []explore.Step, search explore.Counts, budget *limit.Budget) []explore.Step {
	s := &shortener{ctx: ctx, prober: newProber(m), budget: budget, goal: goal}
	return s.shortenPath(path, max((search.States+search.Transitions)/shorteningShare, minTidying), 2)
}

// ShortenLong is [Shorten] for the path of a depth-first search, which gets as much work as a dive's.
func ShortenLong(ctx context.Context, m *Monitor, goal int, path []explore.Step, search explore.Counts, budget *limit.Budget) []explore.Step {
	s := &shortener{ctx: ctx, prober: newProber(m), budget: budget, goal: goal}
	return s.shortenPath(path, max((search.States+search.Transitions)/shorteningShare, minShortening), routePasses)
}

func (s *shortener) shortenPath(path []explore.Step, work, passes int64) []explore.Step {
	for _, step := range path {
		s.route = append(s.route, uint32(step.Edge))
	}
	s.shorten(work, passes)
	path, _ = s.follow(s.route)
	return path
}

// A shortener replaces parts of a route to a goal by shortcuts. Any state that meets
// the goal will do as its end.
type shortener struct {
	prober
	ctx     context.Context
	budget  *limit.Budget
	goal    int
	route   Route
	maxWork int64
	failed  bool // a limit was reached
	beam    *beam

	// These hold the route's states. Position i is the state after i steps.
	store     *store.Store
	session   *store.Session
	ids       []store.ID // by position
	moves     []move     // by step
	positions []int      // by ID; the last, if the route has a loop
}

// shorten omits labels, and then aims beams across the whole route, across its halves, and so on. It
// starts again when that has halved the route, and with a wider beam when it has gained little.
func (s *shortener) shorten(work, passes int64) {
	s.beam = newBeam(s.budget)
	defer s.beam.free()
	defer s.closeStore()
	s.index()
	s.maxWork = work + passes*s.work
	for width := 1; s.going() && width <= maxBeamWidth; {
		before := len(s.route)
		if width <= maxOmitWidth {
			s.omitLabels()
		}
		for span := len(s.route); span > 0 && len(s.route) > before/2; span = min(span, len(s.route)) / 2 {
			s.sweep((span+1)/2, func(from int) (Route, int) { return s.aimBeam(from, min(from+span, len(s.route)), width) })
			if span < 2*minSpan {
				break
			}
		}
		if before-len(s.route) <= before/16 {
			width *= 4
		}
	}
}

func (s *shortener) going() bool { return !s.failed && s.work < s.maxWork && s.ctx.Err() == nil }

// ok reports whether there is no error, and ends the shortening if there is.
func (s *shortener) ok(err error) bool {
	s.failed = s.failed || err != nil
	return err == nil
}

// index stores the states of the route anew.
func (s *shortener) index() {
	s.closeStore()
	state := slices.Clone(s.graph.Initial())
	var err error
	if s.store, err = store.New(s.ctx, store.Config{Words: len(state), Budget: s.budget}); !s.ok(err) {
		return
	}
	s.session, s.ids, s.moves, s.positions = s.store.NewSession(), s.ids[:0], s.moves[:0], append(s.positions[:0], -1)
	for position := 0; ; position++ {
		s.session.Add(state)
		ids, err := s.session.Intern()
		if !s.ok(err) {
			return
		}
		if s.ids = append(s.ids, ids[0]); int(ids[0]) == len(s.positions) { // A lone session leaves no gaps among its IDs.
			s.positions = append(s.positions, 0)
		}
		if s.positions[ids[0]] = position; position == len(s.route) {
			return
		}
		s.post(state)
		s.moves = append(s.moves, moveOf(s.edges.Labels, int(s.route[position])))
		copy(state, s.target(int(s.route[position])))
	}
}

func (s *shortener) closeStore() {
	if s.store != nil {
		s.session.Leave()
		s.store.Close()
		s.store = nil
	}
}

// stateAt returns a copy of the state at a position.
func (s *shortener) stateAt(position int) explore.State {
	return slices.Clone(s.session.Load(s.ids[position]))
}

// expand posts a state, and returns where the route has it, or -1. A state that meets the
// goal counts as the last position.
func (s *shortener) expand(state explore.State) (position int) {
	if s.post(state); slices.Contains(s.goals(state), s.goal) {
		return len(s.route)
	}
	s.session.Add(state)
	ids, err := s.session.Lookup()
	if !s.ok(err) {
		return -1
	}
	return s.positions[ids[0]]
}

// sweep goes along the route, and takes the shortcuts that find returns from every so many
// positions. A shortcut leads to a later position in fewer steps; to == from means none.
func (s *shortener) sweep(stride int, find func(from int) (edges Route, to int)) {
	var route Route
	from := 0
	for from < len(s.route) && s.going() {
		edges, to := find(from)
		if to == from {
			to = min(from+stride, len(s.route))
			edges = s.route[from:to]
		}
		route, from = append(route, edges...), to
	}
	if route = append(route, s.route[from:]...); len(route) < len(s.route) {
		if s.route = route; s.going() {
			s.index()
		}
	}
}

// aimBeam searches from one position towards another, and returns the shortcut that saves most.
func (s *shortener) aimBeam(from, aim, width int) (edges Route, to int) {
	b, best, saved := s.beam, 0, 0
	to = from
	s.ok(b.start(s.stateAt(from), s.stateAt(aim)))
	for depth := 0; depth < aim-from-saved && b.candidates.Len > 0 && s.going() && s.ok(b.nextLevel(width)); depth++ {
		for node := b.first; node < b.nodes.Len && s.going(); node++ {
			if position := s.expand(b.state(node)); position-from-depth > saved {
				best, to, saved = node, position, position-from-depth
			}
			for edge := range s.edges.Labels {
				s.ok(b.offer(s.target(edge), node, edge))
			}
		}
	}
	return b.edgesTo(best), to
}
