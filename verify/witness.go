package verify

import (
	"strings"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
)

// A Witness explains why a condition is false in a state.
type Witness struct {
	Indexes []Value `json:"indexes"` // the values of its quantifiers' indexes that make it false
	Values  []Value `json:"values"`  // the few that it then reads
}

// DescribeWitness explains why p is false in s. It returns nil if p has no index and reads no variable.
// It is plumbing between Lasso's packages; most programs do not need it.
func DescribeWitness(p *model.Predicate, s explore.State) *Witness {
	indexes, values := p.Witness(s)
	if len(indexes)+len(values) == 0 {
		return nil
	}
	return &Witness{newValues(indexes), newValues(values)}
}

// String returns a text such as "for i = 1, with x[1] = 2".
func (w *Witness) String() string {
	var parts []string
	if len(w.Indexes) > 0 {
		parts = append(parts, "for "+joinValues(w.Indexes, " = "))
	}
	if len(w.Values) > 0 {
		parts = append(parts, "with "+joinValues(w.Values, " = "))
	}
	return strings.Join(parts, ", ")
}

func (c *compiled) addWitness(t *Trace, last explore.State) {
	if (c.Kind == Invariant || c.Kind == Assertion) && t.Error == "" && c.breaksInvariant(last) {
		t.Witness = DescribeWitness(c.goal.invariant, last)
	}
}
