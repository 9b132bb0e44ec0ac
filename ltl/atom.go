package ltl

import (
	"fmt"
	"slices"
	"strings"
)

func isComparison(t token) bool { return t.is("==", "!=", "<", "<=", ">", ">=") }
func isArithmetic(t token) bool { return t.is("+", "-", "*", "/", "%", "<<", ">>") }
func isBitwise(t token) bool    { return t.is("&", "|", "^") }

// isInfix reports whether t continues an atom.
func isInfix(t token) bool { return isComparison(t) || isArithmetic(t) || isBitwise(t) }

// atom parses the longest expression without a logical operator outside brackets.
func (p *parser) atom() (*syntax, error) {
	first := p.next
	if p.peek().is("forall", "exists") && p.tokens[first+1].isWord() && p.tokens[first+2].is("in") {
		p.skipQuantifier()
	} else if err := p.skipExpression(); err != nil {
		return nil, err
	}
	if p.peek().is("=") {
		return nil, p.errorAt(p.peek().offset, `write "==" to compare`)
	}
	tokens := p.tokens[first:p.next]
	if offset, err := p.scope.CheckAtom(join(tokens)); err != nil {
		return nil, p.errorAt(locate(tokens, offset), "%v%s", err, p.hint(tokens))
	}
	return &syntax{op: opAtom, atom: tokens, mayFail: mayFail(tokens)}, nil
}

// skipQuantifier skips a body that runs as far right as it can.
func (p *parser) skipQuantifier() {
	for p.peek().text != "" && p.peek().nesting() >= 0 {
		p.skipTokenOrGroup()
	}
}

func (p *parser) skipTokenOrGroup() {
	if p.peek().nesting() > 0 {
		p.next = p.closing[p.next]
	}
	p.next++
}

func (p *parser) skipExpression() error {
	for what := "a formula"; ; what = "a value" {
		for p.peek().is("-", "+", "~", "!", "not") {
			p.next++
		}
		owner := p.peek()
		if owner.is("[]", "<>", "G", "F", "X") && !p.isName() {
			return p.errorAt(owner.offset, "expected a value, found the operator %s%s", owner.text, logicalHint)
		}
		if !owner.isWord() && !owner.isQuoted() && !owner.is("(") {
			return p.expected(what)
		}
		p.skipTokenOrGroup()
		p.skipSelectors(owner)
		if !isInfix(p.peek()) {
			return nil
		}
		p.next++
	}
}

// skipSelectors skips indexes, .name and ->name.
func (p *parser) skipSelectors(owner token) {
	for {
		switch t := p.peek(); {
		case t.is("[", `\[`):
			p.skipTokenOrGroup()
		case t.is(".") && p.tokens[p.next+1].isWord(),
			t.is("->") && owner.isWord() && p.scope.HasLocal(owner.text, p.tokens[p.next+1].text):
			p.next += 2
			owner = token{}
		default:
			return
		}
	}
}

const logicalHint = `; the logical operators are && and ||`

// hint explains the usual reason for a temporal operator in an atom that was refused.
func (p *parser) hint(atom []token) string {
	isOperator := func(t token) bool { return t.is("G", "F", "X", "U", "R", "W", "[]", "<>") && !p.scope.Declares(t.text) }
	switch {
	case !slices.ContainsFunc(atom, isOperator):
		return ""
	case atom[0].is("forall", "exists"):
		return "; a quantifier cannot contain temporal operators"
	case slices.ContainsFunc(atom, isBitwise):
		return logicalHint
	}
	return ""
}

// locate returns where a byte of join(tokens) is in the source.
func locate(tokens []token, offset int) int {
	for i, t := range tokens {
		if i > 0 && t.spaced {
			offset--
		}
		if offset < len(t.text) {
			return t.offset + max(offset, 0)
		}
		offset -= len(t.text)
	}
	return tokens[len(tokens)-1].end()
}

func mayFail(atom []token) bool {
	for i, t := range atom {
		if t.is("/", "%") || t.is("[", `\[`) && (atom[i+1].text[0] > '9' || atom[i+1].text[0] < '0' || atom[i+2].nesting() >= 0) {
			return true
		}
	}
	return false
}

// unclearAfterNot reports whether ! before the atom would negate all of it here,
// but only its start in C and in other tools, as in !a & b.
func unclearAfterNot(atom []token) bool {
	depth, compares, computes := 0, false, false
	for i, t := range atom {
		if depth += t.nesting(); depth > 0 {
			continue
		}
		if isBitwise(t) {
			return true
		}
		compares, computes = compares || isComparison(t), computes || i > 0 && isArithmetic(t)
	}
	return computes && !compares
}

// lower numbers the atoms of a parsed formula.
//
// Boolean structure is left for the automaton, which is the smaller for knowing
// it, except where an operand guards the next, as in i < 3 && a[i] == 0: that
// becomes one atom, so that it short-circuits. If the atoms are too many, every
// part without temporal operators becomes one.
func lower(s *syntax) (*Formula, error) {
	for _, coarse := range []bool{false, true} {
		l := lowering{coarse: coarse, numbers: map[string]int{}}
		if root := l.lower(s); len(l.atoms) <= MaxAtoms {
			f := &Formula{root: root, atoms: l.atoms}
			if !s.temporal {
				f.plain = s
			}
			return f, nil
		}
	}
	return nil, fmt.Errorf("the formula has more than %d different atoms", MaxAtoms)
}

type lowering struct {
	coarse  bool
	atoms   []string
	numbers map[string]int
}

func (l *lowering) lower(s *syntax) *expr {
	if s == nil {
		return nil
	}
	guards := s.right != nil && s.right.mayFail && s.op != opEquivalent
	whole := s.op == opAtom || s.right != nil && !s.temporal && (l.coarse || guards)
	if !whole {
		return &expr{op: s.op, left: l.lower(s.left), right: l.lower(s.right)}
	}
	text := s.expression()
	key := text
	if s.op == opAtom { // however it is spaced
		spaced := slices.Clone(s.atom)
		for i := range spaced {
			spaced[i].spaced = true
		}
		key = join(spaced)
	}
	number, ok := l.numbers[key]
	if !ok {
		number = len(l.atoms)
		l.numbers[key], l.atoms = number, append(l.atoms, text)
	}
	return &expr{op: opAtom, atom: number}
}

// expression returns s, which has no temporal operator, in the syntax of atoms.
func (s *syntax) expression() string {
	var text strings.Builder
	s.writeExpression(&text)
	return text.String()
}

func (s *syntax) writeExpression(text *strings.Builder) {
	operand := func(before string, part *syntax) {
		text.WriteString(before)
		bare := part.op == s.op && (s.op == opAnd || s.op == opOr) || len(part.atom) == 1
		if !bare {
			text.WriteString("(")
			defer text.WriteString(")")
		}
		part.writeExpression(text)
	}
	switch spelling, binary := inExpressions[s.op]; {
	case binary:
		operand(spelling[0], s.left)
		operand(spelling[1], s.right)
	case s.op == opNot:
		operand("!", s.left)
	case s.op == opAtom:
		text.WriteString(join(s.atom))
	default:
		text.WriteString("true")
	}
}

// inExpressions has what goes before each operand of a binary operator.
var inExpressions = map[operator][2]string{opAnd: {"", " && "}, opOr: {"", " || "}, opImplies: {"!", " || "}, opEquivalent: {"!", " == !"}}
