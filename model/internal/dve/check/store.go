package check

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A Store is a place in the source where a value must fit a scalar type.
type Store struct {
	Offset int
	Name   string // of the variable or the channel
	Type   *Type
}

func mustStore(offset int, from, to *Type) {
	if !from.mixesWith(to) {
		fail(offset, "cannot store %s in %s", from.noun(), to.noun())
	}
}

// storeInto describes a store into target. The instances of a template share one that wraps.
func (c *checker) storeInto(target *ir.Expr, offset int) Store {
	slot := target.Slots()[0]
	name, t := c.System.Cells[slot].Variable.Name, c.slotTypes[slot]
	switch {
	case t.kind == wrappingKind:
		name = name[strings.LastIndexByte(name, '>')+1:]
	case target.Op == ir.Load:
		name = c.SlotName(slot)
	}
	return Store{Offset: offset, Name: name, Type: t}
}

// keep returns what a store keeps of x, whose type mixes with its own. To leave a range is a
// run-time error. A byte or an int wraps, and the search watches for that unless x is fixed.
func (c *checker) keep(store Store, x *ir.Expr, isFixed bool) *ir.Expr {
	switch t := store.Type; {
	case t.kind == rangeKind && !c.fits(x, t):
		return ir.Within(t.bounds, x, store.Name)
	case t.kind != wrappingKind:
		return x
	case c.fits(x, t):
	case isFixed:
		c.warnIfUnfit(store, x.Value)
	default:
		number, known := c.stores[store]
		if !known {
			number = int32(len(c.Stores))
			c.stores[store], c.Stores = number, append(c.Stores, store)
		}
		x = ir.Watch(t.bounds, x, number)
	}
	return ir.Wrap(store.Type.bounds, x)
}

// fits reports whether x is plainly a value of t.
func (c *checker) fits(x *ir.Expr, t *Type) bool {
	if x.Op == ir.Const {
		return t.bounds.Holds(x.Value)
	}
	return t.bounds.Includes(c.typeOf(x).bounds)
}

// typeOf returns the type of a variable or a condition, and else that of all numbers.
func (c *checker) typeOf(x *ir.Expr) *Type {
	switch {
	case x.Op == ir.Load:
		return c.slotTypes[x.Value]
	case x.Op == ir.Elem:
		return c.slotTypes[x.Array.Slots[0]]
	case x.IsCondition():
		return conditionType
	}
	return numberType
}

// DescribeWrap says what a store makes of a value that does not fit, and what to write instead.
func DescribeWrap(store Store, value int32) string {
	advice := "keep it in range"
	if store.Type == byteType && intType.bounds.Holds(value) {
		advice = "declare it `int`, or " + advice
	}
	if store.Type == byteType {
		advice += "; to wrap on purpose, write `(...) & 255`"
	}
	return fmt.Sprintf("%s gets %d, which wraps to %d, since %s: %s",
		syntax.Quote(store.Name), value, store.Type.bounds.Truncate(value), describeType(store.Type), advice)
}

func describeType(t *Type) string {
	what := "the type " + syntax.Quote(t.name)
	switch {
	case t == conditionType:
		return "a condition is 0 or 1"
	case t == boolType:
		return "a `bool` is 0 or 1"
	case t == byteType:
		what = "a `byte`"
	case t == intType:
		what = "an `int`"
	case t.name == "":
		what = "the length of this buffer"
	}
	return fmt.Sprintf("%s is %s to %s", what, t.scalarText(t.bounds.Min), t.scalarText(t.bounds.Max))
}
