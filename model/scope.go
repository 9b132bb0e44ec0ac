package model

import (
	"errors"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/ranges"
)

// A scope offers a model's names to package ltl, and keeps the tree of each atom
// that it is asked about, so that none is parsed again.
type scope struct {
	check.Context
	model       *Model
	expressions map[string]*expression
}

type expression struct {
	tree     *syntax.Expr
	lowered  *ir.Expr
	warnings []ltl.Warning
}

func (m *Model) newScope(context check.Context) *scope {
	return &scope{context, m, map[string]*expression{}}
}

func (s *scope) read(text string) (*expression, *ExprError) {
	if x := s.expressions[text]; x != nil {
		return x, nil
	}
	x := &expression{}
	var err error
	if x.tree, err = s.Parse(text); err == nil {
		x.lowered, x.warnings, err = s.Lower(x.tree)
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, &ExprError{fault.Offset, fault.Message}
	}
	s.expressions[text] = x
	return x, nil
}

func (s *scope) HasLocal(process, name string) bool { return s.model.HasLocal(process, name) }

func (s *scope) CheckAtom(text string) (offset int, err error) {
	if _, fault := s.read(text); fault != nil {
		return fault.Offset, fault
	}
	return 0, nil
}

// IsBoolean reports whether an atom that has been checked is 0 or 1 in every reachable state.
func (s *scope) IsBoolean(atom string) bool {
	others := ir.Binary(ir.Shr, s.expressions[atom].lowered, ir.Number(1))
	return ranges.Simplify(others, s.model.bounds).Is(0)
}

// MayFail reports whether an atom that has been checked may have a run-time error in a reachable state.
func (s *scope) MayFail(atom string) bool {
	e := s.expressions[atom].lowered
	return e.Fails && ranges.Simplify(e, s.model.bounds).Fails
}

// tree joins the trees of the leaves of c, and adds their warnings to a list.
func (s *scope) tree(c *ltl.Condition, warnings *[]ltl.Warning) *syntax.Expr {
	switch c.Op {
	case "":
		leaf := s.expressions[c.Text]
		*warnings = append(*warnings, textio.Place(leaf.warnings, nil, c.Offset)...)
		leaf.warnings = nil // An atom that is repeated is warned of once.
		return leaf.tree
	case "true":
		return &syntax.Expr{Kind: syntax.Number, Text: c.Op, Value: 1}
	case "!":
		return &syntax.Expr{Kind: syntax.Unary, Text: c.Op, X: s.tree(c.X, warnings)}
	}
	return &syntax.Expr{Kind: syntax.Binary, Text: c.Op, X: s.tree(c.X, warnings), Y: s.tree(c.Y, warnings)}
}

// predicate compiles a tree whose parts have been checked. It fails only if the whole is too large.
func (s *scope) predicate(text string, tree *syntax.Expr) (*Predicate, error) {
	lowered, _, err := s.Lower(tree)
	if err != nil {
		return nil, err
	}
	return s.model.newPredicate(s.Show(text), 0, lowered), nil
}

// atoms returns the different parts of an invariant, unless it has only one or very many.
func (s *scope) atoms(invariant *syntax.Expr) (atoms []*Predicate) {
	var trees []*syntax.Expr
	var texts []string
	for _, tree := range check.Atoms(nil, invariant) {
		if text := tree.String(); len(texts) <= ltl.MaxAtoms && !slices.Contains(texts, text) {
			trees, texts = append(trees, tree), append(texts, text)
		}
	}
	if len(trees) < 2 || len(trees) > ltl.MaxAtoms {
		return nil
	}
	for i, tree := range trees {
		if atom, err := s.predicate(texts[i], tree); err == nil {
			atoms = append(atoms, atom)
		}
	}
	return atoms
}
