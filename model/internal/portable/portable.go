// Package portable is the back end that runs on any machine: it compiles a plan to tables
// and closures. It also words the run-time errors that machine code only detects.
//
// Start with [NewPost]. flatten.go turns a plan into groups of steps, and group.go runs those.
// body.go runs an action's body, effect.go and assign.go its statements, and expr.go and
// condition.go an expression. All of them look up what depends on few bits of the state: key.go
// reads those bits, table.go makes the tables, and filter.go makes many tests with one.
package portable

import (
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

// A compiler makes closures for the expressions of one site.
type compiler struct {
	*unit
	site ir.Site
}

// A unit is what the compilers of one plan or condition share.
type unit struct {
	layout    *layout.Layout
	overflows ir.Overflows          // nil while a table is made
	fuel      int                   // what is left for tables
	arrays    map[*ir.Array][]field // see [compiler.elements]
}

func newCompiler(l *layout.Layout, overflows ir.Overflows, fuel int) compiler {
	return compiler{unit: &unit{l, overflows, fuel, map[*ir.Array][]field{}}}
}

func (c compiler) at(site ir.Site) compiler { return compiler{c.unit, site} }

func (c compiler) fail(cause string) { panic(&Fault{Cause: cause, Site: c.site}) }

// A Condition is a compiled predicate.
type Condition func(s []uint32) bool

// NewCondition compiles a condition that watches nothing and reads no temporary.
func NewCondition(e *ir.Expr, l *layout.Layout) Condition {
	truth := newCompiler(l, nil, conditionFuel).value(e)
	return func(s []uint32) bool { return truth(s) != 0 }
}

// Holds evaluates c in s.
func (c Condition) Holds(s []uint32) (_ bool, fault *Fault) {
	defer catch(&fault)
	return c(s), nil
}

// A Mask evaluates up to 64 conditions at once.
type Mask struct{ conditions []value }

// NewMask compiles conditions like those of [NewCondition].
func NewMask(conditions []*ir.Expr, l *layout.Layout) (m Mask) {
	for _, e := range conditions {
		m.conditions = append(m.conditions, newCompiler(l, nil, conditionFuel).value(e))
	}
	return m
}

// Run returns one bit per condition, and the first that has a run-time error, or -1.
func (m Mask) Run(s []uint32) (_ uint64, failed int) {
	var fault *Fault
	defer catch(&fault)
	var mask uint64
	for ; failed < len(m.conditions); failed++ { // A fault leaves it at its condition.
		mask |= uint64(m.conditions[failed](s)) << (failed & 63)
	}
	return mask, -1
}

// A Post is a compiled successor function.
type Post struct {
	groups groups
	words  int
}

// NewPost compiles a plan, whose code records in overflows the values that do not fit.
func NewPost(block plan.Block, l *layout.Layout, overflows ir.Overflows) *Post {
	c := newCompiler(l, overflows, planFuel)
	return &Post{c.finish(c.block(block)), l.Words}
}

// Run appends the edges of s, which has exactly the layout's words, to out.
func (p *Post) Run(s []uint32, out *explore.Edges) (fault *Fault) {
	defer catch(&fault)
	p.groups.run(s, out)
	return nil
}

// RunEach is Run for states that lie end to end, one for each of ends, where it notes the length of
// out.Labels after each. It returns how many it has done. It stops before a state that has a run-time error.
func (p *Post) RunEach(states []uint32, out *explore.Edges, ends []uint32) (done int) {
	var fault *Fault
	var targets, labels int
	defer func() {
		if fault != nil {
			out.Targets, out.Labels = out.Targets[:targets], out.Labels[:labels]
		}
	}()
	defer catch(&fault)
	for ; done < len(ends); done++ {
		targets, labels = len(out.Targets), len(out.Labels)
		p.groups.run(states[done*p.words:][:p.words], out)
		ends[done] = uint32(len(out.Labels))
	}
	return done
}
