package ltl

// Limits of formulas and automata. Input past one of them is refused.
const (
	MaxAtoms  = 64      // different atoms in a formula or an automaton
	MaxMarks  = 64      // acceptance marks of an automaton
	MaxStates = 1 << 16 // states of an automaton

	maxTokens = 100_000 // in a file, and again in what its definitions expand to
	maxDepth  = 500     // of nested operators and parentheses
)

// A Letter gives every atom a value: bit i is set when atom i is true.
type Letter = uint64

// A Word is an infinite sequence of letters: Prefix once, then Cycle forever.
// Cycle must not be empty.
type Word struct {
	Prefix, Cycle []Letter
}

func (w Word) length() int { return len(w.Prefix) + len(w.Cycle) }

func (w Word) letter(position int) Letter {
	if position < len(w.Prefix) {
		return w.Prefix[position]
	}
	return w.Cycle[position-len(w.Prefix)]
}

// after returns the position that follows one, folding the last back into the cycle.
func (w Word) after(position int) int {
	if position+1 == w.length() {
		return len(w.Prefix)
	}
	return position + 1
}

// A Formula is a formula of linear temporal logic, as it was written.
type Formula struct {
	termSource
	root     *expr // set with setRoot
	atoms    []string
	parts    []*syntax // what each atom stands for
	plain    *syntax   // all of it, if it has no temporal operator
	warnings []Warning
	text     string
	preamble string // the #define lines above it
	file     source
	offset   int // in file
}

// String returns the formula as it was written, on one line.
func (f *Formula) String() string { return f.text }

// Source returns a text that [Parse] reads as f: the formula, after any
// definitions that it was read with.
func (f *Formula) Source() string { return f.preamble + f.text }

// Atoms returns the text of the atoms, in the order of a [Letter]'s bits.
// The caller must not change it.
func (f *Formula) Atoms() []string { return f.atoms }

// Warnings tell where the text may not mean what it was read as, each with its place.
// The caller must not change them.
func (f *Formula) Warnings() []Warning { return f.warnings }

// Expression returns f in the syntax of atoms, if it has no temporal operator.
func (f *Formula) Expression() (text string, ok bool) {
	if f.plain == nil {
		return "", false
	}
	return f.plain.expression(), true
}

// Not returns the negation of f, over the same atoms.
func (f *Formula) Not() *Formula {
	not := *f
	not.setRoot(&expr{op: opNot, left: f.root})
	not.text = "!(" + f.text + ")"
	if f.plain != nil {
		not.plain = combine(opNot, 0, f.plain, nil)
	}
	return &not
}

// HasNext reports whether f uses X. If it does not, repeating a letter of a word cannot change its truth.
func (f *Formula) HasNext() bool {
	seen := map[*expr]bool{} // Operands may be shared.
	var has func(e *expr) bool
	has = func(e *expr) bool {
		if e == nil || seen[e] {
			return false
		}
		seen[e] = true
		return e.op == opNext || has(e.left) || has(e.right)
	}
	return has(f.root)
}

// An expr is a node of a formula whose atoms are numbered. A unary operator has only left.
type expr struct {
	op          operator
	left, right *expr
	atom        int
}
