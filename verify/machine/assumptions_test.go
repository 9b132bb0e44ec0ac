package machine

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
)

func TestFinalStateIsNoDeadlock(t *testing.T) {
	m := counter(3, false)
	m.Final = func(n int) bool { return n == 2 }
	if v := violationOf(t, m.CheckNoDeadlock()); !v.Deadlock || v.Ended {
		t.Error(v)
	}
	m.Final = m.Atoms["done"]
	if err := m.CheckNoDeadlock(); err != nil {
		t.Error(err)
	}
	if v := violationOf(t, m.CheckLTL("G !done")); v.Deadlock || !v.Ended {
		t.Error(v)
	}
}

func TestOptionalStepIsNeverForced(t *testing.T) {
	m := counter(3, false)
	m.StronglyFair, m.Optional = []string{"counter"}, func(s Step[int]) bool { return s.State == 3 }
	for _, err := range []error{m.CheckNoDeadlock(), m.CheckLTL("F done")} {
		if v := violationOf(t, err); len(v.Prefix) != 2 || !strings.HasSuffix(v.Error(), "only optional steps are possible") {
			t.Error(v)
		}
	}
	if v := violationOf(t, m.CheckLTL("X X X done || G !done")); len(v.Prefix) != 4 || v.Prefix[2].Action != "(waits)" {
		t.Error(v)
	}
	if err := m.CheckPossible("done", m.Atoms["done"]); err != nil {
		t.Error(err)
	}
}

// The lock is free at 0, and else held by that actor.
func TestStrongFairness(t *testing.T) {
	m := Machine[int]{
		Next: func(holder int) []Step[int] {
			if holder == 0 {
				return []Step[int]{{"A", "takes it", 1}, {"B", "takes it", 2}}
			}
			return []Step[int]{{[]string{1: "A", 2: "B"}[holder], "releases it", 0}}
		},
		Atoms: map[string]func(int) bool{"insideB": func(holder int) bool { return holder == 2 }},
		Fair:  []string{"A", "B"},
	}
	for _, m.StronglyFair = range [][]string{nil, {"A"}} {
		if v := violationOf(t, m.CheckLTL("G F insideB")); len(v.Cycle) != 2 {
			t.Error(v)
		}
	}
	if m.StronglyFair = []string{"B"}; m.CheckLTL("G F insideB") != nil {
		t.Error("B must get the lock")
	}
	m.StronglyFair = []string{"C"}
	if err := m.CheckLTL("G F insideB"); err == nil || !strings.Contains(err.Error(), "listed in StronglyFair") {
		t.Error(err)
	}
}

func TestPossibleAndReachable(t *testing.T) {
	m, is := counter(9, true), func(n int) func(int) bool { return func(state int) bool { return state == n } }
	if v := violationOf(t, m.CheckPossible("four", is(4))); len(v.Prefix) != 5 || !v.NoReturn {
		t.Error(v)
	}
	if err := errors.Join(m.CheckPossible("nine", is(9)), m.CheckReachable("four", is(4))); err != nil {
		t.Error(err)
	}
	if err := m.CheckReachable("ten", is(10)); err == nil || errors.As(err, new(*explore.LimitError)) {
		t.Error(err)
	}
	endless := counter(-1, false)
	for _, err := range []error{endless.CheckPossible("any", func(int) bool { return true }), endless.CheckReachable("negative", is(-1))} {
		if !errors.As(err, new(*explore.LimitError)) {
			t.Errorf("got %v, want a limit", err)
		}
	}
}

func TestVacuousVerdictsAreWarnedOf(t *testing.T) {
	for last, want := range map[int][]string{3: {"never is never true"}, 0: {"the machine never leaves", "never is never true"}, -1: nil} {
		var warnings []string
		m := counter(last, false)
		m.Atoms["never"], m.Warn = func(int) bool { return false }, func(w string) { warnings = append(warnings, w) }
		if err := m.CheckLTL("never -> F done"); err != nil || !slices.EqualFunc(warnings, want, strings.HasPrefix) {
			t.Errorf("up to %d: got %v and %q", last, err, warnings)
		}
	}
}
