package compile

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/native"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// exercised counts what the random systems did, to show that the comparison covers it.
type exercised struct {
	States, Faults, Choices, BackJumps, Overflows, FullWords, ThreeMoves, Selections, Fallbacks int
	Failures, JointEdges, Searches, Endless                                                     int
}

func TestBackEndsAgreeWithInterpreter(t *testing.T) {
	seeds := 1500
	if searchtest.Stress() {
		seeds = 100_000
	}
	var seen exercised
	for seed := range seeds {
		compareOnSystem(t, randomSystem(uint64(seed)), uint64(seed), &seen)
	}
	t.Logf("%+v", seen)
	if min(seen.Faults, seen.Choices, seen.BackJumps, seen.Overflows, seen.FullWords, seen.ThreeMoves, seen.Selections, seen.Fallbacks) < seeds/20 ||
		min(seen.Failures, seen.JointEdges, seen.Searches, seen.Endless) < seeds/100 || seen.States < 5*seeds {
		t.Errorf("the random systems are too tame: %+v", seen)
	}
}

func TestBackEndsAgreeOnNarrowSystems(t *testing.T) {
	seeds := 300
	if searchtest.Stress() {
		seeds = 20_000
	}
	var seen exercised
	for seed := range uint64(seeds) {
		actions := []int{4, 8, 16, 16, 120}[seed%5]
		compareOnSystem(t, narrowSystem(seed, actions), seed, &seen)
	}
	if seen.Faults < seeds/10 || seen.Overflows < seeds || seen.States < 10*seeds {
		t.Errorf("the random systems are too tame: %+v", seen)
	}
}

// The portable back end gives steps and clauses one bit each of a word.
func TestBackEndsAgreeAroundSixtyFour(t *testing.T) {
	for n := int32(62); n <= 66; n++ {
		sys, site := &ir.System{Urgency: ir.Number(0), Labels: int(n)}, ir.Site{Process: ir.NoProcess}
		x := ir.Slot(sys.NewVariable("x", ir.Unsigned(7), []int32{55}, ir.NoProcess).Slots[0])
		wide := ir.Slot(sys.NewVariable("wide", ir.Int32, []int32{0}, ir.NoProcess).Slots[0])
		clauses := []*ir.Expr{ir.Binary(ir.Eq, wide, ir.Number(-5))}
		for i := range n {
			clauses = append(clauses, ir.Binary(ir.Eq, x, ir.Number(i)))
		}
		for label := range uint32(n) {
			sys.Actions = append(sys.Actions, &ir.Action{
				Guard: []ir.Located{{Expr: ir.Join(ir.Or, clauses), Site: site}},
				Body: []ir.Block{{Label: label, Stmts: []ir.Stmt{
					ir.Assign(x, ir.Wrap(ir.Unsigned(7), ir.Binary(ir.Add, x, ir.Number(1))), site),
					ir.Assign(wide, ir.Binary(ir.Sub, wide, x), site),
				}}},
			})
		}
		var seen exercised
		if compareOnSystem(t, sys, 0, &seen); seen.States != int(n)-54 {
			t.Errorf("with %d clauses there are %d states", n, seen.States)
		}
	}
}

func compareOnSystem(t *testing.T, sys *ir.System, seed uint64, seen *exercised) {
	p := mustCompile(t, sys)
	tree := plan.Build(p.ranges.System)
	random := rand.New(rand.NewPCG(seed, 1))
	open, visited := []explore.State{p.Initial()}, map[string]bool{}
	if spare := p.Layout.Spare; spare > 0 {
		open[0][p.Layout.Words-1] |= random.Uint32() << (32 - spare)
	}
	for composes := true; len(open) > 0 && len(visited) < 30; {
		i := len(open) - 1 - random.IntN(min(len(open), 4))
		s := open[i]
		if open = slices.Delete(open, i, i+1); visited[fmt.Sprint(s)] {
			continue
		}
		visited[fmt.Sprint(s)] = true
		want := interpret(sys, unpack(p, sys, s), false)
		targets, err := compareEdges(p, &p.backEnds, s, want)
		if err == nil {
			err = compareOrder(p, tree, s)
		}
		if err == nil && len(want.edges) == 0 && !want.failed && p.fallback != nil {
			want = interpret(sys, unpack(p, sys, s), true)
			targets, err = compareEdges(p, p.fallback, s, want)
			seen.Fallbacks += len(targets)
		}
		if err == nil && composes {
			if err = compareComposed(p, sys, s, seen); errors.Is(err, errGaveUp) {
				err, composes = nil, false
			}
		}
		if err != nil {
			t.Fatalf("seed %d, from %v: %v\n%v\nsimplified:\n%v", seed, unpack(p, sys, s), err, sys, p.ranges.System)
		}
		open = append(open, targets...)
		seen.add(want)
	}
	for slot, f := range p.Layout.Fields {
		seen.FullWords += int(ir.FromBool(f.Width == 32 && !sys.IsTemporary(slot)))
	}
	for _, a := range p.ranges.System.Actions {
		seen.ThreeMoves += len(a.Moves) / 3
	}
}

func (e *exercised) add(in *interpreter) {
	e.States, e.Choices, e.BackJumps = e.States+1, e.Choices+in.choices, e.BackJumps+in.backJumps
	e.Faults, e.Selections = e.Faults+int(ir.FromBool(in.failed)), e.Selections+in.selections
	for _, overflowed := range in.overflowed {
		e.Overflows += int(ir.FromBool(overflowed))
	}
}

// mustCompile also checks the IR that the passes make.
func mustCompile(t *testing.T, sys *ir.System) *Program {
	t.Helper()
	p, err := New(sys, nil)
	if err == nil {
		err = p.ranges.System.Check()
	}
	if err != nil || native.Supported() && (p.Native == nil || p.fallback != nil && p.fallback.Native == nil) {
		t.Fatalf("error %v, or no machine code, for\n%v", err, sys)
	}
	return p
}

func unpack(p *Program, sys *ir.System, s explore.State) []int32 {
	values := make([]int32, len(sys.Cells))
	for slot := range values {
		if !sys.IsTemporary(slot) {
			values[slot] = p.Get(s, slot)
		}
	}
	return values
}

// compareEdges runs each back end by itself, since Post would hide a false alarm of the machine code.
// It returns the targets from which a search could go on.
func compareEdges(p *Program, b *backEnds, s explore.State, want *interpreter) (targets []explore.State, err error) {
	var out, fast explore.Edges
	clear(p.Overflows)
	fault := b.Portable().Run(s, &out)
	if (fault != nil) != want.failed || fault != nil && strings.Contains(fault.Cause, "internal") {
		return nil, fmt.Errorf("the fault is %v", fault)
	}
	if err := compareOverflows(p, want); err != nil {
		return nil, err
	}
	if b.Native != nil {
		if ok := b.Native.Run(s, &fast); ok == want.failed || ok && (!slices.Equal(fast.Targets, out.Targets) || !slices.Equal(fast.Labels, out.Labels)) {
			return nil, fmt.Errorf("machine code gives %x, %v; want %x", fast, ok, out)
		}
		if err := compareOverflows(p, want); err != nil {
			return nil, fmt.Errorf("in machine code, %w", err)
		}
	}
	if want.failed {
		return nil, nil
	}
	var got, wanted []string
	for _, e := range want.edges {
		wanted = append(wanted, fmt.Sprint(e.label, e.target))
	}
	last, used := p.Layout.Words-1, 32-p.Layout.Spare
	for i, label := range out.Labels {
		target := out.Targets[i*len(s):][:len(s)]
		if target[last]>>used != s[last]>>used {
			return nil, fmt.Errorf("label %d changes the spare bits", label)
		}
		if got = append(got, fmt.Sprint(label, unpack(p, want.sys, target))); label&ir.Failure == 0 {
			targets = append(targets, target)
		}
	}
	if !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(wanted))) {
		return nil, fmt.Errorf("the edges are %q, want %q", got, wanted)
	}
	return targets, nil
}

// compareOverflows also forgets what a back end has recorded.
func compareOverflows(p *Program, want *interpreter) error {
	defer clear(p.Overflows)
	for i := range p.Overflows {
		if got := p.Overflows[i].Load(); !want.failed && (got != 0) != want.overflowed[int32(i)] {
			return fmt.Errorf("watch %d recorded %d", i, got)
		}
	}
	return nil
}

// loopSystem returns a system whose one action counts x up to n. With a choice, each round
// may also stop; it is the last alternative, so all those rounds wait on the stack.
func loopSystem(n int32, choice bool) *ir.System {
	sys := &ir.System{Urgency: ir.Number(0), Labels: 1}
	x, site := ir.Slot(sys.NewVariable("x", ir.Int32, []int32{0}, ir.NoProcess).Slots[0]), ir.Site{Process: ir.NoProcess, Index: 7}
	next := []int{1, 3}
	if !choice {
		next = next[:1]
	}
	sys.Actions = []*ir.Action{{Body: []ir.Block{
		{Kind: ir.Goto, Succs: []int{1}},
		{Kind: ir.If, Cond: ir.Located{Expr: ir.Binary(ir.Lt, x, ir.Number(n)), Site: site}, Succs: []int{2, 3}},
		{Stmts: []ir.Stmt{ir.Assign(x, ir.Binary(ir.Add, x, ir.Number(1)), site)}, Kind: ir.Goto, Succs: next},
		{Kind: ir.Exit},
	}}}
	return sys
}

func TestLongLoopIsAnErrorInBothBackEnds(t *testing.T) {
	for n, ends := range map[int32]bool{ir.MaxIterations - 1: true, ir.MaxIterations: false} {
		p := mustCompile(t, loopSystem(n, false))
		fault := p.Portable().Run(p.Initial(), &explore.Edges{})
		if (fault == nil) != ends || !ends && (fault.Site.Index != 7 || !fault.Limit || !strings.Contains(fault.Cause, "4194304 iterations")) {
			t.Errorf("%d rounds: the fault is %v", n, fault)
		}
		if p.Native != nil && p.Native.Run(p.Initial(), &explore.Edges{}) != ends {
			t.Errorf("%d rounds: machine code disagrees", n)
		}
	}
}

func TestTooManyAlternativesAreAnError(t *testing.T) {
	p := mustCompile(t, loopSystem(ir.MaxAlternatives+1, true))
	if fault := p.Post(p.Initial(), &explore.Edges{}); fault == nil || !strings.Contains(fault.Cause, "65536 alternatives") {
		t.Errorf("the fault is %v", fault)
	}
}

func TestDeepChoicesComeInOrderAfterEarlierEdges(t *testing.T) {
	const n = 10_000
	p := mustCompile(t, loopSystem(n, true))
	want := explore.Edges{Targets: []uint32{77, n}, Labels: make([]uint32, n+2)}
	for x := uint32(n); x > 0; x-- {
		want.Targets = append(want.Targets, x)
	}
	backEnds := []func(*explore.Edges) bool{func(out *explore.Edges) bool { return p.Portable().Run(p.Initial(), out) == nil }}
	if p.Native != nil {
		backEnds = append(backEnds, func(out *explore.Edges) bool { return p.Native.Run(p.Initial(), out) })
	}
	for i, run := range backEnds {
		out := explore.Edges{Targets: []uint32{77}, Labels: []uint32{0}}
		if !run(&out) || !slices.Equal(out.Targets, want.Targets) || !slices.Equal(out.Labels, want.Labels) {
			t.Errorf("back end %d gives %d edges, starting with %v", i, len(out.Labels), out.Targets[:min(len(out.Targets), 5)])
		}
	}
}

// The stack of choices and the temporaries lie in the spare capacity of the caller's slice.
func TestMachineCodeStaysWithinCapacity(t *testing.T) {
	if !native.Supported() {
		t.Skip("this build has no machine code")
	}
	const untouched = 0xDEADBEEF
	for seed := range uint64(100) {
		p := mustCompile(t, randomSystem(seed))
		for size := 0; size < 12*p.Layout.Words+20; size += 1 + p.Layout.Words/8 {
			memory := slices.Repeat([]uint32{untouched}, size+4*p.Layout.Words+20)
			p.Native.Run(p.Initial(), &explore.Edges{Targets: memory[:0:size], Labels: make([]uint32, 0, []int{1000, size / p.Layout.Words}[seed%2])})
			if slices.ContainsFunc(memory[size:], func(word uint32) bool { return word != untouched }) {
				t.Fatalf("seed %d: wrote past a capacity of %d words", seed, size)
			}
		}
	}
}

func TestBrokenSystemIsRefused(t *testing.T) {
	sys := loopSystem(3, false)
	sys.Labels = 0
	if _, err := New(sys, nil); err == nil || !strings.Contains(err.Error(), "action 0: there is no label 0") {
		t.Errorf("got %v", err)
	}
}

func TestTraceShowsEachPass(t *testing.T) {
	var got []string
	_, err := New(loopSystem(3, false), func(pass string, result func() string) {
		first, _, _ := strings.Cut(result(), "\n")
		got = append(got, pass+": "+first)
	})
	want := []string{"front end: slot x -2147483648..2147483647 = 0", "ranges: slot x 0..3 = 0", "layout: x: word 0 bits 0..1", "plan: action [0]"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

// Machine code puts off plain copies, so as to store several at once.
func TestAssertionSeesEarlierCopy(t *testing.T) {
	sys, site := &ir.System{Urgency: ir.Number(0), Labels: 1}, ir.Site{Process: ir.NoProcess}
	x := ir.Slot(sys.NewVariable("x", ir.Unsigned(2), []int32{0}, ir.NoProcess).Slots[0])
	y := ir.Slot(sys.NewVariable("y", ir.Unsigned(2), []int32{3}, ir.NoProcess).Slots[0])
	sys.Actions = []*ir.Action{{Body: []ir.Block{{Stmts: []ir.Stmt{
		ir.Assign(x, y, site),
		ir.Assert(ir.Binary(ir.Eq, x, ir.Number(0)), "x has changed", site),
	}}}}, {Body: []ir.Block{{Stmts: []ir.Stmt{ir.Assign(y, ir.Number(0), site)}}}}}
	p := mustCompile(t, sys)
	if fault := p.Post(p.Initial(), &explore.Edges{}); fault == nil || fault.Cause != "x has changed" {
		t.Errorf("the fault is %v", fault)
	}
}

func TestBlockThatAlwaysFailsIsStillCovered(t *testing.T) {
	sys := loopSystem(3, false)
	last := &sys.Actions[0].Body[3]
	sys.Watches, last.Covers, last.Stmts = 2, 2, []ir.Stmt{ir.Assert(ir.Not(ir.Slot(0)), "x has changed", ir.Site{})}
	p := mustCompile(t, sys)
	if fault := p.Post(p.Initial(), &explore.Edges{}); fault == nil || fault.Limit || p.Overflows[0].Load() != 0 || p.Overflows[1].Load() == 0 {
		t.Errorf("the fault is %v, and the watches are %v", fault, p.Overflows)
	}
}

// The evaluator must also word a run-time error as the portable back end does.
func TestEvaluatorAgreesWithInterpreter(t *testing.T) {
	causes := map[string]bool{}
	for seed := range uint64(400) {
		sys := randomSystem(4 * seed)
		body := []ir.Block{{Stmts: sys.Actions[0].Body[0].Stmts}}
		sys.Urgency, sys.Labels, sys.Actions = ir.Number(0), 1, []*ir.Action{{Moves: sys.Actions[0].Moves, Body: body}}
		for _, move := range sys.Actions[0].Moves {
			sys.Cells[sys.Processes[move.Process].Control].Initial = int32(move.From)
		}
		values, want := sys.Initial(), interpret(sys, sys.Initial(), false)
		var err error
		for i := 0; i < len(body[0].Stmts) && err == nil; i++ {
			err = values.Exec(&body[0].Stmts[i])
		}
		p := mustCompile(t, sys)
		fault := p.Post(p.Initial(), &explore.Edges{})
		if (err != nil) != want.failed || err == nil && !slices.Equal(withoutTemporaries(sys, values), want.edges[0].target) || err != nil && err.Error() != fault.Cause {
			t.Fatalf("seed %d: got %v, %v; the fault is %v\n%v", 4*seed, values, err, fault, sys)
		}
		if err != nil {
			causes[strings.Fields(err.Error())[0]] = true
		}
	}
	if len(causes) != 3 {
		t.Errorf("the only causes are %v", causes)
	}
}
