package product

import (
	"math/bits"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/safety"
	"github.com/lasso-mc/lasso/internal/search/space"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// maxCacheBits bounds a fork's cache, so that it fits in the processor's cache.
const maxCacheBits = 12

// A fork is one goroutine's view of the product.
type fork struct {
	*Graph
	read Reader

	// The cache holds the automaton's moves by state and letter. If it has an entry
	// for each pair, multiplier just shifts the pair to the top; else it hashes.
	cache      []entry
	multiplier uint64
	stateBits  uint
	indexShift uint

	dependence map[partialRead]bool // the cache of dependsOn

	_ [64]byte // keeps another fork's writes off this cache line
	// scratch takes the system's edges when the product's states are wider.
	scratch explore.Edges
	marker  fairness.Marker
	_       [64]byte
}

type entry struct {
	letter ltl.Letter
	state  int // plus one, so that a zero entry is empty
	moves  []ltl.Move
}

func (g *Graph) newFork() *fork {
	f := &fork{Graph: g, read: g.newReader(), marker: g.fairness.NewMarker(), stateBits: uint(bits.Len(uint(g.automaton.States() - 1)))}
	indexBits := f.stateBits + uint(len(g.automaton.Atoms()))
	if indexBits <= maxCacheBits {
		f.multiplier = 1 << (64 - indexBits)
	} else {
		indexBits, f.multiplier = maxCacheBits, 0x9e3779b97f4a7c15
	}
	f.cache, f.indexShift = make([]entry, 1<<indexBits), 64-indexBits
	return f
}

// Post never fails: see [Graph.Fails]. It gives the labels of the system's edges once, for all moves.
func (f *fork) Post(s explore.State, out *explore.Edges) error {
	if err := f.step(s, out); err != nil {
		f.loop(s, out)
	}
	return nil
}

// loop makes an accepting loop the only edge of s.
func (g *Graph) loop(s explore.State, out *explore.Edges) {
	out.Reset()
	out.Add(s)
	out.Marks, out.Labels = append(out.Marks, g.Acceptance()), append(out.Labels, fairness.Idle)
}

// Fails reports whether a run-time error keeps a state from stepping. Its only edge
// is then an accepting loop, so that any search for cycles finds a way to it.
func (g *Graph) Fails(s explore.State) bool {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	err := g.shared().step(s, &explore.Edges{})
	return err != nil && !isLimit(err)
}

// step gives, for each move of the automaton in turn, all the system's edges.
func (f *fork) step(s explore.State, out *explore.Edges) error {
	state, system := f.automatonState(s), s[:f.systemWords]
	letter, failed, err := f.read(system)
	if err != nil && f.dependsOn(failed, state, letter) {
		return err
	}
	moves := f.moves(state, letter)
	if len(moves) == 0 {
		return nil
	}
	if err := f.postSystem(system, out); err != nil {
		return err
	}
	f.marker.Apply(out)
	if edges, size := len(out.Marks), len(out.Targets); len(moves) == 1 {
		f.apply(moves[0], out.Targets, out.Marks)
	} else {
		for range moves[1:] {
			out.Targets, out.Marks = append(out.Targets, out.Targets[:size]...), append(out.Marks, out.Marks[:edges]...)
		}
		for i, move := range moves {
			f.apply(move, out.Targets[i*size:][:size], out.Marks[i*edges:][:edges])
		}
	}
	f.marker.Count(s, out.Labels, out)
	return nil
}

// postSystem adds the system's edges, as wide as the product's states. If it
// may stay in s, the last is an idle edge to s itself.
func (f *fork) postSystem(s explore.State, out *explore.Edges) error {
	if f.words == f.systemWords {
		if err := f.system.Post(s, out); err != nil {
			return err
		}
	} else {
		f.scratch.Reset()
		if err := f.system.Post(s, &f.scratch); err != nil {
			return err
		}
		for rest := f.scratch.Targets; len(rest) > 0; rest = rest[f.systemWords:] {
			out.Targets = f.appendWidened(out.Targets, rest[:f.systemWords])
		}
		out.Labels = append(out.Labels, f.scratch.Labels...)
	}
	if safety.MayStay(out.Labels, f.optional) {
		out.Targets, out.Labels = f.appendWidened(out.Targets, s), append(out.Labels, fairness.Idle)
	}
	return nil
}

// appendWidened appends a state of the system, and zeros for the rest of the product's.
func (f *fork) appendWidened(targets []uint32, s explore.State) []uint32 {
	targets = append(targets, s...)
	for range f.words - len(s) {
		targets = append(targets, 0)
	}
	return targets
}

func (f *fork) apply(move ltl.Move, targets []uint32, marks []explore.Marks) {
	state, keep, words, at := uint32(move.Target)<<f.shift, f.keep, f.words, f.automatonWord
	for i := range marks {
		marks[i] |= explore.Marks(move.Marks)
		word := &targets[i*words+at]
		*word = *word&keep | state
	}
}

func (f *fork) moves(state int, letter ltl.Letter) []ltl.Move {
	e := &f.cache[(bits.RotateLeft64(letter, int(f.stateBits))^uint64(state))*f.multiplier>>f.indexShift]
	if e.state != state+1 || e.letter != letter {
		f.fill(e, state, letter)
	}
	return e.moves
}

func (f *fork) fill(e *entry, state int, letter ltl.Letter) {
	*e = entry{letter, state + 1, f.automaton.AppendMoves(e.moves[:0], state, letter)}
	if len(e.moves) == 0 && !f.blocked.Load() {
		f.blocked.Store(true)
	}
	if state == 0 && !slices.ContainsFunc(e.moves, func(m ltl.Move) bool { return m.Target == 0 }) && !f.leftStart.Load() {
		f.leftStart.Store(true)
	}
}

// A partialRead is a state of the automaton, and a letter in which some atoms failed.
type partialRead struct {
	state          int
	letter, failed ltl.Letter
}

// dependsOn reports whether the moves of state depend on the failed atoms. If they
// do not, the failure is no error: the automaton never asked.
func (f *fork) dependsOn(failed ltl.Letter, state int, letter ltl.Letter) bool {
	key := partialRead{state, letter, failed}
	depends, known := f.dependence[key]
	if !known {
		if f.dependence == nil || len(f.dependence) == 1<<maxCacheBits {
			f.dependence = map[partialRead]bool{}
		}
		depends = f.automaton.DependsOn(state, letter, failed)
		f.dependence[key] = depends
	}
	return depends
}

// labelled is the product, or a fork of it, with the system's label on every edge.
type labelled struct{ explore.Graph }

func (l labelled) Fork() explore.Graph { return labelled{space.Fork(l.Graph)} }

func (l labelled) Post(s explore.State, out *explore.Edges) error {
	err := l.Graph.Post(s, out)
	for perMove := len(out.Labels); len(out.Labels) < len(out.Marks); {
		out.Labels = append(out.Labels, out.Labels[:perMove]...)
	}
	return err
}
