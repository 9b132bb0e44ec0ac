package ltl

import "github.com/lasso-mc/lasso/internal/term"

// termSource lets [Formula] embed a [term.Source] under a name that is not exported.
type termSource = term.Source

func (f *Formula) setRoot(root *expr) { f.root, f.termSource = root, term.NewSource(root.term) }

// term rewrites e with the few operators that terms have.
func (e *expr) term(f *term.Factory) *term.Term {
	var a, b *term.Term
	if e.left != nil {
		a = e.left.term(f)
	}
	if e.right != nil {
		b = e.right.term(f)
	}
	switch e.op {
	case opAtom:
		return f.Boolean(f.Table.Var(e.atom))
	case opNot:
		return a.Not
	case opAnd:
		return f.And(a, b)
	case opOr:
		return f.Or(a, b)
	case opImplies:
		return f.Or(a.Not, b)
	case opEquivalent:
		return f.Or(f.And(a, b), f.And(a.Not, b.Not))
	case opNext:
		return f.Next(a)
	case opEventually:
		return f.Eventually(a)
	case opAlways:
		return f.Always(a)
	case opUntil:
		return f.Until(a, b)
	case opRelease:
		return f.Release(a, b)
	case opWeakUntil:
		return f.Release(b, f.Or(a, b))
	case opStrongRelease:
		return f.Until(b, f.And(a, b))
	default:
		return f.Top
	}
}
