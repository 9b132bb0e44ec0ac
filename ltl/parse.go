package ltl

import "slices"

// A syntax is a parsed formula whose atoms are still text.
type syntax struct {
	op            operator
	left, right   *syntax
	atom          []token
	parenthesised bool
	temporal      bool // a temporal operator occurs in it
	mayFail       bool // an index or a division occurs in it
}

func combine(op operator, left, right *syntax) *syntax {
	s := &syntax{op: op, left: left, right: right, temporal: op.temporal() || left.temporal, mayFail: left.mayFail}
	if right != nil {
		s.temporal, s.mayFail = s.temporal || right.temporal, s.mayFail || right.mayFail
	}
	return s
}

var (
	implications = map[string]operator{"->": opImplies, "imply": opImplies, "<->": opEquivalent}
	disjunctions = map[string]operator{"||": opOr, "or": opOr}
	conjunctions = map[string]operator{"&&": opAnd, "and": opAnd}
	untils       = map[string]operator{"U": opUntil, "R": opRelease, "V": opRelease, "W": opWeakUntil, "M": opStrongRelease}
	prefixes     = map[string]operator{
		"!": opNot, "not": opNot, "G": opAlways, "[]": opAlways, "F": opEventually, "<>": opEventually, "X": opNext,
	}
)

// A parser is written by hand because the grammar depends on the scope's names.
type parser struct {
	source
	scope   Scope
	tokens  []token // the last is empty
	closing []int   // see closers
	next    int
	depth   int
}

const unmatched = -1

// closers returns, for each opening bracket, the index of its partner. A bracket
// of either kind without one gets unmatched.
func closers(tokens []token) []int {
	closing := make([]int, len(tokens))
	var open []int
	for i, t := range tokens {
		switch {
		case t.nesting() > 0:
			closing[i], open = unmatched, append(open, i)
		case t.nesting() < 0 && (len(open) == 0 || tokens[open[len(open)-1]].is("(") != t.is(")")):
			closing[i] = unmatched
		case t.nesting() < 0:
			closing[open[len(open)-1]], open = i, open[:len(open)-1]
		}
	}
	return closing
}

func (p *parser) peek() token { return p.tokens[p.next] }

func (p *parser) expected(what string) error {
	return p.errorAt(p.peek().offset, "expected %s, found %s", what, p.peek().describe())
}

// formula parses up to the end of the input, or a line that starts another formula.
func (p *parser) formula() (*syntax, error) {
	if p.next == 0 {
		if i := slices.Index(p.closing, unmatched); i >= 0 {
			return nil, p.errorAt(p.tokens[i].offset, "%s has no partner", p.tokens[i].describe())
		}
	}
	s, err := p.implication()
	if err == nil && p.peek().text != "" && !p.peek().startsLine {
		return nil, p.expected("an operator")
	}
	return s, err
}

func (p *parser) implication() (*syntax, error) { return p.rightChain(implications, p.disjunction) }
func (p *parser) disjunction() (*syntax, error) { return p.chain(opOr, disjunctions, p.conjunction) }
func (p *parser) conjunction() (*syntax, error) { return p.chain(opAnd, conjunctions, p.until) }
func (p *parser) until() (*syntax, error)       { return p.rightChain(untils, p.unary) }

// nested skips one token and parses what it governs.
func (p *parser) nested(parse func() (*syntax, error)) (*syntax, error) {
	if p.depth == maxDepth {
		return nil, p.errorAt(p.peek().offset, "nested too deeply: the limit is %d levels", maxDepth)
	}
	p.next++
	p.depth++
	s, err := parse()
	p.depth--
	return s, err
}

func (p *parser) rightChain(operators map[string]operator, operand func() (*syntax, error)) (*syntax, error) {
	left, err := operand()
	op, ok := operators[p.peek().text]
	if err != nil || !ok {
		return left, err
	}
	right, err := p.nested(func() (*syntax, error) { return p.rightChain(operators, operand) })
	if err != nil {
		return nil, err
	}
	return combine(op, left, right), nil
}

// chain parses an associative operator. It groups neighbours without temporal
// operators, so that one of them can guard the next.
func (p *parser) chain(op operator, spellings map[string]operator, operand func() (*syntax, error)) (*syntax, error) {
	var groups []*syntax
	for more := true; more; {
		s, err := operand()
		if err != nil {
			return nil, err
		}
		if last := len(groups) - 1; last >= 0 && !groups[last].temporal && !s.temporal {
			groups[last] = combine(op, groups[last], s)
		} else {
			groups = append(groups, s)
		}
		if _, more = spellings[p.peek().text]; more {
			p.next++
		}
	}
	return balance(op, groups), nil
}

func balance(op operator, operands []*syntax) *syntax {
	if len(operands) == 1 {
		return operands[0]
	}
	half := len(operands) / 2
	return combine(op, balance(op, operands[:half]), balance(op, operands[half:]))
}

func (p *parser) unary() (*syntax, error) {
	t := p.peek()
	if op, ok := prefixes[t.text]; ok && !p.isName() {
		operand, err := p.nested(p.unary)
		if err != nil {
			return nil, err
		}
		if op == opNot && !operand.parenthesised && unclearAfterNot(operand.atom) {
			return nil, p.errorAt(t.offset, "it is unclear how much %s negates: add parentheses, or write && or ||", t.describe())
		}
		return combine(op, operand, nil), nil
	}
	switch {
	case t.is("(") && !t.defined && !isInfix(p.tokens[p.closing[p.next]+1]):
		s, err := p.nested(p.implication)
		if err != nil {
			return nil, err
		}
		if !p.peek().is(")") {
			return nil, p.expected(`an operator or ")"`)
		}
		p.next++
		s.parenthesised = true
		return s, nil
	case t.is("true", "false") && !isInfix(p.tokens[p.next+1]):
		p.next++
		if t.is("false") {
			return combine(opNot, &syntax{op: opTrue}, nil), nil
		}
		return &syntax{op: opTrue}, nil
	}
	return p.atom()
}

// isName reports whether the next token, though it looks like a prefix operator, names something.
func (p *parser) isName() bool {
	t, after := p.peek(), p.tokens[p.next+1]
	switch {
	case !t.is("F", "G", "X"):
		return false
	case p.scope.Declares(t.text):
		return after.startsLine || !p.startsOperand(p.next+1)
	}
	return after.is(".", "[") || isInfix(after) && !after.is("-", "+")
}

// startsOperand reports whether the token at i does, rather than being a binary operator.
func (p *parser) startsOperand(i int) bool {
	t := p.tokens[i]
	if _, ok := untils[t.text]; ok {
		return p.scope.Declares(t.text) && !p.startsOperand(i+1)
	}
	return t.is("(", "!", "~", "[]", "<>") || t.isQuoted() || t.isWord() && !t.is("and", "or", "imply")
}
