package compile

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A labelTable knows which processes each label moves. It makes a new label when a composed
// edge moves more than its first action does. Only that takes a lock.
type labelTable struct {
	entries atomic.Pointer[[]*labelEntry] // by label

	mutex    sync.Mutex
	composed map[string]uint32 // by first label and movers
}

type labelEntry struct {
	first          uint32
	movers, others []int // in rising order; the others are those that first does not move
	leader         int   // of one of the system's labels: its first mover, or ir.NoProcess
	group          int   // equal for those of the system's labels that have equal movers; 0 for no movers

	extensions atomic.Pointer[extension]
}

// An extension is a node in a list of what a label becomes after an action of each group.
type extension struct {
	group int
	label uint32
	next  *extension
}

func newLabelTable(sys *ir.System) *labelTable {
	entries, groups := make([]*labelEntry, sys.Labels), map[string]int{"[]": 0}
	for _, a := range sys.Actions {
		movers, leader := a.Movers(), ir.NoProcess
		if len(movers) > 0 {
			leader = a.Moves[0].Process
		}
		key := fmt.Sprint(movers)
		if _, known := groups[key]; !known {
			groups[key] = len(groups)
		}
		for label := range a.Labels {
			if plain := label &^ ir.Flags; label&ir.Failure == 0 && entries[plain] == nil {
				entries[plain] = &labelEntry{first: plain, movers: movers, leader: leader, group: groups[key]}
			}
		}
	}
	t := &labelTable{composed: map[string]uint32{}}
	t.entries.Store(&entries)
	return t
}

func (t *labelTable) entry(label uint32) *labelEntry { return (*t.entries.Load())[label] }

// extend returns the label of an edge that is followed by an action. Neither label has flags.
func (t *labelTable) extend(label, action uint32) uint32 {
	e, a := t.entry(label), t.entry(action)
	switch {
	case a.group == e.group, a.group == 0:
		return label
	case len(e.movers) == 0:
		return action
	}
	for x := e.extensions.Load(); x != nil; x = x.next {
		if x.group == a.group {
			return x.label
		}
	}
	return t.addExtension(label, a)
}

// addExtension may list a group twice, with the same label, if two goroutines miss it at once.
func (t *labelTable) addExtension(label uint32, action *labelEntry) uint32 {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	e, movers := t.entry(label), slices.Concat(t.entry(label).movers, action.movers)
	slices.Sort(movers)
	if movers = slices.Compact(movers); len(movers) > len(e.movers) {
		label = t.intern(e.first, movers)
	}
	e.extensions.Store(&extension{action.group, label, e.extensions.Load()})
	return label
}

func (t *labelTable) intern(first uint32, movers []int) uint32 {
	key := fmt.Sprint(first, movers)
	if _, known := t.composed[key]; !known {
		others := slices.DeleteFunc(slices.Clone(movers), func(p int) bool { return slices.Contains(t.entry(first).movers, p) })
		// Readers of the shorter slice never look at the element that this writes.
		entries := append(*t.entries.Load(), &labelEntry{first: first, movers: movers, others: others, group: -1})
		t.entries.Store(&entries)
		t.composed[key] = uint32(len(entries) - 1)
	}
	return t.composed[key]
}

// Decode takes the label of an edge from [Program.Post]. It returns the label of the edge's
// first action that moves a process, or of its very first if none does. Others are the further
// processes that its later actions move, in rising order; the caller must not change them.
//
// A label with others is at or above [ir.System.Labels]. Such labels are numbered as they are
// met, so their numbers mean nothing to another Program, even of the same system.
func (p *Program) Decode(label uint32) (first uint32, others []int) {
	if int(label) < p.ranges.System.Labels {
		return label, nil
	}
	e := p.labels.entry(label)
	return e.first, e.others
}
