package ltl

// This file finds where an atom ends. The operators between operands are C's, and an
// [atomsyntax.Syntax] says where each operand ends.

import (
	"iter"
	"slices"
)

// atom parses the longest expression without a logical operator outside brackets.
func (p *parser) atom() (*syntax, *syntaxError) {
	first := p.next
	if err := p.skipExpression(); err != nil {
		return nil, err
	}
	if p.peek().is("=") {
		return nil, p.fail(p.next, `write "==" to compare`)
	}
	s := &syntax{op: opAtom, at: first, atom: p.tokens[first:p.next]}
	if i := slices.IndexFunc(s.atom, token.isLoneQuote); i >= 0 {
		return nil, p.fail(first+i, unclosedQuote)
	}
	if !p.spot && p.joinsFormulas(s) {
		return nil, p.fail(first, "this is no atom")
	}
	offset, err := p.scope.CheckAtom(join(s.atom))
	if inner := p.unquoted(s.atom); err != nil && len(inner) > 0 {
		s.atom, s.parenthesised = inner, true
		offset, err = p.scope.CheckAtom(join(s.atom))
	}
	if err != nil {
		i, offset := locate(s.atom, offset)
		return nil, &syntaxError{min(first+i, p.next-1), offset, err.Error() + p.hint(s.atom)}
	}
	s.mayFail = p.mayFail(s.atom)
	return s, nil
}

// continuesAtom reports whether the token at i is a binary operator of atoms.
func (p *parser) continuesAtom(i int) bool {
	if p.spot && isBitwise(p.at(i)) {
		return p.isLoneNumber(i + 1)
	}
	return isInfix(p.at(i)) && !p.startsFormula(i)
}

// isLoneNumber reports whether the token at i is a number that is a whole operand, as in
// x & 4. The operator before such a number cannot be meant as logical.
func (p *parser) isLoneNumber(i int) bool {
	after := p.at(i + 1)
	continued := isComparison(after) || isArithmetic(after) || p.operatorAt(i+1).isUntil()
	return p.at(i).isNumber() && (!continued || p.startsFormula(i+1))
}

// joinsFormulas reports whether an atom is like a & (b -> c), where & is meant as logical.
func (p *parser) joinsFormulas(s *syntax) bool {
	if outerIndex(s.atom, isBitwise) < 0 {
		return false
	}
	for i := 0; i < len(s.atom)-1; i++ {
		switch t := s.atom[i]; {
		case t.is("(") && p.startsConstruct(s.at+i):
			i = max(i, p.closing[s.at+i]-s.at)
		case t.is("<->", `/\`, `\/`), t.is("->") && !isMember(p.atoms, s.atom[:i+1], s.atom[i+1]):
			return true
		}
	}
	return false
}

// startsConstruct reports whether the token at i starts a part of an atom that can have
// logical operators of its own, such as Promela's (a -> b : c).
func (p *parser) startsConstruct(i int) bool { return p.atoms.Construct(atomView{p, i}) != "" }

// unquoted returns the tokens inside an atom that is written as Spot's "x == 1", or nil.
func (p *parser) unquoted(atom []token) []token {
	if !p.spot || len(atom) > 1 || !atom[0].isQuoted() {
		return nil
	}
	tokens, err := source{text: atom[0].text[1 : len(atom[0].text)-1]}.lex(p.atoms)
	if err != nil {
		return nil
	}
	for i := range tokens {
		tokens[i].offset += atom[0].offset + 1
	}
	return tokens[:len(tokens)-1]
}

// skipExpression passes over operands, and the operators of atoms between them.
func (p *parser) skipExpression() *syntaxError {
	first := p.next
	for what := "a formula"; ; what = "a value" {
		for p.peek().is("-", "+", "~", "!", "not") {
			p.next++
		}
		t := p.peek()
		if t.is("[]", "<>", "G", "F", "X") && !p.isName(p.next) {
			return p.fail(p.next, "expected a value, found the operator %s", t.text)
		}
		if !t.isWord() && !t.isQuoted() && !t.is("(") {
			return p.expected(what)
		}
		end := first + p.atoms.OperandEnd(atomView{p, first}, p.next-first)
		if err := p.skipTo(end); err != nil || !p.continuesAtom(p.next) {
			return err
		}
		p.next++
	}
}

// skipTo moves to the token at end, unless a bracket on the way has no partner.
func (p *parser) skipTo(end int) *syntaxError {
	for ; p.next < end; p.next++ {
		if p.lacksPartner(p.next) {
			return p.expected("")
		}
		if p.peek().nesting() > 0 {
			p.next = p.closing[p.next]
		}
	}
	return nil
}

// hint explains why an atom was refused, if it is a construct with a temporal operator in it.
func (p *parser) hint(atom []token) string {
	isTemporal := func(t token) bool { return spellings[t.text].temporal() && !p.scope.Declares(t.text) }
	if construct := p.atoms.Construct(tokenList(atom)); construct != "" && slices.ContainsFunc(atom, isTemporal) {
		return "; " + construct + " cannot contain temporal operators"
	}
	return ""
}

// locate returns the token that has the byte at offset in join(tokens), and that byte's
// offset in the source.
func locate(tokens []token, offset int) (index, place int) {
	for i, t := range tokens {
		if i > 0 && t.spaced {
			offset--
		}
		if offset < len(t.text) {
			return i, t.offset + max(offset, 0)
		}
		offset -= len(t.text)
	}
	return len(tokens) - 1, tokens[len(tokens)-1].end()
}

// mayFail reports whether evaluating an atom may be a run-time error. It asks the scope,
// or else looks for a division or an index that is not a number.
func (p *parser) mayFail(atom []token) bool {
	if scope, typed := p.scope.(typedScope); typed {
		return scope.MayFail(join(atom))
	}
	for i, t := range atom {
		if t.is("/", "%") || t.plain() == "[" && (i+2 >= len(atom) || !atom[i+1].isNumber() || atom[i+2].nesting() >= 0) {
			return true
		}
	}
	return false
}

// outer yields the tokens that are outside all brackets, and the outermost brackets.
func outer(tokens []token) iter.Seq2[int, token] {
	return func(yield func(int, token) bool) {
		depth := 0
		for i, t := range tokens {
			before := depth
			if depth += t.nesting(); min(before, depth) <= 0 && !yield(i, t) {
				return
			}
		}
	}
}

// outerIndex returns the first token after the start and outside brackets that is wanted, or -1.
func outerIndex(tokens []token, wanted func(token) bool) int {
	for i, t := range outer(tokens) {
		if i > 0 && wanted(t) {
			return i
		}
	}
	return -1
}

// unclearAfter reports whether a negation before the atom would negate all of it here,
// but only its start in C and in other tools, as in !a * b.
func unclearAfter(not token, atom []token) bool {
	has := func(kind func(token) bool) bool { return outerIndex(atom, kind) >= 0 }
	return has(isBitwise) || has(isArithmetic) && !has(isComparison) || not.is("~") && has(isInfix)
}
