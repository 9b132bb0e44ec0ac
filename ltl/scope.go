package ltl

import "github.com/lasso-mc/lasso/internal/atomsyntax"

// A Scope knows the names that atoms may use. It may also have the methods
//
//	IsBoolean(atom string) bool // it is always 0 or 1
//	MayFail(atom string) bool   // to evaluate it may be a run-time error
//
// With both, logical operators on numbers draw warnings, and an atom that may fail is
// joined with its neighbours, so that they are evaluated from left to right.
type Scope interface {
	// Declares reports whether name means something in an atom. It decides
	// whether F, G, X and the like can be anything but operators.
	Declares(name string) bool

	// HasLocal reports whether owner->name is an access, not an implication.
	HasLocal(owner, name string) bool

	// CheckAtom returns what is wrong with an atom, if anything, and at which
	// byte of it.
	CheckAtom(text string) (offset int, err error)
}

// A typedScope has the optional methods of a [Scope]. It is asked only about atoms that
// it has checked.
type typedScope interface {
	IsBoolean(atom string) bool
	MayFail(atom string) bool
}

// atomSyntaxOf returns the syntax of a scope's atoms. This default is all that the
// package knows of DVE; it stays because the scopes of released programs rely on it.
func atomSyntaxOf(scope Scope) atomsyntax.Syntax {
	if provider, ok := scope.(atomsyntax.Provider); ok {
		return provider.AtomSyntax()
	}
	return atomsyntax.DVE{HasLocal: func(owner, name string) bool { return scope.HasLocal(owner, name) }}
}

// A tokenList shows tokens to an [atomsyntax.Syntax].
type tokenList []token

func (l tokenList) At(i int) string {
	if i < 0 || i >= len(l) {
		return ""
	}
	return l[i].plain()
}

// An atomView shows an [atomsyntax.Syntax] a parser's tokens, counting from first.
type atomView struct {
	p     *parser
	first int
}

func (v atomView) At(i int) string { return tokenList(v.p.tokens[v.first:v.p.end]).At(i) }

func (v atomView) After(i int) int {
	switch at := v.first + i; {
	case v.p.lacksPartner(at):
		return v.p.end - v.first
	case v.p.at(at).nesting() > 0:
		return v.p.closing[at] + 1 - v.first
	}
	return i + 1
}

func (v atomView) StartsAnother(i int) bool {
	p, at := v.p, v.first+i
	complete := p.byLine && p.parentheses == 0 && p.at(at).startsLine && endsOperand(p.at(at-1))
	return complete && (p.startsFormula(at) || p.startsOperand(at))
}
