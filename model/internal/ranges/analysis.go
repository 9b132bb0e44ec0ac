package ranges

import "github.com/lasso-mc/lasso/model/internal/ir"

// After so many steps, and so many more for each block of a body besides its first, growing
// intervals are widened in haste.
const (
	baseWork     = 1 << 22
	workPerBlock = 1 << 10
)

// A cell is an interval that grows until the analysis is stable.
type cell struct {
	interval
	changes int
}

type process struct {
	owned   []int    // its control slot first
	at      [][]cell // by control state, then as owned; nil if the state is not reached
	leaving [][]int  // the actions that leave each control state
}

type analysis struct {
	sys       *ir.System
	env       env    // between actions, the hull of each slot
	hull      []cell // of all that a slot ever holds
	owner     []int  // by slot, a process or ir.NoProcess
	processes []process
	widener   widener
	maxWork   int // see baseWork

	readers map[*ir.Variable][]int // the actions to run again when a variable's bounds grow

	tooLong map[*ir.Action]bool // its loops could not be unrolled
	joins   int                 // counts the calls of [bodyFlow.join]
	listed  []int               // by slot, the last of them whose entry had it

	sets   map[*ir.Variable]*valueSet
	copies map[*ir.Variable][]flow // by the variable that they read

	queue  []int
	queued []bool
	stored []binding  // what the current action assigned
	exits  []interval // at each of its exits, the owned slots of each process that it moves
}

func newAnalysis(sys *ir.System) *analysis {
	a := &analysis{sys: sys, queued: make([]bool, len(sys.Actions)), widener: newWidener(sys)}
	a.sets, a.copies = map[*ir.Variable]*valueSet{}, map[*ir.Variable][]flow{}
	a.maxWork, a.tooLong, a.listed = baseWork, map[*ir.Action]bool{}, make([]int, len(sys.Cells))
	for _, action := range sys.Actions {
		a.maxWork += workPerBlock * (len(action.Body) - 1)
	}
	for _, c := range sys.Cells {
		initial := only(int64(c.Initial))
		if c.Variable.Temporary {
			initial = anything
		}
		a.env.slots, a.hull = append(a.env.slots, initial), append(a.hull, cell{interval: initial})
	}
	a.findOwners()
	a.findReaders()
	return a
}

// solve runs actions until no bound grows.
func (a *analysis) solve() {
	for i, p := range a.sys.Processes {
		a.reach(i, int(a.sys.Cells[p.Control].Initial), a.appendOwned(nil, i))
	}
	for i, action := range a.sys.Actions {
		if len(action.Moves) == 0 { // No control state leads to it.
			a.enqueue([]int{i})
		}
	}
	for len(a.queue) > 0 {
		action := a.queue[0]
		a.queue, a.queued[action] = a.queue[1:], false
		a.run(a.sys.Actions[action])
	}
}

func (a *analysis) enqueue(actions []int) {
	for _, action := range actions {
		if !a.queued[action] {
			a.queue, a.queued[action] = append(a.queue, action), true
		}
	}
}

// run applies an action to the current bounds and grows them by its outcome.
func (a *analysis) run(action *ir.Action) {
	a.stored, a.exits = a.stored[:0], a.exits[:0]
	if a.enter(action) && a.assumeGuard(action) {
		a.forEachBlock(action, func(i int) {
			if b := &action.Body[i]; a.execute(b, &a.stored) && b.Kind == ir.Exit && b.Label&ir.Failure == 0 {
				for _, move := range action.Moves {
					a.exits = a.appendOwned(a.exits, move.Process)
				}
			}
		})
	}
	a.env.undo(0)
	for _, b := range a.stored {
		a.grow(b.slot, b.value)
	}
	for exits := a.exits; len(exits) > 0; {
		for _, move := range action.Moves {
			control := exits[0]
			for state := control.lo; state <= control.hi; state++ {
				exits[0] = only(state)
				a.reach(move.Process, int(state), exits)
			}
			exits = exits[len(a.processes[move.Process].owned):]
		}
	}
}

// enter narrows the env to the control states that action leaves, and reports
// whether they are reached.
func (a *analysis) enter(action *ir.Action) bool {
	for _, move := range action.Moves {
		p := &a.processes[move.Process]
		if p.at[move.From] == nil {
			return false
		}
		for i, slot := range p.owned {
			a.env.set(slot, p.at[move.From][i].interval)
		}
		a.env.work += len(p.owned)
	}
	return true
}

func (a *analysis) assumeGuard(action *ir.Action) bool {
	for _, condition := range action.Guard {
		if !a.env.assume(condition.Expr) {
			return false
		}
	}
	return true
}

func (a *analysis) appendOwned(list []interval, process int) []interval {
	for _, slot := range a.processes[process].owned {
		list = append(list, a.env.slots[slot])
	}
	return list
}

// grow adds value to the hull of a slot.
func (a *analysis) grow(slot int, value interval) {
	hull := &a.hull[slot]
	if value.within(hull.interval) {
		return
	}
	if a.owner[slot] == ir.NoProcess {
		a.widen(hull, slot, value, a.env.work > a.maxWork)
	} else {
		hull.interval = hull.join(value) // It is widened per control state.
	}
	a.env.slots[slot] = hull.interval
	a.enqueue(a.readers[a.sys.Cells[slot].Variable])
}

// reach records that a process can be in a state with these values in its own slots.
func (a *analysis) reach(process, state int, values []interval) {
	p := &a.processes[process]
	changed := p.at[state] == nil
	if changed {
		p.at[state] = make([]cell, len(p.owned))
		for i := range p.owned {
			p.at[state][i].interval = values[i]
		}
	}
	for i, slot := range p.owned {
		if a.widen(&p.at[state][i], slot, values[i], a.env.work > a.maxWork) {
			a.grow(slot, p.at[state][i].interval)
			changed = true
		}
	}
	if changed {
		a.enqueue(p.leaving[state])
	}
}

// widen makes c hold value, which lies within the slot's type, and reports whether it had to grow.
func (a *analysis) widen(c *cell, slot int, value interval, hasty bool) bool {
	if value.within(c.interval) {
		return false
	}
	c.changes++
	limits := ofType(a.sys.Cells[slot].Type)
	if hasty {
		c.interval = widenInHaste(c.join(value), limits)
	} else {
		c.interval = a.widener.widen(c.interval, value, c.changes).meet(limits)
	}
	return true
}
