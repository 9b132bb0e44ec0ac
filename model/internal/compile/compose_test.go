package compile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A chain is what the label of a composed edge must tell. The sets of processes are masks.
type chain struct {
	first          uint32
	movers, others int
}

func (c chain) then(e edge) chain {
	movers := 0
	for _, move := range e.action.Moves {
		movers |= 1 << move.Process
	}
	if c.movers == 0 && movers != 0 {
		return chain{e.label &^ ir.Flags, movers, 0}
	}
	return chain{c.first, c.movers, c.others | movers&^c.movers}
}

// A composition is the oracle for Post and Fails: it follows the interpreter's edges by recursion.
type composition struct {
	sys                      *ir.System
	edges                    map[string]bool
	failed, failure, endless bool
	states                   int // that were expanded

	// For the current edge of the source:
	onPath       map[string]bool // has every intermediate state that was met
	ends, cycles bool
}

const maxComposed = 120 // states, after which the oracle gives up

func (c *composition) step(s []int32) []edge {
	in := interpret(c.sys, s, false)
	if len(in.edges) == 0 && !in.failed {
		in = interpret(c.sys, s, true)
	}
	if c.states++; in.failed || c.states > maxComposed {
		c.failed = true
		return nil
	}
	return in.edges
}

func (c *composition) follow(before chain, e edge) {
	now := before.then(e)
	key := fmt.Sprint(now, e.target)
	switch onPath, met := c.onPath[key]; {
	case e.label&ir.Failure != 0:
		c.failure = true
	case e.label&ir.Intermediate == 0:
		c.edges[fmt.Sprint(now.first, now.others, e.target)], c.ends = true, true
	case met:
		c.cycles = c.cycles || onPath
	default:
		c.onPath[key] = true
		for _, next := range c.step(e.target) {
			c.follow(now, next)
		}
		c.onPath[key] = false
	}
}

var errGaveUp = errors.New("the sequences are too long for the oracle")

func compareComposed(p *Program, sys *ir.System, s explore.State, seen *exercised) error {
	want, searched := composition{sys: sys, edges: map[string]bool{}}, false
	for _, e := range want.step(unpack(p, sys, s)) {
		want.onPath, want.ends, want.cycles = map[string]bool{}, false, false
		want.follow(chain{first: e.label &^ ir.Flags}, e)
		want.endless, searched = want.endless || want.cycles && !want.ends, searched || want.cycles && want.ends
	}
	if want.states > maxComposed {
		return errGaveUp
	}
	out := explore.Edges{Targets: []uint32{77}, Labels: []uint32{ir.Intermediate, ir.Failure}} // These are the caller's.
	fault := p.Post(s, &out)
	if (fault != nil) != (want.failed || want.endless) || fault != nil && !want.failed && fault.Cause != "an atomic sequence never ends" {
		return fmt.Errorf("the fault of Post is %v", fault)
	}
	if got := p.Fails(s); got != (fault != nil || want.failure) {
		return fmt.Errorf("got %v from Fails", got)
	}
	if seen.Endless += int(ir.FromBool(want.endless)); fault != nil {
		return nil
	}
	seen.Failures, seen.Searches = seen.Failures+int(ir.FromBool(want.failure)), seen.Searches+int(ir.FromBool(searched))
	if out.Targets[0] != 77 || out.Labels[0] != ir.Intermediate || out.Labels[1] != ir.Failure || len(out.Targets)-1 != (len(out.Labels)-2)*len(s) {
		return fmt.Errorf("the caller's edges became %x", out)
	}
	got, last, used := map[string]bool{}, len(s)-1, 32-p.Layout.Spare
	for i, label := range out.Labels[2:] {
		target, mask := out.Targets[1+i*len(s):][:len(s)], 0
		first, others := p.Decode(label)
		for _, process := range others {
			mask |= 1 << process
		}
		if (label != first) != (others != nil) || target[last]>>used != s[last]>>used {
			return fmt.Errorf("label %d stands for %d and %v, or changes the spare bits", label, first, others)
		}
		got[fmt.Sprint(first, mask, unpack(p, sys, target))] = true
		seen.JointEdges += min(len(others), 1)
	}
	if !maps.Equal(got, want.edges) {
		return fmt.Errorf("the composed edges are %v, want %v", got, want.edges)
	}
	return nil
}

// sequenceSystem has processes that each take x one step towards n, in an atomic sequence
// with a choice. At n, an action that moves nobody has an exit with the label last.
func sequenceSystem(processes int, n int32, last uint32) *ir.System {
	sys, site := &ir.System{Urgency: ir.Number(0), Labels: processes + 1}, ir.Site{Process: ir.NoProcess}
	x := ir.Slot(sys.NewVariable("x", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
	for i := range processes {
		control := sys.NewVariable("P", ir.Type{}, []int32{0}, i).Slots[0]
		sys.Processes = append(sys.Processes, &ir.Process{Name: "P", States: []string{"s"}, Control: control})
		sys.Actions = append(sys.Actions, &ir.Action{
			Moves: []ir.Move{{Process: i}},
			Guard: []ir.Located{{Expr: ir.Binary(ir.Lt, x, ir.Number(n))}},
			Body: []ir.Block{
				{Kind: ir.Goto, Succs: []int{1, 2}},
				{Stmts: []ir.Stmt{ir.Assign(x, ir.Binary(ir.Add, x, ir.Number(1)), site)}, Label: uint32(i+1) | ir.Intermediate},
				{Kind: ir.Goto},
			},
		})
	}
	sys.Actions = append(sys.Actions, &ir.Action{Fallback: true, Body: []ir.Block{{Label: last}}})
	return sys
}

// There are 3^100 ways to the end, on which the first process is joined by any others.
func TestMergingSequencesGiveOneEdgeForEachSetOfMovers(t *testing.T) {
	p := mustCompile(t, sequenceSystem(3, 100, 0))
	var group sync.WaitGroup
	for range 4 { // They race to make the labels.
		group.Go(func() {
			var out explore.Edges
			fault, got := p.Post(p.Initial(), &out), ""
			for _, label := range out.Labels {
				got += fmt.Sprintln(p.Decode(label))
			}
			const want = "1 [] 1 [1] 1 [2] 1 [1 2] 2 [0] 2 [0 2] 2 [] 2 [2] 3 [0] 3 [0 1] 3 [1] 3 []"
			if got = strings.Join(strings.Fields(got), " "); fault != nil || got != want {
				t.Errorf("got %s, %v", got, fault)
			}
		})
	}
	group.Wait()
}

func TestSequenceWithoutEndIsAFaultOnlyIfItCycles(t *testing.T) {
	for last, want := range map[uint32]string{ir.Failure: "<nil>", ir.Intermediate: "&{an atomic sequence never ends {0 -1} false}"} {
		p, out := mustCompile(t, sequenceSystem(2, 100, last)), explore.Edges{}
		if got := fmt.Sprint(p.Post(p.Initial(), &out)); got != want || len(out.Labels)+len(out.Targets) > 0 || !p.Fails(p.Initial()) {
			t.Errorf("got %s and %v, want %s", got, out, want)
		}
	}
}

func TestTooLongSequenceIsAnError(t *testing.T) {
	sys := sequenceSystem(1, maxSteps, 0)
	if !searchtest.Stress() { // Many edges to each state reach the limit sooner.
		sys.Actions[0].Body[0].Succs = slices.Repeat([]int{1}, 100)
	}
	p := mustCompile(t, sys)
	if fault := p.Post(p.Initial(), &explore.Edges{}); fault == nil || !fault.Limit || !strings.Contains(fault.Cause, "4194304 steps") {
		t.Errorf("the fault is %v", fault)
	}
}
