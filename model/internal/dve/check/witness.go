package check

// This file explains the value of a condition in one state.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// MaxMentioned bounds the values, and the indexes, that explain a condition or an error.
const MaxMentioned = 12

// Evidence is what decides a condition in some state.
type Evidence struct {
	Indexes []frontend.Value // of the instances that decide its quantifiers
	Slots   []int            // the first few that it reads there
}

func (e *Evidence) addSlot(slot int) {
	if len(e.Slots) < MaxMentioned && !slices.Contains(e.Slots, slot) {
		e.Slots = append(e.Slots, slot)
	}
}

func (e Evidence) and(more Evidence) Evidence {
	for _, slot := range more.Slots {
		e.addSlot(slot)
	}
	e.Indexes = append(e.Indexes, more.Indexes...)
	e.Indexes = e.Indexes[:min(len(e.Indexes), MaxMentioned)]
	return e
}

// Explain returns the evidence for a condition that has been lowered in x. It lowers the parts
// again, since the IR has no quantifiers.
func (x Context) Explain(e *syntax.Expr, state ir.Values) (evidence Evidence) {
	defer catch(new(error)) // It can only be too large, and then goes without evidence.
	_, evidence = explainer{x.checker(), state}.explain(x.scope, e)
	return evidence
}

type explainer struct {
	*checker
	state ir.Values
}

func (x explainer) explain(s *scope, e *syntax.Expr) (holds bool, _ Evidence) {
	if sym := x.meaning(s, e); sym != nil {
		return x.explain(x.expand(s, e, sym))
	}
	switch {
	case e.IsNegation():
		holds, evidence := x.explain(s, e.X)
		return !holds, evidence
	case isLogical(e):
		return x.explainConnective(s, e)
	case isCondition(e):
		return x.explainQuantifier(s, e)
	case e.Kind == syntax.Conditional:
		first, why := x.explain(s, e.X)
		arm := e.Y.Y
		if first {
			arm = e.Y.X
		}
		holds, evidence := x.explain(s, arm)
		return holds, why.and(evidence)
	}
	var evidence Evidence
	lowered := x.condition(s, e, false)
	x.addReads(&evidence, lowered)
	return x.eval(lowered) != 0, evidence
}

// explainConnective leaves out the operand that has no say, such as a true one of a false &&.
func (x explainer) explainConnective(s *scope, e *syntax.Expr) (holds bool, _ Evidence) {
	decisive := junctionOf(e.Text) == ir.Or
	left, why := x.explain(s, e.X)
	if (left != isImplication(e)) == decisive {
		return decisive, why
	}
	right, evidence := x.explain(s, e.Y)
	if right == decisive {
		return right, evidence
	}
	return right, why.and(evidence)
}

func (x explainer) explainQuantifier(s *scope, e *syntax.Expr) (holds bool, all Evidence) {
	decisive := e.Value == syntax.Exists
	for inner := range x.domain(s, e.X).scopes(s, e.Text) {
		holds, evidence := x.explain(inner, e.Y)
		if holds == decisive {
			for i, index := range evidence.Indexes {
				if index.Name == e.Text {
					evidence.Indexes[i].Name = "the inner " + e.Text
				}
			}
			return holds, Evidence{Indexes: []frontend.Value{{Name: e.Text, Text: inner.indexText()}}}.and(evidence)
		}
		all = all.and(Evidence{Slots: evidence.Slots})
	}
	return !decisive, all
}

// eval takes a run-time error for 0.
func (x explainer) eval(e *ir.Expr) int32 {
	value, _ := x.state.Eval(e)
	return value
}

// addReads adds the slots that the evaluation of e reads.
func (x explainer) addReads(to *Evidence, e *ir.Expr) {
	if e == nil || len(to.Slots) == MaxMentioned {
		return
	}
	switch x.addReads(to, e.X); e.Op {
	case ir.Load:
		to.addSlot(int(e.Value))
	case ir.Elem:
		if index, err := x.state.Eval(e.X); err == nil {
			to.addSlot(e.Array.Slots[index])
		}
	case ir.Selected:
		x.addReads(to, [...]*ir.Expr{e.Y.Y, e.Y.X}[x.eval(e.X)])
	case ir.And, ir.Or:
		if (x.eval(e.X) != 0) == (e.Op == ir.And) {
			x.addReads(to, e.Y)
		}
	default:
		x.addReads(to, e.Y)
	}
}
