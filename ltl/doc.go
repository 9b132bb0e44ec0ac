// Package ltl reads formulas of linear temporal logic and automata in the HOA
// format, translates formulas to small generalised Büchi automata, and evaluates
// both on ultimately periodic words.
//
// The package gives atoms no meaning. It finds where each begins and ends, taking
// it for a C-like expression, and leaves the rest to a [Scope].
//
// From loosest to tightest, the operators are
//
//	-> <->      (right associative; also imply)
//	||          (also or)
//	&&          (also and)
//	U R W M     (right associative; V is R)
//	! G F X     (also not, [] and <>)
//
// and then everything inside an atom, so that ! x == 1 negates the comparison.
package ltl

// A Scope knows the names that atoms may use.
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
