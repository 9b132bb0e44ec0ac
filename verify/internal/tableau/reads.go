package tableau

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/term"
	"github.com/lasso-mc/lasso/ltl"
)

// progressionFuel bounds the work of [Reads].
const progressionFuel = 40_000_000

// Reads reports whether evaluating f, as it was written, along the first letters of a
// word asks for an atom that has no value. The atoms in unknown[i] have none in
// letters[i]. An operand is not asked for where another settles the result. False may
// also mean that what is left of f grew too large to follow.
func Reads(f *ltl.Formula, letters, unknown []ltl.Letter) bool {
	terms := term.NewPlainFactory(bdd.New(progressionFuel))
	rest := terms.Of(f)
	for i := 0; rest != nil && i < len(letters) && !terms.Table.Exhausted(); i++ {
		step := progression{terms, letters[i], unknown[i], map[*term.Term]*term.Term{}}
		rest = step.after(rest)
	}
	return rest == nil
}

// A progression rewrites terms by one letter, as in runtime verification.
type progression struct {
	*term.Factory
	letter, unknown ltl.Letter
	known           map[*term.Term]*term.Term
}

// after returns what must hold after the letter for t to hold before it, or nil if
// that depends on an unknown atom.
func (p *progression) after(t *term.Term) (rest *term.Term) {
	rest, ok := p.known[t]
	if ok {
		return rest
	}
	switch t.Kind {
	case term.Boolean:
		if value, certain := p.Table.EvalPartial(t.Label, p.letter, p.unknown); certain && value {
			rest = p.Top
		} else if certain {
			rest = p.Bot
		}
	case term.Next:
		rest = t.Args[0]
	case term.And:
		args := make([]*term.Term, len(t.Args))
		for i, arg := range t.Args {
			args[i] = p.after(arg)
		}
		rest = p.all(args...)
	case term.Release:
		rest = p.all(p.after(t.Args[1]), negate(p.all(negate(p.after(t.Args[0])), t.Not)))
	case term.Or, term.Until:
		rest = negate(p.after(t.Not))
	}
	p.known[t] = rest
	return rest
}

func (p *progression) all(terms ...*term.Term) *term.Term {
	switch {
	case slices.Contains(terms, p.Bot):
		return p.Bot
	case slices.Contains(terms, nil):
		return nil
	}
	return p.Conjoin(terms...)
}

func negate(t *term.Term) *term.Term {
	if t == nil {
		return nil
	}
	return t.Not
}
