package syntax

// A Kind says which fields of an [Expr] are set.
type Kind uint8

// The kinds of expression.
const (
	Number      Kind = iota // Value
	Quoted                  // "Text"
	Ident                   // Text
	Index                   // X[Y]
	Dot                     // X.Text
	Arrow                   // X->Text
	Unary                   // Text X
	Binary                  // X Text Y
	Quantifier              // Quantifiers[Value] Text in X: Y, where X is a Range
	Range                   // X..Y, or without Y the type that X names
	Conditional             // X ? Y.X : Y.Y
	Call                    // X(Y.X, Y.Y.X, ...)
	Pair                    // the Y of a Conditional, or one argument of a Call and the rest
)

// The values of a [Quantifier].
const (
	Exists = iota
	Forall
	Count
	Sum
)

// Quantifiers has their words.
var Quantifiers = []string{Exists: "exists", Forall: "forall", Count: "count", Sum: "sum"}

// An Expr is a node of an expression.
type Expr struct {
	Kind          Kind
	Parenthesised bool
	height        uint16 // of the tree below it, for MaxHeight
	Value         int32
	Offset        int // of its name or operator
	Text          string
	X, Y          *Expr
}

// IsNegation reports whether e is !X or not X.
func (e *Expr) IsNegation() bool { return e.Kind == Unary && (e.Text == "!" || e.Text == "not") }

// Contains reports whether e or any node below it is wanted.
func (e *Expr) Contains(wanted func(*Expr) bool) bool {
	return e != nil && (wanted(e) || e.X.Contains(wanted) || e.Y.Contains(wanted))
}

// Unindexed returns X if e is X[Y], and else e.
func (e *Expr) Unindexed() *Expr {
	if e.Kind == Index {
		return e.X
	}
	return e
}

// Arguments returns those of a [Call].
func (e *Expr) Arguments() (list []*Expr) {
	for rest := e.Y; rest != nil; rest = rest.Y {
		list = append(list, rest.X)
	}
	return list
}
