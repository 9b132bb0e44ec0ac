// Package program gives a Promela syntax tree its meaning: it binds names, flattens records,
// and turns each proctype into an automaton whose edges are simple statements.
//
// The automata have exactly the control states of Spin's, so that both count the same states.
// Start with [Check]. declare.go has the variables, resolve.go the expressions, statement.go
// and control.go build the automata, and flatten.go gives their nodes edges.
package program

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/syntax"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// MaxProcesses is the number of processes that can exist at once.
const MaxProcesses = 255

// A Program is a checked model. Nothing changes it after [Check].
type Program struct {
	Globals   []*Var
	Proctypes []*Proctype
	Initial   []*Proctype // the active ones, by pid
	Claims    []*Proctype // never claims
	Trace     *Proctype   // the trace or notrace assertion, if there is one
	Formulas  []*Formula
	Stmts     []*Stmt // by Index
	Warnings  []textio.Warning

	Priorities bool // some process may have a priority other than 1
	Last       bool // the model reads _last
	SeesPlaces bool // a statement reads the control state of a process

	// ExitIsInvisible says that no process can tell whether a finished one has exited yet.
	ExitIsInvisible bool

	rendezvous bool // there is such a channel
	globals    *scope
	types      map[string]*Type
	proctypes  map[string]*Proctype
	symbols    map[string]int32 // the mtype constants
}

// A Proctype is the code of a process or of a claim.
type Proctype struct {
	Name     token.Token
	Params   []*Var
	Locals   []*Var // the parameters and Priority too, in the order of their declarations
	Priority *Var   // _priority, whose Init is that of an active process
	Provided *Expr  // nil if there is no such clause

	Stmts      []*Stmt
	Start, End *Node
	Nodes      []*Node // those that Start leads to, by State less one; those inside a d_step last
	Marks      Marks   // of all its labels
	Negative   bool    // of a trace assertion: it is notrace

	labels map[string][]label
	built  []*Node // every node, even those that take no step
}

// A checker holds the state of [Check], or of reading one more expression after it.
type checker struct {
	*Program
	scope    *scope
	owner    *Proctype // whose body is being read
	inClaim  bool      // or in a formula
	finished bool      // the program must not be changed
	warnings []textio.Warning
	deferred []func() // what needs the bodies of all proctypes
	size     int      // of all variables so far

	run    *Run // of the statement that is being read
	mayRun bool

	warnedOfExclusive bool
}

// Catch stores in err the error that a panic carries. This package and those that follow it
// report a fault in the model by such a panic, since the first ends all work.
func Catch(err *error) {
	switch r := recover().(type) {
	case nil:
	case *explore.InputError:
		*err = r
	default:
		panic(r)
	}
}

func fail(at token.Token, format string, args ...any) { panic(at.Errorf(format, args...)) }

func (c *checker) warn(at token.Token, kind, format string, args ...any) {
	c.warnings = append(c.warnings, at.Warningf(kind, format, args...))
}

// Check returns the meaning of a file.
func Check(file *syntax.File) (_ *Program, err error) {
	defer Catch(&err)
	p := &Program{globals: newScope(nil), types: basicTypes(), proctypes: map[string]*Proctype{}, symbols: map[string]int32{}}
	c := &checker{Program: p, scope: p.globals}
	for _, unit := range file.Units {
		c.declareUnit(unit)
	}
	for _, unit := range file.Units {
		switch {
		case unit.Proctype != nil:
			c.proctype(unit.Proctype)
		case unit.Claim != nil:
			c.claim(unit.Claim)
		case unit.LTL != nil:
			p.Formulas = append(p.Formulas, c.formula(unit.LTL))
		}
	}
	for ; len(c.deferred) > 0; c.deferred = c.deferred[1:] { // It may grow.
		c.deferred[0]()
	}
	for _, t := range p.Proctypes {
		c.flatten(t)
	}
	for _, t := range p.Claims {
		c.flatten(t)
	}
	if p.Trace != nil {
		c.flatten(p.Trace)
	}
	c.findScratch()
	p.findOrigins()
	p.ExitIsInvisible = !p.seesExits()
	p.Warnings = c.warnings
	return p, nil
}

func (c *checker) declareUnit(unit *syntax.Unit) {
	switch {
	case unit.Mtype != nil:
		c.declareMtype(unit.Mtype)
	case unit.Typedef != nil:
		c.declareTypedef(unit.Typedef)
	case unit.Decl != nil:
		for _, v := range unit.Decl.Vars {
			c.Globals = append(c.Globals, c.declare(unit.Decl, v))
		}
	case unit.Proctype != nil:
		c.declareProctype(unit.Proctype)
	}
}

func (c *checker) declareProctype(decl *syntax.Proctype) {
	t := &Proctype{Name: decl.Name.Token}
	if c.proctypes[t.Name.Text] != nil {
		fail(t.Name, "`%s` is declared twice", t.Name.Text)
	}
	c.proctypes[t.Name.Text], c.Proctypes = t, append(c.Proctypes, t)
	c.owner, c.scope = t, newScope(c.globals)
	defer func() { c.owner, c.scope = nil, c.globals }()

	t.Priority = c.addLocal(&Var{Name: renamed(t.Name, "_priority"), Type: c.types["byte"], Init: []*Expr{number(1)}, Internal: true})
	if decl.Priority != nil {
		t.Priority.Init[0], c.Priorities = number(c.constantIn(decl.Priority, "a priority", 1, 255)), true
	}
	for _, params := range decl.Params {
		for _, v := range params.Vars {
			if v.Len != nil || v.Init != nil || v.List != nil || v.Chan != nil {
				fail(v.Name.Token, "a parameter can be no array, and can have no initial value")
			}
			t.Params = append(t.Params, c.declareParameter(params, v))
		}
	}
	copies := int32(0)
	if decl.Copies != nil {
		copies = c.count(decl.Copies, "the number of active processes", 0, MaxProcesses)
	} else if decl.Active {
		copies = 1
	}
	for range copies {
		c.Initial = append(c.Initial, t)
	}
	if len(c.Initial) > MaxProcesses {
		fail(t.Name, "there are more than %d active processes", MaxProcesses)
	}
}

func (c *checker) proctype(decl *syntax.Proctype) {
	t := c.proctypes[decl.Name.Text]
	c.owner, c.scope = t, newScope(c.globals)
	for _, v := range t.Locals {
		c.scope.vars[v.Name.Text] = v
	}
	if decl.Deterministic {
		c.warn(t.Name, "uses of D_proctype", "D_proctype is read as proctype: Lasso does not check that %s is deterministic", t.Name.Text)
	}
	if decl.Provided != nil {
		t.Provided = c.expr(decl.Provided)
	}
	c.body(t, decl.Body)
	c.owner, c.scope = nil, c.globals
}

func (c *checker) claim(decl *syntax.Claim) {
	t := &Proctype{Name: decl.Keyword.Token, Negative: decl.Keyword.Text == "notrace"}
	switch {
	case decl.Keyword.Text == "never":
		if c.Claims = append(c.Claims, t); decl.Name != nil {
			t.Name = decl.Name.Token
		}
	case c.Trace != nil:
		fail(t.Name, "a model can have only one trace or notrace")
	default:
		c.Trace = t
	}
	c.owner, c.scope, c.inClaim = t, newScope(c.globals), true
	c.body(t, decl.Body)
	c.owner, c.scope, c.inClaim = nil, c.globals, false
}

// Symbols returns the names of the plain mtype, by value less one.
func (p *Program) Symbols() []string { return p.types["mtype"].Symbols }

// Declares reports whether a name means something outside all processes.
func (p *Program) Declares(name string) bool {
	_, isSymbol := p.symbols[name]
	return isSymbol || p.globals.vars[name] != nil || p.proctypes[name] != nil
}

// renamed returns a token with the place of t.
func renamed(t token.Token, text string) token.Token {
	t.Text = text
	return t
}
