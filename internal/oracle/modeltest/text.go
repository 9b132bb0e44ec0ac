package modeltest

import (
	"fmt"
	"strings"
)

// lengthDef is the def that gives the length of some arrays.
const lengthDef = "def after(n) = n + 1;\n"

func (m *Model) text() string {
	var b strings.Builder
	for _, t := range m.types {
		b.WriteString(t.declaration())
	}
	declare(&b, m.globals)
	for _, c := range m.channels {
		b.WriteString(c.declaration())
	}
	declare(&b, m.defs)
	for _, t := range m.templates {
		t.write(&b)
	}
	if b.WriteString("system async;\n"); strings.Contains(b.String(), "[after(") {
		return lengthDef + b.String()
	}
	return b.String()
}

func list[T any](items []T) string {
	var texts []string
	for _, item := range items {
		texts = append(texts, fmt.Sprint(item))
	}
	return strings.Join(texts, ", ")
}

func braced[T any](items []T) string {
	if len(items) > 1 {
		return "{" + list(items) + "}"
	}
	return list(items)
}

func parenthesised[T any](items []T) string {
	if len(items) == 0 {
		return ""
	}
	return "(" + list(items) + ")"
}

func (t *typ) String() string      { return t.name }
func (v *variable) String() string { return v.name }

func (t *typ) declaration() string {
	switch t.kind {
	case checked:
		return fmt.Sprintf("type %s = %d..%d;\n", t, t.low, t.high)
	case enum:
		return fmt.Sprintf("type %s = enum { %s };\n", t, list(t.names))
	}
	var text string
	var previous *typ
	for _, f := range t.fields {
		base, declarator := f.declarator()
		if base == previous {
			text = strings.TrimSuffix(text, "; ") + ", " + declarator + "; "
		} else {
			text, previous = text+base.name+" "+declarator+"; ", base
		}
	}
	return fmt.Sprintf("type %s = record { %s};\n", t, text)
}

// declarator returns the type that a declaration starts with, and the name with its dimensions.
func (v *variable) declarator() (base *typ, text string) {
	for base, text = v.typ, v.name; base.kind == array; base = base.element {
		if base.byDef {
			text += fmt.Sprintf("[after(%d)]", base.length-1)
		} else {
			text += fmt.Sprintf("[%d]", base.length)
		}
	}
	return base, text
}

func declare(b *strings.Builder, variables []*variable) {
	for _, v := range variables {
		if v.role == defined {
			fmt.Fprintf(b, "def %s%s = %s;\n", v, parenthesised(v.parameters), v.body)
			continue
		}
		if v.role == constant {
			b.WriteString("const ")
		}
		base, text := v.declarator()
		if v.initialText != "" {
			text += " = " + v.initialText
		}
		fmt.Fprintf(b, "%s %s;\n", base, text)
	}
}

// domain writes a bound name with its range.
func (v *variable) domain() string {
	if v.low == nil {
		return fmt.Sprintf("%s in %s", v, v.typ)
	}
	return fmt.Sprintf("%s in %s..%s", v, v.low, v.high)
}

func (c *channel) declaration() string {
	name := c.name
	if c.count > 0 {
		name += fmt.Sprintf("[%d]", c.count)
	}
	if !c.typed {
		return "channel " + name + ";\n"
	}
	return fmt.Sprintf("channel {%s} %s[%d];\n", list(c.items), name, c.capacity)
}

func (t *template) write(b *strings.Builder) {
	switch {
	case t.index == nil:
		fmt.Fprintf(b, "process %s {\n", t.name)
	case t.index.name == "self":
		fmt.Fprintf(b, "process %s[%d] {\n", t.name, t.index.typ.count())
	default:
		fmt.Fprintf(b, "process %s[%s] {\n", t.name, t.index.domain())
	}
	declare(b, t.locals)
	declare(b, t.defs)
	t.writeClauses(b)
	separator := "trans"
	for i, tr := range t.transitions {
		var head string
		if tr.name != "" {
			head = tr.name + ": "
		}
		if i%2 == 0 || t.transitions[i-1].from != tr.from {
			head += fmt.Sprint("s", tr.from)
		}
		fmt.Fprintf(b, "%s\n  %s -> s%d %s{ %s}", separator, head, tr.to, tr.chooseText(), tr.body())
		separator = ","
	}
	b.WriteString(";\n}\n")
}

func (t *template) writeClauses(b *strings.Builder) {
	clause := func(word string, names []string) {
		if len(names) > 0 {
			fmt.Fprintf(b, "%s %s;\n", word, list(names))
		}
	}
	states := func(has func(int) bool) (names []string) {
		for i := range t.committed {
			if has(i) {
				names = append(names, fmt.Sprint("s", i))
			}
		}
		return names
	}
	clause("state", states(func(int) bool { return true }))
	clause("final", states(func(i int) bool { return t.final[i] }))
	clause("init", states(func(i int) bool { return i == t.initial }))
	clause("commit", states(func(i int) bool { return t.committed[i] }))
	clause("optional", t.optional)
	for _, f := range t.fair {
		fmt.Fprintf(b, "fair %s %s;\n", map[bool]string{false: "weak", true: "strong"}[f.strong], list(f.names))
	}
	if t.assertion != nil {
		fmt.Fprintf(b, "assert s0: %s;\n", t.assertion)
	}
}

func (t *transition) chooseText() string {
	if len(t.choose) == 0 {
		return ""
	}
	var domains []string
	for _, v := range t.choose {
		domains = append(domains, v.domain())
	}
	return "choose " + list(domains) + " "
}

func (t *transition) body() (text string) {
	if t.guard != nil {
		text = fmt.Sprintf("guard %s; ", t.guard)
	}
	if t.channel != nil {
		direction := "?"
		if t.sends {
			direction = "! "
		}
		text += "sync " + t.channel.name + subscript(t.index) + direction + braced(t.items) + "; "
	}
	if len(t.effects) > 0 {
		text += "effect " + list(t.effects) + "; "
	}
	return text
}

func (i item) String() string {
	if i.expr == nil {
		return "_"
	}
	return i.expr.String()
}

func (s *statement) String() string {
	switch {
	case s.target != nil:
		return fmt.Sprintf("%s = %s", s.target, s.value)
	case s.index != nil:
		return fmt.Sprintf("for %s %s", s.index.domain(), block(s.body))
	}
	text := fmt.Sprintf("if (%s) %s", s.condition, block(s.body))
	switch {
	case len(s.otherwise) == 0:
		return text
	case len(s.otherwise) == 1 && s.otherwise[0].condition != nil:
		return text + " else " + s.otherwise[0].String()
	}
	return text + " else " + block(s.otherwise)
}

func block(statements []*statement) string {
	text := "{ "
	for _, s := range statements {
		text += s.String() + s.separator + " "
	}
	return text + "}"
}
