// Package portable is the back end that runs on any machine: it compiles a plan to a tree
// of closures. It also words the run-time errors that machine code only detects.
//
// Start with [NewPost]. body.go runs an action's body, and expr.go an expression.
package portable

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// A Fault is a run-time error. Closures raise it by a panic, which keeps error
// results off their path, and each entry point catches it.
type Fault struct {
	Cause string
	Site  ir.Site // of no meaning in a predicate
	Limit bool    // the step passed a limit of Lasso's, and may be no error of the model
}

func catch(fault **Fault) {
	switch r := recover().(type) {
	case nil:
	case *Fault:
		*fault = r
	default:
		panic(r)
	}
}

// A Condition is a compiled predicate.
type Condition func(s []uint32) bool

// NewCondition compiles a condition that watches nothing and reads no temporary.
func NewCondition(e *ir.Expr, l *layout.Layout) Condition { return compiler{layout: l}.condition(e) }

// Holds evaluates c in s.
func (c Condition) Holds(s []uint32) (_ bool, fault *Fault) {
	defer catch(&fault)
	return c(s), nil
}

// A Post is a compiled successor function.
type Post func(s []uint32, out *explore.Edges)

// Run appends the edges of s, which has exactly the layout's words, to out.
func (p Post) Run(s []uint32, out *explore.Edges) (fault *Fault) {
	defer catch(&fault)
	p(s, out)
	return nil
}

// NewPost compiles a plan, whose code records in overflows the values that do not fit.
func NewPost(block plan.Block, l *layout.Layout, overflows ir.Overflows) Post {
	return compiler{layout: l, overflows: overflows}.block(block)
}

func (c compiler) block(block plan.Block) Post {
	var steps []Post
	for _, node := range block {
		if node.Action != nil {
			steps = append(steps, c.action(node.Action))
		} else {
			steps = append(steps, c.branch(node))
		}
	}
	if len(steps) == 1 {
		return steps[0]
	}
	return func(s []uint32, out *explore.Edges) {
		for _, step := range steps {
			step(s, out)
		}
	}
}

func (c compiler) branch(node plan.Node) Post {
	c = c.at(node.Site)
	if only := node.Cases[0]; len(node.Cases) == 1 && only.Value == 1 && node.Subject.IsCondition() {
		holds, body := c.condition(node.Subject), c.block(only.Body)
		return func(s []uint32, out *explore.Edges) {
			if holds(s) {
				body(s, out)
			}
		}
	}
	subject := c.value(node.Subject)
	if table, first := node.Table(); table != nil {
		bodies := make([]Post, len(table))
		for i, body := range table {
			bodies[i] = c.block(body)
		}
		return func(s []uint32, out *explore.Edges) {
			if i := uint(uint32(subject(s) - first)); i < uint(len(bodies)) {
				bodies[i](s, out)
			}
		}
	}
	bodies := make([]Post, len(node.Cases))
	for i, one := range node.Cases {
		bodies[i] = c.block(one.Body)
	}
	order := func(c plan.Case, value int32) int { return cmp.Compare(c.Value, value) }
	return func(s []uint32, out *explore.Edges) {
		if i, found := slices.BinarySearchFunc(node.Cases, subject(s), order); found {
			bodies[i](s, out)
		}
	}
}
