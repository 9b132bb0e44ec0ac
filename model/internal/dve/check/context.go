package check

import (
	"errors"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Context gives meaning to the conditions in one property.
type Context struct {
	model     *Model
	scope     *scope
	index     string // of the template that the property comes from, if any
	foreign   bool
	inProcess bool
}

// Context returns the context of the model's global names. Foreign is for a text from outside
// the file: there P.x == 0 reads a local x even if P has a state x, as LTSmin's users mean it.
func (m *Model) Context(foreign bool) Context {
	return Context{model: m, scope: m.globals, foreign: foreign}
}

// Declares reports whether name is a variable, a constant, a def, a type or a process.
func (x Context) Declares(name string) bool {
	return x.scope.lookup(name) != nil || x.model.templates[name] != nil || x.model.types[name] != nil
}

// IsCalled reports whether name can have arguments.
func (x Context) IsCalled(name string) bool {
	sym := x.scope.lookup(name)
	return name == "len" || sym != nil && sym.def != nil
}

// Parse reads a condition. Its error is a [*syntax.Error].
func (x Context) Parse(text string) (*syntax.Expr, error) {
	return syntax.ParseCondition(text, x.model.localTest(x.scope))
}

// Lower checks a condition, and returns its value, which need not be 0 or 1. Its error is a [*syntax.Error].
func (x Context) Lower(e *syntax.Expr) (_ *ir.Expr, _ []textio.Warning, err error) {
	c := x.checker()
	defer c.placeAtUse(&err)
	defer catch(&err)
	lowered := c.truthValue(x.scope, e)
	return lowered, c.warnings, nil
}

func (x Context) checker() *checker {
	return &checker{Model: x.model, quotes: true, foreign: x.foreign, inProcess: x.inProcess}
}

// placeAtUse moves a fault in the body of a def, which is not in the text at hand, to its use.
func (c *checker) placeAtUse(err *error) {
	if fault, ok := errors.AsType[*syntax.Error](*err); ok && fault.Offset >= inDef {
		fault.Offset, fault.Message = c.use.Offset, "in "+syntax.Quote(brief(c.use))+": "+fault.Message
	}
}

// Show returns a property's text with its index filled in.
func (x Context) Show(text string) string {
	if x.index == "" {
		return text
	}
	return syntax.Substitute(text, x.index, x.scope.indexText(), x.model.HasLocal)
}

// Atoms returns the parts of a condition that its logical operators join.
func Atoms(atoms []*syntax.Expr, e *syntax.Expr) []*syntax.Expr {
	switch {
	case e == nil || e.Kind == syntax.Number:
		return atoms
	case isLogical(e) || e.Kind == syntax.Binary && e.Text == "<->":
		return Atoms(Atoms(atoms, e.X), e.Y)
	}
	return append(atoms, e)
}
