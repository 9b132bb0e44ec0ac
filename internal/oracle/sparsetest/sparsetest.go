// Package sparsetest makes random models whose processes share little, in DVE and in Promela.
// Reductions find much to do in them, and each of their few dependences is likely to decide some
// verdict. Start at [DVE] and [Promela].
package sparsetest

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A Model is a source text, with conditions to make properties of.
type Model struct {
	Source string
	Atoms  []string

	// What the source declares.
	Final [][]string // by process
	Fair  []Fairness
}

// Fairness is an assumption about a process, or its transitions with one name.
type Fairness struct {
	Process    int
	Transition string
	Strong     bool
}

// Every variable and message is 0, 1 or 2. The array and the buffers hold two of them, or one.
const (
	globals  = 4
	channels = 3
)

// A generator has what both languages share. Process P has the locals x and y.
type generator struct {
	*rand.Rand
	text strings.Builder

	states     []int // how many each process has
	capacities []int // by channel; 0 for a rendezvous
	process    int   // that is being written
	sharing    int   // one in so many operands is not local
	faults     bool  // an index or a divisor may fail

	assumes, declaresFairness, contends bool // see [Assuming]
	final                               [][]string
	fair                                []Fairness

	inState func(process, state int) string
	special func() string // a condition that only one language has
}

func newGenerator(seed uint64, maxStates int) *generator {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 14)), faults: seed%4 == 0}
	g.sharing = 2 + g.IntN(4)
	for range 2 + g.IntN(3) {
		g.states = append(g.states, 2+g.IntN(maxStates-1))
	}
	for range channels {
		g.capacities = append(g.capacities, g.IntN(3))
	}
	return g
}

func (g *generator) printf(format string, args ...any) { fmt.Fprintf(&g.text, format, args...) }
func (g *generator) oneIn(n int) bool                  { return g.IntN(n) == 0 }
func (g *generator) pick(options ...string) string     { return options[g.IntN(len(options))] }
func (g *generator) constant() string                  { return fmt.Sprint(g.IntN(3)) }

// near returns one of n things, mostly one that only the process and a neighbour use.
func (g *generator) near(n int) int {
	if g.oneIn(10) {
		return g.IntN(n)
	}
	return (g.process + g.IntN(2)) % n
}

func (g *generator) variable() string {
	switch {
	case !g.oneIn(g.sharing):
		return g.pick("x", "x", "y")
	case !g.oneIn(4):
		return fmt.Sprint("g", g.near(globals))
	case g.faults && g.oneIn(2):
		return "a[" + g.variable() + "]"
	}
	return g.pick("a[0]", "a[1]", "a[x % 2]", "a[y / 2]")
}

func (g *generator) value() string {
	switch g.IntN(8) {
	case 0, 1:
		return g.variable()
	case 2, 3:
		return "(" + g.variable() + " + 1) % 3"
	case 4:
		if g.faults {
			return "2 / (2 - " + g.variable() + ")"
		}
	}
	return g.constant()
}

func (g *generator) condition() string {
	switch g.IntN(14) {
	case 0:
		return "(" + g.condition() + " || " + g.condition() + ")"
	case 1, 2:
		return "(" + g.condition() + " && " + g.condition() + ")"
	case 3:
		return g.special()
	case 4:
		return g.variable() + g.pick(" == ", " != ", " <= ") + g.variable()
	}
	return g.variable() + g.pick(" == ", " != ", " != ", " <= ", " < ", " >= ", " > ") + g.constant()
}

func (g *generator) someState() string {
	process := g.IntN(len(g.states))
	return g.pick("", "!") + "(" + g.inState(process, g.IntN(g.states[process])) + ")"
}

// A transition has any of a guard, a use of a channel and some assignments.
type transition struct {
	to      int
	guard   string
	channel int    // if there is a message
	message string // "!1" or "?x"
	effects []string
}

// transitions returns those that leave a state. Most go on to the next, so that runs get far.
func (g *generator) transitions(from int) []transition {
	list := make([]transition, 1+g.IntN(2)*g.IntN(3))
	for i := range list {
		t := &list[i]
		if t.to = (from + 1) % g.states[g.process]; g.oneIn(4) {
			t.to = g.IntN(g.states[g.process])
		}
		switch {
		case i > 0 && list[i-1].guard != "" && g.oneIn(2):
			t.guard = "!(" + list[i-1].guard + ")"
		case g.oneIn(4) || len(list) > 1 && g.oneIn(2):
			t.guard = g.condition()
		}
		if g.oneIn(g.sharing + 1) {
			t.channel, t.message = g.near(channels), "?"+g.variable()
			if (t.channel == g.process%channels) != g.oneIn(8) {
				t.message = "!" + g.pick(g.constant(), g.variable())
			}
		}
		for range g.IntN(3) {
			t.effects = append(t.effects, g.variable()+" = "+g.value())
		}
		if counter := g.variable(); t.guard == "" && g.oneIn(8) {
			t.guard, t.effects = counter+" < 2", []string{counter + " = " + counter + " + 1"}
		} else if t.guard == "" && g.oneIn(12) {
			t.guard, t.effects = counter+" > 0", []string{counter + " = " + counter + " - 1"}
		}
	}
	return list
}

// model returns what has been written. Local is the format of x in a process.
func (g *generator) model(local string) Model {
	m := Model{Source: g.text.String(), Final: g.final, Fair: g.fair}
	for range 6 {
		compared := g.pick(" == ", " == ", " != ") + g.constant()
		m.Atoms = append(m.Atoms, g.pick(
			g.someState(), g.someState(), fmt.Sprint("g", g.IntN(globals), compared), fmt.Sprint("g", g.IntN(globals), compared),
			fmt.Sprintf(local, g.IntN(len(g.states)))+compared, fmt.Sprint("a[", g.IntN(2), "]", compared),
		))
	}
	return m
}
