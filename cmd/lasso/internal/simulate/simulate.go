// Package simulate walks one run of a model, at random or as the user chooses. Start with [Run].
package simulate

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// A Run is a path from a model's initial state that can grow and shrink.
type Run struct {
	Model *model.Model
	Seed  uint64

	invariants []invariant
	random     *rand.Rand
	path       []explore.Step
}

type invariant struct {
	name      string
	predicate *model.Predicate
}

// New returns the empty run of m. Equal seeds give equal random choices.
func New(m *model.Model, seed uint64) *Run {
	r := &Run{Model: m, Seed: seed, random: rand.New(rand.NewPCG(seed, 0))}
	for _, a := range m.Assertions() {
		r.invariants = append(r.invariants, invariant{verify.Property{Kind: verify.Assertion, Text: a.Name}.String(), a.Holds})
	}
	for _, property := range m.Properties() {
		if property.Invariant != nil {
			r.invariants = append(r.invariants, invariant{property.Name, property.Invariant})
		}
	}
	return r
}

// Path returns the steps taken. The caller must not change them.
func (r *Run) Path() []explore.Step { return r.path }

// State returns the state that the run has reached.
func (r *Run) State() explore.State {
	if len(r.path) == 0 {
		return r.Model.Initial()
	}
	return r.path[len(r.path)-1].To
}

// Describe spells out consecutive steps.
func (r *Run) Describe(path []explore.Step) []verify.Step { return verify.Describe(r.Model, path) }

// A Status is what can happen, and what is wrong, at the end of a run.
type Status struct {
	Choices  []explore.Step
	Optional []bool   // for each choice
	Violated []string // the assertions and invariants that are false
	Err      error    // a run-time error of the model or of an invariant
	Ended    bool     // there is no choice, and the state is a valid end

	// Witnesses explains those of Violated that read a value.
	Witnesses map[string]*verify.Witness

	// Failed is the step of a program that has that error, or else one that fails an assertion.
	Failed *verify.FailedStep
}

// Deadlock reports whether no transition is enabled where the run may not end.
func (o Status) Deadlock() bool { return len(o.Choices) == 0 && o.Err == nil && !o.Ended }

// Bad reports whether the run is a counterexample.
func (o Status) Bad() bool { return o.Deadlock() || len(o.Violated) > 0 || o.Err != nil }

// Status returns the status of the state that the run has reached.
func (r *Run) Status() Status {
	o := Status{Witnesses: map[string]*verify.Witness{}}
	var edges explore.Edges
	state := r.State()
	if o.Err = r.Model.Post(state, &edges); o.Err == nil {
		for target := range slices.Chunk(edges.Targets, r.Model.Words()) {
			o.Choices = append(o.Choices, explore.Step{From: state, To: slices.Clone(target), Edge: len(o.Choices)})
		}
		for _, label := range edges.Labels {
			o.Optional = append(o.Optional, r.Model.Optional() != nil && r.Model.Optional()[label])
		}
		o.Ended = len(o.Choices) == 0 && r.Model.MayEnd(state)
	}
	for _, inv := range r.invariants {
		if holds, err := inv.predicate.Holds(state); err != nil {
			o.Err = err
		} else if !holds {
			o.Violated = append(o.Violated, inv.name)
			if w := verify.DescribeWitness(inv.predicate, state); w != nil {
				o.Witnesses[inv.name] = w
			}
		}
	}
	if o.Bad() {
		o.Failed = verify.DescribeFailure(r.Model, state)
	}
	return o
}

// Unused returns the initial values that neither the run, nor the invariants, nor what is wrong at
// its end reads or changes.
func (r *Run) Unused() map[string]bool {
	var conditions []*model.Predicate
	for _, inv := range r.invariants {
		conditions = append(conditions, inv.predicate)
	}
	usage, unused := r.Model.Usage(r.path, conditions...), map[string]bool{}
	if r.Status().Bad() {
		usage.AddSteps(r.State())
	}
	for _, name := range usage.Unused() {
		unused[name] = true
	}
	return unused
}

// Take adds one of the current status's choices to the run.
func (r *Run) Take(choice explore.Step) { r.path = append(r.path, choice) }

// Undo takes back the last n steps, or all if there are fewer.
func (r *Run) Undo(n int) { r.path = r.path[:max(len(r.path)-n, 0)] }

// TakeRandom takes up to n steps, each chosen uniformly, and stops in a bad state or at the end.
func (r *Run) TakeRandom(ctx context.Context, n int) error {
	for range n {
		if err := limit.Context(ctx); err != nil {
			return err
		}
		o := r.Status()
		if o.Bad() || o.Ended {
			break
		}
		r.Take(o.Choices[r.random.IntN(len(o.Choices))])
	}
	return nil
}
