package portable

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// finish merges the filters of groups that will get no more.
func (c compiler) finish(gs groups) groups {
	for i := range gs {
		gs[i].filters = c.merge(gs[i].filters)
	}
	return gs
}

// block flattens a part of a plan.
func (c compiler) block(block plan.Block) (gs groups) {
	for _, node := range block {
		g := c.at(node.Site).node(node)
		if len(gs) == 0 || len(gs[len(gs)-1].steps)+len(g.steps) > maxSteps {
			gs = append(gs, group{})
		}
		gs[len(gs)-1].add(g)
	}
	return gs
}

func (c compiler) node(node plan.Node) group {
	if node.Action != nil {
		return single(c.action(node.Action))
	}
	bodies := make([]groups, len(node.Cases))
	for i, one := range node.Cases {
		bodies[i] = c.block(one.Body)
	}
	if len(node.Cases) > 1 || node.Cases[0].Value != 1 || node.Subject.Op != ir.And {
		return c.test(node.Subject, node.Cases, bodies)
	}
	for _, condition := range slices.Backward(c.conjuncts(node.Subject)) {
		bodies[0] = groups{c.test(condition, node.Cases, bodies)}
	}
	return bodies[0][0]
}

// conjuncts splits a condition so that the parts with a table stand alone, and as early as they
// may: the rule is that of package plan. They then often spare the others their step.
func (c compiler) conjuncts(e *ir.Expr) (parts []*ir.Expr) {
	var waiting []*ir.Expr
	flush := func() {
		if len(waiting) > 0 {
			parts, waiting = append(parts, ir.Join(ir.And, waiting)), nil
		}
	}
	for _, part := range ir.Conjuncts(nil, e) {
		if !c.hasTable(part) {
			waiting = append(waiting, part)
			continue
		}
		if part.Partial() || slices.ContainsFunc(waiting, (*ir.Expr).Fails) {
			flush()
		}
		parts = append(parts, part)
	}
	flush()
	return parts
}

// test returns a group that runs the body of the case that matches a subject.
func (c compiler) test(subject *ir.Expr, cases []plan.Case, bodies []groups) (g group) {
	steps := 0
	for _, part := range slices.Concat(bodies...) {
		steps += len(part.steps)
	}
	if steps >= maxSteps {
		return single(c.branch(subject, cases, bodies))
	}

	// Where a table has a run-time error, it leaves the test to a step, which raises that in its turn.
	t := c.values(subject)
	if !t.isTotal() {
		g = single(step{})
	}
	kept := make([]uint64, len(cases)+1)
	for i, body := range bodies {
		for _, part := range body {
			kept[i] |= g.add(part)
		}
	}
	all, matching := g.all, newSelector(cases)
	ruledOut := func(value int32) uint64 { return all &^ kept[matching.find(value)] }
	if t != nil {
		g.filters.add(t, ruledOut)
		c = c.plain() // The step will seldom run.
	}
	if t.isTotal() {
		return g
	}
	if value := c.value(subject); subject.IsCondition() {
		byTruth := &[2]uint64{ruledOut(0), ruledOut(1)}
		g.steps[0].call = func(s []uint32, _ *explore.Edges) uint64 { return byTruth[value(s)&1] }
	} else {
		g.steps[0].call = func(s []uint32, _ *explore.Edges) uint64 { return ruledOut(value(s)) }
	}
	return g
}

// branch is a test whose bodies are too large for one group. So the time for a state does not
// grow with the parts of a plan that it never enters.
func (c compiler) branch(subject *ir.Expr, cases []plan.Case, bodies []groups) step {
	matching, finished := newSelector(cases), make([]groups, len(cases)+1)
	for i, body := range bodies {
		finished[i] = c.finish(body)
	}
	if t := c.values(subject); t.isTotal() {
		byIndex := make([]groups, len(t.results))
		for index, value := range t.results {
			byIndex[index] = finished[matching.find(value)]
		}
		return step{call: func(s []uint32, out *explore.Edges) uint64 {
			byIndex[t.key.index(s)].run(s, out)
			return 0
		}}
	}
	value := c.value(subject)
	return step{call: func(s []uint32, out *explore.Edges) uint64 {
		finished[matching.find(value(s))].run(s, out)
		return 0
	}}
}

// A selector finds the case that has a value.
type selector struct {
	cases []plan.Case
	first int32
	dense []int32 // by value minus first, and then one for all others; nil if the values lie too far apart
}

func newSelector(cases []plan.Case) *selector {
	bodies, first := plan.Node{Cases: cases}.Table()
	x := &selector{cases: cases, first: first}
	if bodies != nil {
		x.dense = slices.Repeat([]int32{int32(len(cases))}, len(bodies)+1)
		for i, one := range cases {
			x.dense[one.Value-first] = int32(i)
		}
	}
	return x
}

// find returns the index of the case, or the number of cases if none matches.
func (x *selector) find(value int32) int {
	if x.dense != nil {
		return int(x.dense[min(uint(uint32(value-x.first)), uint(len(x.dense)-1))])
	}
	if i, found := slices.BinarySearchFunc(x.cases, value, func(c plan.Case, value int32) int { return cmp.Compare(c.Value, value) }); found {
		return i
	}
	return len(x.cases)
}
