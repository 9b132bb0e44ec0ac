package check

import (
	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Property is a named condition on states, or a formula.
type Property struct {
	Name      string
	Demand    frontend.Demand
	Span      Span
	Context   Context
	Tree      *syntax.Expr // nil for a formula
	Invariant *ir.Expr     // nil for a formula
}

var demands = map[string]frontend.Demand{"invariant": frontend.Always, "possible": frontend.Possible, "reachable": frontend.Reachable}

// A Claim is the property process. It has no slots.
type Claim struct {
	*Process
	Initial   int
	Accepting []bool
}

// refuseInClaim rejects what would give a property process more than a control state.
func (t *template) refuseInClaim() {
	for _, locals := range t.Locals {
		if !locals.Const {
			refuse(locals.List[0].Name.Offset, "variables")
		}
	}
	switch {
	case t.Indices != nil:
		refuse(t.Indices.Head.Start, "instances")
	case len(t.Commit) > 0:
		refuse(t.Commit[0].Offset, "committed states")
	case len(t.Assertions) > 0:
		refuse(t.Assertions[0].State.Offset, "assertions")
	case len(t.Final) > 0:
		refuse(t.Final[0].Offset, "final states")
	case len(t.Optional) > 0:
		refuse(t.Optional[0].Offset, "optional transitions")
	case len(t.Fair) > 0:
		refuse(t.Fair[0].Pos.Offset, "fairness")
	}
}

func refuseInClaimBody(body syntax.Body) {
	if body.Sync != nil {
		refuse(body.Sync.Channel.Offset, "a `sync`")
	}
	if len(body.Effects) > 0 {
		refuse(body.Effects[0].Start, "effects")
	}
}

func refuse(offset int, what string) { fail(offset, "a property process cannot have %s", what) }

func (c *checker) defineProperties(file *syntax.File) {
	taken := map[string]bool{}
	for _, d := range file.Declarations {
		var name syntax.Name
		switch {
		case d.Invariant != nil:
			name = d.Invariant.Name
			c.defineProperty(name, d.Invariant.Indices, Span(*d.Invariant.Condition), d.Invariant)
		case d.LTL != nil:
			name = d.LTL.Name
			c.defineProperty(name, d.LTL.Indices, clauseSpan(d.LTL.Formula), nil)
		default:
			continue
		}
		if taken[name.Text] {
			fail(name.Offset, "two properties are named %s", syntax.Quote(name.Text))
		}
		taken[name.Text] = true
	}
}

func (c *checker) defineProperty(name syntax.Name, indices *syntax.Indices, span Span, invariant *syntax.Invariant) {
	index, values := "", domain{typ: numberType, n: 1}
	if indices != nil {
		index, values = c.indices(indices)
	}
	c.grow(span.Start, values.n*(span.End-span.Start))
	for s := range values.scopes(c.globals, index) {
		p := Property{Name: name.Text, Span: span, Context: c.Context(false)}
		if indices != nil {
			p.Name += "[" + s.indexText() + "]"
			p.Context.index, p.Context.scope = index, s
		}
		if invariant != nil {
			p.Demand, p.Tree = demands[invariant.Word], c.tree(p.Context.scope, invariant.Condition)
			p.Invariant = c.condition(p.Context.scope, p.Tree, false)
		}
		c.Properties = append(c.Properties, p)
	}
}
