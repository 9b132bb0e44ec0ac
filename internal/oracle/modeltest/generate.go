package modeltest

// This file makes a model's declarations.

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// A generator is copied to enter a scope.
type generator struct {
	*rand.Rand
	Options
	*Model
	classic bool        // the model has no types, defs or other features beyond templates and quantifiers
	caution int         // one in so many places risks a fault
	inAtom  bool        // and so not in the model's file
	scope   []*variable // the names that are not shadowed, innermost last
}

func pick[T any](g *generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func filter[T any](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(x T) bool { return !keep(x) })
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// adds is oneIn for a [Feature].
func (g *generator) adds(n int) bool { return !g.classic && g.oneIn(n) }

// risks reports whether this is a place for a fault.
func (g *generator) risks() bool { return g.Faults && g.oneIn(g.caution) }

func named(variables []*variable, name string) bool {
	return slices.ContainsFunc(variables, func(v *variable) bool { return v.name == name })
}

// enter returns a generator that also sees these names.
func (g *generator) enter(names ...*variable) *generator {
	inner := *g
	for _, v := range names {
		v.shadows = v.shadows || named(g.scope, v.name)
	}
	inner.scope = append(filter(g.scope, func(v *variable) bool { return !named(names, v.name) }), names...)
	return &inner
}

func generate(rng *rand.Rand, opts Options, classic bool) *Model {
	g := &generator{Rand: rng, Options: opts, Model: &Model{}, classic: classic}
	g.caution = pick(g, 4, 8, 20)
	g.globals = g.variables(false, 1+g.IntN(3))
	for !classic && (len(g.types) < 2 || len(g.types) < 5 && !g.oneIn(3)) {
		t := g.newType(fmt.Sprint("T", len(g.types)))
		// Nothing shadows this variable, so there is always a value of the type at hand.
		g.globals = g.appendVariable(g.globals, &variable{name: fmt.Sprint("x", len(g.types)), typ: g.dimensions(t)})
		g.types = append(g.types, t)
	}
	queues := 0
	for i := range pick(g, 0, 1, 1, 1, 1, 2, 2) {
		c := g.channel(fmt.Sprint("c", i), queues)
		g.channels, queues = append(g.channels, c), queues+max(c.count, 1)
	}
	for len(g.instances) < 2 || len(g.instances) < 4 && g.oneIn(3) {
		g.addTemplate()
	}
	g = g.enter(g.globals...)
	g.defs = g.newDefs(nil, false)
	g = g.enter(g.defs...)
	for _, t := range g.templates {
		g.fill(t)
	}
	g.inAtom = true
	for i := range 6 {
		atom := g.condition(i / 3)
		g.atoms, g.Atoms = append(g.atoms, atom), append(g.Atoms, atom.String())
	}
	return g.Model
}

func (g *generator) newType(name string) *typ {
	t := &typ{name: name, kind: pick(g, checked, checked, enum, enum, record, record, record)}
	switch {
	case t.kind == checked && g.Large && g.oneIn(4):
		t.low = pick[int32](g, -math.MaxInt32, -40000, -1, 0, 1, 250)
		t.high = t.low + min(pick[int32](g, 5, 255, 256, 70000, math.MaxInt32-1), math.MaxInt32-max(t.low, 0))
	case t.kind == checked:
		t.low = pick[int32](g, -5, -2, -1, 0, 0, 1, 3)
		t.high = t.low + pick[int32](g, 0, 1, 2, 2, 3)
	case t.kind == enum:
		for i := range pick(g, 1, 2, 2, 3, 3, 4) {
			t.names, t.high = append(t.names, fmt.Sprintf("%c%d", 'A'+i, len(g.types))), int32(i)
		}
	default:
		for i := range 1 + g.IntN(3) {
			f := &variable{name: fmt.Sprint(pick(g, "f", "f", "g", "s"), i), typ: g.dimensions(g.someType()), offset: t.size()}
			if f.typ.size() > 6 {
				f.typ = boolType
			}
			t.fields = append(t.fields, f)
		}
	}
	return t
}

func (g *generator) someType() *typ {
	switch {
	case g.classic || g.oneIn(3):
		return pick(g, byteType, intType)
	case len(g.types) == 0 || g.oneIn(4):
		return boolType
	}
	return pick(g, g.types...)
}

// dimensions returns t, or an array of it.
func (g *generator) dimensions(t *typ) *typ {
	for more := g.oneIn(2); more && t.size() <= 6; more = g.adds(3) {
		length := pick(g, 1, 2, 2, 3)
		if g.Large && t.isScalar() && g.oneIn(4) {
			length = pick(g, 5, 9, 20, 150)
		}
		t = &typ{kind: array, element: t, length: length, byDef: g.adds(8)}
	}
	return t
}

// softWords are the words of the language that are not reserved.
var softWords = []string{"count", "sum", "len", "if", "for", "choose", "type", "def", "final", "enum", "in", "_"}

// variables always starts with a byte or an int that can be assigned, and that only such a one shadows.
func (g *generator) variables(local bool, n int) (all []*variable) {
	if g.Large {
		n *= 2
	}
	for i := range n {
		v := &variable{name: fmt.Sprint("g", i), typ: pick(g, byteType, intType), local: local}
		if local {
			v.name = fmt.Sprint(pick(g, "v", "v", "s", "g", "d"), i) // also a state's name, a global's or a def's
		}
		if i > 0 {
			v.typ, v.role = g.dimensions(g.someType()), pick(g, stored, stored, stored, stored, constant)
			if word := pick(g, softWords...); g.oneIn(6) && !named(all, word) {
				v.name = word
			}
		}
		all = g.appendVariable(all, v)
	}
	return all
}

func (g *generator) appendVariable(all []*variable, v *variable) []*variable {
	v.offset = sizeOf(all)
	v.initial, v.initialText = g.initialValue(v.typ, !g.oneIn(3))
	if t := v.typ; t.kind == array && t.element.wraps() && len(v.initialText) > 0 && g.oneIn(3) {
		v.initialText = "{" + list(append(slices.Clone(v.initial), 7)) + "}" // a surplus value
	}
	return append(all, v)
}

// initialValue returns a value and its text, or else the type's first value.
func (g *generator) initialValue(t *typ, given bool) (values []int32, text string) {
	switch {
	case t.wraps() && !given:
		return []int32{0}, ""
	case t.isScalar() && !given:
		return []int32{t.low}, ""
	case t.isScalar():
		e := g.literalOf(t)
		return []int32{t.wrap(e.value)}, e.String()
	}
	var texts []string
	parts := t.parts()
	written := 1 + g.IntN(len(parts)+1)
	for i, part := range parts {
		more, text := g.initialValue(part.typ, given && i < written)
		if values = append(values, more...); text != "" {
			texts = append(texts, text)
		}
	}
	if !given {
		return values, ""
	}
	return values, "{" + list(texts) + "}"
}

func (g *generator) channel(name string, offset int) *channel {
	c := &channel{name: name, count: pick(g, 0, 0, 0, 2), offset: offset}
	items := pick(g, 0, 1, 1, 1, 2, 2, 2, 3)
	if c.typed = items > 0 && !g.oneIn(4); c.typed {
		c.capacity = pick(g, 0, 0, 1, 2, 2, 3)
	}
	for range items {
		t := g.someType()
		if !c.typed && t.isNumber() {
			t = anyNumber
		}
		c.items = append(c.items, t)
	}
	return c
}

// newDefs returns the defs of a scope that has these variables, in an order unrelated to their uses.
func (g *generator) newDefs(variables []*variable, local bool) (defs []*variable) {
	for i := 0; !g.classic && i < 3 && !g.oneIn(3); i++ {
		if name := fmt.Sprint(pick(g, "d", "e"), i); !named(variables, name) {
			defs = append(defs, &variable{name: name, role: defined, local: local, typ: g.defType()})
		}
	}
	// A def hides its outer namesake from all the bodies, but may be used only by those made after it.
	inner := g.enter(defs...)
	inner.scope = inner.scope[:len(inner.scope)-len(defs)]
	for _, d := range defs {
		for i := range g.IntN(3) {
			p := &variable{name: fmt.Sprint(pick(g, "p", "k", "g"), i+1), role: parameter, typ: g.defType()}
			if g.oneIn(3) {
				p.typ = pick(g, g.globals[len(g.globals)-len(g.types):]...).typ
			}
			d.parameters = append(d.parameters, p)
		}
		d.body = inner.enter(d.parameters...).valueOf(d.typ, 2)
		inner = inner.enter(d)
	}
	g.Shuffle(len(defs), func(i, j int) { defs[i], defs[j] = defs[j], defs[i] })
	return defs
}

func (g *generator) defType() *typ {
	if t := g.someType(); !t.wraps() && g.oneIn(2) {
		return t
	}
	return anyNumber
}
