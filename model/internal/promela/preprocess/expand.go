package preprocess

import (
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/promela/token"
)

// A frame holds tokens that are read before the rest of the file. It is the expansion of a macro, which cannot be
// expanded again until the frame is left. Or it has no macro, and is an argument or a directive, which reading cannot leave.
type frame struct {
	rest  []item
	macro *macro
	space bool // for the token after it
}

// inFrame leaves the expansions that have been read, and reports whether a frame is left.
func (p *preprocessor) inFrame() bool {
	for len(p.frames) > 0 {
		f := &p.frames[len(p.frames)-1]
		if len(f.rest) > 0 || f.macro == nil {
			return true
		}
		p.space = p.space || f.space
		delete(p.active, f.macro)
		p.frames = p.frames[:len(p.frames)-1]
	}
	return false
}

// read returns the next token, unexpanded, or false at the end of a file, an argument or a directive.
func (p *preprocessor) read() (t item, ok bool) {
	if !p.inFrame() {
		t, ok = p.fromFile()
		p.written = append(p.written, t.Token)
	} else if f := &p.frames[len(p.frames)-1]; len(f.rest) > 0 {
		t, f.rest, ok = f.rest[0], f.rest[1:], true
		t.noExpand = t.noExpand || t.Kind == token.Name && p.active[p.macros[t.Text]]
	}
	t.Spaced, p.space = t.Spaced || p.space, false
	return t, ok
}

// peek returns the text of the next token. It does not look past a directive.
func (p *preprocessor) peek() string {
	if !p.inFrame() {
		return p.file().next.Text
	}
	if rest := p.frames[len(p.frames)-1].rest; len(rest) > 0 {
		return rest[0].Text
	}
	return ""
}

// enter reports whether name starts a use of a macro. If so, it reads the arguments, and the expansion is read next.
func (p *preprocessor) enter(name item) bool {
	if name.Kind != token.Name || name.noExpand {
		return false
	}
	m := p.macros[name.Text]
	if m == nil || m.function && p.peek() != "(" {
		return false
	}
	if m.fixed && p.mentioned != nil {
		p.mentioned[name.Text] = true // ## may have made the name
	}
	f, space := frame{macro: m}, p.space || name.Spaced
	switch {
	case m.builtin && name.Text == "__LINE__":
		f.rest = []item{name.with(token.Number, strconv.Itoa(int(name.line)))}
	case m.builtin:
		f.rest = []item{name.with(token.String, p.file().quotedName)}
		p.charge(name, len(f.rest[0].Text)/bytesPerToken)
	default:
		f.rest, f.space = p.substitute(name, m, p.arguments(name, m))
	}
	p.frames, p.active[m], p.space = append(p.frames, f), true, space
	return true
}

// with returns another token at the place of t.
func (t item) with(kind token.Kind, text string) item {
	return item{Token: token.Token{Kind: kind, Text: text, Source: t.Source, Offset: t.Offset}, line: t.line}
}

// arguments reads the arguments of a macro. There is one for each parameter, except that a variadic one may be left out.
func (p *preprocessor) arguments(name item, m *macro) [][]item {
	if !m.function {
		return nil
	}
	p.read() // the (
	args, depth := [][]item{nil}, 0
	for {
		t, ok := p.read()
		if !ok {
			panic(name.Errorf("the arguments of the macro `%s` have no `)`", name.Text))
		}
		p.charge(name, 1+len(t.Text)/bytesPerToken)
		if t.Text == ")" && depth == 0 {
			break
		}
		switch {
		case t.Text == "," && depth == 0 && (!m.variadic || len(args) < len(m.params)):
			args = append(args, nil)
			continue
		case t.Text == "(":
			depth++
		case t.Text == ")":
			depth--
		}
		args[len(args)-1] = append(args[len(args)-1], t)
	}
	want, atLeast := len(m.params), ""
	if m.variadic {
		want, atLeast = want-1, "at least "
	}
	if want == 0 && len(args) == 1 && args[0] == nil {
		return nil
	}
	if len(args) < want || len(args) > len(m.params) {
		noun := "arguments"
		if want == 1 {
			noun = "argument"
		}
		panic(name.Errorf("the macro `%s` takes %s%d %s, not %d", name.Text, atLeast, want, noun, len(args)))
	}
	return args
}

// substitute returns the body of m with its arguments, and whether an empty one at its end left white space.
func (p *preprocessor) substitute(name item, m *macro, args [][]item) (out []item, space bool) {
	out = make([]item, 0, len(m.body))
	expanded := make([][]item, len(args))
	hasLeft := false // the left operand of a ## is not empty
	for i, part := range m.body {
		var tokens []item
		if 0 <= part.param && part.param < len(args) {
			tokens = args[part.param]
		}
		paste := part.pasted && hasLeft
		switch {
		case part.param < 0:
			tokens = []item{name.with(part.Kind, part.Text)}
		case part.quoted:
			tokens = []item{quote(name, tokens)}
		case paste && m.variadic && part.param == len(m.params)-1 && out[len(out)-1].Text == ",":
			// In GNU C, `, ## __VA_ARGS__` pastes nothing, and drops the comma if that argument is left out.
			if paste = false; part.param == len(args) {
				out = out[:len(out)-1]
			}
		case tokens != nil && !part.pasted && (i+1 == len(m.body) || !m.body[i+1].pasted):
			if expanded[part.param] == nil {
				expanded[part.param] = p.expandAll(name, tokens)
			}
			tokens = expanded[part.param]
		}
		p.charge(name, 1)
		space = space || part.Spaced && i > 0 && !part.pasted
		for j, t := range tokens {
			if j == 0 {
				t.Spaced, space = space, false
			}
			if j == 0 && paste {
				t, out = pasted(name, out[len(out)-1], t), out[:len(out)-1]
			}
			p.charge(name, min(j, 1)+len(t.Text)/bytesPerToken)
			out = append(out, t)
		}
		hasLeft = paste || len(tokens) > 0
	}
	return out, space
}

// expandAll expands an argument or a directive on its own. The result is not nil.
func (p *preprocessor) expandAll(at item, tokens []item) []item {
	return p.expandWith(at, tokens, func(t item) item { return t })
}

// expandWith is expandAll, but passes each token of the result through filter, which may read more.
func (p *preprocessor) expandWith(at item, tokens []item, filter func(item) item) []item {
	if p.nesting++; p.nesting > maxNesting {
		panic(at.Errorf("macros are nested more than %d deep in arguments", maxNesting))
	}
	out := make([]item, 0, len(tokens))
	p.frames = append(p.frames, frame{rest: tokens})
	for t, ok := p.read(); ok; t, ok = p.read() {
		if !p.enter(t) {
			out = append(out, filter(t))
		}
	}
	p.frames = p.frames[:len(p.frames)-1]
	p.nesting--
	return out
}

// bytesPerToken makes a long token count as several, since # and ## can double a token's length at each step.
const bytesPerToken = 16

func (p *preprocessor) charge(at item, tokens int) {
	if p.work += tokens; p.work > maxWork {
		panic(at.Errorf("expanding macros takes more than %d tokens; it was stopped in `%s`%s", maxWork, at.Text, p.cycle()))
	}
}

// pasted returns what ## makes of two tokens in a use of the macro name.
func pasted(name, left, right item) item {
	text := left.Text + right.Text
	kind, length := scan(text)
	if length < len(text) {
		panic(name.Errorf("`##` in the macro `%s` joins `%s` and `%s`, which do not make one token",
			name.Text, textio.Cut(left.Text, 40), textio.Cut(right.Text, 40)))
	}
	t := left.with(kind, text)
	t.Spaced = left.Spaced
	return t
}

var escaper = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// quote returns the string that # makes of an argument in a use of the macro name.
func quote(name item, arg []item) item {
	text := []byte{'"'}
	for i, t := range arg {
		if i > 0 && t.Spaced {
			text = append(text, ' ')
		}
		if t.Kind == token.String || t.Text[0] == '\'' {
			t.Text = escaper.Replace(t.Text)
		}
		text = append(text, t.Text...)
	}
	t := name.with(token.String, string(text)+`"`)
	if kind, length := scan(t.Text); kind != token.String || length < len(t.Text) {
		panic(name.Errorf("`#` in the macro `%s` cannot make a string of an argument with a lone `\\` or `\"`", name.Text))
	}
	return t
}
