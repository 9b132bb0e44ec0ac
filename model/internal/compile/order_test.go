package compile

import (
	"fmt"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// A walker is the oracle for what the plan decides: the order of the edges, which run-time
// error comes first, and what has been covered by then. It follows the tree node by node.
type walker struct {
	labels  []uint32
	covered []int
	fault   *Fault
}

// compareOrder compares the portable back end with a walker. It tests no machine code, which
// [compareEdges] holds to the same order.
func compareOrder(p *Program, tree plan.Block, s explore.State) error {
	defer clear(p.Overflows)
	var want walker
	var out explore.Edges
	want.block(tree, unpack(p, p.ranges.System, s))
	fault := p.Portable().Run(s, &out)
	if (fault == nil) != (want.fault == nil) || fault != nil && *fault != *want.fault {
		return fmt.Errorf("the fault is %v, want %v", fault, want.fault)
	}
	if fault == nil && !slices.Equal(out.Labels, want.labels) {
		return fmt.Errorf("the labels are %v, want %v", out.Labels, want.labels)
	}
	for _, a := range p.ranges.System.Actions {
		for _, b := range a.Body {
			if b.Covers != 0 && (p.Overflows[b.Covers-1].Load() != 0) != slices.Contains(want.covered, b.Covers) {
				return fmt.Errorf("watch %d is wrong, with the fault %v", b.Covers-1, fault)
			}
		}
	}
	return nil
}

func (w *walker) blame(err error, site ir.Site) {
	if err != nil && w.fault == nil {
		w.fault = &Fault{Cause: err.Error(), Site: site}
	}
}

func (w *walker) eval(e *ir.Expr, site ir.Site, s ir.Values) int32 {
	value, err := s.Eval(e)
	w.blame(err, site)
	return value
}

func (w *walker) block(block plan.Block, s ir.Values) {
	for _, node := range block {
		if node.Action != nil {
			w.body(node.Action, 0, s)
			continue
		}
		value := w.eval(node.Subject, node.Site, s)
		if i := slices.IndexFunc(node.Cases, func(c plan.Case) bool { return c.Value == value }); i >= 0 {
			w.block(node.Cases[i].Body, s)
		}
	}
}

func (w *walker) body(a *ir.Action, block int, s ir.Values) {
	if w.fault != nil {
		return
	}
	b, s := a.Body[block], slices.Clone(s)
	w.covered = append(w.covered, b.Covers)
	for _, stmt := range b.Stmts {
		if w.eval(stmt.Value.Expr, stmt.Value.Site, s); stmt.IsAssertion() {
			w.blame(s.Exec(&stmt), stmt.Value.Site)
		} else {
			w.blame(s.Exec(&stmt), stmt.Target.Site)
		}
	}
	succs := b.Succs
	switch b.Kind {
	case ir.Exit:
		w.labels = append(w.labels, b.Label)
	case ir.If:
		succs = succs[1-w.eval(b.Cond.Expr, b.Cond.Site, s):][:1]
	}
	for _, succ := range succs {
		w.body(a, succ, s)
	}
}
