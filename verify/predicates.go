package verify

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// maxSetSize is the number of bits in a mask of predicates.
const maxSetSize = 64

// A predicateSet is a [model.PredicateSet] that also tells which predicates fail.
// It is safe for concurrent use.
type predicateSet struct {
	predicates []*model.Predicate
	together   *model.PredicateSet
	negated    uint64 // those that are broken where they hold
}

func newPredicateSet(m *model.Model, predicates []*model.Predicate) (*predicateSet, error) {
	together, err := m.NewPredicateSet(predicates)
	return &predicateSet{predicates: predicates, together: together}, err
}

// newPredicateSets splits any number of predicates into sets, all full but the last.
func newPredicateSets(m *model.Model, predicates []*model.Predicate) ([]*predicateSet, error) {
	var sets []*predicateSet
	for chunk := range slices.Chunk(predicates, maxSetSize) {
		set, err := newPredicateSet(m, chunk)
		if err != nil {
			return nil, err
		}
		sets = append(sets, set)
	}
	return sets, nil
}

// all returns the mask of all the set's predicates.
func (s *predicateSet) all() uint64 { return 1<<len(s.predicates) - 1 }

// eval returns the predicates that hold in a state, those that have a run-time
// error there, and the first such error.
func (s *predicateSet) eval(state explore.State) (holding, failed uint64, err error) {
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

// broken returns the predicates that are false in a state, or fail there.
func (s *predicateSet) broken(state explore.State) uint64 {
	holding, failed, _ := s.eval(state)
	return s.all()&^(holding^s.negated) | failed
}
