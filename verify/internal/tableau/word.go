package tableau

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/bdd"
	"github.com/lasso-mc/lasso/internal/term"
	"github.com/lasso-mc/lasso/ltl"
)

// A Word is an infinite word in which some atoms may have no value.
type Word struct {
	Letters []ltl.Letter
	Unknown []ltl.Letter // for each letter, the atoms without a value
	Loop    int          // the position that follows the last
}

func (w *Word) after(position int) int {
	if position+1 == len(w.Letters) {
		return w.Loop
	}
	return position + 1
}

// A valuation evaluates terms on one word.
type valuation struct {
	table *bdd.Table
	word  *Word
	known map[*term.Term][]bool
}

// values returns the positions at which t is certain to hold. Until is a least fixed
// point and release a greatest: one backward pass settles the start of the loop, and
// a second carries that to the other positions.
func (v *valuation) values(t *term.Term) []bool {
	if values, ok := v.known[t]; ok {
		return values
	}
	w, args := v.word, make([][]bool, len(t.Args))
	for i, arg := range t.Args {
		args[i] = v.values(arg)
	}
	values := make([]bool, len(w.Letters))
	values[w.Loop] = t.Kind == term.Release
	for range 2 {
		for i := len(values) - 1; i >= 0; i-- {
			switch t.Kind {
			case term.Boolean:
				value, certain := v.table.EvalPartial(t.Label, w.Letters[i], w.Unknown[i])
				values[i] = value && certain
			case term.Next:
				values[i] = args[0][w.after(i)]
			case term.And:
				values[i] = !slices.ContainsFunc(args, func(arg []bool) bool { return !arg[i] })
			case term.Or:
				values[i] = slices.ContainsFunc(args, func(arg []bool) bool { return arg[i] })
			case term.Until:
				values[i] = args[1][i] || args[0][i] && values[w.after(i)]
			case term.Release:
				values[i] = args[1][i] && (args[0][i] || values[w.after(i)])
			}
		}
	}
	v.known[t] = values
	return values
}
