package check

// This file has what a process assumes of runs: its final, optional and fair clauses.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// checkAssumptions checks the names in t's clauses, and records which transitions are optional.
func (t *template) checkAssumptions() {
	t.optional = map[string]bool{}
	for _, d := range t.Transitions {
		if d.Name != "" {
			t.optional[d.Name] = false
		}
	}
	known := func(name syntax.Name) string {
		if _, ok := t.optional[name.Text]; !ok {
			fail(name.Offset, "no transition %s in process %s%s", syntax.Quote(name.Text), t.Name.Text, didYouMean(name.Text, t.optional))
		}
		return name.Text
	}
	for _, name := range t.Optional {
		t.optional[known(name)] = true
	}
	for _, clause := range t.Fair {
		for _, name := range clause.Names {
			if t.optional[known(name)] {
				fail(name.Offset, "%s cannot be both fair and optional", syntax.Quote(name.Text))
			}
		}
	}
}

// defineFairness adds each different assumption of a process.
func (c *checker) defineFairness(p *instance) {
	seen := map[frontend.Fairness]bool{}
	for _, clause := range p.Fair {
		names := clause.Names
		if names == nil {
			names = []syntax.Name{{}}
		}
		c.grow(clause.Pos.Offset, len(names))
		for _, name := range names {
			if f := (frontend.Fairness{Process: p.number, Transition: name.Text, Strong: clause.Strong}); !seen[f] {
				seen[f], c.Fairness = true, append(c.Fairness, f)
			}
		}
	}
}

// mayEnd returns the condition that all processes are in final states, or nil if none has any.
func (c *checker) mayEnd() *ir.Expr {
	if !slices.ContainsFunc(c.instances, func(p *instance) bool { return p.Final != nil }) {
		return nil
	}
	var all []*ir.Expr
	for _, p := range c.instances {
		c.grow(p.Name.Offset, len(p.Final))
		var final []*ir.Expr
		for _, name := range p.Final {
			final = append(final, p.process.In(p.stateNamed(name)))
		}
		if !p.isClaim {
			all = append(all, ir.Join(ir.Or, final))
		}
	}
	return ir.Join(ir.And, all)
}
