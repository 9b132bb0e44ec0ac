package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The tags below are the grammar. [Parse] puts their rules together like this:
//
//	File    = Declaration*
//	Process = header localLine* behaviourLine*   up to the states, and then to the brace
//	LTL     = header formula ';'
//
// A field without a tag is filled in by that driver. No rule backtracks over a token,
// so an error is found at the first token that cannot continue a model.

// A File is a whole model.
type File struct {
	Declarations []*Declaration
}

// A Declaration has exactly one field set.
type Declaration struct {
	Variables *Variables `parser:"  @@"`
	Channels  *Channels  `parser:"| @@"`
	Process   *Process   `parser:"| @@"`
	System    *System    `parser:"| @@"`
	Invariant *Invariant `parser:"| @@"`
	LTL       *LTL       `parser:"| @@"`
}

// A Name is an identifier and its place.
type Name struct {
	Offset int
	Text   string
}

// Parse lets a rule read a name. It is by hand because a tagged struct costs three times as much.
func (n *Name) Parse(in *lexer.PeekingLexer) error {
	if in.Peek().Type != identToken {
		return participle.NextMatch
	}
	t := in.Next()
	*n = Name{t.Pos.Offset, t.Value}
	return nil
}

// Variables declares variables or constants of one type.
type Variables struct {
	Const bool        `parser:"( @'const'"`
	Type  string      `parser:"  @('byte' | 'int') | @('byte' | 'int') )"`
	List  []*Variable `parser:"@@ (',' @@)* ';'"`
}

// A Variable is a scalar or, with a Size, an array.
type Variable struct {
	Name   Name      `parser:"@@"`
	Size   *Phrase   `parser:"('[' @@ ']')?"`
	Values []*Phrase `parser:"('=' ( '{' @@ (',' @@)* '}'"`
	Value  *Phrase   `parser:"     | @@ ))?"`
}

// Channels declares channels that carry the same types.
type Channels struct {
	Types []string   `parser:"'channel' ('{' @('byte' | 'int') (',' @('byte' | 'int'))* '}')?"`
	List  []*Channel `parser:"@@ (',' @@)* ';'"`
}

// A Channel is one channel or an array of them.
type Channel struct {
	Name  Name      `parser:"@@"`
	Sizes []*Phrase `parser:"('[' @@ ']')*"`
}

// An Indices makes a template of a declaration: [N] or [i in 1..N].
type Indices struct {
	Head *Phrase `parser:"'[' @@"`
	From *Phrase `parser:"('in' @@"`
	To   *Phrase `parser:" '..' @@)? ']'"`
}

// A Process is one process or a template.
type Process struct {
	Name    Name     `parser:"'process' @@"`
	Indices *Indices `parser:"@@? '{'"`

	// These gather what the lines between its braces say.
	Locals                       []*Variables
	States, Init, Commit, Accept []Name
	Final, Optional              []Name
	Fair                         []*Fair
	Assertions                   []*Assertion
	Transitions                  []Transition
}

// A localLine declares variables of a process or, last, its states.
type localLine struct {
	Variables *Variables `parser:"  @@"`
	States    []Name     `parser:"| 'state' @@ (',' @@)* ';'"`
}

// A behaviourLine follows the states of a process. These lines come in any order.
type behaviourLine struct {
	Init       []Name       `parser:"  'init' @@ ';'"`
	Commit     []Name       `parser:"| 'commit' @@ (',' @@)* ';'"`
	Accept     []Name       `parser:"| 'accept' ((?= 'buchi' Ident) 'buchi')? @@ (',' @@)* ';'"`
	Assertions []*Assertion `parser:"| 'assert' @@ (',' @@)* ';'"`
	Final      []Name       `parser:"| 'final' @@ (',' @@)* ';'"`
	Optional   []Name       `parser:"| 'optional' @@ (',' @@)* ';'"`
	Fair       *Fair        `parser:"| @@"`
	Trans      bool         `parser:"| @'trans'"` // transition.go reads what follows
	End        bool         `parser:"| @'}'"`
}

// Fair is an assumption about each of the named transitions or, without names, about the process.
type Fair struct {
	Pos    lexer.Position
	Strong bool   `parser:"'fair' ('weak' | @'strong')"`
	Names  []Name `parser:"(@@ (',' @@)*)? ';'"`
}

// An Assertion must hold whenever its process is in State.
type Assertion struct {
	State     Name       `parser:"@@ ':'"`
	Condition *Condition `parser:"@@"`
}

// System ends a classic model and may name its property process.
type System struct {
	Pos      lexer.Position
	Property *Name `parser:"'system' 'async' ('property' @@)? ';'"`
}

// An Invariant is a named condition on states. Its first word says where it must hold.
type Invariant struct {
	Word      string     `parser:"@('invariant' | 'possible' | 'reachable')"`
	Name      Name       `parser:"@@"`
	Indices   *Indices   `parser:"@@? ':'"`
	Condition *Condition `parser:"@@ ';'"`
}

// An LTL is a named formula, which is left as a span of the source.
type LTL struct {
	Name    Name     `parser:"'ltl' @@"`
	Indices *Indices `parser:"@@? ':'"`
	Formula Clause
}
