package atomsyntax

import "strings"

// DVE is the syntax of DVE's atoms: a[i], P.x, P[i]->x, forall i in 0..N: e, and
// LTSmin's a\[0\] and P\.x.
//
// It is here, and not beside DVE's parser, because it is also the syntax of every
// ltl.Scope that is no [Provider]. Released programs rely on that, and must not have to
// link the parser.
type DVE struct {
	// HasLocal reports whether owner->name is an access, not an implication.
	HasLocal func(owner, name string) bool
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
// group with its indexes, .name and ->name.
func (d DVE) OperandEnd(atom Formula, start int) int {
	if start == 0 && d.atQuantifier(atom, 0) {
		return d.quantifierEnd(atom)
	}
	owner, i := atom.At(start), atom.After(start)
	for {
		switch t, name := atom.At(i), atom.At(i+1); {
		case t == "[":
			i = atom.After(i)
		case t == "." && IsWord(name), t == "->" && IsWord(owner) && d.HasLocal(owner, name):
			owner, i = "", i+2
		default:
			return i
		}
	}
}

func (d DVE) atQuantifier(tokens Tokens, i int) bool {
	return d.Binds(tokens.At(i)) && IsWord(tokens.At(i+1)) && tokens.At(i+2) == "in"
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

// Construct knows quantifiers.
func (d DVE) Construct(tokens Tokens) string {
	if d.Binds(tokens.At(0)) {
		return "a quantifier"
	}
	return ""
}

// maxIndexTokens bounds how far IsMember looks back, so that a file takes linear time.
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

// Binds knows the two quantifiers.
func (DVE) Binds(word string) bool { return word == "forall" || word == "exists" }
