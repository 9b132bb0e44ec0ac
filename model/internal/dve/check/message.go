package check

// This file lowers the items of a sync.

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// An Item is one of the values of a message, as a send or a receive has it.
type Item struct {
	Type *Type // nil for the _ that discards

	// Parts has, for each of its scalars, what is sent, or the variable that is received
	// into, or the constant that is matched.
	Parts   []*ir.Expr
	Matches bool

	// checked is what is sent, with the check of a range or the watch for a wrap. Those belong
	// to a step that is taken, so a match does without them.
	checked []*ir.Expr
}

// items lowers those of a sync on a.
func (c *checker) items(s *scope, a *channelArray, sync *syntax.Sync) []Item {
	items := make([]Item, len(sync.Items))
	for i, p := range sync.Items {
		if sync.Sends {
			items[i] = c.sent(s, a, i, p)
		} else if items[i] = c.received(s, p); items[i].Type != nil {
			a.mustCarry(i, items[i].Type, p.Start)
		}
	}
	return items
}

// mustCarry checks the type of an item. On an untyped channel, the first use fixes that.
func (a *channelArray) mustCarry(item int, t *Type, offset int) {
	switch carried := a.types[item]; {
	case carried == nil:
		a.types[item] = t
	case carried.mixesWith(t):
	case a.isTyped:
		fail(offset, "channel `%s` is declared with %s, but here has %s", a.Name, carried.noun(), t.noun())
	default:
		fail(offset, "channel `%s` was used earlier with %s, but here has %s", a.Name, carried.noun(), t.noun())
	}
}

func (c *checker) sent(s *scope, a *channelArray, i int, p syntax.Phrase) Item {
	v, isFixed := c.fixed(s, p.Root)
	a.mustCarry(i, v.typ, p.Start)
	parts := c.parts(v, p.Start)
	if !a.isTyped || v.place != nil {
		return Item{Type: v.typ, Parts: parts, checked: parts}
	}
	store := Store{Offset: p.Start, Name: a.Name, Type: a.types[i]}
	switch store.Type.kind {
	case rangeKind:
		store.Name = "channel " + a.Name
	case wrappingKind:
		parts[0] = ir.Wrap(store.Type.bounds, v.x)
	}
	return Item{Type: store.Type, Parts: parts, checked: []*ir.Expr{c.keep(store, v.x, isFixed)}}
}

func (c *checker) received(s *scope, p syntax.Phrase) Item {
	name := c.variableIn(s, p.Root)
	if name.Kind == syntax.Ident {
		if name == p.Root && name.Text == "_" && s.lookup("_") == nil {
			return Item{}
		} else if c.lookup(s, name).isVariable() {
			v := c.value(s, p.Root)
			return Item{Type: v.typ, Parts: c.parts(v, p.Start)}
		}
	}
	v := c.value(s, p.Root)
	parts := c.parts(v, p.Start)
	switch {
	case !slices.ContainsFunc(parts, func(x *ir.Expr) bool { return x.Op != ir.Const }):
	case name.Kind == syntax.Arrow || name.Kind == syntax.Dot:
		c.target(s, p.Root, p.Start)
	default:
		fail(p.Start, "a receive takes a variable to store into, a constant to match, or `_`")
	}
	return Item{Type: v.typ, Parts: parts, Matches: true}
}

// Oldest returns the items of the first message in b.
func (b *Buffer) Oldest() []Item {
	items, fields := make([]Item, len(b.Types)), b.Fields
	for i, t := range b.Types {
		items[i].Type = t
		for _, field := range fields[:t.size] {
			items[i].Parts = append(items[i].Parts, ir.Slot(field.Slots[0]))
		}
		fields = fields[t.size:]
	}
	return items
}

// Matches returns the conditions under which the receive t takes a message, from left to right.
func (t *Transition) Matches(message []Item) (conditions []*ir.Expr) {
	for i, item := range t.Items {
		if item.Matches {
			for j, constant := range item.Parts {
				conditions = append(conditions, ir.Binary(ir.Eq, message[i].Parts[j], constant))
			}
		}
	}
	return conditions
}

func (it Item) isStored() bool { return it.Type != nil && !it.Matches }

// receivedValue returns what the receive t stores in one part of an item, of x.
func (c *checker) receivedValue(t *Transition, item Item, part int, x *ir.Expr) *ir.Expr {
	if !item.Type.isScalar() {
		return x
	}
	return c.keep(c.storeInto(item.Parts[part], t.Span.Start), x, false)
}
