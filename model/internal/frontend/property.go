package frontend

import (
	"github.com/lasso-mc/lasso/internal/atomsyntax"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/ltl"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Scope compiles the conditions in properties. It serves one goroutine, and is also either
// an [AtomScope] or a [FormulaScope].
type Scope interface {
	// Declares and HasLocal are as in [ltl.Scope].
	Declares(name string) bool
	HasLocal(owner, name string) bool

	// Compile reads an expression. A text that it has read before gives the same result, so
	// an atom that package ltl has checked is not parsed again.
	Compile(text string) (*Expression, *Error)

	// Show returns a property's text for display.
	Show(text string) string
}

// An AtomScope leaves formulas to package ltl, and reads only their atoms.
type AtomScope interface {
	Scope
	atomsyntax.Provider

	// Join combines expressions that have been compiled. Its warnings have offsets in the
	// text that c is from, and it gives none twice. It fails only if the whole is too large.
	Join(c *ltl.Condition) (*Expression, error)
}

// A FormulaScope belongs to a language with its own syntax for formulas.
type FormulaScope interface {
	Scope

	// Formulas reads one or more.
	Formulas(source *textio.Source) ([]*Formula, error)
}

// A Formula is one that a front end has parsed.
type Formula struct {
	*ltl.Formula
	Text      string      // which the front end reads as the same formula
	Atoms     []Predicate // those of the ltl.Formula
	Invariant bool        // it is just its one atom
	Warnings  []textio.Warning
}

// An Error is a fault at a byte offset in the text given to [Scope.Compile].
type Error struct {
	Offset  int
	Message string
}

// An Expression is a compiled text.
type Expression struct {
	Value    *ir.Expr
	Warnings []textio.Warning // with offsets in the text, but no source yet

	// LikeFormula is set if the text is written as formulas are, so that as an invariant
	// it should be read with their precedence.
	LikeFormula bool

	// Atoms returns the different parts that its logical operators join, if there are
	// from 2 to [ltl.MaxAtoms].
	Atoms func() []Predicate

	// Witness is as in [Predicate].
	Witness func(State) (indexes, values []Value)
}

// A Predicate is a condition on states, with the text and the line that messages give for it.
type Predicate struct {
	Holds *ir.Expr
	Text  string
	Line  int // 0 if it is not in the model's file

	// Steps makes it the predicate that no step from a state has an [ir.Failure]. Holds must be 1.
	Steps bool

	// Witness, if set, is for a state in which the predicate is false. It returns the values of
	// the quantifiers' indexes that make it so, if any, and the few values that it then reads.
	Witness func(State) (indexes, values []Value)
}

// An Assertion is an invariant that is attached to a control state.
type Assertion struct {
	Process   int
	State     string
	Text      string // the asserted expression
	Name      string // by which a saved trace finds it again in an edited model
	Predicate Predicate
}

// A Property is a named invariant or formula.
type Property struct {
	Name         string
	Family       string // another name, which it may share
	Text         string // for display
	Line, Column int
	Invariant    *Predicate // nil for a formula
	Demand       Demand     // what is asked of Invariant

	// Atoms is as in [Expression], for an invariant.
	Atoms func() []Predicate

	// Read, if set, gives the formula or the claim. Its error does not concern other properties.
	Read func() (*Formula, *Claim, error)

	// Otherwise a formula is the bytes from Start to End of Source, to be read in a new scope.
	Source     *textio.Source
	Start, End int
	NewScope   func() Scope
}

// A Demand says where a condition on states must hold.
type Demand string

// The demands.
const (
	Always    Demand = ""          // in every reachable state
	Reachable Demand = "reachable" // in some reachable state
	Possible  Demand = "possible"  // in some state that can be reached from each reachable one
)

// A Claim is a Büchi automaton that moves in lock step with the system, and accepts its bad runs.
type Claim struct {
	Kind      string // what the language calls it
	Name      string
	States    []string
	Initial   int
	Accepting []bool // by state
	Edges     []ClaimEdge
	Warnings  []textio.Warning
}

// A ClaimEdge can be taken when its guard holds. Guards with the same text must mean the same.
type ClaimEdge struct {
	From, To int
	Guard    Predicate
}
