package observe

import (
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// A Census records which control states were reached and which atoms were true,
// over any number of searches.
type Census struct {
	model *model.Model
	sets  []*Set

	mutex   sync.Mutex
	tallies []*Tally
}

// NewCensus returns an empty census of the given atoms.
func NewCensus(m *model.Model, atoms []*model.Predicate) (*Census, error) {
	sets, err := NewSets(m, atoms)
	return &Census{model: m, sets: sets}, err
}

// A Tally is one goroutine's part of a census.
type Tally struct {
	sets     []*Set
	coverage *model.Coverage
	unseen   []uint64 // by set
}

// NewTally adds a tally to the census. It is safe for concurrent use.
func (c *Census) NewTally() *Tally {
	t := c.emptyTally()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.tallies = append(c.tallies, t)
	return t
}

func (c *Census) emptyTally() *Tally {
	t := &Tally{sets: c.sets, coverage: c.model.NewCoverage()}
	for _, set := range c.sets {
		t.unseen = append(t.unseen, set.All())
	}
	return t
}

// Add counts a state.
func (t *Tally) Add(s explore.State) {
	t.coverage.Add(s)
	for i, unseen := range t.unseen {
		if unseen == 0 {
			continue
		}
		if holding, failed, _ := t.sets[i].Eval(s); unseen&(holding|failed) != 0 {
			t.unseen[i] &^= holding | failed
		}
	}
}

// Total returns the sum of the tallies. No search may be running.
func (c *Census) Total() *Tally {
	total := c.emptyTally()
	for _, t := range c.tallies {
		total.coverage.Merge(t.coverage)
		for i, unseen := range t.unseen {
			total.unseen[i] &= unseen
		}
	}
	c.tallies = slices.Replace(c.tallies, 0, len(c.tallies), total)
	return total
}

// Reached reports whether a process was ever in a control state.
func (t *Tally) Reached(process, state int) bool { return t.coverage.Reached(process, state) }

// AlwaysFalse reports whether an atom was false in every state counted.
func (t *Tally) AlwaysFalse(atom int) bool { return t.unseen[atom/SetSize]>>(atom%SetSize)&1 == 1 }
