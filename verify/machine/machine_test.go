package machine

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/ltltest"
)

// counter counts to last, or for ever if that is negative, while another actor may idle.
func counter(last int, idles bool) Machine[int] {
	return Machine[int]{
		Next: func(n int) (steps []Step[int]) {
			if n != last {
				steps = append(steps, Step[int]{"counter", "counts", n + 1})
			}
			if idles {
				steps = append(steps, Step[int]{"idler", "idles", n})
			}
			return steps
		},
		Atoms:     map[string]func(int) bool{"done": func(n int) bool { return n == last }},
		MaxStates: 10_000,
	}
}

func violationOf(t *testing.T, err error) *ViolationError[int] {
	t.Helper()
	var v *ViolationError[int]
	if !errors.As(err, &v) {
		t.Fatalf("got %v, want a violation", err)
	}
	return v
}

func TestFairness(t *testing.T) {
	m := counter(3, true)
	if v := violationOf(t, m.CheckLTL("F done")); len(v.Cycle) != 1 || v.Cycle[0].Actor != "idler" {
		t.Error(v)
	}
	m.Fair = []string{"counter", "counter"}
	if err := m.CheckLTL("F done"); err != nil {
		t.Error(err)
	}
}

func TestManyFairActors(t *testing.T) {
	const actors = 200
	m := Machine[int]{Atoms: map[string]func(int) bool{"home": func(n int) bool { return n == 0 }}}
	m.Next = func(n int) []Step[int] {
		return []Step[int]{{State: n}, {Actor: strconv.Itoa(n), State: (n + 1) % actors}}
	}
	for n := range actors {
		m.Fair = append(m.Fair, strconv.Itoa(n))
	}
	if err := m.CheckLTL("G F home"); err != nil {
		t.Error(err)
	}
	m.Fair = slices.Delete(m.Fair, 99, 100) // the last by name
	if v, ok := errors.AsType[*ViolationError[int]](m.CheckLTL("G F home")); !ok || v.Cycle[0].State != 99 {
		t.Errorf("got %v, want a run that stays at 99", v)
	}
}

func TestMisspeltFairActor(t *testing.T) {
	m := counter(3, true)
	m.Fair = []string{"idler", "conter"}
	for _, formula := range []string{"F done", "!done", "true", "G (done -> X done)"} {
		if err := m.CheckLTL(formula); err == nil || err.Error() != "no step has the actor \"conter\", which is listed in Fair; did you mean `counter`?" {
			t.Errorf("%s: got %v", formula, err)
		}
	}
}

// The searches for these formulas end long before the actor has a step.
func TestLateFairActor(t *testing.T) {
	for _, first := range []int{5000, 50_000} { // within MaxStates, and past it
		m := counter(-1, true)
		next := m.Next
		m.Fair, m.Next = []string{"late"}, func(n int) []Step[int] {
			if n == first {
				return []Step[int]{{"late", "arrives", n}}
			}
			if n == 0 {
				return append(next(n), Step[int]{"quitter", "quits", -2})
			}
			if n < 0 {
				return nil
			}
			return next(n)
		}
		if err := m.CheckLTL("!done"); err != nil {
			t.Error(err)
		}
		if v := violationOf(t, m.CheckLTL("F done")); len(v.Cycle) == 0 && !v.Deadlock {
			t.Error(v)
		}
	}
}

func TestFormulaWithoutAnAutomaton(t *testing.T) {
	m, formula := counter(3, true), ltltest.Unbuildable("F done && G (done -> X done)", "t#")
	for i := range 12 {
		m.Atoms["t"+strconv.Itoa(i)] = func(int) bool { return true }
	}
	if v := violationOf(t, m.CheckLTL(formula)); len(v.Cycle) != 1 || v.Cycle[0].Actor != "idler" {
		t.Error(v)
	}
	m.Fair = []string{"counter"}
	if err := m.CheckLTL(formula); err != nil {
		t.Error(err)
	}
}

func TestDeadlockRepeats(t *testing.T) {
	m := counter(3, false)
	if err := m.CheckLTL("F G done"); err != nil {
		t.Error(err)
	}
	for _, err := range []error{m.CheckLTL("G F !done"), m.CheckNoDeadlock()} {
		if v := violationOf(t, err); len(v.Prefix) != 3 || len(v.Cycle) != 0 || !v.Deadlock {
			t.Error(v)
		}
	}
}

func TestEndlessMachine(t *testing.T) {
	m := counter(-1, false)
	if v := violationOf(t, m.CheckInvariant("small", func(n int) bool { return n < 5 })); len(v.Prefix) != 5 || v.Deadlock {
		t.Error(v)
	}
	for _, err := range []error{m.CheckNoDeadlock(), m.CheckLTL("G !done")} {
		if !errors.As(err, new(*explore.LimitError)) {
			t.Errorf("got %v, want a limit", err)
		}
	}
}

func TestUnknownAtom(t *testing.T) {
	err := counter(1, false).CheckLTL("F doen")
	if err == nil || !strings.Contains(err.Error(), "formula:1:3: the machine has no atom doen; did you mean `done`?") {
		t.Error(err)
	}
}
