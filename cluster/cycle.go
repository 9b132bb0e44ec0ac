package cluster

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// The search for a cycle first decomposes what it has at firstLook states, and again
// whenever that has grown lookFactor times, to find a shallow cycle early.
const (
	firstLook  = 1 << 12
	lookFactor = 16
)

// FindCycle explores g breadth first and decomposes it, and returns a lasso
// through the nearest component that has every mark on its inner edges.
func (a Algorithm) FindCycle(ctx context.Context, g explore.Marked, opts explore.Options) (explore.Emptiness, error) {
	c := cycleSearch{needed: g.Acceptance()}
	var failure error
	c.stopAtError(&failure, func(edges *explore.Edges) {
		for _, marks := range edges.Marks {
			c.seen |= marks
		}
	})
	err := a.World.measure(ctx, opts, func(j *job) {
		defer c.close()
		c.open(j, g, g.Words())
		c.requireSameGraph()
		c.rows = newRows(j)
		for over, look := false, int64(firstLook); !over && c.cycle == nil; look = lookFactor * c.counts.States {
			if over = c.build(look); failure == nil && c.sawAllMarks() {
				c.look(a)
			}
		}
	})
	if err = cmp.Or(err, failure); err != nil {
		return explore.Emptiness{Counts: c.counts}, err
	}
	return explore.Emptiness{Counts: c.counts, Prefix: c.prefix, Cycle: c.cycle}, nil
}

type cycleSearch struct {
	explorer
	needed, seen  explore.Marks
	prefix, cycle []explore.Step
}

// build is run, with its time recorded.
func (s *explorer) build(pauseAt int64) (over bool) {
	defer timer(&s.stats.Building)()
	return s.run(pauseAt)
}

func (c *cycleSearch) sawAllMarks() bool {
	missing := c.needed
	for _, seen := range c.gather(uint64(c.seen)) {
		missing &^= explore.Marks(seen)
	}
	return missing == 0
}

// look decomposes the graph so far, in which states yet to be expanded have no edges.
func (c *cycleSearch) look(a Algorithm) {
	c.rows.extend(c.job, int(c.stored))
	roots := c.decompose(c.rows, a)
	defer roots.Free()
	c.rows.starts.Len = int(c.next) + 1
	entry, level := c.nearest(c.firstAccepting(roots.Data))
	if entry == nil {
		return
	}
	c.rows.free()
	var root uint64
	if c.owner(entry) == c.rank {
		root = uint64(roots.Data[c.lookUp(entry)])
	}
	root = c.exchange(tally{root})[0]
	c.prefix = c.pathTo(entry, level)
	c.cycle = c.tour(entry, func(state explore.State) bool {
		v := c.lookUp(state)
		return v != none && roots.Data[v] == id(root)
	})
}

// lookUp returns the index of a state of this rank, or none.
func (s *explorer) lookUp(state explore.State) uint32 {
	s.states.Add(state)
	ids, err := s.states.Lookup()
	s.must(err)
	return ids[0] - 1
}

// among returns the wanted marks of an edge. If none is wanted, any edge will do,
// and so all have one.
func among(wanted explore.Marks, edges *explore.Edges, i int) explore.Marks {
	if wanted == 0 {
		return 1
	}
	return edges.Marks[i] & wanted
}

// firstAccepting returns this rank's first vertex in an accepting component, or none.
// Marks are not stored; Post gives them again, in the order of the kept edges.
func (c *cycleSearch) firstAccepting(roots []id) uint32 {
	inner := newArray[uint64](c.job, len(roots))
	defer inner.Free()
	const width = 5
	c.flood(width, each(int(c.next), func(v uint32) {
		c.must(c.post(c.load(v)))
		for i, target := range c.rows.of(v) {
			if marks := among(c.needed, &c.edges, i); marks != 0 {
				c.send(target.rank(), target.index(), roots[v].index(), uint32(roots[v].rank()), uint32(marks), uint32(marks>>32))
			}
		}
	}), func(_ int, words []uint32) {
		for ; len(words) > 0; words = words[width:] {
			if v := words[0]; roots[v] == id(join(words[1:])) {
				inner.Data[v] |= join(words[3:])
			}
		}
	})
	c.fold(roots, inner.Data, func(a, b uint64) uint64 { return a | b })
	c.copyFromRoots(roots, inner.Data)
	return uint32(slices.Index(inner.Data, uint64(max(c.needed, 1)))) // -1 is none
}

// tour returns a cycle from home past every mark, among the states that are inside.
// It goes to the nearest mark that it lacks until it has all, and then back.
func (c *cycleSearch) tour(home explore.State, inside func(explore.State) bool) (cycle []explore.Step) {
	at, missing := home, c.needed
	for missing != 0 || len(cycle) == 0 {
		cycle = append(cycle, c.walk(&leg{Graph: c.graph, start: at, wanted: missing}, inside, func(s explore.State) bool { return s[c.words] != 0 })...)
		last := cycle[len(cycle)-1]
		c.must(c.post(last.From))
		at, missing = last.To, missing&^among(missing, &c.edges, last.Edge)
	}
	return append(cycle, c.walk(&leg{Graph: c.graph, start: at}, inside, func(s explore.State) bool { return slices.Equal(s[:c.words], home) })...)
}

// walk returns a shortest path in g, through states that are inside, to one that is a goal.
func (c *cycleSearch) walk(g *leg, inside, goal func(explore.State) bool) (path []explore.Step) {
	j := *c.job
	j.opts.MaxStates, j.opts.Progress = 0, nil
	s := explorer{admits: func(state explore.State) bool { return inside(state[:c.words]) }}
	reached, arrived := uint32(none), false
	s.visit = func(v uint32, state explore.State, _ *explore.Edges, _ error) {
		if goal(state) {
			reached, s.found = v, 1
		}
	}
	s.confer = func() bool {
		path, arrived = s.pathTo(s.nearest(reached)), true
		return true
	}
	defer s.close()
	s.open(&j, g, c.words)
	if s.run(math.MaxInt64); !arrived {
		c.must(errors.New("this is a bug in Lasso: an accepting component holds no accepting cycle"))
	}
	for i, step := range path {
		path[i].From, path[i].To = step.From[:c.words], step.To[:c.words]
	}
	return path
}

// A leg is a graph seen from another start. Its states have one more word, which
// tells whether the edge to them had a wanted mark.
type leg struct {
	explore.Graph
	start  explore.State
	wanted explore.Marks
	edges  explore.Edges
}

func (l *leg) Words() int             { return len(l.start) + 1 }
func (l *leg) Initial() explore.State { return append(slices.Clone(l.start), 0) }

func (l *leg) Post(s explore.State, out *explore.Edges) error {
	words := len(l.start)
	l.edges.Reset()
	err := l.Graph.Post(s[:words], &l.edges)
	for i := 0; err == nil && i*words < len(l.edges.Targets); i++ {
		out.Add(l.edges.Targets[i*words:][:words])
		out.Targets = append(out.Targets, uint32(count(among(l.wanted, &l.edges, i) != 0)))
	}
	return err
}
