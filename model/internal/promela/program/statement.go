package program

import (
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A Stmt is a simple statement: what one edge of an automaton does.
type Stmt struct {
	Kind  StmtKind
	Index int // in [Program.Stmts]
	At    token.Token
	Text  string

	Cond     *Expr         // of a Condition or an Assert
	CondSpan []token.Token // as the modeller wrote it, if they did
	Stores   []Store
	Message  *Message
	Format   string  // of a Print, without its quotation marks
	Args     []*Expr // of a Print or a SetPriority
	Run      *Run    // happens before all else

	Implicit bool // the modeller wrote no such statement, or only a jump
}

// A StmtKind says which fields of a [Stmt] are set.
type StmtKind uint8

// The kinds of statement. A jump that takes a step is a Condition that always holds.
const (
	Condition StmtKind = iota
	Else
	Assign
	Assert
	Print
	SetPriority
	Send
	Receive
	Exit // of a process that has reached its closing brace
)

// A Store is one assignment. Target is nil for _.
type Store struct {
	Target *Ref
	Value  *Expr
}

// A Run starts a process. Its stores set the parameters and the priority.
type Run struct {
	Proctype *Proctype
	Stores   []Store
}

// Walk calls visit on every expression that s evaluates.
func (s *Stmt) Walk(visit func(*Expr)) {
	s.Cond.Walk(visit)
	s.Message.walk(visit)
	for _, arg := range s.Args {
		arg.Walk(visit)
	}
	for _, store := range s.Stores {
		store.Value.Walk(visit)
		store.Target.walk(visit)
	}
	if s.Run != nil {
		for _, store := range s.Run.Stores {
			store.Value.Walk(visit)
		}
	}
}

// Targets yields the variables that s assigns or receives into.
func (s *Stmt) Targets(yield func(*Ref) bool) {
	for _, store := range s.Stores {
		if store.Target != nil && !yield(store.Target) {
			return
		}
	}
	if s.Message != nil {
		for _, arg := range s.Message.Args {
			if arg.Target != nil && !yield(arg.Target) {
				return
			}
		}
	}
}

// CanBlock reports whether s may have to wait, other statements apart.
func (s *Stmt) CanBlock() bool {
	if s.Kind == Condition {
		value, isConstant := s.Cond.Constant()
		return !isConstant || value == 0
	}
	return s.Kind == Send || s.Kind == Receive || s.Kind == Exit
}

func (c *checker) newStmt(s Stmt, at token.Token, text string) *Stmt {
	s.Index, s.At, s.Text = len(c.Stmts), at, text
	c.Stmts, c.owner.Stmts = append(c.Stmts, &s), append(c.owner.Stmts, &s)
	return &s
}

func (c *checker) skip(at token.Token, text string) *Stmt {
	return c.newStmt(Stmt{Cond: number(1), Implicit: true}, at, text)
}

func (c *checker) assignment(target *Ref, value *Expr, at token.Token, text string) *Stmt {
	return c.newStmt(Stmt{Kind: Assign, Stores: []Store{{c.written(target), value}}}, at, text)
}

// simple returns a statement that has no others inside it.
func (c *checker) simple(written *syntax.Stmt) *Stmt {
	var s Stmt
	c.run, c.mayRun = nil, !c.inClaim
	switch {
	case written.Else:
		s.Kind = Else
	case written.Assert != nil:
		s.Kind, s.Cond, s.CondSpan = Assert, c.expr(written.Assert), written.Assert.Span
	case written.Assign != nil:
		s.Kind, s.Stores = Assign, []Store{c.store(written.Assign)}
	case written.Print != nil:
		s.Kind, s.Format, s.Args = Print, "%e", c.values(written.Print.Args)
		if format := written.Print.Format; format != nil {
			s.Format = format.Text[1 : len(format.Text)-1]
		}
	case written.Priority != nil:
		s.Kind, s.Args, c.Priorities = SetPriority, []*Expr{c.expr(written.Priority[0]), c.expr(written.Priority[1])}, true
		for _, t := range c.Proctypes {
			t.Priority.Leaves[0].Written = true
		}
	case written.Receive != nil:
		c.mayRun = false
		s.Kind, s.Message = Receive, c.pattern(written.Receive, true)
	case written.Send != nil:
		c.mayRun = false
		s.Kind, s.Message = Send, c.send(written.Send)
	default:
		c.mayRun = c.mayRun && written.Condition.Kind == syntax.Run
		if s.Cond, s.CondSpan = c.expr(written.Condition), written.Condition.Span; c.run != nil {
			s.Cond = number(1)
		}
	}
	s.Run, c.mayRun = c.run, false
	return c.newStmt(s, written.Span[0], quote(written.Span))
}

func (c *checker) store(written *syntax.Assign) Store {
	if isWildcard(written.Target) && written.Value != nil {
		return Store{Value: c.expr(written.Value)}
	}
	if written.Target.Kind == syntax.RemoteVar {
		fail(written.Target.Span[0], "Lasso does not support an assignment to a remote variable")
	}
	target := c.written(c.scalar(written.Target, c.scope))
	switch written.Op {
	case "++":
		return Store{target, binary(ir.Add, c.load(target), number(1))}
	case "--":
		return Store{target, binary(ir.Sub, c.load(target), number(1))}
	}
	return Store{target, c.expr(written.Value)}
}

func (c *checker) send(written *syntax.Message) *Message {
	if c.owner == c.Trace {
		return c.pattern(written, false)
	}
	m := &Message{Channel: c.channel(written.Channel), Doubled: written.Doubled}
	for _, value := range c.values(written.Args) {
		m.Args = append(m.Args, Arg{Value: value})
	}
	return m
}

// spawn records a run as that of the current statement.
func (c *checker) spawn(e *syntax.Expr) *Expr {
	if !c.mayRun {
		fail(e.Span[0], "run cannot stand here: use it once, as a statement or as the value of an assignment")
	}
	c.mayRun = false
	t, priority := c.proctypeNamed(e), number(1)
	if e.X != nil {
		priority, c.Priorities = c.expr(e.X), true
	}
	c.run = &Run{t, []Store{{t.Priority.Refs()[0], priority}}}
	values := c.values(e.Args)
	var params []*Ref
	for _, v := range t.Params {
		params = append(params, v.Refs()...)
	}
	switch {
	case len(values) == len(params): // As in a message, a record stands for its fields.
	case len(e.Args) != len(t.Params):
		fail(e.Span[0], "%s has %d parameters, but this gives it %d", e.Text, len(t.Params), len(e.Args))
	default:
		fail(e.Span[0], "the arguments do not have the types of the parameters of %s", e.Text)
	}
	for i, value := range values {
		c.run.Stores = append(c.run.Stores, Store{params[i], value})
	}
	return &Expr{Op: NewPid}
}

// lateDeclaration declares a variable that follows a statement. Its initial value is then set
// by a step, which this returns, or else nil.
func (c *checker) lateDeclaration(decl *syntax.Decl, written *syntax.Var) *Stmt {
	v := c.declare(decl, written)
	if v.Chan != nil {
		return nil
	}
	s := Stmt{Kind: Assign, Implicit: true}
	switch refs := v.Refs(); {
	case v.Type.IsRecord: // Spin sets its fields once, when the process starts.
	case v.Init == nil: // Spin clears only the first element of an array.
		s.Stores = []Store{{c.written(refs[0]), number(0)}}
	default:
		for i, ref := range refs {
			s.Stores = append(s.Stores, Store{c.written(ref), ref.Leaf.Init(i)})
		}
		if v.Init = nil; v.Len > 1 && written.List == nil {
			c.warn(v.Name, "late declarations of arrays", "every element of `%s` gets this value, as the manual says; after a statement, Spin sets only the first", v.Name.Text)
		}
	}
	return c.newStmt(s, v.Name, decl.Type.Name.Text+" "+quote(written.Span))
}
