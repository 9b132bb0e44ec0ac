package promela

// This file lists the properties that a model declares.

import (
	"cmp"
	"strconv"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// Assertions returns one for all assert statements, so that a check ends at the first that fails.
func (m *model) Assertions() []frontend.Assertion {
	const name = "assertions"
	holds := frontend.Predicate{Holds: ir.Number(1), Text: name, Steps: true}
	return []frontend.Assertion{{Process: ir.NoProcess, Text: name, Name: name, Predicate: holds}}
}

// Claim gives none: a never claim is a named property, so that deadlocks are checked beside it.
func (m *model) Claim() (*frontend.Claim, error) {
	return nil, textio.Errorf(m.source.Name, "there is no property process")
}

func (m *model) Properties() (list []frontend.Property) {
	unnamed := 0
	for _, f := range m.program.Formulas {
		name := f.Name
		if name == "" {
			name, unnamed = "ltl_"+strconv.Itoa(unnamed), unnamed+1
		}
		list = append(list, frontend.Property{Name: name, Text: token.Spell(f.Span), Line: f.Span[0].Line(),
			Read: func() (*frontend.Formula, *frontend.Claim, error) {
				formula, err := m.formula(f)
				return formula, nil, err
			}})
	}
	unnamed = 0
	for _, t := range m.program.Claims {
		name := t.Name.Text
		if name == "never" && len(m.program.Claims) > 1 {
			name, unnamed = "never_"+strconv.Itoa(unnamed), unnamed+1
		}
		list = append(list, frontend.Property{Name: name, Family: "never", Text: "the never claim accepts no run", Line: t.Name.Line(),
			Read: func() (*frontend.Formula, *frontend.Claim, error) {
				claim, err := m.claim(t)
				return nil, claim, err
			}})
	}
	return append(list, m.labelProperties()...)
}

// labelProperties returns those of accept and progress labels.
func (m *model) labelProperties() (list []frontend.Property) {
	var marks program.Marks
	for _, t := range m.program.Proctypes {
		marks |= t.Marks
	}
	add := func(name, text string, tree *ltl.Tree, atom func() *ir.Expr) {
		list = append(list, frontend.Property{Name: name, Text: text, Read: func() (*frontend.Formula, *frontend.Claim, error) {
			f, err := tree.Formula([]string{name}, text, m.source.Name, m.source.Text, 0)
			return &frontend.Formula{Formula: f, Text: text, Atoms: []frontend.Predicate{{Holds: atom(), Text: "being at " + name + " labels"}}}, nil, err
		}})
	}
	infinitelyOften := &ltl.Tree{Op: "[]", X: &ltl.Tree{Op: "<>", X: &ltl.Tree{}}}
	if marks&program.AcceptMark != 0 {
		add("accept", "no run passes an accept label infinitely often", &ltl.Tree{Op: "!", X: infinitelyOften},
			func() *ir.Expr { return m.lowered.Marked(program.AcceptMark) })
	}
	if marks&program.ProgressMark != 0 {
		add("progress", "every run that does not end passes a progress label infinitely often", infinitelyOften,
			func() *ir.Expr { return ir.Binary(ir.Or, m.lowered.Marked(program.ProgressMark), m.lowered.Stuck()) })
	}
	return list
}

// checkNames refuses two properties with one name.
func (m *model) checkNames() error {
	taken := map[string]bool{}
	for _, p := range m.Properties() {
		if taken[p.Name] {
			return textio.Errorf(m.source.Name, "two properties are named `%s`", p.Name)
		}
		taken[p.Name] = true
	}
	return nil
}

// formula translates the atoms of f, and numbers them.
func (m *model) formula(f *program.Formula) (_ *frontend.Formula, err error) {
	defer program.Catch(&err)
	result := &frontend.Formula{Text: token.Spell(f.Span), Invariant: f.Atom != nil}
	var texts []string
	numbers := map[string]int{}
	var tree func(f *program.Formula) *ltl.Tree
	tree = func(f *program.Formula) *ltl.Tree {
		if f == nil {
			return nil
		} else if f.Atom == nil {
			return &ltl.Tree{Op: f.Op, X: tree(f.X), Y: tree(f.Y)}
		}
		key := expanded(f.Span)
		if _, known := numbers[key]; !known {
			atom := m.predicate(f.Atom, f.Span[0], token.Spell(f.Span))
			numbers[key], texts, result.Atoms = len(texts), append(texts, atom.Text), append(result.Atoms, atom)
		}
		return &ltl.Tree{Atom: numbers[key]}
	}
	root, at := tree(f), f.Span[0]
	result.Formula, err = root.Formula(texts, result.Text, at.Source.Name, at.Source.Text, at.Offset)
	return result, err
}

// predicate translates a condition of a property. It may panic as [program.Catch] expects.
func (m *model) predicate(e *program.Expr, at token.Token, text string) frontend.Predicate {
	p := frontend.Predicate{Holds: m.lowered.Expr(nil, e), Text: text}
	if !lower.Fits(p.Holds) {
		panic(at.Errorf("with all the processes and channels that it may mean, this condition is too large"))
	}
	if at.Source == m.source {
		p.Line = at.Line()
	}
	return p
}

// expanded returns tokens as a text that needs no macro.
func expanded(tokens []token.Token) string {
	plain := make([]token.Token, len(tokens))
	for i, t := range tokens {
		plain[i] = token.Token{Text: t.Text, Spaced: cmp.Or(t.Spaced, t.Use != nil, i > 0 && tokens[i-1].Use != nil)}
	}
	return token.Spell(plain)
}
