package ltl

import "fmt"

// A Tree is a formula that a modelling language has parsed in a syntax of its own.
// It is plumbing between Lasso's packages; most programs do not need it.
type Tree struct {
	Op   string // as [Parse] reads it; empty for an atom
	X, Y *Tree
	Atom int
}

// Formula returns t over some atoms. Text is how it was written, at an offset in the source
// that errors call name.
// It is plumbing between Lasso's packages; most programs do not need it.
func (t *Tree) Formula(atoms []string, text, name, sourceText string, offset int) (*Formula, error) {
	f := &Formula{atoms: atoms, text: text, file: source{name, sourceText}, offset: offset}
	if len(atoms) > MaxAtoms {
		return nil, f.file.errorAt(offset, "the formula has more than %d different atoms", MaxAtoms)
	}
	root, err := t.expr(len(atoms))
	if err != nil {
		return nil, err
	}
	f.setRoot(root)
	return f, nil
}

func (t *Tree) expr(atoms int) (e *expr, err error) {
	e = &expr{op: spellings[t.Op], atom: t.Atom}
	isAtom := t.Op == "" && t.Atom >= 0 && t.Atom < atoms
	if isAtom != (e.op == opAtom) || isAtom != (t.X == nil) || e.op.isBinary() != (t.Y != nil) {
		return nil, fmt.Errorf("a formula's tree has a malformed node with operator %q", t.Op)
	}
	if t.X != nil {
		e.left, err = t.X.expr(atoms)
	}
	if t.Y != nil && err == nil {
		e.right, err = t.Y.expr(atoms)
	}
	return e, err
}
