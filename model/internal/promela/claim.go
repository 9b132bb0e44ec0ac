package promela

// This file turns a never claim into a Büchi automaton.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// violated is the state that a claim enters at its closing brace, or when its assertion fails.
// It accepts whatever follows.
const violated = 0

// maxClaimEdges limits a claim, since each way through an atomic sequence is an edge.
const maxClaimEdges = 1 << 16

type claimBuilder struct {
	*model
	*frontend.Claim
	from int // the state whose edges are being added
}

// A guard is a conjunction. Equal texts have equal meanings.
type guard struct {
	holds *ir.Expr
	texts []string
}

func (g guard) and(p frontend.Predicate) guard {
	if p.Holds.Op == ir.Const && p.Holds.Value != 0 {
		return g
	}
	return guard{ir.Binary(ir.And, g.holds, p.Holds), append(slices.Clip(g.texts), p.Text)}
}

func negation(p frontend.Predicate) frontend.Predicate {
	return frontend.Predicate{Holds: ir.Not(p.Holds), Text: "!(" + p.Text + ")"}
}

func (m *model) claim(t *program.Proctype) (_ *frontend.Claim, err error) {
	defer program.Catch(&err)
	if len(t.Locals) > 0 {
		return nil, t.Locals[0].Name.Errorf("Lasso does not support variables in a never claim")
	}
	b := claimBuilder{model: m, Claim: &frontend.Claim{Kind: "never claim", Name: t.Name.Text, States: lower.StateNames(t), Initial: t.Start.State}}
	always := guard{holds: ir.Number(1)}
	b.Accepting = []bool{violated: true}
	b.Edges = []frontend.ClaimEdge{{From: violated, To: violated, Guard: frontend.Predicate{Holds: always.holds, Text: "true"}}}
	for _, n := range t.Nodes {
		if b.from, b.Accepting = n.State, append(b.Accepting, n.Marks&program.AcceptMark != 0); !n.InDStep {
			b.follow(always, n, nil)
		}
	}
	if !slices.Contains(b.Accepting[1:], true) && !slices.ContainsFunc(b.Edges[1:], func(e frontend.ClaimEdge) bool { return e.To == violated }) {
		b.Claim.Warnings = []textio.Warning{t.Name.Warningf("never claims that accept nothing",
			"this claim has no accept label and no assertion, and cannot end, so nothing can violate it")}
	}
	return b.Claim, nil
}

// follow adds the edges that go on from a node under a guard. All of an atomic sequence
// reads one state of the system, and a run on which it blocks is dropped; within has the nodes
// of it so far.
func (b *claimBuilder) follow(g guard, n *program.Node, within []*program.Node) {
	if slices.Contains(within, n) || len(b.Edges) > maxClaimEdges {
		panic(n.At.Errorf("Lasso does not support a loop, or more than %d ways, in an atomic sequence of a never claim", maxClaimEdges))
	}
	conditions, blocked := make([]frontend.Predicate, len(n.Edges)), g
	for i, e := range n.Edges {
		conditions[i] = frontend.Predicate{Holds: ir.Number(1), Text: "true"}
		if e.Kind == program.Condition {
			conditions[i] = b.condition(e)
		}
		taken := g.and(conditions[i])
		for j := range i {
			if n.YieldsTo(i, j) {
				taken = taken.and(negation(conditions[j]))
			}
		}
		switch blocked = blocked.and(negation(conditions[i])); e.Kind {
		case program.Condition, program.Else, program.Print:
		case program.Assert:
			b.add(taken.and(negation(b.condition(e))), violated, e.Stmt)
		case program.Exit:
			b.add(taken, violated, e.Stmt)
			continue
		default:
			panic(e.At.Errorf("Lasso does not support `%s` in a never claim, which must not change the state", e.Text))
		}
		if e.Continues {
			b.follow(taken, e.To, append(slices.Clip(within), n))
		} else {
			b.add(taken, e.To.State, e.Stmt)
		}
	}
	if len(within) > 0 && n.InDStep {
		b.add(blocked, violated, n.Edges[0].Stmt)
	}
}

func (b *claimBuilder) condition(e *program.Edge) frontend.Predicate {
	if e.CondSpan == nil {
		return b.predicate(e.Cond, e.At, e.Text)
	}
	return b.predicate(e.Cond, e.At, expanded(e.CondSpan))
}

func (b *claimBuilder) add(g guard, to int, s *program.Stmt) {
	text := "true"
	if len(g.texts) == 1 {
		text = g.texts[0]
	} else if len(g.texts) > 1 {
		text = "(" + strings.Join(g.texts, ") && (") + ")"
	}
	if !g.holds.Is(0) {
		b.Edges = append(b.Edges, frontend.ClaimEdge{From: b.from, To: to, Guard: frontend.Predicate{Holds: g.holds, Text: text, Line: s.At.Line()}})
	}
}
