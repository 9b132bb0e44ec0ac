package program

// This file builds the nodes of an automaton from the statements that direct control.

import (
	"maps"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A Node is a place in the code of a process.
type Node struct {
	State int // its number, from 1; 0 if no run gets here
	At    token.Token
	Label string // the first, if it has any
	Marks Marks
	Edges []*Edge

	InDStep  bool // and past its first statement
	CanBlock bool // there may be no edge to take
	CanRest  bool // a process may be here between two steps
	OneWay   bool // at most one edge is enabled at a time

	// A node is a simple statement, a choice among the first statements of options, or
	// just another name for next.
	stmt    *Stmt
	options []*Node
	next    *Node
	isJump  bool // the statement takes a step only where it is the first of an option or a block

	region
	endsAtomic bool // it is the last node of an outermost atomic sequence
	startsLoop bool // it is a for or a select

	timeoutFirst, timeoutLater bool // it is a d_step that reads timeout in a first statement, or in a later one
}

// Marks are the labels that mean something to a check.
type Marks uint8

// The marks, which labels have by their prefix.
const (
	EndMark Marks = 1 << iota
	AcceptMark
	ProgressMark
)

// A region is what a node inherits from the statements around it.
type region struct {
	atomic  bool
	dStep   *Node   // the entry of the outermost d_step
	escapes []*Node // of each unless, the outermost first
	breakTo *Node

	inDStepChoice bool // an if or a do inside the d_step encloses it
}

type label struct {
	node  *Node
	scope *scope
}

func (c *checker) newNode(at token.Token, r region) *Node {
	n := &Node{At: at, region: r, InDStep: r.dStep != nil}
	c.owner.built = append(c.owner.built, n)
	return n
}

func (c *checker) newJump(at token.Token, text string, r region, to *Node) *Node {
	n := c.newNode(at, r)
	n.stmt, n.next, n.isJump = c.skip(at, text), to, true
	return n
}

// newJoin returns the node where alternatives meet. As in Spin, no escape applies there.
func (c *checker) newJoin(at token.Token, text string, r region, to *Node) *Node {
	r.escapes = nil
	return c.newJump(at, text, r, to)
}

func (c *checker) newStep(s *Stmt, r region, next *Node) *Node {
	n := c.newNode(s.At, r)
	n.stmt, n.next = s, next
	return n
}

// body builds an automaton. The declarations before the first statement take no step.
func (c *checker) body(t *Proctype, body *syntax.Block) {
	t.labels = map[string][]label{}
	stmts := body.Stmts
	for ; len(stmts) > 0 && stmts[0].Labels == nil && (stmts[0].Decl != nil || stmts[0].Exclusive != nil); stmts = stmts[1:] {
		if decl := stmts[0].Decl; decl != nil {
			for _, v := range decl.Vars {
				c.declare(decl, v)
			}
		}
		c.exclusive(stmts[0])
	}
	t.End = c.newStep(c.newStmt(Stmt{Kind: Exit, Implicit: true}, body.End.Token, "(exit)"), region{}, nil)
	t.End.Marks = EndMark
	t.Start, _ = c.sequence(stmts, region{}, t.End)
}

func (c *checker) exclusive(s *syntax.Stmt) {
	for _, channel := range s.Exclusive {
		if c.channel(channel); !c.warnedOfExclusive {
			c.warnedOfExclusive = true
			c.warn(s.Span[0], "uses of xr and xs", "xr and xs are not checked: they serve Spin's reduction, and no verdict of Lasso's relies on them")
		}
	}
}

// sequence builds statements that lead to next, and returns their first and last nodes.
func (c *checker) sequence(stmts []*syntax.Stmt, r region, next *Node) (first, last *Node) {
	nodes := make([]*Node, len(stmts)+1)
	for i, s := range stmts {
		nodes[i] = c.newNode(s.Span[0], r)
	}
	nodes[len(stmts)] = next
	for i, s := range stmts {
		last = c.statement(s, nodes[i], nodes[i+1])
	}
	return nodes[0], last
}

func (c *checker) block(b *syntax.Block, r region, next *Node) (first, last *Node) {
	c.scope = newScope(c.scope)
	defer func() { c.scope = c.scope.parent }()
	return c.sequence(b.Stmts, r, next)
}

// statement makes n the start of s, and returns its last node.
func (c *checker) statement(s *syntax.Stmt, n, next *Node) (last *Node) {
	for _, name := range s.Labels {
		c.label(name.Token, n)
	}
	if s.Escape == nil {
		return c.construct(s, n, next)
	}
	join, inner := c.newJoin(s.Span[0], "(end of unless)", n.region, next), n.region
	escape := c.newNode(s.Escape.Span[0], n.region)
	inner.escapes = append(slices.Clip(inner.escapes), escape)
	n.next = c.newNode(s.Span[0], inner)
	c.operand(s, n.next, join, s.Labels == nil, c.construct)
	c.operand(s.Escape, escape, join, s.Escape.Labels == nil && s.Escape.Escape == nil, c.statement)
	return join
}

// operand builds one side of an unless. Bare braces there make no node of their own.
func (c *checker) operand(s *syntax.Stmt, n, next *Node, bare bool, build func(*syntax.Stmt, *Node, *Node) *Node) {
	if s.Block != nil && bare {
		n.next, _ = c.block(s.Block, n.region, next)
	} else {
		build(s, n, next)
	}
}

// construct is [checker.statement] without the labels and the escape.
func (c *checker) construct(s *syntax.Stmt, n, next *Node) (last *Node) {
	at, inner := s.Span[0], n.region
	switch {
	case s.Decl != nil:
		return c.declaration(s.Decl, n, next)
	case s.Exclusive != nil:
		c.exclusive(s)
		n.next = next
	case s.If != nil:
		last = c.newJoin(s.Span[len(s.Span)-1], "fi", inner, next)
		c.choice(n, s.If, inner, last)
		return last
	case s.Do != nil:
		inner.breakTo = c.newJump(s.Span[len(s.Span)-1], "od", inner, next)
		c.choice(n, s.Do, inner, n)
		return inner.breakTo
	case s.Block != nil:
		first, _ := c.block(s.Block, inner, next)
		n.options = []*Node{first}
	case s.Atomic != nil:
		inner.atomic = true
		first, last := c.block(s.Atomic, inner, next)
		if n.options = []*Node{first}; last != nil {
			last.endsAtomic = !n.atomic
		}
	case s.DStep != nil:
		if inner.dStep == nil {
			inner.dStep = n
		}
		first, _ := c.block(s.DStep, inner, next)
		n.options = []*Node{first}
	case s.For != nil:
		return c.forLoop(s.For, n, next)
	case s.Select != nil:
		return c.selection(s.Select, n, next)
	case s.Break:
		if n.breakTo == nil {
			fail(at, "break is outside any loop")
		}
		n.stmt, n.next, n.isJump = c.skip(at, "break"), n.breakTo, true
	case s.Goto != nil:
		n.stmt, n.isJump = c.skip(at, quote(s.Span)), true
		owner, scope := c.owner, c.scope
		c.deferred = append(c.deferred, func() {
			if n.next = owner.target(s.Goto.Token, n, scope); n.next.startsLoop {
				c.warn(at, "jumps to a for or a select", "this starts the loop at `%s` again, as the manual says; Spin skips the first assignment to its counter", s.Goto.Text)
			}
		})
	default:
		if n.stmt, n.next = c.simple(s), next; n.stmt.Run != nil && n.InDStep {
			fail(at, "run cannot stand inside a d_step: use atomic")
		}
	}
	return n
}

func (c *checker) declaration(decl *syntax.Decl, n, next *Node) (last *Node) {
	last = n
	for _, v := range decl.Vars {
		if s := c.lateDeclaration(decl, v); s != nil {
			last.next = c.newStep(s, n.region, nil)
			last = last.next
		}
	}
	last.next = next
	return last
}

// choice gives n options that lead to next. An else goes last, since it yields only to the
// edges before it.
func (c *checker) choice(n *Node, options []*syntax.Option, r region, next *Node) {
	var otherwise []*Node
	r.inDStepChoice = r.dStep != nil
	for _, option := range options {
		if first, _ := c.sequence(c.withoutRepeatedSkips(option.Stmts), r, next); len(option.Stmts) > 0 && option.Stmts[0].Else {
			otherwise = append(otherwise, first)
		} else {
			n.options = append(n.options, first)
		}
	}
	if len(otherwise) > 1 {
		fail(otherwise[1].At, "this is the second else among the same options")
	}
	n.options = append(n.options, otherwise...)
}

// withoutRepeatedSkips drops the skips of an option that Spin does: each that follows another,
// unless it is the last statement or either has a label. A claim keeps them, since it counts steps.
func (c *checker) withoutRepeatedSkips(stmts []*syntax.Stmt) (kept []*syntax.Stmt) {
	if c.inClaim {
		return stmts
	}
	isSkip := func(s *syntax.Stmt) bool {
		return s.Labels == nil && s.Escape == nil && s.Condition != nil && s.Condition.Kind == syntax.Number && s.Condition.Value == 1
	}
	for i, s := range stmts {
		if i == 0 || i == len(stmts)-1 || !isSkip(s) || !isSkip(stmts[i-1]) {
			kept = append(kept, s)
		}
	}
	return kept
}

func (c *checker) label(name token.Token, n *Node) {
	others := c.owner.labels[name.Text]
	if slices.ContainsFunc(others, func(l label) bool { return l.scope == c.scope }) {
		fail(name, "the label `%s` is declared twice", name.Text)
	}
	c.owner.labels[name.Text] = append(others, label{n, c.scope})
	if n.Label == "" {
		n.Label = name.Text
	}
	for prefix, mark := range map[string]Marks{"end": EndMark, "accept": AcceptMark, "progress": ProgressMark} {
		if strings.HasPrefix(name.Text, prefix) {
			n.Marks, c.owner.Marks = n.Marks|mark, c.owner.Marks|mark
		}
	}
}

func (t *Proctype) labelsNamed(name token.Token) []label {
	if t.labels[name.Text] == nil {
		fail(name, "%s has no label `%s`%s", t.Name.Text, name.Text, textio.DidYouMean(name.Text, slices.Collect(maps.Keys(t.labels))))
	}
	return t.labels[name.Text]
}

// target returns where a goto leads. An inline may be used twice, so the label in the nearest
// block is meant.
func (t *Proctype) target(name token.Token, from *Node, in *scope) *Node {
	for labels := t.labelsNamed(name); ; in = in.parent {
		near := slices.DeleteFunc(slices.Clone(labels), func(l label) bool { return !l.scope.isWithin(in) })
		if own := slices.IndexFunc(near, func(l label) bool { return l.scope == in }); own >= 0 {
			near = near[own : own+1]
		}
		switch {
		case len(near) > 1:
			fail(name, "%d labels are named `%s`, and none is nearer than the others", len(near), name.Text)
		case len(near) == 0:
		case near[0].node.InDStep && near[0].node.dStep != from.dStep:
			fail(name, "a goto cannot lead into a d_step")
		default:
			return near[0].node
		}
	}
}

// labelled returns the nodes of a remote reference. A jump that is referred to takes a step.
func (c *checker) labelled(t *Proctype, e *syntax.Expr) (nodes []*Node) {
	name := renamed(e.Span[len(e.Span)-1], e.Text)
	for _, l := range t.labelsNamed(name) {
		n := l.node.real()
		if n.isJump && c.finished {
			fail(name, "the label `%s` is on a jump, where no process ever is: put this property in the model's file, as an ltl block", e.Text)
		} else if n.isJump {
			n.isJump = false
		}
		nodes = append(nodes, n)
	}
	return nodes
}

// real returns the node that n is another name for, or n.
func (n *Node) real() *Node {
	for n.stmt == nil && n.options == nil {
		n = n.next
	}
	return n
}
