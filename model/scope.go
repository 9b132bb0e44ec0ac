package model

import (
	"github.com/lasso-mc/lasso/internal/atomsyntax"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A scope is an [ltl.Scope] of a model. It adds what the range analysis knows to what the front end does.
type scope struct {
	frontend.Scope
	model *Model
}

// AtomSyntax and Join serve only a language that leaves its formulas to package ltl.
func (s scope) AtomSyntax() atomsyntax.Syntax { return s.Scope.(frontend.AtomScope).AtomSyntax() }

func (s scope) Join(c *ltl.Condition) (*frontend.Expression, error) {
	return s.Scope.(frontend.AtomScope).Join(c)
}

func (s scope) CheckAtom(text string) (offset int, err error) {
	if _, fault := s.Compile(text); fault != nil {
		return fault.Offset, (*ExprError)(fault)
	}
	return 0, nil
}

// checked returns an atom that has passed CheckAtom.
func (s scope) checked(atom string) *frontend.Expression {
	x, _ := s.Compile(atom)
	return x
}

// IsBoolean reports whether an atom that has been checked is 0 or 1 in every reachable state.
func (s scope) IsBoolean(atom string) bool {
	otherBits := ir.Binary(ir.Shr, s.checked(atom).Value, ir.Number(1))
	return s.model.program.Simplify(otherBits).Is(0)
}

// MayFail reports whether an atom that has been checked may have a run-time error in a reachable state.
func (s scope) MayFail(atom string) bool {
	e := s.checked(atom).Value
	return e.Fails() && s.model.program.Simplify(e).Fails()
}

func (s scope) predicate(text string, x *frontend.Expression) *Predicate {
	return s.model.newPredicate(frontend.Predicate{Holds: x.Value, Text: s.Show(text), Witness: x.Witness})
}
