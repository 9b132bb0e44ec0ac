package ltl

import (
	"fmt"
	"slices"
)

// lower numbers the atoms of a parsed formula.
//
// Boolean operators are normally left in the formula, since an automaton that knows them
// is smaller. But where one operand guards the next, as in i < 3 && a[i] == 0, the two
// become one atom, so that they short-circuit. If strict, so does a[i] == 0 || b, which
// then fails as it would in an invariant.
//
// If that gives too many atoms, each part without temporal operators becomes one. If
// those are too many as well, it tries once more without strict.
func lower(s *syntax, strict bool) (*Formula, error) {
	for _, l := range []lowering{{strict: strict}, {coarse: true}, {}} {
		l.numbers = map[string]int{}
		if root := l.lower(s); len(l.atoms) <= MaxAtoms {
			f := &Formula{atoms: l.atoms, parts: l.parts}
			f.setRoot(root)
			if !s.temporal {
				f.plain = s
			}
			return f, nil
		}
	}
	return nil, fmt.Errorf("the formula has more than %d different atoms", MaxAtoms)
}

// A lowering is one attempt of lower.
type lowering struct {
	strict bool // any part that may fail is one atom
	coarse bool // any part without temporal operators is one atom

	atoms   []string
	parts   []*syntax
	numbers map[string]int
}

func (l *lowering) lower(s *syntax) *expr {
	if s == nil {
		return nil
	}
	guards := s.right != nil && s.right.mayFail && s.op != opEquivalent || l.strict && s.mayFail
	whole := s.op == opAtom || s.right != nil && !s.temporal && (l.coarse || guards)
	if !whole {
		return &expr{op: s.op, left: l.lower(s.left), right: l.lower(s.right)}
	}
	text := s.expression()
	key := text
	if s.op == opAtom { // Atoms that differ only in spacing are the same.
		spaced := slices.Clone(s.atom)
		for i := range spaced {
			spaced[i].spaced = true
		}
		key = join(spaced)
	}
	number, ok := l.numbers[key]
	if !ok {
		number = len(l.atoms)
		l.numbers[key], l.atoms, l.parts = number, append(l.atoms, text), append(l.parts, s)
	}
	return &expr{op: opAtom, atom: number}
}
