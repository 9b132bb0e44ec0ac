package ltl

import (
	"math"
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
)

// A hoaAcceptance is what the header item Acceptance says.
type hoaAcceptance struct {
	sets           int             // the bound on the numbers of sets
	named          []acceptanceSet // those in the condition
	needed         []acceptanceSet // the set of each mark
	acceptsNothing bool
	unsupported    bool // the condition is not generalised Büchi
}

// An acceptanceSet is the edges that carry a number or, as in Inf(!1), those that do not.
type acceptanceSet struct {
	number     int
	complement bool
}

// acceptance reads the condition as a Boolean function with a variable for each
// Inf. However it is spelt, it is generalised Büchi if that function is a
// conjunction of variables.
func (p *hoaParser) acceptance() {
	p.sets = p.number("the number of acceptance sets", math.MaxInt32)
	condition := p.disjunction(p.acceptanceOperand)
	if p.acceptsNothing = condition == bdd.False; p.acceptsNothing {
		return
	}
	conjunction := bdd.True
	for v, set := range p.named {
		if inf := p.table.Var(v); p.table.Implies(condition, inf) {
			p.needed, conjunction = append(p.needed, set), p.table.And(conjunction, inf)
		}
	}
	p.unsupported = conjunction != condition
}

func (p *hoaParser) acceptanceOperand() bdd.Node {
	if !p.current.is("Inf", "Fin") {
		p.expected("an acceptance condition")
	}
	operator := p.take()
	p.require("(")
	set := acceptanceSet{complement: p.accept("!")}
	set.number = p.number("acceptance set", p.sets)
	p.require(")")
	v := slices.Index(p.named, set)
	if v < 0 && len(p.named) == MaxMarks {
		p.fail(operator.offset, "the acceptance has more than %d sets", MaxMarks)
		return bdd.False
	}
	if v < 0 {
		v, p.named = len(p.named), append(p.named, set)
	}
	if operator.is("Fin") {
		return p.table.Var(v).Not()
	}
	return p.table.Var(v)
}

// memberships reads the sets of a state or an edge, and returns a bit for each
// mark whose number is among them.
func (p *hoaParser) memberships() (listed uint64) {
	if !p.accept("{") {
		return 0
	}
	for p.atNumber() {
		number := p.number("acceptance set", p.sets)
		for mark, set := range p.needed {
			if set.number == number {
				listed |= 1 << mark
			}
		}
	}
	p.require("}")
	return listed
}

// marks returns the marks of an edge, given its memberships and those of its source.
func (a *hoaAcceptance) marks(listed uint64) uint64 {
	for mark, set := range a.needed {
		if set.complement {
			listed ^= 1 << mark
		}
	}
	return listed
}
