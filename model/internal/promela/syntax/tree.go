package syntax

import "github.com/lasso-mc/lasso/model/internal/promela/token"

// The tags below are the grammar. A type without tags is parsed by hand, and its Parse
// method gives its rule. A field without a tag is filled in by the code that runs the rule.

// A Span is the tokens of a node. It is never empty.
type Span []token.Token

// A Name is an identifier.
type Name struct{ token.Token }

// A File is a whole model.
type File struct{ Units []*Unit }

// A Unit is one declaration at the top level. One of its fields is set.
type Unit struct {
	Mtype    *Mtype    `parser:"  (?= 'mtype' (':' Ident)? ('=' | '{')) @@"`
	Typedef  *Typedef  `parser:"| @@"`
	Proctype *Proctype `parser:"| @@"`
	Claim    *Claim    `parser:"| @@"`
	LTL      *LTL      `parser:"| @@"`
	Decl     *Decl     `parser:"| @@"`
}

// An Mtype declares symbolic constants.
type Mtype struct {
	Subtype *Name   `parser:"'mtype' (':' @@)? '='?"`
	Names   []*Name `parser:"'{' (@@ ','*)+ '}'"`
}

// A Typedef declares a record type.
type Typedef struct {
	Name   *Name   `parser:"'typedef' @@"`
	Fields []*Decl `parser:"'{' (@@ ';'*)+ '}'"`
}

// A Proctype declares a kind of process, or init.
type Proctype struct {
	Active        bool    `parser:"( @'init' | ( @'active'"` // also for init
	Copies        *Expr   `parser:"    ('[' @@ ']')? )?"`    // the N of active [N]
	Deterministic bool    `parser:"  ('proctype' | @'D_proctype')"`
	Name          *Name   `parser:"  @@"` // "init" for init
	Params        []*Decl `parser:"  '(' (@@ (';'+ @@)*)? ')' )"`
	Priority      *Expr   `parser:"('priority' @@)?"`
	Provided      *Expr   `parser:"('provided' '(' @@ ')')?"`
	Body          *Block  `parser:"@@"`
}

// A Claim is a never claim, or a trace or notrace assertion.
type Claim struct {
	Keyword *Name
	Name    *Name  `parser:"('never' | 'trace' | 'notrace') @@?"`
	Body    *Block `parser:"@@"`
}

// An LTL is a formula that the model declares.
type LTL struct {
	Keyword *Name // nil for a bare formula
	Name    *Name // optional
	Formula *Expr
}

// A Decl declares variables of one type.
type Decl struct {
	Visibility string `parser:"@('hidden' | 'show' | 'local')?"`
	Type       *Type  `parser:"@@"`
	Vars       []*Var `parser:"@@ (',' @@)*"`
}

// A Type is a basic type or the name of a typedef.
type Type struct {
	Name    *Name
	Subtype *Name // of mtype:name
}

// A Var is one declared variable.
type Var struct {
	Span  Span
	Name  *Name     `parser:"@@"`
	Len   *Expr     `parser:"('[' @@ ']')?"`
	Width *Expr     `parser:"(':' @@)?"` // of an unsigned
	Chan  *ChanInit `parser:"('=' ( @@"`
	List  []*Expr   `parser:"     | '{' @@ (',' @@)* '}'"`
	Init  *Expr     `parser:"     | @@ ))?"`
}

// A ChanInit is [N] of {types}.
type ChanInit struct {
	Capacity *Expr   `parser:"'[' @@ ']' 'of'"`
	Fields   []*Type `parser:"'{' @@ (',' @@)* '}'"`
}

// A Block is a sequence in braces, or the body of an inline where it is used.
type Block struct {
	Stmts []*Stmt
	End   *Name // the closing brace
}

// A Stmt is a statement or a local declaration. One of the fields from Decl to Condition is set.
type Stmt struct {
	Span   Span // without the labels and the escape
	Labels []*Name

	Decl      *Decl     `parser:"  @@"`
	Exclusive []*Expr   `parser:"| ('xr' | 'xs') @@ (',' @@)*"`
	If        []*Option `parser:"| 'if' @@+ 'fi'"`
	Do        []*Option `parser:"| 'do' @@+ 'od'"`
	Atomic    *Block    `parser:"| 'atomic' @@"`
	DStep     *Block    `parser:"| 'd_step' @@"`
	Block     *Block    `parser:"| @@"`
	For       *For      `parser:"| 'for' @@"`
	Select    *Range    `parser:"| 'select' @@"`
	Else      bool      `parser:"| @'else'"`
	Break     bool      `parser:"| @'break'"`
	Goto      *Name     `parser:"| 'goto' @@"`
	Print     *Print    `parser:"| @@"`
	Assert    *Expr     `parser:"| 'assert' @@"`
	Priority  []*Expr   `parser:"| 'set_priority' '(' @@ ',' @@ ')'"`

	// These start with an expression, and are parsed by hand.
	Send      *Message
	Receive   *Message
	Assign    *Assign
	Condition *Expr // also skip, and run

	Escape *Stmt // after unless
}

// An Option is the sequence after a ::.
type Option struct{ Stmts []*Stmt }

// A Range is var : from .. to.
type Range struct {
	Var  *Expr `parser:"'(' @@"`
	From *Expr `parser:"':' @@"`
	To   *Expr `parser:"'..' @@ ')'"`

	// Listed says that Spin reads the select as an if with an assignment for each
	// value. Otherwise it reads a loop that counts up, which has more states.
	Listed bool
}

// A For is a loop over a range, or else over In, an array or a channel.
type For struct {
	Var  *Expr  `parser:"'(' @@"`
	From *Expr  `parser:"( ':' @@"`
	To   *Expr  `parser:"  '..' @@"`
	In   *Expr  `parser:"| 'in' @@ ) ')' ';'*"`
	Body *Block `parser:"@@"`
}

// A Print is printf, or printm, which has no format.
type Print struct {
	Format *Name   // a String token
	Args   []*Expr `parser:"'printf' '(' String (',' @@)* ')' | 'printm' '(' @@ ')'"`
}

// A Message is the channel and the arguments of a send, a receive or a poll.
// The form c!a(b, d) gives the same as c!a, b, d.
type Message struct {
	Channel *Expr
	Doubled bool // !! or ??
	Keeps   bool // ?<...>
	Args    []*Expr
}

// An Assign is target = value, target++ or target--.
type Assign struct {
	Target *Expr
	Op     string // =, ++ or --
	Value  *Expr  // nil unless Op is =
}

// An Expr is an expression, or a temporal formula.
type Expr struct {
	Span    Span // without enclosing parentheses, but for those of a Conditional
	Kind    Kind
	Text    string
	Value   int32
	X, Y, Z *Expr
	Args    []*Expr
	Message *Message

	Parenthesised bool
	height        int32 // of the tree below it
}

// A Kind says which fields of an [Expr] are set.
type Kind uint8

// The kinds of expression.
const (
	Number      Kind = iota // Value; also true, false, skip and a character
	Ident                   // Text; also _, _pid, _nr_pr, _last, _priority, np_ and timeout
	Index                   // X[Y]
	Field                   // X.Text
	Unary                   // Text X, for ! ~ - and the temporal [] <> X
	Binary                  // X Text Y, for C's operators and the temporal -> <-> U W V
	Conditional             // (X -> Y : Z)
	Call                    // Text(X), for len, empty, nempty, full, nfull, eval, enabled, pc_value and get_priority
	Run                     // run Text(Args), with the priority X if it has one
	Poll                    // Message, as c?[...] or c??[...]
	RemoteLabel             // X@Text, where X is the Ident of a proctype, or its Index by a pid
	RemoteVar               // X:Y, with X as before, and Y a variable with any indexes and fields
)
