package ir

import "slices"

// An Access has the slots of the state that an action may read and write, each list in
// rising order. An element with a variable index stands for its whole array.
// Temporaries are left out, as is what [System.Urgency] reads for every action.
type Access struct {
	Tests  []int // decide whether the action is enabled: its control states, and what its guard reads
	Reads  []int // by the body
	Writes []int
}

// Access returns the read and write sets of an action.
func (s *System) Access(a *Action) Access {
	var tests, reads, writes slotSet
	for _, move := range a.Moves {
		tests.slots = append(tests.slots, s.Processes[move.Process].Control)
	}
	for _, condition := range a.Guard {
		condition.Walk(tests.add)
	}
	for _, b := range a.Body {
		for _, stmt := range b.Stmts {
			if stmt.Value.Walk(reads.add); !stmt.IsAssertion() {
				writes.add(stmt.Target.Expr)
				stmt.Target.X.Walk(reads.add)
			}
		}
		b.Cond.Walk(reads.add)
	}
	return Access{tests.sorted(s), reads.sorted(s), writes.sorted(s)}
}

type slotSet struct {
	slots  []int
	arrays []*Array // that are in slots already; a guard may index a large one many times
}

func (set *slotSet) add(e *Expr) {
	switch {
	case e.Op == Load:
		set.slots = append(set.slots, int(e.Value))
	case e.Op == Elem && !slices.Contains(set.arrays, e.Array):
		set.slots, set.arrays = append(set.slots, e.Array.Slots...), append(set.arrays, e.Array)
	}
}

func (set *slotSet) sorted(s *System) []int {
	slices.Sort(set.slots)
	return slices.DeleteFunc(slices.Compact(set.slots), s.IsTemporary)
}
