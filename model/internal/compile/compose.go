package compile

import (
	"fmt"
	"hash/maphash"
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Limits on the edges of all the atomic sequences that start in one state, intermediate ones
// included. To pass them is a run-time error.
const (
	maxSteps = 1 << 22
	maxBytes = 1 << 30 // of their targets
)

// maxUnchecked is the number of intermediate states that one edge may lead to before it pays
// to look for repeated ones.
const maxUnchecked = 48

// A composer follows intermediate edges. The caller's edges are its work list: it appends those
// that leave each intermediate state, each with the label of the whole way to its target.
type composer struct {
	*Program
	out    *explore.Edges
	words  int
	start  int // the first edge that is not the caller's
	offset int // where the target of edge 0 would be, if the caller's were of the same size
}

func (p *Program) newComposer(out *explore.Edges, start int) composer {
	words := p.Layout.Words
	return composer{p, out, words, start, len(out.Targets) - len(out.Labels)*words}
}

// compose replaces the edges that have flags, among those of one state from start on.
func (p *Program) compose(out *explore.Edges, start int) *Fault {
	c := p.newComposer(out, start)
	if fault := c.run(); fault != nil {
		c.truncate(c.start)
		return fault
	}
	kept := c.start
	for i := c.start; i < len(out.Labels); i++ {
		if label := out.Labels[i]; label&ir.Flags == 0 {
			if kept < i {
				out.Labels[kept] = label
				copy(c.target(kept), c.target(i))
			}
			kept++
		} else if label&ir.Failure != 0 && !p.hasFailed.Load() {
			p.hasFailed.Store(true)
		}
	}
	c.truncate(kept)
	return nil
}

// HasFailed reports whether some call of Post has dropped an [ir.Failure]. Until then,
// [Program.Fails] is false for every state in which Post has succeeded.
func (p *Program) HasFailed() bool { return p.hasFailed.Load() }

var spareEdges = sync.Pool{New: func() any { return new(explore.Edges) }}

// Fails reports whether some step from a reachable state has an [ir.Failure] or a run-time
// error, perhaps after intermediate states.
func (p *Program) Fails(s explore.State) bool {
	_ = s[p.Layout.Words-1] // Machine code checks no bounds.
	out := spareEdges.Get().(*explore.Edges)
	c := p.newComposer(out, 0)
	fails := p.step(s[:c.words], out) != nil || c.run() != nil || slices.ContainsFunc(out.Labels, func(label uint32) bool { return label&ir.Failure != 0 })
	c.truncate(0)
	spareEdges.Put(out)
	return fails
}

func (c *composer) target(edge int) explore.State {
	return c.out.Targets[c.offset+edge*c.words:][:c.words]
}

func (c *composer) isIntermediate(edge int) bool {
	return c.out.Labels[edge]&ir.Flags == ir.Intermediate
}

func (c *composer) truncate(edges int) {
	c.out.Labels, c.out.Targets = c.out.Labels[:edges], c.out.Targets[:c.offset+edges*c.words]
}

// run appends the edges of all the intermediate states that those from start on lead to.
func (c *composer) run() (fault *Fault) {
	for edge, end := c.start, len(c.out.Labels); edge < end && fault == nil; edge++ {
		if c.isIntermediate(edge) {
			fault = c.follow(edge)
		}
	}
	return fault
}

// follow appends all that one edge of the source leads to, breadth first. If that is much, it
// starts again with a search.
func (c *composer) follow(root int) *Fault {
	first := len(c.out.Labels)
	fault := c.expand(root, root)
	for edge, states := first, 1; edge < len(c.out.Labels) && fault == nil; edge++ {
		if !c.isIntermediate(edge) {
			continue
		}
		if states++; states > maxUnchecked {
			c.truncate(first)
			return c.search(root)
		}
		fault = c.expand(root, edge)
	}
	return fault
}

// expand appends the edges that leave the target of an edge, which root has led to.
func (c *composer) expand(root, edge int) *Fault {
	first := len(c.out.Labels)
	if fault := c.step(c.target(edge), c.out); fault != nil {
		return fault
	}
	labels := c.out.Labels
	for i := first; i < len(labels); i++ {
		if label := labels[i]; label&ir.Failure == 0 {
			labels[i] = c.labels.extend(labels[edge]&^ir.Flags, label&^ir.Flags) | label&ir.Flags
		}
	}
	if steps := len(labels) - c.start; steps > maxSteps || steps*c.words > maxBytes/4 {
		cause := fmt.Sprintf("an atomic sequence passes the limit of %d steps or %d MiB of states", maxSteps, maxBytes>>20)
		return &Fault{Cause: cause, Site: c.site(root), Limit: true}
	}
	return nil
}

func (c *composer) site(root int) ir.Site {
	return ir.Site{Process: c.labels.entry(c.out.Labels[root] &^ ir.Flags).leader, Index: -1}
}

// A searcher has the memory of a search, which is kept for the next.
type searcher struct {
	seed   maphash.Seed
	seen   map[uint64]visit // by the hash of target and label, or the next free number after that
	frames []frame
}

type visit struct {
	edge  int
	depth int // of its frame
}

// A frame is an expanded edge, and the range of its successors that are still to be looked at.
type frame struct{ edge, next, end int }

var searchers = sync.Pool{New: func() any { return &searcher{seed: maphash.MakeSeed(), seen: map[uint64]visit{}} }}

// search is follow for sequences that merge or cycle. It goes depth first, and expands each
// intermediate state once for each label, since fairness tells those apart.
func (c *composer) search(root int) *Fault {
	s := searchers.Get().(*searcher)
	defer s.release()
	ends, cycles := false, false
	for s.frames = append(s.frames[:0], frame{-1, root, root + 1}); len(s.frames) > 0; {
		top := &s.frames[len(s.frames)-1]
		if top.next == top.end {
			s.frames = s.frames[:len(s.frames)-1]
			continue
		}
		edge, first := top.next, len(c.out.Labels)
		if top.next++; !c.isIntermediate(edge) {
			ends = ends || c.out.Labels[edge]&ir.Flags == 0
		} else if earlier, repeated := s.add(c, edge); repeated {
			cycles = cycles || earlier.depth < len(s.frames) && s.frames[earlier.depth].edge == earlier.edge
		} else if fault := c.expand(root, edge); fault != nil {
			return fault
		} else {
			s.frames = append(s.frames, frame{edge, first, len(c.out.Labels)})
		}
	}
	if cycles && !ends {
		return &Fault{Cause: "an atomic sequence never ends", Site: c.site(root)}
	}
	return nil
}

// add returns the visit of an earlier edge with the same target and label, or else records one.
func (s *searcher) add(c *composer, edge int) (earlier visit, repeated bool) {
	target, label := c.target(edge), c.out.Labels[edge]
	for key := maphash.Bytes(s.seed, flat.Bytes(target)) + uint64(label); ; key++ {
		if earlier, repeated = s.seen[key]; !repeated {
			s.seen[key] = visit{edge, len(s.frames)}
			return earlier, false
		}
		if c.out.Labels[earlier.edge] == label && slices.Equal(c.target(earlier.edge), target) {
			return earlier, true
		}
	}
}

func (s *searcher) release() {
	const maxKept = 1 << 14 // To clear a large map would slow all the small searches after it.
	if len(s.seen) <= maxKept {
		clear(s.seen)
		searchers.Put(s)
	}
}
