package atomsyntax

import "strings"

// DVE is the syntax of DVE's atoms: a[i], P.x, P[i]->x, f(x), (c ? a : b), forall i in 0..N: e,
// and LTSmin's a\[0\] and P\.x.
//
// It is here, and not beside DVE's parser, because it is also the syntax of every
// ltl.Scope that is no [Provider]. Released programs rely on that, and must not have to
// link the parser.
type DVE struct {
	// HasLocal reports whether owner->name is an access, not an implication.
	HasLocal func(owner, name string) bool

	// IsCalled reports whether a parenthesis after a name holds its arguments. If it is
	// nil, nothing has arguments.
	IsCalled func(name string) bool
}

var dveSymbols = []*Symbol{
	{Text: `\[`, StandsFor: "["},
	{Text: `\]`, StandsFor: "]"},
	{Text: `\.`, StandsFor: "."},
	{Text: "..", AmongWords: true},
}

// Symbol knows LTSmin's escapes, and the dots of a range.
func (DVE) Symbol(text string) *Symbol {
	for _, symbol := range dveSymbols {
		if strings.HasPrefix(text, symbol.Text) {
			return symbol
		}
	}
	return nil
}

// OperandEnd passes over a quantifier that starts the atom, or else over a word or a
// group with its indexes, arguments, .name and ->name.
func (d DVE) OperandEnd(atom Formula, start int) int {
	if start == 0 && d.atQuantifier(atom, 0) {
		return d.quantifierEnd(atom)
	}
	owner, i := atom.At(start), atom.After(start)
	for {
		switch t, name := atom.At(i), atom.At(i+1); {
		case t == "[", t == "(" && d.IsCalled != nil && (owner == "" || d.IsCalled(owner)) && !atom.StartsAnother(i):
			i = atom.After(i)
		case t == "." && IsWord(name), t == "->" && IsWord(owner) && d.HasLocal(owner, name):
			owner, i = "", i+2
		default:
			return i
		}
	}
}

func (d DVE) atQuantifier(tokens Tokens, i int) bool {
	return d.Binds(tokens, i+1) && IsWord(tokens.At(i+1)) && tokens.At(i+2) == "in"
}

// quantifierEnd lets the body run as far right as it can.
func (d DVE) quantifierEnd(atom Formula) (i int) {
	for beforeColon := false; atom.At(i) != "" && Nesting(atom.At(i)) >= 0; {
		beforeColon = d.atQuantifier(atom, i) || beforeColon && atom.At(i) != ":"
		if i = atom.After(i); !beforeColon && atom.StartsAnother(i) {
			break
		}
	}
	return i
}

// Construct knows quantifiers, and ?: in parentheses.
func (d DVE) Construct(tokens Tokens) string {
	if d.Binds(tokens, 1) {
		return "a quantifier"
	}
	if tokens.At(0) != "(" {
		return ""
	}
	for i, depth := 1, 0; tokens.At(i) != "" && depth >= 0; i++ {
		if depth += Nesting(tokens.At(i)); depth == 0 && tokens.At(i) == "?" {
			return "`?:`"
		}
		if atom, ok := tokens.(Formula); ok && depth > 0 { // Nested groups then take linear time.
			i, depth = atom.After(i)-1, 0
		}
	}
	return ""
}

// maxIndexTokens bounds how far IsMember and Binds look, so that a file takes linear time.
const maxIndexTokens = 200

// IsMember knows the x of P.x, P->x and P[i]->x.
func (d DVE) IsMember(before Tokens, last int, word string) bool {
	if before.At(last) != "->" {
		return before.At(last) == "."
	}
	owner := last - 1
	for depth := 0; owner > max(last-maxIndexTokens, 0) && (depth < 0 || before.At(owner) == "]"); owner-- {
		depth += Nesting(before.At(owner))
	}
	return IsWord(before.At(owner)) && d.HasLocal(before.At(owner), word)
}

// Binds knows the quantifiers. Only a range tells count and sum from variables with those
// names, as in the formula count U in.
func (DVE) Binds(tokens Tokens, i int) bool {
	switch tokens.At(i - 1) {
	case "forall", "exists":
		return true
	case "count", "sum":
		return tokens.At(i+1) == "in" && startsRange(tokens, i+2)
	}
	return false
}

// startsRange reports whether T: or a..b starts at a token.
func startsRange(tokens Tokens, start int) bool {
	for i, depth := start, 0; i < start+maxIndexTokens && depth >= 0; i++ {
		switch t := tokens.At(i); {
		case depth == 0 && (t == ".." || t == ":" && i == start+1):
			return true
		case t == "", depth == 0 && t == "in" && i > start:
			return false
		}
		depth += Nesting(tokens.At(i))
	}
	return false
}
