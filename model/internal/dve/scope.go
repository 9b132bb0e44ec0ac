package dve

import (
	"errors"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/atomsyntax"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// A scope implements [frontend.Scope]. It keeps the tree of each text that it compiles.
type scope struct {
	check.Context
	model    *model
	compiled map[string]*expression
}

type expression struct {
	*frontend.Expression
	tree   *syntax.Expr
	joined bool // its warnings have been given
}

// Scope reads P.x == 0 as a test of the state x in a declared text. Elsewhere, it is the
// local x if P has one, as LTSmin's users mean it.
func (m *model) Scope(declared bool) frontend.Scope { return m.newScope(m.checked.Context(!declared)) }

func (m *model) newScope(context check.Context) *scope {
	return &scope{context, m, map[string]*expression{}}
}

func (s *scope) AtomSyntax() atomsyntax.Syntax {
	return atomsyntax.DVE{HasLocal: s.HasLocal, IsCalled: s.IsCalled}
}

// HasLocal takes a template's name with or without an index.
func (s *scope) HasLocal(process, name string) bool {
	process, _, _ = strings.Cut(process, "[")
	return s.model.checked.HasLocal(strings.TrimRight(process, ` \`), name)
}

func (s *scope) Compile(text string) (*frontend.Expression, *frontend.Error) {
	if x := s.compiled[text]; x != nil {
		return x.Expression, nil
	}
	var x *frontend.Expression
	tree, err := s.Parse(text)
	if err == nil {
		x, err = s.lower(tree)
	}
	if fault, ok := errors.AsType[*syntax.Error](err); ok {
		return nil, &frontend.Error{Offset: fault.Offset, Message: fault.Message}
	}
	x.LikeFormula = isLikeFormula(tree, x.Warnings)
	s.compiled[text] = &expression{Expression: x, tree: tree}
	return x, nil
}

func (s *scope) lower(tree *syntax.Expr) (*frontend.Expression, error) {
	value, warnings, err := s.Lower(tree)
	return &frontend.Expression{
		Value: value, Warnings: warnings, Witness: s.model.witness(s.Context, tree),
		Atoms: func() []frontend.Predicate { return s.atoms(tree) },
	}, err
}

// isLikeFormula reports whether a tree has an arrow, or else LTSmin's quoted values and a
// negation that LTSmin would apply to a whole comparison.
func isLikeFormula(tree *syntax.Expr, warnings []textio.Warning) bool {
	isArrow := func(e *syntax.Expr) bool { return e.Kind == syntax.Binary && (e.Text == "->" || e.Text == "<->") }
	isQuoted := func(e *syntax.Expr) bool { return e.Kind == syntax.Quoted }
	return tree.Contains(isArrow) || slices.ContainsFunc(warnings, check.IsOfNegatedOperand) && tree.Contains(isQuoted)
}

func (s *scope) Join(c *ltl.Condition) (*frontend.Expression, error) {
	var warnings []textio.Warning
	x, err := s.lower(s.tree(c, &warnings))
	x.Warnings = warnings
	return x, err
}

// tree joins the trees of the leaves of c, and adds their warnings to a list.
func (s *scope) tree(c *ltl.Condition, warnings *[]textio.Warning) *syntax.Expr {
	switch c.Op {
	case "":
		leaf := s.compiled[c.Text]
		if !leaf.joined {
			leaf.joined, *warnings = true, append(*warnings, textio.Place(leaf.Warnings, nil, c.Offset)...)
		}
		return leaf.tree
	case "true":
		return &syntax.Expr{Kind: syntax.Number, Text: c.Op, Value: 1}
	case "!":
		return &syntax.Expr{Kind: syntax.Unary, Text: c.Op, X: s.tree(c.X, warnings)}
	}
	return &syntax.Expr{Kind: syntax.Binary, Text: c.Op, X: s.tree(c.X, warnings), Y: s.tree(c.Y, warnings)}
}

// atoms implements [frontend.Expression.Atoms].
func (s *scope) atoms(invariant *syntax.Expr) (atoms []frontend.Predicate) {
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
		if value, _, err := s.Lower(tree); err == nil {
			atoms = append(atoms, frontend.Predicate{Holds: value, Text: s.Show(texts[i])})
		}
	}
	return atoms
}
