// Package product runs an automaton in lock step with a system. An accepting
// cycle of the product is a run of the system that the automaton accepts.
//
// Start with [Search], which picks the kind of automaton and runs the search. product.go has
// the product's states, post.go its edges with a finished automaton, and tableau.go those with
// one that is built on demand. run.go turns a lasso into a run of the system.
package product

import (
	"fmt"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// A System is a labelled graph whose Post is safe for concurrent use.
type System interface {
	explore.Labelled

	// SpareBits returns how many high bits of the last word the system ignores.
	// Post must copy them to each target.
	SpareBits() int
}

// A Reader gives the values of the automaton's atoms in a state of the system.
// Atoms that cannot be evaluated are in failed, and err is why for one of them.
type Reader = func(s explore.State) (letter, failed ltl.Letter, err error)

// A Graph is the product, as an [explore.Marked] and an [explore.Forker].
//
// The automaton reads the source state of each step, and a state of the system with no
// step, or only optional ones, steps to itself. A state is the system's, with the automaton's in the high bits
// of the last word, or in one more word if they are not free. The counter of
// fairness follows, if there is one.
type Graph struct {
	system    System
	optional  []bool
	automaton *ltl.Automaton
	tableau   *onDemand // if automaton is nil
	marks     int       // of either
	newReader func() Reader

	systemWords, words int
	automatonWord      int    // where the automaton's state is, or the tableau's begins
	shift              uint   // of the automaton's state in that word
	keep               uint32 // the system's bits of that word

	fairness fairness.Marks

	blocked, leftStart atomic.Bool // see SawWholeSystem

	mutex  sync.Mutex     // guards shared
	shared func() stepper // for calls outside a search
}

// A stepper is a fork that can also tell its run-time errors.
type stepper interface {
	explore.Graph
	step(s explore.State, out *explore.Edges) error
}

// newGraph returns the product with a finished automaton.
func newGraph(subject Subject, automaton *ltl.Automaton) (*Graph, error) {
	g := subject.product(automaton.Marks())
	g.automaton = automaton
	g.shared = sync.OnceValue(func() stepper { return g.newFork() })
	if needed := bits.Len(uint(automaton.States() - 1)); needed <= g.system.SpareBits() {
		g.automatonWord--
		g.shift = uint(32 - needed)
		g.keep = uint32(uint64(1)<<g.shift - 1)
	} else {
		g.words++
	}
	return g, g.checkWidth()
}

// product returns a product whose states have no room yet for the automaton, which has so many marks.
func (s Subject) product(marks int) *Graph {
	g := &Graph{system: s.System, optional: s.Optional, marks: marks, newReader: s.NewReader, systemWords: s.System.Words(), fairness: s.Fairness.Marks(marks)}
	g.automatonWord, g.words = g.systemWords, g.systemWords+g.fairness.CounterWords()
	return g
}

func (g *Graph) checkWidth() error {
	if g.words > explore.MaxWords {
		return fmt.Errorf("the model's states leave no room for an automaton: the limit is %d bytes", 4*explore.MaxWords)
	}
	return nil
}

// Fork implements [explore.Forker].
func (g *Graph) Fork() explore.Graph {
	if g.tableau != nil {
		return g.newTableauFork(g.tableau.ctx)
	}
	return g.newFork()
}

// Words implements [explore.Graph].
func (g *Graph) Words() int { return g.words }

// Initial implements [explore.Graph].
func (g *Graph) Initial() explore.State {
	s := make(explore.State, g.words)
	if copy(s, g.system.Initial()); g.tableau != nil {
		copy(s[g.systemWords:], g.tableau.Initial())
	}
	return s
}

// Acceptance implements [explore.Marked].
func (g *Graph) Acceptance() explore.Marks {
	return g.automatonMarks() | g.fairness.All
}

func (g *Graph) automatonMarks() explore.Marks { return explore.Marks(1)<<g.marks - 1 }

// Post implements [explore.Graph], slowly: searches use a fork.
func (g *Graph) Post(s explore.State, out *explore.Edges) error {
	g.mutex.Lock()
	defer g.mutex.Unlock()
	return g.shared().Post(s, out)
}

// SawWholeSystem reports whether a search that expanded every state of the product
// has thereby read every reachable state of the system. That is so if the automaton
// could always move, or could always stay at its start. False means that it is not known.
func (g *Graph) SawWholeSystem() bool {
	return !g.blocked.Load() || g.tableau == nil && !g.leftStart.Load()
}

// Settled reports whether the automaton accepts whatever follows a state.
func (g *Graph) Settled(s explore.State) bool {
	if g.tableau != nil {
		return g.tableau.AcceptsAnything(g.tableauState(s))
	}
	return g.automaton.AcceptsAnything(g.automatonState(s))
}

func (g *Graph) automatonState(s explore.State) int { return int(s[g.automatonWord] >> g.shift) }

func (g *Graph) tableauState(s explore.State) []uint32 { return s[g.systemWords:][:g.tableau.Words()] }

func (g *Graph) automatonStates() int {
	if g.tableau != nil {
		return max(int(g.tableau.states.Load()), 1)
	}
	return g.automaton.States()
}

// SystemState returns a copy of the system's part of a state.
func (g *Graph) SystemState(s explore.State) explore.State {
	s = slices.Clone(s)
	s[g.automatonWord] &= g.keep
	return s[:g.systemWords]
}
