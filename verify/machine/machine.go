// Package machine checks state machines that are written in Go, typically from a
// test. A check returns nil, or an error whose text is a counterexample:
//
//	if err := m.CheckLTL("G (waiting -> F critical)"); err != nil {
//		t.Error(err)
//	}
//
// A check never calls a machine's functions concurrently. It keeps the states in a
// Go map, which suits up to a few million; for more, write a DVE model, or implement
// [explore.Graph].
package machine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/tarjan"
	"github.com/lasso-mc/lasso/verify/internal/product"
	"github.com/lasso-mc/lasso/verify/internal/trap"
)

// A Machine has states of type S. States that are == are the same, so S should
// hold arrays and values rather than pointers.
type Machine[S comparable] struct {
	Initial S

	// Next returns the steps that are possible in a state.
	Next func(S) []Step[S]

	// Atoms are the predicates that formulas can name.
	Atoms map[string]func(S) bool

	// Fair lists the actors that are weakly fair: formulas ignore the runs in which
	// one of them can always take a step, but never does. [Machine.CheckLTL] refuses a
	// name that no step has, provided that it can see every state within MaxStates.
	Fair []string

	// StronglyFair is like Fair, but formulas also ignore the runs in which one of these
	// actors can take a step again and again, and never does.
	StronglyFair []string

	// Optional, if set, tells the steps that may never be taken, such as a crash. Fairness does
	// not force them, and a state that has no others counts as one without steps.
	Optional func(Step[S]) bool

	// Final, if set, tells the states that are no deadlock even without steps.
	Final func(S) bool

	// Warn, if set, is told when a check may have passed for the wrong reason: an atom of the
	// formula is never true, or the machine never leaves its initial state.
	Warn func(warning string)

	// MaxStates makes a check that finds more states return an
	// [*explore.LimitError]; 0 means five million.
	MaxStates int64
}

// A Step leads to a state. Actor and Action describe it, and may be empty.
type Step[S comparable] struct {
	Actor, Action string
	State         S
}

// CheckInvariant returns a shortest [*ViolationError] if holds is false in some reachable state.
func (m Machine[S]) CheckInvariant(name string, holds func(S) bool) error {
	g := newGraph(m)
	return g.checkSafety(name, func(v *bfs.Visit) bool { return !holds(g.value(v.State)) })
}

// CheckNoDeadlock returns a shortest [*ViolationError] if some reachable state has no step and is not final.
func (m Machine[S]) CheckNoDeadlock() error {
	g := newGraph(m)
	return g.checkSafety("deadlock freedom", func(v *bfs.Visit) bool { return g.mayStay(v.State) && !g.isFinal(v.State) })
}

// CheckReachable returns an error unless holds is true in some reachable state. It guards against a
// machine that passes its other checks because it does nothing.
func (m Machine[S]) CheckReachable(name string, holds func(S) bool) error {
	g := newGraph(m)
	_, found, err := bfs.Nearest(context.Background(), g, g.options(), func(v *bfs.Visit) bool { return holds(g.value(v.State)) })
	if found || err != nil {
		return err
	}
	return fmt.Errorf("%s is not reachable: it is false in every state, of %d", name, len(g.nodes))
}

// CheckPossible returns a [*ViolationError] if some reachable state leads to none in which holds is true. Its
// run ends in such a state. If the machine has at most MaxStates states, it is a shortest such run.
func (m Machine[S]) CheckPossible(name string, holds func(S) bool) error {
	g, ctx := newGraph(m), context.Background()
	subject := trap.Subject{Graph: g, Condition: func(s explore.State) (bool, error) { return holds(g.value(s)), nil }}
	path, found, _, err := subject.Find(ctx, func() func([]uint32) { return func([]uint32) {} }, g.options())
	if !found {
		return g.passed(name, nil, err)
	}
	path, _ = subject.NoReturn(ctx, path, g.options())
	v := g.violation(name, path, nil)
	v.NoReturn = true
	return v
}

// CheckLTL returns a [*ViolationError] if some run does not satisfy the formula, which
// is written as package ltl describes. A state without steps repeats forever.
func (m Machine[S]) CheckLTL(formula string) error {
	f, err := ltl.Parse("formula", formula, atomNames(slices.Sorted(maps.Keys(m.Atoms))))
	if err != nil {
		return err
	}
	atoms := make([]func(S) bool, len(f.Atoms()))
	for i, name := range f.Atoms() {
		if atoms[i] = m.Atoms[name]; atoms[i] == nil { // Package ltl joined several into one.
			return fmt.Errorf("a formula can have at most %d atoms, each a plain name", ltl.MaxAtoms)
		}
	}
	g := newGraph(m)
	read := func(s explore.State) (letter, _ ltl.Letter, _ error) {
		for i, holds := range atoms {
			if holds(g.value(s)) {
				letter |= 1 << i
			}
		}
		return letter, 0, nil
	}
	prefix, cycle, err := g.findRun(f.Not(), read)
	if err := g.checkFairNames(); err != nil {
		return err
	}
	if err != nil || len(cycle) == 0 {
		return g.passed(f.String(), f.Atoms(), err)
	}
	if f.Holds(product.Word(prefix, cycle, read)) {
		return fmt.Errorf("the counterexample to %s does not replay: an atom must depend on nothing but the state", f)
	}
	prefix, cycle = product.Tidy(prefix, cycle, f.HasNext())
	return g.violation(f.String(), prefix, cycle)
}

// passed returns the error of a search that found no violation, and warns if there is none.
func (g *graph[S]) passed(property string, atoms []string, err error) error {
	if err == nil {
		g.warnIfVacuous(property, atoms)
	}
	return err
}

func (g *graph[S]) options() explore.Options {
	return explore.Options{Workers: 1, MaxStates: cmp.Or(g.MaxStates, 5_000_000)}
}

func (g *graph[S]) checkSafety(name string, bad func(*bfs.Visit) bool) error {
	path, found, err := bfs.Nearest(context.Background(), g, g.options(), bad)
	if !found {
		return g.passed(name, nil, err)
	}
	return g.violation(name, path, nil)
}

// findRun returns a fair run that satisfies f, or an empty cycle.
func (g *graph[S]) findRun(f *ltl.Formula, read product.Reader) (prefix, cycle []explore.Step, err error) {
	subject := product.Subject{System: g, NewReader: func() product.Reader { return read }, Fairness: g.fairness(), Optional: g.optional()}
	search, err := product.ForFormula(subject, f)
	if err != nil {
		return nil, nil, err
	}
	found, err := search.Run(context.Background(), tarjan.Algorithm{}, g.options())
	if len(found.Cycle) == 0 {
		return nil, nil, err
	}
	return found.Graph.Run(found.Emptiness)
}

// atomNames is the scope of a machine's formulas.
type atomNames []string

func (n atomNames) Declares(name string) bool { return slices.Contains(n, name) }
func (atomNames) HasLocal(_, _ string) bool   { return false }

func (n atomNames) CheckAtom(text string) (int, error) {
	if n.Declares(text) {
		return 0, nil
	}
	return 0, errors.New("the machine has no atom " + text + textio.DidYouMean(text, n))
}
