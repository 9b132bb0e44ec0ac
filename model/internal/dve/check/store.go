package check

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// storeInto describes a store into target. The instances of a template share it.
func (c *checker) storeInto(target *ir.Expr, offset int) ir.Store {
	cell := c.System.Cells[target.Slots()[0]]
	name := cell.Variable.Name
	return ir.Store{Offset: offset, Name: name[strings.LastIndexByte(name, '>')+1:], Type: cell.Type}
}

// storeExpr lowers e to the value that a store keeps of it.
func (c *checker) storeExpr(store ir.Store, s *scope, e *syntax.Expr) *ir.Expr {
	value, isFixed := c.fixed(s, e)
	if !isFixed {
		return c.wrap(store, value)
	}
	c.warnIfUnfit(store, value.Value)
	return ir.Wrap(store.Type, value)
}

// wrap returns what a store keeps of value, and has the search watch for one that does not fit.
func (c *checker) wrap(store ir.Store, value *ir.Expr) *ir.Expr {
	if t, known := c.typeOf(value); known && store.Type.Holds(t.Min) && store.Type.Holds(t.Max) {
		return ir.Wrap(store.Type, value)
	}
	number, known := c.stores[store]
	if !known {
		number = int32(len(c.System.Stores))
		c.stores[store], c.System.Stores = number, append(c.System.Stores, store)
	}
	return ir.Wrap(store.Type, ir.Watch(store.Type, value, number))
}

// typeOf returns the range of a constant, a variable or a condition.
func (c *checker) typeOf(x *ir.Expr) (t ir.Type, known bool) {
	switch x.Op {
	case ir.Const:
		return ir.Type{Min: x.Value, Max: x.Value}, true
	case ir.Load:
		return c.System.Cells[x.Value].Type, true
	case ir.Elem:
		return c.System.Cells[x.Array.Slots[0]].Type, true
	}
	return ir.Type{Max: 1}, x.IsCondition()
}

// DescribeWrap says what a store makes of a value that does not fit, and what to write instead.
func DescribeWrap(store ir.Store, value int32) string {
	advice := "keep it in range"
	if store.Type == ir.Byte && ir.Int.Holds(value) {
		advice = "declare it `int`, or " + advice
	}
	if store.Type == ir.Byte {
		advice += "; to wrap on purpose, write `(...) & 255`"
	}
	return fmt.Sprintf("%s gets %d, which wraps to %d, since %s: %s",
		syntax.Quote(store.Name), value, ir.Wrap(store.Type, ir.Number(value)).Value, describeType(store.Type), advice)
}

func describeType(t ir.Type) string {
	switch t {
	case ir.Byte:
		return "a `byte` is 0 to 255"
	case ir.Int:
		return "an `int` is -32768 to 32767"
	}
	return "a condition is 0 or 1"
}
