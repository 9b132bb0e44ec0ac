// Package ltl reads formulas of linear temporal logic and automata in the HOA
// format, translates formulas to small generalised Büchi automata, and evaluates
// both on ultimately periodic words.
//
// Start with [Parse], [Translate] and [Automaton]. Package verify uses them to check a
// model; use them directly for formulas over atoms of your own.
//
// The package gives atoms no meaning. It finds where each begins and ends, and leaves
// the rest to a [Scope]. An atom is a C-like expression, which may also have the forms
// P.x, P->x and forall i in 0..N: e.
//
// From loosest to tightest, the operators are
//
//	-> <->      (right associative; also imply)
//	||          (also or)
//	&&          (also and)
//	U R W M     (right associative; V is R)
//	! G F X     (also not, [] and <>)
//
// and then everything inside an atom, so that ! x == 1 negates the comparison, and
// &, | and ^ are bitwise.
//
// A formula that cannot be read so is read as Spot and Spin write it. There &, | and ^
// are logical unless a lone number follows, xor binds between | and &, an operator may
// be attached to a name, as in GFa, and an atom may be in quotation marks.
package ltl
