// Package observe evaluates predicates on the states that searches pass, and keeps
// a census of what was ever reached or true.
package observe

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// SetSize is the most predicates in a [Set].
const SetSize = 64

// A Set is predicates that are evaluated together. It is safe for concurrent use.
type Set struct {
	predicates []*model.Predicate
	together   *model.PredicateSet
}

// NewSet returns the set of up to [SetSize] predicates.
func NewSet(m *model.Model, predicates []*model.Predicate) (*Set, error) {
	together, err := m.NewPredicateSet(predicates)
	return &Set{predicates, together}, err
}

// NewSets splits any number of predicates into sets, all full but the last.
func NewSets(m *model.Model, predicates []*model.Predicate) ([]*Set, error) {
	var sets []*Set
	for chunk := range slices.Chunk(predicates, SetSize) {
		set, err := NewSet(m, chunk)
		if err != nil {
			return nil, err
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// All returns the mask of all the set's predicates.
func (s *Set) All() uint64 { return 1<<len(s.predicates) - 1 }

// Eval returns the predicates that hold in a state, those that have a run-time
// error there, and the first such error.
func (s *Set) Eval(state explore.State) (holding, failed uint64, err error) {
	if holding, err = s.together.Eval(state); err == nil {
		return holding, 0, nil
	}
	holding = 0
	for i, p := range s.predicates {
		if holds, err := p.Holds(state); err != nil {
			failed |= 1 << i
		} else if holds {
			holding |= 1 << i
		}
	}
	return holding, failed, err
}
