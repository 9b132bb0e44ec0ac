package program

// This file gives each node its edges: the first statements of its options and escapes.

import (
	"cmp"
	"slices"
)

// An Edge is a statement that can be run at a node.
type Edge struct {
	*Stmt
	To        *Node // nil for an Exit
	Continues bool  // the process keeps control: To is inside an atomic sequence or a d_step
	InDStep   bool

	// It yields to the node's edges before Escapes, which belong to an unless, and to those
	// from Rivals up to itself: an else to its alternatives, an option of a d_step to earlier ones.
	Escapes, Rivals int
}

// YieldsTo reports whether edge i of n is disabled when edge j is enabled.
func (n *Node) YieldsTo(i, j int) bool {
	return j < n.Edges[i].Escapes || n.Edges[i].Rivals <= j && j < i
}

// maxEdges limits the edges of one automaton, since an escape is copied to every node that it covers.
const maxEdges = 1 << 20

func (c *checker) flatten(t *Proctype) {
	for _, n := range t.built {
		target := n.real()
		target.Marks, target.Label = target.Marks|n.Marks, cmp.Or(target.Label, n.Label)
	}
	for _, n := range t.built {
		n.isJump = n.isJump && n.Marks == 0
	}
	t.Start, _ = arrive(t.Start, false)
	t.Start.CanRest, t.Start.State, t.Nodes = true, 1, []*Node{t.Start}
	for i, edges := 0, 0; i < len(t.Nodes); i++ {
		n := t.Nodes[i]
		(&flattener{checker: c, node: n}).level(n)
		if edges += len(n.Edges); edges > maxEdges {
			fail(t.Name, "%s has more than %d transitions", t.Name.Text, maxEdges)
		}
		for _, e := range n.Edges {
			if e.To == nil {
				continue
			}
			// A sender loses control in a rendezvous.
			e.To.CanRest = e.To.CanRest || !e.Continues || e.Kind == Send && c.rendezvous && !e.To.InDStep
			if e.To.State == 0 {
				e.To.State, t.Nodes = 1, append(t.Nodes, e.To)
			}
		}
	}
	for _, n := range t.Nodes {
		n.classify(t.Provided != nil || c.Priorities)
		if n.Marks&AcceptMark != 0 && !n.CanRest && !slices.Contains(c.Claims, t) {
			c.warn(n.At, "accept labels inside atomic",
				"no check sees this accept label, since no process waits inside an atomic sequence here: put it before or after the sequence")
		}
	}
	// Low numbers go to the nodes that stored states have, so that they need few bits.
	rank := func(n *Node) int { return slices.Index([]bool{n.CanRest, !n.InDStep, true}, true) }
	slices.SortStableFunc(t.Nodes, func(a, b *Node) int { return cmp.Compare(rank(a), rank(b)) })
	for i, n := range t.Nodes {
		n.State = i + 1
	}
}

// classify judges n by its edges. If its process is constrained, any of them may have to wait.
func (n *Node) classify(constrained bool) {
	opposite := len(n.Edges) == 2 && n.Edges[0].Kind == Condition && n.Edges[1].Kind == Condition &&
		(n.Edges[0].Cond.negates(n.Edges[1].Cond) || n.Edges[1].Cond.negates(n.Edges[0].Cond))
	n.OneWay = opposite || n.InDStep
	n.CanBlock = constrained && !n.InDStep || !opposite && !slices.ContainsFunc(n.Edges, func(e *Edge) bool { return !e.CanBlock() })
	n.CanRest = n.CanRest || n.CanBlock && !n.InDStep
}

// arrive follows jumps from n to the node where a process waits next, and reports whether all
// the way lies in an atomic sequence. As in Spin, a jump does take a step if it comes from
// inside such a sequence and leads to its last node or out of it.
func arrive(n *Node, fromInside bool) (_ *Node, atomic bool) {
	atomic = true
	for seen := map[*Node]bool{}; ; n = n.next {
		atomic = atomic && n.atomic
		switch isAlias := n.stmt == nil && n.options == nil; {
		case seen[n]:
			fail(n.At, "this jump leads only back to itself")
		case isAlias:
		case !n.isJump, fromInside && n.atomic && !n.InDStep && !n.next.isInside():
			return n, atomic
		}
		seen[n] = true
	}
}

// isInside reports whether n is in an atomic sequence, and not its last node.
func (n *Node) isInside() bool { return n.atomic && !n.real().endsAtomic }

// A flattener collects the edges of one node.
type flattener struct {
	*checker
	node    *Node
	visited []*Node // the escapes so far
}

// A start is a simple statement that can come first, with the marks of the labels on the way to it.
type start struct {
	node  *Node
	marks Marks
}

// level adds the edges of root, after those of the escapes that it yields to.
func (f *flattener) level(root *Node) {
	var starts []start
	var escapes []*Node
	var collect func(n *Node, marks Marks)
	collect = func(n *Node, marks Marks) {
		if n = n.real(); n != f.node {
			marks |= n.Marks
		}
		for _, escape := range n.escapes {
			// No escape from outside interrupts a d_step.
			if !slices.Contains(escapes, escape) && (!f.node.InDStep || escape.InDStep) {
				escapes = append(escapes, escape)
			}
		}
		if n.stmt != nil {
			starts = append(starts, start{n, marks})
		}
		for _, option := range n.options {
			if option.real() == f.node || option.real() == n {
				fail(n.At, "an option here has no statement")
			}
			collect(option, marks)
		}
	}
	collect(root, 0)
	for _, escape := range escapes {
		if !slices.Contains(f.visited, escape) {
			f.visited = append(f.visited, escape)
			f.level(escape)
		}
	}
	first := len(f.node.Edges)
	for i, s := range starts {
		e := f.edge(s)
		e.Escapes, e.Rivals = first, first+i
		if s.node.InDStep {
			e.Rivals = first + slices.IndexFunc(starts, func(other start) bool { return other.node.dStep == s.node.dStep })
		}
		// The else of a choice inside a d_step knows no option outside it.
		if e.Kind == Else && !s.node.inDStepChoice {
			e.Rivals = first
		}
		f.node.Edges = append(f.node.Edges, e)
	}
}

func (f *flattener) edge(s start) *Edge {
	e := &Edge{Stmt: s.node.stmt, InDStep: s.node.InDStep}
	if e.Kind == Exit {
		return e
	}
	from := s.node
	if from.InDStep {
		from = from.dStep
		f.checkTimeout(e.Stmt, from)
	}
	var atomic bool
	e.To, atomic = arrive(s.node.next, from.isInside())
	e.Continues = e.To.InDStep || from.atomic && atomic
	if s.marks != 0 && e.To != s.node {
		e.To.Marks |= s.marks
		f.warn(s.node.At, "labels on the first statement of an option or block",
			"no process waits before this statement, since it starts an option or a block; as in Spin, its label marks the place after it")
	}
	return e
}

// checkTimeout refuses the one case in which Spin's timeout stays true for more than a statement.
func (f *flattener) checkTimeout(s *Stmt, dStep *Node) {
	s.Walk(func(e *Expr) {
		if e.Op == Timeout && f.node.InDStep {
			dStep.timeoutLater = true
		} else if e.Op == Timeout {
			dStep.timeoutFirst = true
		}
	})
	if dStep.timeoutFirst && dStep.timeoutLater {
		fail(s.At, "a d_step that starts with timeout cannot read it again")
	}
}
