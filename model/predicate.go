package model

import (
	"fmt"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// A Predicate is a condition on the states of one model.
type Predicate struct {
	model    *Model
	written  frontend.Predicate
	compiled compile.Predicate
}

// An ExprError is a fault in the text given to [Model.Compile].
type ExprError struct {
	Offset  int // in bytes
	Message string
}

func (e *ExprError) Error() string { return e.Message }

// Compile reads a condition over the model's global names, in the model's language. For
// DVE it also takes the atoms of LTSmin and of HOA files: P == "state", P != 'state',
// x == "-1", a\[0\] and P.local. Its error is an [*ExprError].
func (m *Model) Compile(text string) (*Predicate, error) {
	x, fault := m.front.Scope(false).Compile(text)
	if fault != nil {
		return nil, (*ExprError)(fault)
	}
	return m.newPredicate(frontend.Predicate{Holds: x.Value, Text: text, Witness: x.Witness}), nil
}

func (m *Model) newPredicate(written frontend.Predicate) *Predicate {
	return &Predicate{m, written, m.program.NewPredicate(written.Holds)}
}

func (m *Model) newPredicates(written []frontend.Predicate) (predicates []*Predicate) {
	for _, p := range written {
		predicates = append(predicates, m.newPredicate(p))
	}
	return predicates
}

// Declares reports whether name is a global variable, a constant, a process or a template.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) Declares(name string) bool { return m.front.Scope(true).Declares(name) }

// HasLocal reports whether process->name reads a local. Process may be a
// template's name, with or without an index.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) HasLocal(process, name string) bool {
	return m.front.Scope(true).HasLocal(process, name)
}

// String returns the predicate's text.
func (p *Predicate) String() string { return p.written.Text }

// Holds evaluates p in s. Its error is a [*RuntimeError].
func (p *Predicate) Holds(s explore.State) (bool, error) {
	holds, fault := p.compiled.Holds(s)
	if m, w := p.model, &p.written; fault != nil {
		return false, &RuntimeError{File: m.Name(), Line: w.Line, Cause: fault.Cause, Where: w.Text, Values: exportValues(m.front.Mentioned(m.view(s), w.Holds))}
	}
	return holds && (!p.written.Steps || !p.model.program.Fails(s)), nil
}

// Witness explains why p is false in s: the values of its quantifiers' indexes that make it so, if
// any, and the few values that it then reads.
// It is plumbing between Lasso's packages; most programs do not need it.
func (p *Predicate) Witness(s explore.State) (indexes, values []Value) {
	view := p.model.view(s)
	if p.written.Witness == nil {
		return nil, exportValues(p.model.front.Mentioned(view, p.written.Holds))
	}
	chosen, read := p.written.Witness(view)
	return exportValues(chosen), exportValues(read)
}

// OfSteps reports whether p is the predicate that no step from a state fails an assertion.
// It is plumbing between Lasso's packages; most programs do not need it.
func (p *Predicate) OfSteps() bool { return p.written.Steps }

// SomeStepFails reports whether the predicate of steps is false in s.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) SomeStepFails(s explore.State) bool { return m.program.Fails(s) }

// NoStepFailed reports that it is true wherever [Model.Post] has succeeded so far, which costs nothing.
// It is plumbing between Lasso's packages; most programs do not need it.
func (m *Model) NoStepFailed() bool { return !m.program.HasFailed() }

// A PredicateSet evaluates several predicates at once, faster than one by one.
// It is plumbing between Lasso's packages; most programs do not need it.
type PredicateSet struct {
	predicates []*Predicate
	mask       compile.Mask
	ofSteps    uint64 // see [Predicate.OfSteps]
}

// NewPredicateSet compiles up to 64 of m's predicates together.
func (m *Model) NewPredicateSet(predicates []*Predicate) (*PredicateSet, error) {
	if len(predicates) > 64 {
		return nil, fmt.Errorf("%d predicates in one set; the limit is 64", len(predicates))
	}
	var compiled []compile.Predicate
	var ofSteps uint64
	own := make([]*Predicate, len(predicates))
	for i, p := range predicates {
		if p.written.Steps {
			ofSteps |= 1 << i
		}
		if p.model.program.Layout != m.program.Layout { // which a twin shares
			return nil, fmt.Errorf("predicate %s belongs to another model", p)
		}
		compiled, own[i] = append(compiled, p.compiled), &Predicate{m, p.written, p.compiled}
	}
	return &PredicateSet{own, m.program.NewMask(compiled), ofSteps}, nil
}

// Eval returns a mask in which bit i says whether predicate i holds in s. Its
// error is a [*RuntimeError].
func (ps *PredicateSet) Eval(s explore.State) (uint64, error) {
	mask, failed := ps.mask.Eval(s)
	if failed >= 0 {
		_, err := ps.predicates[failed].Holds(s)
		return 0, err
	}
	if ps.ofSteps != 0 && ps.predicates[0].model.program.Fails(s) {
		mask &^= ps.ofSteps
	}
	return mask, nil
}
