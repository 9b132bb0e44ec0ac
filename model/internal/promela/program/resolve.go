package program

// This file binds the names in expressions.

import (
	"maps"
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
)

var predefined = map[string]Op{"_pid": Pid, "_nr_pr": Processes, "_last": Last, "timeout": Timeout, "np_": NoProgress}

var arithmetic = map[string]ir.Op{
	"+": ir.Add, "-": ir.Sub, "*": ir.Mul, "/": ir.Div, "%": ir.Mod, "<<": ir.Shl, ">>": ir.Shr,
	"&": ir.BitAnd, "|": ir.BitOr, "^": ir.BitXor, "&&": ir.And, "||": ir.Or,
	"==": ir.Eq, "!=": ir.Ne, "<": ir.Lt, "<=": ir.Le, ">": ir.Gt, ">=": ir.Ge,
}

func not(x *Expr) *Expr { return binary(ir.Eq, x, number(0)) }

func (c *checker) expr(e *syntax.Expr) *Expr {
	switch e.Kind {
	case syntax.Number:
		return number(e.Value)
	case syntax.Unary, syntax.Binary:
		return c.operator(e)
	case syntax.Conditional:
		return &Expr{Op: Conditional, X: c.expr(e.X), Y: c.lazy(e.Y), Z: c.lazy(e.Z)}
	case syntax.Call:
		return c.call(e)
	case syntax.Run:
		return c.spawn(e)
	case syntax.Poll:
		return &Expr{Op: Poll, Message: c.pattern(e.Message, false)}
	case syntax.RemoteLabel, syntax.RemoteVar:
		return c.remote(e)
	case syntax.Ident:
		if value, isSymbol := c.symbols[e.Text]; isSymbol {
			return &Expr{Value: value, Symbol: e.Text}
		}
		if op, ok := predefined[e.Text]; ok {
			return c.predefined(e, op)
		}
	}
	return c.load(c.scalar(e, c.scope))
}

// lazy reads an operand that may not be evaluated.
func (c *checker) lazy(e *syntax.Expr) *Expr {
	defer func(before bool) { c.mayRun = before }(c.mayRun)
	c.mayRun = false
	return c.expr(e)
}

func (c *checker) operator(e *syntax.Expr) *Expr {
	x := c.expr(e.X)
	switch op, isArithmetic := arithmetic[e.Text]; {
	case e.Text == "!":
		return not(x)
	case e.Text == "~":
		return binary(ir.BitXor, x, number(-1))
	case e.Text == "-" && e.Kind == syntax.Unary:
		return binary(ir.Sub, number(0), x)
	case e.Text == "->":
		return binary(ir.Or, not(x), c.lazy(e.Y))
	case e.Text == "<->":
		return binary(ir.Eq, not(x), not(c.expr(e.Y)))
	case op == ir.And || op == ir.Or:
		return binary(op, x, c.lazy(e.Y))
	case isArithmetic:
		return binary(op, x, c.expr(e.Y))
	}
	panic(e.Span[0].Errorf("the temporal operator %s cannot stand inside an expression", e.Text))
}

func (c *checker) predefined(e *syntax.Expr, op Op) *Expr {
	switch at := e.Span[0]; {
	case op == Pid && (c.owner == nil || c.inClaim):
		fail(at, "_pid has a value only inside a process")
	case op == Timeout && c.inClaim:
		fail(at, "Lasso does not support timeout in a claim or a property")
	case op == Last && c.finished && !c.Last:
		fail(at, "_last is part of the state only if the model's file uses it: put this property there, as an ltl block")
	case op == Last && !c.finished:
		c.Last = true
	case op == NoProgress:
		c.seePlaces()
	}
	return &Expr{Op: op}
}

func (c *checker) seePlaces() {
	if !c.inClaim {
		c.SeesPlaces = true
	}
}

func (c *checker) call(e *syntax.Expr) *Expr {
	switch e.Text {
	case "len":
		return &Expr{Op: Len, X: c.channel(e.X)}
	case "empty":
		return not(&Expr{Op: Len, X: c.channel(e.X)})
	case "nempty":
		return binary(ir.Ne, &Expr{Op: Len, X: c.channel(e.X)}, number(0))
	case "full":
		return &Expr{Op: Full, X: c.channel(e.X)}
	case "nfull":
		return not(&Expr{Op: Full, X: c.channel(e.X)})
	case "get_priority":
		return &Expr{Op: Priority, X: c.expr(e.X)}
	case "enabled":
		c.seePlaces()
		return &Expr{Op: Enabled, X: c.expr(e.X)}
	case "pc_value":
		c.seePlaces()
		c.warn(e.Span[0], "uses of pc_value", "Lasso numbers control states in its own way: compare pc_value only with pc_value, or use P@label")
		return &Expr{Op: Place, X: c.expr(e.X)}
	}
	return c.expr(e.X) // eval
}

// load returns the value of a variable.
func (c *checker) load(ref *Ref) *Expr {
	if !c.finished {
		ref.Leaf.Escapes = ref.Leaf.Field().Type.IsChan
		ref.Leaf.observed = ref.Leaf.observed || c.inClaim
	}
	return &Expr{Op: Load, Ref: ref}
}

func (c *checker) channel(e *syntax.Expr) *Expr {
	if e.Kind == syntax.RemoteVar {
		return c.remote(e)
	}
	ref := c.scalar(e, c.scope)
	if !ref.Leaf.Field().Type.IsChan {
		fail(e.Span[0], "`%s` is a %s, not a channel", quote(e.Span), ref.Leaf.Field().Type.Name)
	}
	return &Expr{Op: Load, Ref: ref}
}

// isVariable reports whether e names a variable or a part of one.
func (c *checker) isVariable(e *syntax.Expr) bool {
	_, isSymbol := c.symbols[e.Text]
	_, isPredefined := predefined[e.Text]
	return e.Kind == syntax.Index || e.Kind == syntax.Field || e.Kind == syntax.Ident && !isSymbol && !isPredefined
}

// place binds a variable in a scope, and its indexes in the current one.
func (c *checker) place(e *syntax.Expr, in *scope) place {
	at := e.Span[0]
	if !c.isVariable(e) {
		fail(at, "`%s` is no variable", quote(e.Span))
	}
	if e.Kind == syntax.Ident {
		v := in.lookup(e.Text)
		if v == nil {
			c.undeclared(e, in)
		}
		if c.finished && slices.ContainsFunc(v.Leaves, func(l *Leaf) bool { return l.Scratch }) {
			fail(at, "`%s` is hidden, so it is no part of the state", e.Text)
		}
		return place{path: []*Var{v}}
	}
	p := c.place(e.X, in)
	if e.Kind == syntax.Index {
		index := c.expr(e.Y)
		if value, ok := index.Constant(); ok && value == 0 && p.last().Len == 0 {
			return p // To Spin, every variable is an array of at least one.
		} else if !p.isArray() {
			fail(at, "`%s` is no array", quote(e.X.Span))
		}
		return p.index(index)
	}
	p = c.element(p, e.X)
	t := p.last().Type
	field := findVar(t.Fields, e.Text)
	if field == nil {
		fail(e.Span[len(e.Span)-1], "`%s` is a %s, which has no field `%s`%s", quote(e.X.Span), t.Name, e.Text, textio.DidYouMean(e.Text, names(t.Fields)))
	}
	return p.field(field)
}

func names(vars []*Var) (all []string) {
	for _, v := range vars {
		all = append(all, v.Name.Text)
	}
	return all
}

func (c *checker) undeclared(e *syntax.Expr, in *scope) {
	at, known := e.Span[0], slices.Collect(maps.Keys(c.symbols))
	if e.Text == "_" {
		fail(at, "_ can only be written")
	}
	for _, t := range c.Proctypes {
		if t != c.owner && in.parent == nil && findVar(t.Locals, e.Text) != nil {
			fail(at, "`%s` is local to %s: write %[2]s:%[1]s", e.Text, t.Name.Text)
		}
	}
	if e.Text == "STDIN" {
		fail(at, "Lasso does not support STDIN, which only Spin's simulator reads")
	}
	for ; in != nil; in = in.parent {
		known = slices.AppendSeq(known, maps.Keys(in.vars))
	}
	fail(at, "`%s` is not declared%s", e.Text, textio.DidYouMean(e.Text, known))
}

// element lets an array stand for its first element, as the manual does.
func (c *checker) element(p place, e *syntax.Expr) place {
	if !p.isArray() {
		return p
	}
	c.warn(e.Span[0], "arrays without an index", "the array `%s` has no index here, so it stands for its first element", quote(e.Span))
	return p.index(number(0))
}

// refs returns one number, or all those of a record.
func (c *checker) refs(e *syntax.Expr) []*Ref { return c.element(c.place(e, c.scope), e).refs() }

func (c *checker) scalar(e *syntax.Expr, in *scope) *Ref {
	p := c.element(c.place(e, in), e)
	if t := p.last().Type; t.IsRecord {
		fail(e.Span[0], "`%s` is a whole %s: name one of its fields", quote(e.Span), t.Name)
	}
	return p.refs()[0]
}

// values returns the arguments of a send or a run, with records flattened.
func (c *checker) values(args []*syntax.Expr) (values []*Expr) {
	for _, arg := range args {
		if !c.isVariable(arg) {
			values = append(values, c.expr(arg))
			continue
		}
		for _, ref := range c.refs(arg) {
			values = append(values, c.load(ref))
		}
	}
	return values
}

// pattern returns the message of a receive, which writes its variables, or of a poll.
func (c *checker) pattern(written *syntax.Message, writes bool) *Message {
	m := &Message{Channel: c.channel(written.Channel), Doubled: written.Doubled, Keeps: written.Keeps}
	for _, arg := range written.Args {
		switch {
		case isWildcard(arg):
			m.Args = append(m.Args, Arg{})
		case arg.Kind == syntax.Call && arg.Text == "eval":
			for _, value := range c.values([]*syntax.Expr{arg.X}) {
				m.Args = append(m.Args, Arg{Value: value})
			}
		case !c.isVariable(arg):
			m.Args = append(m.Args, Arg{Value: c.expr(arg)})
		case writes:
			for _, ref := range c.refs(arg) {
				m.Args = append(m.Args, Arg{Target: c.written(ref)})
			}
		default:
			m.Args = append(m.Args, make([]Arg, len(c.refs(arg)))...)
		}
	}
	return m
}

func isWildcard(e *syntax.Expr) bool { return e.Kind == syntax.Ident && e.Text == "_" }

func (c *checker) written(ref *Ref) *Ref {
	ref.Leaf.Written = true
	c.Priorities = c.Priorities || ref.Leaf.Var() == c.owner.Priority
	return ref
}

func (c *checker) proctypeNamed(e *syntax.Expr) *Proctype {
	t := c.proctypes[e.Text]
	if t == nil {
		fail(e.Span[0], "there is no proctype `%s`%s", e.Text, textio.DidYouMean(e.Text, slices.Collect(maps.Keys(c.proctypes))))
	}
	return t
}

// remote binds P@label or P:x, once the body of P has been read.
func (c *checker) remote(e *syntax.Expr) *Expr {
	x, process := &Expr{Op: RemoteVar}, e.X
	if process.Kind == syntax.Index {
		x.X, process = c.expr(process.Y), process.X
	}
	x.Remote = c.proctypeNamed(process)
	if e.Kind == syntax.RemoteLabel {
		x.Op = RemoteLabel
		c.seePlaces()
	}
	scope, owner, inClaim := c.scope, c.owner, c.inClaim
	bind := func() {
		if c.scope, c.owner, c.inClaim = scope, owner, inClaim; x.Op == RemoteLabel {
			x.Nodes = c.labelled(x.Remote, e)
			return
		}
		locals := newScope(newScope(nil))
		for _, v := range slices.Backward(x.Remote.Locals) {
			locals.vars[v.Name.Text] = v
		}
		if x.Ref = c.load(c.scalar(e.Y, locals)).Ref; !c.finished {
			x.Ref.Leaf.observed = true
		}
	}
	if c.finished {
		bind()
	} else {
		c.deferred = append(c.deferred, bind)
	}
	return x
}
