package compile

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/reduce"
)

func TestReducedProgramIsBisimilar(t *testing.T) {
	seeds := 1000
	if searchtest.Stress() {
		seeds = 40_000
	}
	differing := map[bool]int{}
	for seed := range seeds {
		p := mustCompile(t, randomSystem(uint64(seed)))
		for _, keep := range []bool{true, false} {
			r := p.Reduce(reduce.Options{KeepUnobserved: keep})
			differs, err := walkInStep(p, r)
			if err != nil {
				t.Fatalf("seed %d: %v\n%v\nreduced:\n%v", seed, err, p.ranges.System, r.System)
			}
			if differs {
				differing[keep]++
			}
		}
	}
	if t.Logf("systems whose states differ, by KeepUnobserved: %v", differing); min(differing[true], differing[false]) < seeds/20 {
		t.Error("too few systems are reduced")
	}
}

// walkInStep requires that each edge of either program has its match in the other, from some pairs of states.
func walkInStep(p *Program, r *reduce.Result) (differs bool, err error) {
	if err := r.System.Check(); err != nil {
		return false, err
	}
	twin, words := p.Reduced(r), p.Layout.Words
	get := func(s explore.State) func(int) int32 { return func(slot int) int32 { return p.Get(s, slot) } }
	pairs, seen := [][2]explore.State{{p.Initial(), p.Initial()}}, map[string]bool{}
	for ; len(pairs) > 0; pairs = pairs[1:] {
		s, reduced := pairs[0][0], pairs[0][1]
		differs = differs || !slices.Equal(s, reduced)
		if errors.Is(compareComposed(p, p.ranges.System, s, &exercised{}), errGaveUp) {
			return differs, nil // Its atomic sequences are too long for a quick test.
		}
		var want, got explore.Edges
		fault := p.Post(s, &want)
		if fault != nil && fault.Limit || len(want.Labels) > 200 {
			return differs, nil
		}
		if other := twin.Post(reduced, &got); (fault == nil) != (other == nil) || p.Fails(s) != twin.Fails(reduced) {
			return false, fmt.Errorf("in %x, the faults are %v and %v, or only one fails", s, fault, other)
		}
		if fault != nil {
			continue
		}
		matched := make([]bool, len(got.Labels))
		for i, label := range want.Labels {
			to, found := want.Targets[i*words:][:words], false
			for j := range got.Labels {
				if image := got.Targets[j*words:][:words]; got.Labels[j] == label && r.Agree(get(image), get(to)) {
					found, matched[j] = true, true
					if key := fmt.Sprint(to, image); !seen[key] && len(seen) < 30 {
						seen[key], pairs = true, append(pairs, [2]explore.State{to, image})
					}
				}
			}
			if !found {
				return false, fmt.Errorf("edge %d of %x is lost", i, s)
			}
		}
		if slices.Contains(matched, false) {
			return false, fmt.Errorf("%x gains an edge", s)
		}
	}
	return differs, nil
}

// An outcome is what a search of all states tells about safety.
type outcome struct{ faults, fails, deadlocks, holds, violated bool }

// searchAll gives up, with no states, on a large system or at a limit.
func searchAll(p *Program, observed Predicate) (o outcome, states int) {
	queue, seen := []explore.State{p.Initial()}, map[string]bool{fmt.Sprint(p.Initial()): true}
	for ; len(queue) > 0; queue = queue[1:] {
		var edges explore.Edges
		fault := p.Post(queue[0], &edges)
		if fault != nil && fault.Limit || len(seen) > 300 || len(edges.Labels) > 200 {
			return o, 0
		}
		if o.faults = o.faults || fault != nil; fault != nil {
			continue
		}
		holds, _ := observed.Holds(queue[0])
		o.holds, o.violated = o.holds || holds, o.violated || !holds
		o.fails, o.deadlocks = o.fails || p.Fails(queue[0]), o.deadlocks || len(edges.Labels) == 0
		for to := range slices.Chunk(edges.Targets, p.Layout.Words) {
			if key := fmt.Sprint(to); !seen[key] {
				seen[key], queue = true, append(queue, to)
			}
		}
	}
	if o.faults { // It violates every property.
		o = outcome{faults: true}
	}
	return o, len(seen)
}

func TestReorderedProgramIsAsSafe(t *testing.T) {
	seeds, smaller := 1500, 0
	if searchtest.Stress() {
		seeds = 100_000
	}
	for seed := range seeds {
		sys := (&generator{faults: seed%4 == 0, sparse: true}).system(uint64(seed))
		sys.Actions = slices.DeleteFunc(sys.Actions, func(a *ir.Action) bool { return len(a.Moves) == 0 && !a.Fallback })
		p := mustCompile(t, sys)
		observed := p.NewPredicate(ir.Binary(ir.Gt, ir.Slot(seed%(len(sys.Processes)+2)), ir.Number(0)))
		want, states := searchAll(p, observed)
		if states == 0 {
			continue
		}
		r := p.Reduce(reduce.Options{Level: reduce.KeepSafety, Visible: []*ir.Expr{observed.Expr()}})
		if err := r.System.Check(); err != nil {
			t.Fatalf("seed %d: %v\n%v", seed, err, r.System)
		}
		twin := p.Reduced(r)
		_, before := searchAll(twin, observed)
		if stubborn, _ := twin.Stubborn(r, reduce.KeepSafety); stubborn != nil {
			twin = stubborn
		}
		got, after := searchAll(twin, observed)
		if got != want {
			t.Fatalf("seed %d: got %+v, want %+v\n%v\nreduced:\n%v", seed, got, want, p.ranges.System, r.System)
		}
		if after < before || len(r.Merged) > 0 {
			smaller++
		}
	}
	if t.Logf("%d systems have merged steps or smaller sets", smaller); smaller < seeds/100 {
		t.Error("too few systems are reduced")
	}
}
