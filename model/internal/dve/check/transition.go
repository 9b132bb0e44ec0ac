package check

import (
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// transition lowers one of the source to a Transition for each choice and channel.
func (c *checker) transition(p *instance, index, from int) (all []*Transition) {
	d := p.Transitions[index]
	c.grow(d.From.Offset, 8+len(d.Body.Text)/16) // each instance reads the text again
	body, err := d.Body.Body()
	if err != nil {
		panic(err)
	}
	t := Transition{
		Name: d.Name, Optional: p.optional[d.Name], From: from, To: p.stateNamed(d.To), Index: index,
		Span:  Span{Start: d.From.Offset, End: clauseSpan(d.Body).End},
		Guard: ir.Number(1), Selector: ir.Number(1),
	}
	if p.isClaim {
		refuseInClaimBody(body)
	}
	if len(body.Choose) > 1 { // Their names must differ.
		declared := newScope(nil)
		for _, b := range body.Choose {
			declared.declare(b.Name, &symbol{})
		}
	}
	var choose func(s *scope, rest []*syntax.Binding, chosen string)
	choose = func(s *scope, rest []*syntax.Binding, chosen string) {
		if len(rest) == 0 {
			t.Chosen = strings.TrimPrefix(chosen, ", ")
			all = append(all, c.choice(s, t, body)...)
			return
		}
		name := rest[0].Name
		for inner := range c.domain(s, rest[0].Range).scopes(s, name.Text) {
			c.grow(name.Offset, 8+(len(chosen)+len(name.Text)+len(inner.indexText()))/16)
			choose(inner, rest[1:], chosen+", "+name.Text+" = "+inner.indexText())
		}
	}
	choose(p.scope, body.Choose, "")
	return all
}

// choice lowers the body of t, in a scope that has its chosen values.
func (c *checker) choice(s *scope, t Transition, body syntax.Body) []*Transition {
	if body.Guard != nil {
		t.Guard, t.GuardSpan = c.condition(s, body.Guard.Root, false), spanOf(body.Guard)
	}
	copies := []*Transition{&t}
	if body.Sync != nil {
		copies = c.synchronise(s, t, body.Sync)
	}
	effects := c.effects(nil, s, body.Effects)
	for _, one := range copies {
		one.Effects = effects
	}
	return copies
}

// Expressions returns all that t evaluates or stores into, in order.
func (t *Transition) Expressions() []*ir.Expr {
	list := []*ir.Expr{t.Guard, t.Selector}
	for _, item := range t.Items {
		list = append(list, item.Parts...)
	}
	var add func([]Effect)
	add = func(effects []Effect) {
		for _, e := range effects {
			if e.Target != nil {
				list = append(list, e.Target)
			}
			list = append(list, e.Value)
			add(e.Then)
			add(e.Else)
		}
	}
	add(t.Effects)
	return list
}

func spanOf(p *syntax.Phrase) Span { return Span{Start: p.Start, End: p.End} }

func clauseSpan(c syntax.Clause) Span {
	return Span{Start: c.Offset, End: c.Offset + len(c.Text)}
}
