package syntax

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
)

// A Clause is a span of the source that is parsed later: the body of a transition, so
// that the trees of a large file are never all in memory, or an LTL formula.
type Clause struct {
	Offset int
	Text   string
}

// A Transition without From leaves the same state as the one before it.
type Transition struct {
	Name     string // may be empty
	From, To Name   // an absent From has the offset of the arrow
	Body     Clause
}

// transitions reads the list after `trans`:
//
//	Transition (',' Transition)* ';'
//	Transition = (Name ':')? Name? '->' Name Body
//
// Most of a large model is such lists, and a rule allocates kilobytes for each transition.
func (p *fileParser) transitions() (all []Transition) {
	start := 0
	for more := true; more; more = p.accept(",") {
		start = p.next.Pos.Offset
		var t Transition
		if t.From = p.source(); t.From.Text != "" && p.accept(":") {
			t.Name, t.From = t.From.Text, p.source()
		}
		if t.From.Text != "" {
			p.expect("->")
		} else {
			p.expectAs("->", "a name or `->`")
		}
		if t.To = p.name(); p.next.Value != "{" && p.next.Value != "choose" {
			p.expected("`{`")
		}
		if p.err != nil {
			break
		}
		t.Body = p.skipBody()
		if p.count(4); p.err != nil { // with the comma or semicolon that follows
			return all
		}
		all = append(all, t)
	}
	if p.expectAs(";", "`;` or `,`"); p.err != nil {
		p.err = preferUnsupported(p.err, p.scanner.text, start, p.depth)
	}
	return all
}

// source reads the name that may stand before an arrow.
func (p *fileParser) source() Name {
	if p.next.Type != identToken {
		return Name{Offset: p.next.Pos.Offset}
	}
	p.tokens++
	return p.name()
}

// skipBody passes over the choose and the braces of a transition. The only braces inside
// those belong to a sync, an if or a for; any other means that one is not closed.
func (p *fileParser) skipBody() Clause {
	in, start := p.scanner, p.next.Pos.Offset
	for open, mayOpen, previous := 0, true, ""; ; in.advance() {
		switch t := in.next.Value; {
		case t == "}" && open == 1:
			p.advance()
			return Clause{start, in.text[start:p.end]}
		case t == "}" && open > 1:
			open--
		case t == "{" && (mayOpen || previous == "!" || previous == "?"):
			open, mayOpen = open+1, false
		case t == "{" || t == "}" || in.next.EOF() || in.next.Type == badToken:
			_, p.err = Clause{start, in.text[start:]}.Body() // It fails at this token, if not before.
			return Clause{}
		case t == "if" || t == "else" || t == "for":
			mayOpen = true
		}
		previous = in.next.Value
	}
}

// A Body is what follows the states of a transition.
type Body struct {
	Choose  []*Binding
	Guard   *Phrase
	Sync    *Sync
	Effects []Effect
}

// A Sync sends Items on a channel, or receives into them.
type Sync struct {
	Channel Name
	Index   *Expr
	Sends   bool
	Items   []Phrase
}

// Body reads the clause as the body of a transition:
//
//	('choose' Binding (',' Binding)*)? '{' ('guard' Expr ';')? ('sync' Sync ';')? ('effect' Effects)? '}'
func (c Clause) Body() (Body, error) {
	in := newScanner(c.Text, c.Offset, false)
	p := bodyParser{newParser(in, endOfFile), in}
	var body Body
	parts := []string{"guard", "sync", "effect"}
	allowed := parts
	for more := p.accept("choose"); more; more = p.accept(",") {
		p.nest("choose")
		body.Choose = append(body.Choose, p.binding())
	}
	p.expect("{")
	if p.accept("guard") {
		guard := p.phrase()
		body.Guard, allowed = &guard, parts[1:]
		p.expectAs(";", "an operator or `;`")
	}
	if p.accept("sync") {
		body.Sync, allowed = p.sync(), parts[2:]
		p.expect(";")
	}
	if p.accept("effect") {
		body.Effects, allowed = p.effects(), nil
	}
	if p.err != nil || p.accept("}") {
		return body, p.err
	}
	wanted, found := []string{"`}`"}, p.next
	for _, word := range allowed {
		wanted = append(wanted, Quote(word))
	}
	err := unexpected(found, alternatives(wanted), p.ending)
	if slices.Contains(parts, found.Value) {
		err.Message += "; the order is guard, sync, effect, each at most once"
	} else if found.Type == identToken {
		err.Message += textio.DidYouMean(found.Value, allowed)
	}
	return body, err
}

// sync reads Name ('[' Expr ']')? ('!' | '?') (Expr | '{' Expr (',' Expr)* '}')?.
func (p *parser) sync() *Sync {
	sync := &Sync{Channel: p.name()}
	if p.accept("[") {
		sync.Index = p.expression()
		p.expect("]")
	}
	if sync.Sends = p.accept("!"); !sync.Sends {
		p.expectAs("?", "`!` or `?`")
	}
	switch {
	case p.accept("{"):
		for more := true; more; more = p.accept(",") {
			sync.Items = append(sync.Items, p.phrase())
		}
		p.expectAs("}", "`,` or `}`")
	case p.next.Value != ";" && p.next.Value != "}":
		sync.Items = []Phrase{p.phrase()}
	}
	return sync
}
