package cluster

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/lasso-mc/lasso/explore"
)

// The search for a cycle first decomposes what it has at firstCheck states, and again
// whenever that has grown checkGrowth times, to find a shallow cycle early.
const (
	firstCheck  = 1 << 12
	checkGrowth = 16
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
	err := a.World.runWithStats(ctx, opts, func(j *job) {
		defer c.close()
		c.open(j, g, g.Words())
		c.requireSameGraph()
		c.rows = newRows(j)
		for over, checkAt := false, int64(firstCheck); !over && c.cycle == nil; checkAt = checkGrowth * c.counts.States {
			if over = c.timedRun(checkAt); failure == nil && c.sawAllMarks() {
				c.checkForCycle(a)
			}
		}
	})
	if err = cmp.Or(err, failure); err != nil {
		return explore.Emptiness{Counts: c.counts}, err
	}
	return explore.Emptiness{Counts: c.counts, Prefix: c.prefix, Cycle: c.cycle}, nil
}

// A cycleSearch is one rank's side of FindCycle.
type cycleSearch struct {
	explorer
	needed, seen  explore.Marks
	prefix, cycle []explore.Step
}

// sawAllMarks reports whether every mark is on some edge; until then no cycle can be accepting.
func (c *cycleSearch) sawAllMarks() bool {
	missing := c.needed
	for _, seen := range c.allGather(uint64(c.seen)) {
		missing &^= explore.Marks(seen)
	}
	return missing == 0
}

// checkForCycle decomposes the graph so far, in which states yet to be expanded have no
// edges. It sets prefix and cycle if a component is accepting.
func (c *cycleSearch) checkForCycle(a Algorithm) {
	c.rows.extend(c.job, int(c.stored))
	roots := c.decompose(c.rows, a)
	defer roots.Free()
	c.rows.starts.Len = int(c.next) + 1 // undoes extend
	entry, level := c.nearest(c.firstAccepting(roots.Data))
	if entry == nil {
		return
	}
	c.rows.free()
	var root uint64
	if c.owner(entry) == c.rank {
		root = uint64(roots.Data[c.lookUp(entry)])
	}
	root = c.exchange(counters{root})[0]
	c.prefix = c.pathTo(entry, level)
	c.cycle = c.acceptingCycle(entry, func(state explore.State) bool {
		v := c.lookUp(state)
		return v != noVertex && roots.Data[v] == id(root)
	})
}

// wantedMarks returns the wanted marks of an edge. If none is wanted, any edge will do,
// and so all have one.
func wantedMarks(wanted explore.Marks, edges *explore.Edges, i int) explore.Marks {
	if wanted == 0 {
		return 1
	}
	return edges.Marks[i] & wanted
}

// firstAccepting returns this rank's first vertex in an accepting component, or noVertex.
// Marks are not stored; Post gives them again, in the order of the kept edges.
func (c *cycleSearch) firstAccepting(roots []id) uint32 {
	inner := newArray[uint64](c.job, len(roots))
	defer inner.Free()
	const width = 5
	c.passMessages(width, forEachStep(int(c.next), func(v uint32) {
		c.must(c.post(c.load(v)))
		for i, target := range c.rows.of(v) {
			if marks := wantedMarks(c.needed, &c.edges, i); marks != 0 {
				c.send(target.rank(), target.index(), roots[v].index(), uint32(roots[v].rank()), uint32(marks), uint32(marks>>32))
			}
		}
	}), func(_ int, words []uint32) {
		for ; len(words) > 0; words = words[width:] {
			if v := words[0]; roots[v] == id(joinWords(words[1:])) {
				inner.Data[v] |= joinWords(words[3:])
			}
		}
	})
	c.reduceToRoots(roots, inner.Data, func(a, b uint64) uint64 { return a | b })
	c.copyFromRoots(roots, inner.Data)
	return uint32(slices.Index(inner.Data, uint64(max(c.needed, 1)))) // -1 becomes noVertex
}

// acceptingCycle returns a cycle from start past every mark, among the states that are inside.
// It goes to the nearest mark that it lacks until it has all, and then back.
func (c *cycleSearch) acceptingCycle(start explore.State, inside func(explore.State) bool) (cycle []explore.Step) {
	pastMark := func(s explore.State) bool { return s[c.words] != 0 }
	atStart := func(s explore.State) bool { return slices.Equal(s[:c.words], start) }
	at, missing := start, c.needed
	for missing != 0 || len(cycle) == 0 {
		cycle = append(cycle, c.shortestPath(&segmentGraph{Graph: c.graph, start: at, wanted: missing}, inside, pastMark)...)
		last := cycle[len(cycle)-1]
		c.must(c.post(last.From))
		at, missing = last.To, missing&^wantedMarks(missing, &c.edges, last.Edge)
	}
	return append(cycle, c.shortestPath(&segmentGraph{Graph: c.graph, start: at}, inside, atStart)...)
}

// shortestPath returns a shortest path in g, through states that are inside, to one that is a goal.
func (c *cycleSearch) shortestPath(g *segmentGraph, inside, goal func(explore.State) bool) (path []explore.Step) {
	j := *c.job
	j.opts.MaxStates, j.opts.Progress = 0, nil
	e := explorer{filter: func(state explore.State) bool { return inside(state[:c.words]) }}
	reached, arrived := uint32(noVertex), false
	e.visit = func(v uint32, state explore.State, _ *explore.Edges, _ error) {
		if goal(state) {
			reached, e.found = v, 1
		}
	}
	e.onFound = func() bool {
		path, arrived = e.pathTo(e.nearest(reached)), true
		return true
	}
	defer e.close()
	e.open(&j, g, c.words)
	if e.run(math.MaxInt64); !arrived {
		c.must(errors.New("this is a bug in Lasso: an accepting component holds no accepting cycle"))
	}
	for i, step := range path {
		path[i].From, path[i].To = step.From[:c.words], step.To[:c.words]
	}
	return path
}

// A segmentGraph is the graph in which one segment of a cycle is sought. It has another
// initial state, and its states have one more word, which tells whether the edge to
// them had a wanted mark.
type segmentGraph struct {
	explore.Graph
	start  explore.State
	wanted explore.Marks
	edges  explore.Edges
}

func (g *segmentGraph) Words() int             { return len(g.start) + 1 }
func (g *segmentGraph) Initial() explore.State { return append(slices.Clone(g.start), 0) }

func (g *segmentGraph) Post(s explore.State, out *explore.Edges) error {
	words := len(g.start)
	g.edges.Reset()
	err := g.Graph.Post(s[:words], &g.edges)
	for i := 0; err == nil && i*words < len(g.edges.Targets); i++ {
		out.Add(g.edges.Targets[i*words:][:words])
		out.Targets = append(out.Targets, uint32(oneIf(wantedMarks(g.wanted, &g.edges, i) != 0)))
	}
	return err
}
