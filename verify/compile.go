package verify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model"
)

// A compiled property is bound to one model.
type compiled struct {
	Property
	atoms    []*model.Predicate
	warnings []ltl.Warning // why the property may not say what was meant

	goal goal // of a property that is not temporal

	// A temporal property has a formula or an automaton, as the user gave it.
	formula   *ltl.Formula
	automaton *ltl.Automaton
	letters   *predicateSet
}

// A compiler binds properties to one model.
type compiler struct {
	model      *model.Model
	assertions func() []model.Assertion
	declared   func() []model.Property
}

func newCompiler(m *model.Model) compiler {
	return compiler{m, sync.OnceValue(m.Assertions), sync.OnceValue(m.Properties)}
}

func (b compiler) compile(p Property) (c *compiled, err error) {
	c = &compiled{Property: p}
	switch p.Kind {
	case NoDeadlock:
		c.goal.deadlock = true
	case NoError:
	case Assertion:
		c.goal.invariant, err = b.assertion(p)
	case Invariant, Reachable, Possible, LTL, HOA, Embedded:
		c.goal.sought = p.Kind == Reachable || p.Kind == Possible
		var r *model.Reading
		if r, err = b.read(p); err == nil {
			c.goal.invariant, c.formula, c.automaton, c.atoms, c.warnings = r.Invariant, r.Formula, r.Automaton, r.Atoms, r.Warnings
		}
	default:
		err = fmt.Errorf("there is no kind of property %q", p.Kind)
	}
	if err == nil && p.Kind.temporal() {
		c.letters, err = newPredicateSet(b.model, c.atoms)
	}
	return c, err
}

// read parses the text of p only if neither p nor the model has its tree already.
func (b compiler) read(p Property) (*model.Reading, error) {
	if p.Kind == Embedded && p.Index == 0 {
		return b.model.ReadClaim()
	}
	if p.model == b.model && p.isReadAs(p.reading) {
		return p.reading, nil
	}
	if i := b.position(p); i >= 0 {
		if r, err := b.model.ReadProperty(i); err == nil && p.isReadAs(r) {
			return r, nil
		}
	}
	reader := model.Reader{Model: b.model, Declared: p.Index > 0}
	switch p.Kind {
	case Invariant, Reachable, Possible:
		return reader.Invariant(cmp.Or(p.Name, string(p.Kind)), p.Text)
	case LTL:
		return reader.Formula(cmp.Or(p.Name, "formula"), p.Text)
	case Embedded:
		return nil, textio.Errorf(b.model.Name(), "there is no never claim `%s`", p.Name)
	}
	return reader.Automaton(p.String(), p.Text)
}

// position returns where the model declares a property with p's name, or -1. An edit may have moved it.
func (b compiler) position(p Property) int {
	if p.Index <= 0 {
		return -1
	}
	if i := p.Index - 1; i < len(b.declared()) && b.declared()[i].Name == p.Name {
		return i
	}
	return slices.IndexFunc(b.declared(), func(other model.Property) bool { return other.Name == p.Name })
}

// isReadAs reports whether r is still what p says, though a caller may have changed p.
func (p Property) isReadAs(r *model.Reading) bool { return r.Text == p.Text && kindOf(r) == p.Kind }

func (b compiler) assertion(p Property) (*model.Predicate, error) {
	switch found := b.matchingAssertions(p); {
	case len(found) == 0:
		return nil, textio.Errorf(b.model.Name(), "there is no assertion %s", p.Text)
	case len(found) > 1:
		return nil, textio.Errorf(b.model.Name(), "%d assertions start with %s", len(found), p.Text)
	default:
		return b.assertions()[found[0]].Holds, nil
	}
}

// matchingAssertions returns the index of the assertion that p stands for. If the model
// has been edited, that is known by its whole text. A trace may have only the start of
// the text and "...", which several assertions can match.
func (b compiler) matchingAssertions(p Property) (found []int) {
	all := b.assertions()
	if i := p.Index - 1; i >= 0 && i < len(all) && all[i].Name == p.Text {
		return []int{i}
	}
	start, isCut := strings.CutSuffix(p.Text, "...")
	for i, a := range all {
		if text := a.Name; text == p.Text {
			return []int{i}
		} else if isCut && strings.HasPrefix(text, start) {
			found = append(found, i)
		}
	}
	return found
}

// violatedBy judges a word by the property as it was given, without badRuns.
func (c *compiled) violatedBy(w ltl.Word) bool {
	if c.formula != nil {
		return !c.formula.Holds(w)
	}
	return c.automaton.Accepts(w)
}
