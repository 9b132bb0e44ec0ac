package ranges

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

const (
	maxOwned = 128     // slots that one process tracks per control state
	maxTable = 1 << 16 // its intervals over all control states
)

// findOwners gives each process its control slot, and the slots that it alone writes.
func (a *analysis) findOwners() {
	const unwritten = ir.NoProcess - 1
	writer := slices.Repeat([]int{unwritten}, len(a.sys.Cells))
	for _, action := range a.sys.Actions {
		for assign := range action.Assignments {
			for _, slot := range assign.Target.Slots() {
				if process := assign.Target.Site.Process; writer[slot] == unwritten {
					writer[slot] = process
				} else if writer[slot] != process {
					writer[slot] = ir.NoProcess
				}
			}
		}
	}
	a.owner = slices.Repeat([]int{ir.NoProcess}, len(a.sys.Cells))
	for i, p := range a.sys.Processes {
		a.processes = append(a.processes, process{[]int{p.Control}, make([][]cell, len(p.States)), make([][]int, len(p.States))})
		a.owner[p.Control] = i
	}
	for slot, process := range writer {
		if process >= 0 && a.owner[slot] == ir.NoProcess && a.isCheapToOwn(process, slot) {
			a.owner[slot], a.processes[process].owned = process, append(a.processes[process].owned, slot)
		}
	}
}

func (a *analysis) isCheapToOwn(process, slot int) bool {
	p, v := &a.processes[process], a.sys.Cells[slot].Variable
	return !v.Temporary && v.Len <= maxOwned/2 && len(p.owned) < maxOwned && len(p.owned)*len(p.at) <= maxTable
}

// findReaders notes which actions must run again when a bound grows. For a slot that an
// action's own process owns, reach sees to that.
func (a *analysis) findReaders() {
	a.readers = map[*ir.Variable][]int{}
	for i, action := range a.sys.Actions {
		for _, move := range action.Moves {
			leaving := &a.processes[move.Process].leaving[move.From]
			*leaving = append(*leaving, i)
		}
		access := a.sys.Access(action)
		for _, slots := range [][]int{access.Tests, access.Reads, access.Writes} {
			for _, slot := range slots {
				if action.Moved(a.owner[slot]) {
					continue
				}
				v := a.sys.Cells[slot].Variable
				if list := a.readers[v]; len(list) == 0 || list[len(list)-1] != i {
					a.readers[v] = append(list, i)
				}
			}
		}
	}
}
