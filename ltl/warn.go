package ltl

import (
	"cmp"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
)

// A Warning tells where a text may not mean what it was read as. Its String method
// gives the place and the message.
type Warning = textio.Warning

// maxQuote is the most bytes of a formula that a warning repeats.
const maxQuote = 200

// warnings returns where the formula that p has just read, from token first on, may be
// meant otherwise, with at most one warning of each kind. Follows says that the line
// above it is a formula too.
func (p *parser) warnings(tree *syntax, first int, follows bool) (warnings []Warning) {
	warn := func(kind string, at int, format string, args ...any) {
		warnings = append(warnings, textio.Warningf(kind, p.at(at).offset, format, args...))
	}
	if sign := p.at(first); follows && sign.is("-", "+") && p.at(first+1).spaced {
		warn("lines that start a new formula with a sign", first,
			"this line starts a new formula; to continue the one above, end that line with the %s", sign.text)
	}
	if atoms := p.bitwiseOperands(nil, tree); len(atoms) > 0 {
		at := atoms[0].at + outerIndex(atoms[0].atom, isBitwise)
		warn("formulas in which a bitwise operator binds tightly", at,
			"%s is bitwise and binds tightly, so this is read as %s; add those parentheses, or write %s for the logical operator",
			p.at(at).text, p.reading(first, atoms), map[string]string{"&": "&&", "|": "||", "^": "xor"}[p.at(at).text])
	}
	if s := tree.find(p.isLogicalOnNumbers); s != nil {
		warn("formulas with a logical operator on numbers", s.at,
			"%s is logical here, as in Spot, though an operand is a number; for the bitwise operator, write (x %[1]s y) != 0", p.at(s.at).text)
	}
	if s := tree.find(p.isImplicationOfNumbers); s != nil {
		warn("formulas with => on numbers", s.at, "=> is an implication, though an operand is a number; to compare, write >=")
	}
	if s := tree.find(p.isLooserThanInC); s != nil {
		warn("formulas that mix && with | or ^", s.at,
			"%s is logical here, as in Spot, and so binds more loosely than &&, unlike in C; add parentheses", p.at(s.at).text)
	}
	if s := tree.find(p.isImplyChain); s != nil {
		warn("formulas with a chain of imply", s.at,
			"in a formula, a imply b imply c is a imply (b imply c), but in an expression it groups to the left; add parentheses")
	}
	return warnings
}

// find returns the first part of s that is wanted, or nil.
func (s *syntax) find(wanted func(*syntax) bool) *syntax {
	if s == nil || wanted(s) {
		return s
	}
	if found := s.left.find(wanted); found != nil {
		return found
	}
	return s.right.find(wanted)
}

// bitwiseOperands appends the atoms in s that Spot would end earlier, as in X a | b.
func (p *parser) bitwiseOperands(atoms []*syntax, s *syntax) []*syntax {
	for _, operand := range []*syntax{s.left, s.right} {
		if operand == nil {
			continue
		}
		atoms = p.bitwiseOperands(atoms, operand)
		for i, t := range outer(operand.atom) {
			looser := s.op.temporal() && isBitwise(t) || s.op == opAnd && t.is("|", "^")
			if looser && !operand.parenthesised && !p.isLoneNumber(operand.at+i+1) {
				atoms = append(atoms, operand)
				break
			}
		}
	}
	return atoms
}

// reading returns the formula that starts at token first, with parentheses around atoms.
func (p *parser) reading(first int, atoms []*syntax) string {
	tokens := slices.Clone(p.tokens[first:p.next])
	for _, s := range atoms {
		start := &tokens[s.at-first]
		start.text, start.spaced = "("+start.text, true
		tokens[s.at-first+len(s.atom)-1].text += ")"
	}
	return textio.Cut(join(tokens), maxQuote)
}

// isNumber reports whether s is an atom that may be neither 0 nor 1.
func (p *parser) isNumber(s *syntax) bool {
	scope, typed := p.scope.(typedScope)
	return typed && s.op == opAtom && !scope.IsBoolean(join(s.atom))
}

// isLogicalOnNumbers reports whether s is a logical & or ^ whose bitwise value may differ.
func (p *parser) isLogicalOnNumbers(s *syntax) bool {
	return s.right != nil && !s.temporal && p.at(s.at).is("&", "^") && (p.isNumber(s.left) || p.isNumber(s.right))
}

// isImplicationOfNumbers reports whether s has a => beside a number, where >= is likelier meant.
func (p *parser) isImplicationOfNumbers(s *syntax) bool {
	if s.op != opImplies || !p.at(s.at).is("=>") {
		return false
	}
	before, after := s.left, s.right
	for before.left != nil && !before.parenthesised {
		before = cmp.Or(before.right, before.left)
	}
	for after.right != nil && !after.parenthesised {
		after = after.left
	}
	return p.isNumber(before) || p.isNumber(after)
}

// isLooserThanInC reports whether s is like !a | b && c, which as an expression is (!a | b) && c.
func (p *parser) isLooserThanInC(s *syntax) bool {
	isAnd := func(s *syntax) bool { return s.op == opAnd && !s.parenthesised && p.at(s.at).is("&&", "and") }
	return s.right != nil && !s.temporal && p.at(s.at).is("|", "^") && (isAnd(s.left) || isAnd(s.right))
}

func (p *parser) isImplyChain(s *syntax) bool {
	isImply := func(s *syntax) bool { return s.op == opImplies && p.at(s.at).is("imply") }
	return isImply(s) && isImply(s.right) && !s.right.parenthesised
}
