package verify

import (
	"slices"
	"sync"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// A coverage records which control states were reached and which atoms were true,
// over all the searches of one [Check].
type coverage struct {
	model    *model.Model
	atoms    []*predicateSet // of every property, in order
	complete bool            // some search has seen every reachable state, up to values that do not matter

	// A complete search that skipped states still tells which steps can be taken, and which
	// values the atoms of its own properties take.
	skipping *model.Reduction
	certain  map[int]bool // by property

	mutex sync.Mutex
	parts []*partialCoverage
}

func newCoverage(m *model.Model, properties []*compiled) (*coverage, error) {
	var atoms []*model.Predicate
	for _, p := range properties {
		atoms = append(atoms, p.atoms...)
	}
	sets, err := newPredicateSets(m, atoms)
	return &coverage{model: m, atoms: sets, certain: map[int]bool{}}, err
}

// finish notes that a search for some properties has seen all states of the model, or if r is not
// nil of its twin.
func (c *coverage) finish(r *model.Reduction, properties []int) {
	switch {
	case r == nil || !r.Reorders:
		c.complete = true
	case r.Exhaustive:
		c.skipping = r
		for _, i := range properties {
			c.certain[i] = true
		}
	}
}

// A partialCoverage is what one goroutine has recorded.
type partialCoverage struct {
	atoms     []*predicateSet
	words     int // of a state
	controls  *model.Coverage
	neverTrue []uint64 // a mask for each set of atoms
}

// newPart returns an empty part that counts towards the total. It is safe for concurrent use.
func (c *coverage) newPart() *partialCoverage {
	p := c.emptyPart()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.parts = append(c.parts, p)
	return p
}

// newObserver returns a function that records states which lie end to end, for one goroutine.
func (c *coverage) newObserver() func(states []uint32) {
	if c.complete {
		return func([]uint32) {}
	}
	return c.newPart().addAll
}

func (c *coverage) emptyPart() *partialCoverage {
	p := &partialCoverage{atoms: c.atoms, words: c.model.Words(), controls: c.model.NewCoverage()}
	for _, set := range c.atoms {
		p.neverTrue = append(p.neverTrue, set.all())
	}
	return p
}

// addAll records states that lie end to end.
func (p *partialCoverage) addAll(states []uint32) {
	if p.controls.Finished() && !slices.ContainsFunc(p.neverTrue, func(mask uint64) bool { return mask != 0 }) {
		return
	}
	for s := range slices.Chunk(states, p.words) {
		p.add(s)
	}
}

// add records a state.
func (p *partialCoverage) add(s explore.State) {
	p.controls.Add(s)
	for i, neverTrue := range p.neverTrue {
		if neverTrue == 0 {
			continue
		}
		if holding, failed, _ := p.atoms[i].eval(s); neverTrue&(holding|failed) != 0 {
			p.neverTrue[i] &^= holding | failed
		}
	}
}

// total merges the parts. No search may be running.
func (c *coverage) total() *partialCoverage {
	total := c.emptyPart()
	for _, p := range c.parts {
		total.controls.Merge(p.controls)
		for i, neverTrue := range p.neverTrue {
			total.neverTrue[i] &= neverTrue
		}
	}
	c.parts = slices.Replace(c.parts, 0, len(c.parts), total)
	return total
}

// alwaysFalse reports whether an atom was false in every state recorded.
func (p *partialCoverage) alwaysFalse(atom int) bool {
	return p.neverTrue[atom/maxSetSize]>>(atom%maxSetSize)&1 == 1
}
