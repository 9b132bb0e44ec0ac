package ltl

type operator uint8

const (
	opAtom operator = iota
	opTrue
	opNot
	opAnd
	opOr
	opImplies
	opEquivalent
	opNext
	opEventually
	opAlways
	opUntil
	opRelease
	opWeakUntil
	opStrongRelease
)

func (op operator) temporal() bool { return op >= opNext }

// opXor is known only to the parser, which makes it a negated equivalence.
const opXor = opStrongRelease + 1

// spellings has the operators that both readings of a formula know. Any other token gives opAtom.
var spellings = map[string]operator{
	"->": opImplies, "imply": opImplies, "<->": opEquivalent,
	"||": opOr, "or": opOr, "&&": opAnd, "and": opAnd,
	"U": opUntil, "R": opRelease, "V": opRelease, "W": opWeakUntil, "M": opStrongRelease,
	"!": opNot, "not": opNot, "G": opAlways, "[]": opAlways, "F": opEventually, "<>": opEventually, "X": opNext,
}

// spotSpellings has the further operators of Spot and Spin. A word among them is
// no operator if the scope declares it.
var spotSpellings = map[string]operator{
	"=>": opImplies, "-->": opImplies, "implies": opImplies, "→": opImplies, "⇒": opImplies, "⟶": opImplies, "⟹": opImplies,
	"<=>": opEquivalent, "<-->": opEquivalent, "equivalent": opEquivalent, "↔": opEquivalent, "⇔": opEquivalent,
	"|": opOr, `\/`: opOr, "∨": opOr,
	"^": opXor, "xor": opXor, "⊕": opXor,
	"&": opAnd, `/\`: opAnd, "∧": opAnd,
	"until": opUntil, "stronguntil": opUntil, "weakuntil": opWeakUntil, "release": opRelease,
	"~": opNot, "¬": opNot,
	"always": opAlways, "□": opAlways, "◻": opAlways, "⬜": opAlways,
	"eventually": opEventually, "◇": opEventually, "◊": opEventually, "♢": opEventually,
	"next": opNext, "○": opNext, "◯": opNext,
}

func (op operator) isPrefix() bool {
	return op == opNot || op == opNext || op == opEventually || op == opAlways
}

func (op operator) isBinary() bool { return op > opTrue && !op.isPrefix() }

func (op operator) isImplication() bool { return op == opImplies || op == opEquivalent }
func (op operator) isXor() bool         { return op == opXor }
func (op operator) isUntil() bool       { return op >= opUntil && op <= opStrongRelease }

// The operators inside an atom.
func isComparison(t token) bool { return t.is("==", "!=", "<", "<=", ">", ">=") }
func isArithmetic(t token) bool { return t.is("+", "-", "*", "/", "%", "<<", ">>") }
func isBitwise(t token) bool    { return t.is("&", "|", "^") }
func isInfix(t token) bool      { return isComparison(t) || isArithmetic(t) || isBitwise(t) }

func endsOperand(t token) bool {
	return t.nesting() < 0 || t.isQuoted() || t.isWord() && spellings[t.text] == opAtom
}

// operatorOf returns the operator that t spells, or opAtom. Spot allows spotSpellings.
func operatorOf(t token, spot bool, scope Scope) operator {
	if op := spotSpellings[t.text]; spot && op != opAtom && (!t.isWord() || !scope.Declares(t.text)) {
		return op
	}
	return spellings[t.text]
}
