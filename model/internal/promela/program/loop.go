package program

// This file expands for and select as the manual does.

import (
	"strconv"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
)

// countingLoop builds
//
//	counter = first; do :: counter op limit -> body; counter++ :: else -> break od
//
// Body gets its region and the node that follows it, and returns its first node. Without a
// body there is no else either, so the loop can be left at any time.
func (c *checker) countingLoop(n, next *Node, l counting, body func(region, *Node) *Node) (last *Node) {
	at, inner := n.At, n.region
	head := c.newNode(at, inner)
	n.startsLoop = true
	n.stmt, n.next = c.assignment(l.counter, l.first, at, l.name+" = "+l.firstText), head
	inner.breakTo = c.newJump(at, "(end of loop)", inner, next)
	test := c.newStmt(Stmt{Cond: binary(l.op, c.load(l.counter), l.limit)}, at, l.name+map[ir.Op]string{ir.Le: " <= ", ir.Lt: " < "}[l.op]+l.limitText)
	increment := c.assignment(l.counter, binary(ir.Add, c.load(l.counter), number(1)), at, l.name+"++")
	test.Implicit, increment.Implicit = true, true
	again, leave := c.newStep(increment, inner, head), c.newJump(at, "break", inner, inner.breakTo)
	if body != nil {
		again, leave = body(inner, again), c.newStep(c.newStmt(Stmt{Kind: Else, Implicit: true}, at, "else"), inner, leave)
	}
	head.options = []*Node{c.newStep(test, inner, again), leave}
	return inner.breakTo
}

// counting is the head of a loop, with the texts that traces show.
type counting struct {
	counter                    *Ref
	first, limit               *Expr
	op                         ir.Op
	name, firstText, limitText string
}

func (c *checker) overRange(variable, from, to *syntax.Expr, op ir.Op) counting {
	return counting{c.scalar(variable, c.scope), c.expr(from), c.expr(to), op, quote(variable.Span), quote(from.Span), quote(to.Span)}
}

func (c *checker) forLoop(loop *syntax.For, n, next *Node) (last *Node) {
	body := func(r region, next *Node) *Node {
		first, _ := c.block(loop.Body, r, next)
		return first
	}
	if loop.In == nil {
		return c.countingLoop(n, next, c.overRange(loop.Var, loop.From, loop.To, ir.Le), body)
	}
	if array := c.place(loop.In, c.scope); array.isArray() {
		end := array.last().Len - 1
		return c.countingLoop(n, next, counting{c.scalar(loop.Var, c.scope), number(0), number(int32(end)), ir.Le, quote(loop.Var.Span), "0", strconv.Itoa(end)}, body)
	}
	// Each message is taken from the front and put back at the end.
	channel, variable := quote(loop.In.Span), quote(loop.Var.Span)
	message := &syntax.Message{Channel: loop.In, Args: []*syntax.Expr{loop.Var}}
	take := c.newStmt(Stmt{Kind: Receive, Message: c.pattern(message, true)}, n.At, channel+"?"+variable)
	putBack := c.newStmt(Stmt{Kind: Send, Message: c.send(message)}, n.At, channel+"!"+variable)
	counter := c.addLocal(&Var{Name: renamed(n.At, "(count)"), Type: c.types["short"], Internal: true}).Refs()[0]
	head := counting{counter, number(0), &Expr{Op: Len, X: take.Message.Channel}, ir.Lt, "(count)", "0", "len(" + channel + ")"}
	return c.countingLoop(n, next, head, func(r region, next *Node) *Node {
		return c.newStep(take, r, c.newStep(putBack, r, body(r, next)))
	})
}

// selection is one step for a short range of plain numbers, and else a loop, as in Spin.
func (c *checker) selection(s *syntax.Range, n, next *Node) (last *Node) {
	head := c.overRange(s.Var, s.From, s.To, ir.Lt)
	if !s.Listed {
		return c.countingLoop(n, next, head, nil)
	}
	if s.From.Value > s.To.Value {
		fail(s.From.Span[0], "the range from %d to %d is empty", s.From.Value, s.To.Value)
	}
	last = c.newJoin(n.At, "(end of select)", n.region, next)
	for i := range s.To.Value - s.From.Value + 1 {
		value := s.From.Value + i
		choose := c.assignment(head.counter, number(value), n.At, head.name+" = "+strconv.Itoa(int(value)))
		n.options = append(n.options, c.newStep(choose, n.region, last))
	}
	return last
}
