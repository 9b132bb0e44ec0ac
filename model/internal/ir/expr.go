package ir

// An Expr is an immutable expression. Its constructors fold constants, put a
// constant operand on the right where they can, and push negations inwards.
type Expr struct {
	Op      Op
	effects effects // of this node and all below it
	width   uint8   // of the type of a SignExtend or a Watched
	signed  bool

	Value int32
	X, Y  *Expr
	Array *Array
}

type effects uint8

const (
	partial effects = 1 << iota
	fails
	watches
)

// Partial reports whether e checks an index or a divisor. It must then not be evaluated
// ahead of the conditions that precede it, which may be what makes the check pass.
func (e *Expr) Partial() bool { return e.effects&partial != 0 }

// Fails reports whether such a check may fail even after those conditions have held.
func (e *Expr) Fails() bool { return e.effects&fails != 0 }

// Watches reports whether e may record an overflow. It must then be evaluated even if its value is known.
func (e *Expr) Watches() bool { return e.effects&watches != 0 }

// Type returns the type that a SignExtend wraps to, or that a Watched tests against.
// For other operations it is 0..0.
func (e *Expr) Type() Type {
	if e.signed {
		return Signed(int(e.width))
	}
	return Unsigned(int(e.width))
}

// An Array is something that can be indexed.
type Array struct {
	Name  string
	First int32 // what the modeller calls index 0
	Len   int
	Slots []int // empty if only its indexes are checked, as for an array of channels

	failure string // see [Fail]
	isRange bool   // see [Within]
}

// Number returns a constant.
func Number(value int32) *Expr {
	if value >= 0 && int(value) < len(smallNumbers) {
		return &smallNumbers[value]
	}
	return &Expr{Op: Const, Value: value}
}

var smallNumbers = func() (table [256]Expr) {
	for i := range table {
		table[i].Value = int32(i)
	}
	return table
}()

// Slot returns the value of a slot.
func Slot(slot int) *Expr { return &Expr{Op: Load, Value: int32(slot)} }

// IsCondition reports whether e is a comparison, a conjunction or a disjunction.
func (e *Expr) IsCondition() bool { return e.Op >= Eq }

// Is reports whether e is the given constant.
func (e *Expr) Is(value int32) bool { return e.Op == Const && e.Value == value }

// Walk calls visit on e and all below it.
func (e *Expr) Walk(visit func(*Expr)) {
	if e != nil {
		visit(e)
		e.X.Walk(visit)
		e.Y.Walk(visit)
	}
}

// Slots returns the slots that a Load or an Elem may stand for.
func (e *Expr) Slots() []int {
	switch e.Op {
	case Load:
		return []int{int(e.Value)}
	case Elem:
		return e.Array.Slots
	}
	return nil
}

// Proven returns e, whose own check is known to pass where it stands.
func (e *Expr) Proven() *Expr {
	proven := *e
	if e.X != nil {
		proven.effects = e.effects&^fails | operandEffects(e.X, e.Y)
	}
	return &proven
}

func operandEffects(x, y *Expr) effects {
	if y == nil {
		return x.effects
	}
	return x.effects | y.effects
}

func node(op Op, x, y *Expr) *Expr { return &Expr{Op: op, X: x, Y: y, effects: operandEffects(x, y)} }

func typedNode(op Op, t Type, x *Expr) *Expr {
	e := node(op, x, nil)
	e.width, e.signed = uint8(t.Width()), t.Min < 0
	return e
}

// Checked returns index, and fails unless it is in range for a.
func Checked(a *Array, index *Expr) *Expr {
	if index.Op == Const && index.Value >= 0 && int(index.Value) < a.Len {
		return index
	}
	e := node(Bound, index, nil)
	e.Array, e.effects = a, e.effects|partial|fails
	return e
}

// Fail returns an expression that is a run-time error with a cause, to be an arm of a [Select].
func Fail(cause string) *Expr { return Checked(&Array{Len: 1, failure: cause}, Number(-1)) }

// Within returns x, and fails unless it fits t, which has fewer than 1<<31 values. Name is
// what x is to be stored in.
func Within(t Type, x *Expr, name string) *Expr {
	values := &Array{Name: name, First: t.Min, Len: int(t.Max-t.Min) + 1, isRange: true}
	return Binary(Add, Checked(values, Binary(Sub, x, Number(t.Min))), Number(t.Min))
}

// Element returns a[index], for an index that comes from [Checked].
func Element(a *Array, index *Expr) *Expr {
	if index.Op == Const {
		return Slot(a.Slots[index.Value])
	}
	e := node(Elem, index, nil)
	e.Array = a
	return e
}

// Wrap returns the low bits of x, as a value of a type from [Signed] or [Unsigned].
func Wrap(t Type, x *Expr) *Expr {
	switch {
	case t == Int32:
		return x
	case x.Op == Const:
		return Number(t.Truncate(x.Value))
	case t.Min == 0:
		return Binary(BitAnd, x, Number(t.Max))
	}
	return typedNode(SignExtend, t, x)
}

// Watch returns x, and records it in [Overflows] under a number unless it fits t, a
// type from [Signed] or [Unsigned]. It belongs in a value that is stored, and never in a
// condition, since the passes reorder and drop those.
func Watch(t Type, x *Expr, number int32) *Expr {
	e := typedNode(Watched, t, x)
	e.Value, e.effects = number, e.effects|watches
	return e
}

// Truth returns x != 0.
func Truth(x *Expr) *Expr {
	if x.IsCondition() {
		return x
	}
	return Binary(Ne, x, Number(0))
}

// Not returns x == 0.
func Not(x *Expr) *Expr {
	switch {
	case x.Op.IsComparison():
		return node(x.Op.Negated(), x.X, x.Y)
	case x.Op == And:
		return node(Or, Not(x.X), Not(x.Y))
	case x.Op == Or:
		return node(And, Not(x.X), Not(x.Y))
	}
	return Binary(Eq, x, Number(0))
}

// Binary returns x op y.
func Binary(op Op, x, y *Expr) *Expr {
	switch {
	case op == And || op == Or:
		return logical(op, Truth(x), Truth(y))
	case (op == Div || op == Mod) && (y.Op != Const || y.Value == 0):
		e := node(op, x, y)
		e.effects |= partial | fails
		return e
	case x.Op == Const && y.Op == Const:
		return Number(Apply(op, x.Value, y.Value))
	case x.Op == Const && op.IsComparison():
		return Binary(op.Mirrored(), y, x)
	case x.Op == Const && (op == Add || op == Mul || op >= BitAnd):
		return Binary(op, y, x)
	case y.Op == Const && op == Sub:
		return Binary(Add, x, Number(-y.Value))
	case y.Is(0) && (op == Add || op == BitOr || op == BitXor), y.Is(1) && (op == Mul || op == Div):
		return x
	case y.Is(0) && op == Ne && x.IsCondition():
		return x
	}
	return node(op, x, y)
}

func logical(op Op, x, y *Expr) *Expr {
	decisive := FromBool(op == Or)
	switch {
	case x.Is(decisive), y.Is(1 - decisive):
		return x
	case x.Op == Const, y.Is(decisive) && !x.Fails():
		return y
	}
	return node(op, x, y)
}

// Select returns C's cond ? then : otherwise, which evaluates only one of the two.
func Select(cond, then, otherwise *Expr) *Expr {
	switch cond = Truth(cond); {
	case cond.Is(0):
		return otherwise
	case cond.Is(1), then.Op == Const && otherwise.Is(then.Value) && !cond.Fails():
		return then
	}
	return node(Selected, cond, node(Arms, then, otherwise))
}

// Join combines conditions with And or Or, in order, in a balanced tree.
func Join(op Op, terms []*Expr) *Expr {
	switch len(terms) {
	case 0:
		return Number(FromBool(op == And))
	case 1:
		return Truth(terms[0])
	}
	return Binary(op, Join(op, terms[:len(terms)/2]), Join(op, terms[len(terms)/2:]))
}

// Conjuncts appends to list the conditions that must all hold, in order, for e to hold.
func Conjuncts(list []*Expr, e *Expr) []*Expr {
	switch e = Truth(e); {
	case e.Op == And:
		return Conjuncts(Conjuncts(list, e.X), e.Y)
	case e.Is(1):
		return list
	}
	return append(list, e)
}
