package syntax

// An Effect is an assignment, an if or a for.
type Effect struct {
	Start int

	Target *Expr // of an assignment
	Value  Phrase

	If         *Expr
	For        *Binding
	Body, Else []Effect
}

// A Binding gives a name each value of a range in turn.
type Binding struct {
	Name  Name
	Range *Expr
}

// binding reads Name 'in' Range.
func (p *parser) binding() *Binding {
	name := p.name()
	return &Binding{name, p.inRange(name.Offset)}
}

// A bodyParser reads the body of a transition. It can look past the next token, to tell
// the words of an if or a for from variables with those names.
type bodyParser struct {
	parser
	scanner *scanner
}

// effects reads Effect (',' Effect)* ';'. No separator is needed after a brace.
func (p *bodyParser) effects() (effects []Effect) {
	for p.err == nil {
		e := p.effect()
		effects = append(effects, e)
		switch braced := e.Target == nil; {
		case p.accept(","), braced && p.next.Type == identToken:
		case p.accept(";"), braced && p.next.Value == "}":
			return effects
		case braced:
			p.expected("`,` or `;`")
		default:
			p.expected("an operator, `,` or `;`")
		}
	}
	return effects
}

// block reads '{' (Effect (',' | ';'))* '}'. No separator is needed next to a brace.
func (p *bodyParser) block() (effects []Effect) {
	p.expect("{")
	for p.err == nil && !p.accept("}") {
		e := p.effect()
		effects = append(effects, e)
		if !p.accept(",") && !p.accept(";") && e.Target != nil && p.next.Value != "}" {
			p.expected("an operator, `,`, `;` or `}`")
		}
	}
	return effects
}

// effect reads one of
//
//	Expr '=' Expr
//	'if' '(' Expr ')' Block ('else' (Block | If))?
//	'for' Name 'in' Range Block
func (p *bodyParser) effect() Effect {
	e := Effect{Start: p.next.Pos.Offset}
	switch {
	case p.next.Value == "if" && (p.scanner.second().Value == "(" || p.scanner.second().Type == identToken):
		p.nest("effect")
		p.advance()
		p.expect("(")
		e.If = p.expression()
		p.expect(")")
		e.Body, e.Else = p.block(), p.otherwise()
		p.nesting--
	case p.next.Value == "for" && p.scanner.second().Type == identToken:
		p.nest("effect")
		p.advance()
		e.For, e.Body = p.binding(), p.block()
		p.nesting--
	default:
		e.Target = p.unary()
		p.expect("=")
		e.Value = p.phrase()
	}
	return e
}

// otherwise reads the else of an if, if it has one.
func (p *bodyParser) otherwise() []Effect {
	if p.err != nil || p.next.Value != "else" {
		return nil
	}
	switch p.scanner.second().Value {
	case "{":
		p.advance()
		return p.block()
	case "if":
		p.advance()
		if p.scanner.second().Value == "(" {
			return []Effect{p.effect()}
		}
		p.advance()
		p.expected("`(`")
	}
	return nil
}
