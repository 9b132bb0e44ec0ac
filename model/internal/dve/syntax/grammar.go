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
	Type      *Type      `parser:"| @@"`
	Def       *Def       `parser:"| @@"`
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

// A TypeName is the use of a type. The token Type is a name that an earlier declaration
// gave to a type, at the start of a piece.
type TypeName struct {
	Pos  lexer.Position
	Text string `parser:"@('byte' | 'int' | Type | Ident)"`
}

// A Type declares an enum, a record or a range.
type Type struct {
	Name   Name      `parser:"'type' @@ '='"`
	Enum   []Name    `parser:"( (?= 'enum' '{') 'enum' '{' @@ (',' @@)* '}'"`
	Record []*Fields `parser:"| (?= 'record' '{') 'record' '{' @@ @@* '}'"`
	From   *Phrase   `parser:"| @@"`
	To     *Phrase   `parser:"  '..' @@ ) ';'"`
}

// Fields declares fields of one type.
type Fields struct {
	Type TypeName `parser:"@@"`
	List []*Field `parser:"@@ (',' @@)* ';'"`
}

// A Field with Sizes is an array.
type Field struct {
	Name  Name      `parser:"@@"`
	Sizes []*Phrase `parser:"('[' @@ ']')*"`
}

// A Def names an expression.
type Def struct {
	Name       Name       `parser:"'def' @@"`
	Parameters []Name     `parser:"('(' (@@ (',' @@)*)? ')')?"`
	Body       *Condition `parser:"'=' @@ ';'"`
}

// Variables declares variables or constants of one type.
type Variables struct {
	Const bool        `parser:"(?= 'const' | 'byte' | 'int' | Type) @'const'?"`
	Type  TypeName    `parser:"@@"`
	List  []*Variable `parser:"@@ (',' @@)* ';'"`
}

// A Variable with Sizes is an array.
type Variable struct {
	Name    Name      `parser:"@@"`
	Sizes   []*Phrase `parser:"('[' @@ ']')*"`
	Initial *Initial  `parser:"('=' @@)?"`
}

// An Initial is a value or, in braces, those of elements or fields.
type Initial struct {
	Pos   lexer.Position
	List  []*Initial `parser:"  '{' ( '}' | @@ (',' @@)* '}' )"`
	Value *Phrase    `parser:"| @@"`
}

// Channels declares channels that carry the same types.
type Channels struct {
	Types []TypeName `parser:"'channel' ('{' @@ (',' @@)* '}')?"`
	List  []*Channel `parser:"@@ (',' @@)* ';'"`
}

// A Channel is one channel or an array of them.
type Channel struct {
	Name  Name      `parser:"@@"`
	Sizes []*Phrase `parser:"('[' @@ ']')*"`
}

// An Indices makes a template of a declaration: [N], [i in 1..N] or [i in T].
type Indices struct {
	Head *Phrase `parser:"'[' @@"`
	From *Phrase `parser:"('in' @@"`
	To   *Phrase `parser:" ('..' @@)?)? ']'"`
}

// A Process is one process or a template.
type Process struct {
	Name    Name     `parser:"'process' @@"`
	Indices *Indices `parser:"@@? '{'"`

	// These gather what the lines between its braces say.
	Locals                       []*Variables
	Defs                         []*Def
	States, Init, Commit, Accept []Name
	Final, Optional              []Name
	Fair                         []*Fair
	Assertions                   []*Assertion
	Transitions                  []Transition
}

// A localLine declares variables or a def of a process or, last, its states.
type localLine struct {
	Variables *Variables `parser:"  @@"`
	Def       *Def       `parser:"| @@"`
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
