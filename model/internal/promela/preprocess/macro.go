package preprocess

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A macro is a definition. It does not change once it is made.
type macro struct {
	function bool
	variadic bool           // the last parameter takes all further arguments
	params   map[string]int // the position of each
	body     []part
	text     string // all after the name, to compare definitions
	fixed    bool   // by -D
	builtin  bool
}

// A part is a token of a macro's body, with the operators before it.
type part struct {
	item
	param          int  // -1 if it is none
	quoted, pasted bool // after #, and after ##
}

// predefine does a -D. Its errors have a place in the text "key value".
func (p *preprocessor) predefine(key, value string) {
	l := newLexer(&textio.Source{Name: "-D " + key, Text: key + " " + value})
	name := l.take()
	if want, _, _ := strings.Cut(key, "("); name.Kind != token.Name || name.Text != want || want == "defined" {
		panic(name.Errorf("`%s` cannot be the name of a macro", want))
	}
	var rest []item
	for !l.done() {
		rest = append(rest, p.take(l))
	}
	p.define(name, rest, true)
}

func (p *preprocessor) define(name item, rest []item, fixed bool) {
	m := &macro{fixed: fixed, function: len(rest) > 0 && rest[0].Text == "(" && !rest[0].Spaced}
	if m.function {
		rest = m.parseParams(rest)
	}
	m.parseBody(rest)
	m.text += " " + spell(rest)
	switch old := p.macros[name.Text]; {
	case old != nil && old.fixed && !fixed:
		return
	case old != nil && old.text != m.text:
		p.warn(name, "redefined macros", "`%s` is defined again, differently; this definition holds from here on", name.Text)
	}
	p.macros[name.Text] = m
}

// parseParams reads the parameters in parentheses that line starts with, and returns the rest.
func (m *macro) parseParams(line []item) []item {
	end := slices.IndexFunc(line, func(t item) bool { return t.Text == ")" })
	if end < 0 {
		panic(line[0].Errorf("the parameters of this macro have no `)`"))
	}
	m.params = map[string]int{}
	for i := 1; i <= end && end > 1; i += 2 {
		t := line[i]
		name, position := t.Text, len(m.params)
		switch _, repeated := m.params[name]; {
		case name == "...":
			name, m.variadic = "__VA_ARGS__", true
		case t.Kind != token.Name:
			panic(t.Errorf("expected the name of a parameter"))
		case repeated:
			panic(t.Errorf("this macro has two parameters `%s`", name))
		case line[i+1].Text == "...":
			m.variadic = true
			i++
		}
		if i+1 < end && (m.variadic || line[i+1].Text != ",") {
			panic(line[i+1].Errorf("expected the `)` that ends the parameters"))
		}
		m.params[name] = position
	}
	m.text = strings.ReplaceAll(spell(line[:end+1]), " ", "")
	return line[end+1:]
}

func (m *macro) parseBody(body []item) {
	m.body = make([]part, 0, len(body))
	for i := 0; i < len(body); i++ {
		t := body[i]
		switch {
		case t.Text == "##" && (i == 0 || i == len(body)-1):
			panic(t.Errorf("`##` needs a token on each side"))
		case t.Text == "##":
			continue
		case t.Text == "__VA_OPT__":
			panic(t.Errorf("`__VA_OPT__` is not supported"))
		}
		next := part{item: t, param: -1, quoted: m.function && t.Text == "#", pasted: i > 0 && body[i-1].Text == "##"}
		if next.quoted && i+1 < len(body) {
			i++
		}
		if param, ok := m.params[body[i].Text]; ok {
			next.param = param
		} else if next.quoted {
			panic(t.Errorf("`#` needs a parameter of the macro after it"))
		}
		m.body = append(m.body, next)
	}
}
