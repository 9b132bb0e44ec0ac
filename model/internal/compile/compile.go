// Package compile takes a system through the passes, from a front end's IR to a successor
// function. It is the one place that lists them, and that picks a back end. Start with [New].
// compose.go joins the edges of an atomic sequence into one, and labels.go labels that.
// reduce.go compiles a second, reduced program for given predicates.
//
// To see what each pass makes of a model, run
//
//	go run ./model/internal/compile/passes model.dve
package compile

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/native"
	"github.com/lasso-mc/lasso/model/internal/plan"
	"github.com/lasso-mc/lasso/model/internal/portable"
	"github.com/lasso-mc/lasso/model/internal/ranges"
	"github.com/lasso-mc/lasso/model/internal/stubborn"
)

// A Program is a compiled system. It is safe for concurrent use.
type Program struct {
	Layout    *layout.Layout
	Overflows ir.Overflows // what the calls of Post have recorded so far

	backEnds                 // of the ordinary actions
	fallback  *backEnds      // nil if no action is one
	hasFailed atomic.Bool    // see [Program.HasFailed]
	flagged   bool           // some edge has one of [ir.Flags]
	labels    *labelTable    // nil if no edge is intermediate
	sets      *stubborn.Sets // nil if Post gives all edges

	ranges *ranges.Result
}

// backEnds are the two compiled forms of one plan. Tests compare them.
type backEnds struct {
	Native   *native.Post // nil where there is no machine code
	Portable func() *portable.Post
}

// A Fault is a run-time error.
type Fault = portable.Fault

// A Trace is told of each pass. The function that it gets returns the pass's result in printed form.
type Trace func(pass string, result func() string)

// New compiles a system. Trace may be nil.
func New(sys *ir.System, trace Trace) (*Program, error) {
	if trace == nil {
		trace = func(string, func() string) {}
	}
	if err := sys.Check(); err != nil {
		return nil, fmt.Errorf("this is a bug in Lasso: the model was translated wrongly: %w", err)
	}
	trace("front end", sys.String)

	p := &Program{Overflows: make(ir.Overflows, sys.Watches), ranges: ranges.Analyse(sys)}
	sys = p.ranges.System
	trace("ranges", sys.String)

	p.Layout = layout.New(sys, p.ranges.Values)
	if p.Layout.Words > explore.MaxWords {
		return nil, fmt.Errorf("a state takes %d bytes; the limit is %d", 4*p.Layout.Words, 4*explore.MaxWords)
	}
	trace("layout", func() string { return p.Layout.Format(sys) })

	tree, fallback := plan.Build(sys), plan.BuildFallback(sys)
	trace("plan", func() string { return tree.Format(sys) + fallback.Format(sys) })

	p.setBackEnds(tree, fallback)
	flags := sys.Flags()
	if p.flagged = flags != 0; flags&ir.Intermediate != 0 {
		p.labels = newLabelTable(sys)
	}
	return p, nil
}

func (p *Program) setBackEnds(tree, fallback plan.Block) {
	if p.backEnds, p.fallback = *p.newBackEnds(tree), nil; len(fallback) > 0 {
		p.fallback = p.newBackEnds(fallback)
	}
}

func (p *Program) newBackEnds(tree plan.Block) *backEnds {
	return &backEnds{
		Native:   native.NewPost(tree, p.Layout, p.Overflows),
		Portable: sync.OnceValue(func() *portable.Post { return portable.NewPost(tree, p.Layout, p.Overflows) }),
	}
}

// Initial returns a new copy of the initial state.
func (p *Program) Initial() explore.State { return p.Layout.Initial(p.ranges.System) }

// Get returns the value of a slot in s.
func (p *Program) Get(s explore.State, slot int) int32 { return p.Layout.Fields[slot].Get(s) }

// Post appends the edges of a reachable state, with their labels, to out. It ignores any
// words of s past the layout's. No label has a flag, but some may need [Program.Decode].
func (p *Program) Post(s explore.State, out *explore.Edges) *Fault {
	_ = s[p.Layout.Words-1] // Machine code checks no bounds.
	s = s[:p.Layout.Words]
	start := len(out.Labels)
	if fault := p.run(s, out); fault != nil {
		return fault
	}
	return p.finish(s, out, start)
}

// PostEach is Post for states that lie end to end, one for each of ends, where it notes the
// length of out.Labels after each. It stops at the first with a fault, which adds no edge, and
// returns how many came before.
func (p *Program) PostEach(states []uint32, out *explore.Edges, ends []uint32) (done int, fault *Fault) {
	words := p.Layout.Words
	offset := len(out.Targets) - len(out.Labels)*words                       // as in a [composer]
	if p.Native == nil && p.fallback == nil && !p.flagged && p.sets == nil { // No state needs finishing.
		done = p.Portable().RunEach(states, out, ends)
	}
	for ; done < len(ends); done++ {
		start, ran := len(out.Labels), 0
		if p.Native != nil && p.sets == nil {
			ran = p.Native.RunEach(states[done*words:], out, ends[done:])
		}
		if ran == 0 {
			fault = p.Post(states[done*words:], out)
		} else {
			// Only the last of them can need more.
			if done += ran - 1; ran > 1 {
				start = int(ends[done-1])
			}
			fault = p.finish(states[done*words:][:words], out, start)
		}
		if fault != nil {
			out.Targets, out.Labels = out.Targets[:offset+start*words], out.Labels[:start]
			break
		}
		ends[done] = uint32(len(out.Labels))
	}
	return done, fault
}

// finish takes the edges of the ordinary actions in s, which are those from start on. It falls
// back if there are none, replaces those with flags, and keeps those of a stubborn set.
func (p *Program) finish(s explore.State, out *explore.Edges, start int) *Fault {
	fallsBack := len(out.Labels) == start && p.fallback != nil
	if fallsBack {
		if fault := p.fallback.run(s, out); fault != nil {
			return fault
		}
	}
	if p.flagged && slices.ContainsFunc(out.Labels[start:], func(label uint32) bool { return label&ir.Flags != 0 }) {
		if fault := p.compose(out, start); fault != nil {
			return fault
		}
	}
	if p.sets != nil && !fallsBack && len(out.Labels) > start+1 {
		p.sets.Reduce(s, out, start, p.Decode)
	}
	return nil
}

// step appends the edges that the actions add in s, with their flags.
func (p *Program) step(s explore.State, out *explore.Edges) *Fault {
	before := len(out.Labels)
	if fault := p.run(s, out); fault != nil || len(out.Labels) > before || p.fallback == nil {
		return fault
	}
	return p.fallback.run(s, out)
}

func (b *backEnds) run(s explore.State, out *explore.Edges) *Fault {
	if b.Native != nil && b.Native.Run(s, out) {
		return nil
	}
	return b.Portable().Run(s, out)
}

// Simplify returns an expression that equals e in every reachable state.
func (p *Program) Simplify(e *ir.Expr) *ir.Expr { return p.ranges.Simplify(e) }
