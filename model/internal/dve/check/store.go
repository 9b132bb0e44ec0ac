package check

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// storeInto describes a store into target. The instances of a template share it.
func (c *checker) storeInto(target *ir.Expr, offset int) Store {
	cell := c.System.Cells[target.Slots()[0]]
	name := cell.Variable.Name
	return Store{Offset: offset, Name: name[strings.LastIndexByte(name, '>')+1:], Type: cell.Type}
}

// storeExpr lowers e to the value that a store keeps of it.
func (c *checker) storeExpr(store Store, s *scope, e *syntax.Expr) *ir.Expr {
	value, isFixed := c.fixed(s, e)
	if !isFixed {
		return c.wrap(store, value)
	}
	c.warnIfUnfit(store, value.Value)
	return ir.Wrap(store.Type, value)
}

// wrap returns what a store keeps of value, and has the search watch for one that does not fit.
func (c *checker) wrap(store Store, value *ir.Expr) *ir.Expr {
	if t, known := c.typeOf(value); known && store.Type.Includes(t) {
		return ir.Wrap(store.Type, value)
	}
	number, known := c.stores[store]
	if !known {
		number = int32(len(c.Stores))
		c.stores[store], c.Stores = number, append(c.Stores, store)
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
func DescribeWrap(store Store, value int32) string {
	advice := "keep it in range"
	if store.Type == byteType && intType.Holds(value) {
		advice = "declare it `int`, or " + advice
	}
	if store.Type == byteType {
		advice += "; to wrap on purpose, write `(...) & 255`"
	}
	return fmt.Sprintf("%s gets %d, which wraps to %d, since %s: %s",
		syntax.Quote(store.Name), value, store.Type.Truncate(value), describeType(store.Type), advice)
}

func describeType(t ir.Type) string {
	switch t {
	case byteType:
		return "a `byte` is 0 to 255"
	case intType:
		return "an `int` is -32768 to 32767"
	}
	return "a condition is 0 or 1"
}
