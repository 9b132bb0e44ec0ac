package table

// This file evaluates expressions in the states of the analysis.

import (
	"math"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// A value is a 32-bit integer, or one of the two below.
type value int64

const (
	unknown  value = math.MaxInt64
	volatile value = math.MinInt64 // unknown for good: a process that is not followed writes it
)

// maxTracked is the size of the largest leaf whose values are tracked.
const maxTracked = 256

// variables says which leaves are tracked, and where a state has their values.
type variables struct {
	offsets map[*program.Leaf]int
	sizes   map[*program.Proctype]int // of its locals; for nil, of the globals
	writes  map[*program.Proctype][]*program.Leaf
}

// newVariables tracks what the conditions and arguments on the way to a run depend on.
func newVariables(p *program.Program, spawns map[*program.Node]bool, tracksValues bool) variables {
	v := variables{map[*program.Leaf]int{}, map[*program.Proctype]int{}, map[*program.Proctype][]*program.Leaf{}}
	if !tracksValues {
		return v
	}
	var needed []*program.Expr
	sources := map[*program.Leaf][]*program.Expr{}
	for _, t := range p.Proctypes {
		for _, n := range t.Nodes {
			for _, e := range n.Edges {
				if spawns[n] {
					needed = appendNeeded(needed, e.Stmt, sources)
				}
			}
		}
	}
	for ; len(needed) > 0; needed = needed[1:] {
		needed[0].Walk(func(e *program.Expr) {
			if e.Op != program.Load {
				return
			}
			leaf := e.Ref.Leaf
			if _, tracked := v.offsets[leaf]; !tracked && leaf.Size <= maxTracked {
				v.offsets[leaf] = v.sizes[leaf.Var().Owner]
				v.sizes[leaf.Var().Owner] += leaf.Size
				needed = append(append(needed, sources[leaf]...), leaf.Field().Init...)
			}
		})
	}
	for _, t := range p.Proctypes {
		for _, s := range statements(t) {
			for target := range s.Targets {
				if _, tracked := v.offsets[target.Leaf]; tracked && target.Leaf.Var().Owner == nil && !slices.Contains(v.writes[t], target.Leaf) {
					v.writes[t] = append(v.writes[t], target.Leaf)
				}
			}
		}
	}
	return v
}

// appendNeeded appends the expressions of s that decide what is run, and notes what it assigns from.
func appendNeeded(needed []*program.Expr, s *program.Stmt, sources map[*program.Leaf][]*program.Expr) []*program.Expr {
	if s.Kind == program.Condition {
		needed = append(needed, s.Cond)
	}
	if s.Run != nil {
		for _, store := range s.Run.Stores {
			needed = append(needed, store.Value)
		}
	}
	for _, store := range s.Stores {
		if store.Target != nil {
			leaf := store.Target.Leaf
			sources[leaf] = append(append(sources[leaf], store.Value), store.Target.Indexes...)
		}
	}
	return needed
}

// values returns the elements of a leaf as a process sees them, or nil if it is not tracked.
func (x *explorer) values(s *state, pid int, leaf *program.Leaf) []value {
	offset, tracked := x.offsets[leaf]
	switch {
	case !tracked:
		return nil
	case leaf.Var().Owner == nil:
		return s.globals[offset:][:leaf.Size]
	}
	return s.processes[pid].locals[offset:][:leaf.Size]
}

func (x *explorer) initialise(s *state, pid int, vars []*program.Var) {
	first := x.FirstChannel
	if pid != nobody {
		first = s.processes[pid].FirstChannel
	}
	for _, v := range vars {
		for _, leaf := range v.Leaves {
			values := x.values(s, pid, leaf)
			for i := range values {
				if leaf.Field().Chan != nil {
					values[i] = value(first[leaf]) + value(i)
				} else if initial := leaf.Init(i); initial != nil {
					values[i] = truncate(leaf, x.eval(s, pid, initial))
				}
			}
		}
	}
}

func truncate(leaf *program.Leaf, v value) value {
	if v == unknown {
		return v
	}
	return value(leaf.Field().Type.Range.Truncate(int32(v)))
}

func (x *explorer) eval(s *state, pid int, e *program.Expr) value {
	if folded := e.Fold(x.operand(s, pid)); folded.Op == ir.Const {
		return value(folded.Value)
	}
	return unknown
}

func (x *explorer) operand(s *state, pid int) func(*program.Expr) *ir.Expr {
	return func(e *program.Expr) *ir.Expr {
		switch e.Op {
		case program.Pid:
			return ir.Number(int32(pid))
		case program.Processes:
			return ir.Number(int32(len(s.processes)))
		case program.NewPid:
			return ir.Number(int32(len(s.processes) - 1))
		case program.Load:
			values, element := x.values(s, pid, e.Ref.Leaf), e.Ref.Element(x.operand(s, pid))
			if values != nil && element.Op == ir.Const && values[element.Value] != unknown && values[element.Value] != volatile {
				return ir.Number(int32(values[element.Value]))
			}
		}
		return program.Unknown
	}
}

func (x *explorer) assign(s *state, pid int, target *program.Ref, v value) {
	if target == nil {
		return
	}
	values := x.values(s, pid, target.Leaf)
	if len(values) == 0 || values[0] == volatile {
		return
	}
	if element := target.Element(x.operand(s, pid)); element.Op == ir.Const {
		values[element.Value] = truncate(target.Leaf, v)
		return
	}
	for i := range values {
		values[i] = unknown
	}
}
