// Package table works out which processes a Promela model can have. The IR has a fixed set of
// processes, so each pair of a pid and a proctype that can occur becomes one.
//
// Start with [New]. explore.go is the analysis, which follows the processes that use run.
package table

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// A Table lists the processes that may exist.
type Table struct {
	Instances []*Instance // by pid
	Pids      int         // they are below this

	// Complete reports that no run needs a higher pid. Otherwise one may or may not.
	Complete bool

	// FirstChannel has the number of the first channel of each global leaf that declares some.
	FirstChannel map[*program.Leaf]int32

	program  *program.Program
	byKey    map[key]*Instance
	channels int32 // so far; they are numbered from 1
}

type key struct {
	pid      int
	proctype *program.Proctype
}

// An Instance is a process with a certain pid and proctype.
type Instance struct {
	Pid      int
	Proctype *program.Proctype
	Initial  bool // it exists at the start

	// Children has the processes that each of its run statements may start.
	Children map[*program.Stmt][]*Instance

	// Arguments has the scalar parameters, and the priority, that it always starts with the same value in.
	Arguments map[*program.Leaf]int32

	FirstChannel map[*program.Leaf]int32 // as in [Table], for its locals
}

// New returns every process that can exist, and perhaps more. It returns nil if it finds no bound.
func New(p *program.Program) *Table {
	for _, tracksValues := range []bool{true, false} {
		t := newTable(p, program.MaxProcesses)
		if finished := explore(t, tracksValues, maxWork, func() bool { return !t.Complete }); !t.Complete {
			break
		} else if finished {
			return t.sorted()
		}
	}
	return nil
}

// Below returns every process that can exist while pids stay below a limit, and perhaps more.
func Below(p *program.Program, pids int) *Table {
	t := newTable(p, pids)
	if !explore(t, true, maxWork/16, func() bool { return false }) {
		t = newTable(p, pids)
		t.addAll()
	}
	return t.sorted()
}

func newTable(p *program.Program, pids int) *Table {
	t := &Table{Pids: pids, Complete: true, program: p, byKey: map[key]*Instance{}}
	t.FirstChannel = t.numberChannels(p.Globals)
	for pid, proctype := range p.Initial {
		arguments := map[*program.Leaf]int32{proctype.Priority.Leaves[0]: proctype.Priority.Init[0].Value}
		for _, v := range proctype.Params {
			if !v.Type.IsRecord {
				arguments[v.Leaves[0]] = 0
			}
		}
		t.instance(pid, proctype, arguments).Initial = true
	}
	return t
}

func (t *Table) numberChannels(vars []*program.Var) map[*program.Leaf]int32 {
	first := map[*program.Leaf]int32{}
	for _, v := range vars {
		for _, leaf := range v.Leaves {
			if leaf.Field().Chan != nil {
				first[leaf], t.channels = t.channels+1, t.channels+int32(leaf.Size)
			}
		}
	}
	return first
}

// instance records that a process starts with some known arguments.
func (t *Table) instance(pid int, proctype *program.Proctype, arguments map[*program.Leaf]int32) *Instance {
	in := t.byKey[key{pid, proctype}]
	if in == nil {
		in = &Instance{
			Pid: pid, Proctype: proctype, Children: map[*program.Stmt][]*Instance{},
			Arguments: arguments, FirstChannel: t.numberChannels(proctype.Locals),
		}
		t.byKey[key{pid, proctype}], t.Instances = in, append(t.Instances, in)
	}
	for leaf, value := range in.Arguments {
		if other, known := arguments[leaf]; !known || other != value {
			delete(in.Arguments, leaf)
		}
	}
	return in
}

// spawn records that a statement of parent starts a process. It returns nil if pid is past the limit.
func (t *Table) spawn(parent *Instance, s *program.Stmt, pid int, arguments map[*program.Leaf]int32) *Instance {
	if pid >= t.Pids {
		t.Complete = false
		return nil
	}
	child := t.instance(pid, s.Run.Proctype, arguments)
	if !slices.Contains(parent.Children[s], child) {
		parent.Children[s] = append(parent.Children[s], child)
	}
	return child
}

// addAll lets every run start a process with any pid above its parent's. It serves where the
// analysis takes too long.
func (t *Table) addAll() {
	lowest := 0 // An initial process that cannot end keeps its pid, and so do all before it.
	for pid, proctype := range t.program.Initial {
		if !canEnd(proctype) {
			lowest = pid + 1
		}
	}
	for done := 0; done != len(t.Instances); done++ { // The list grows.
		parent := t.Instances[done]
		for _, s := range statements(parent.Proctype) {
			for pid := max(lowest, parent.Pid+1); s.Run != nil && pid <= t.Pids; pid++ {
				arguments := map[*program.Leaf]int32{}
				if priority := s.Run.Stores[0]; priority.Value.Op == program.Const {
					arguments[priority.Target.Leaf] = priority.Target.Leaf.Field().Type.Range.Truncate(priority.Value.Value)
				}
				t.spawn(parent, s, pid, arguments)
			}
		}
	}
}

func (t *Table) sorted() *Table {
	slices.SortStableFunc(t.Instances, func(a, b *Instance) int { return cmp.Compare(a.Pid, b.Pid) })
	return t
}

func canEnd(t *program.Proctype) bool { return t.End.State != 0 }

// statements returns those of t that control can reach.
func statements(t *program.Proctype) (all []*program.Stmt) {
	seen := map[*program.Stmt]bool{}
	for _, n := range t.Nodes {
		for _, e := range n.Edges {
			if !seen[e.Stmt] {
				seen[e.Stmt], all = true, append(all, e.Stmt)
			}
		}
	}
	return all
}
