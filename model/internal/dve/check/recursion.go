package check

// This file checks the bodies of defs without expanding them.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/syntax"
)

// freeNames calls visit on the names in the body of a def that it does not bind, besides those of
// processes, channels and types.
func (c *checker) freeNames(def *symbol, visit func(name *syntax.Expr)) {
	var walk func(bound *scope, e *syntax.Expr)
	walk = func(bound *scope, e *syntax.Expr) {
		if e == nil {
			return
		}
		switch c.grow(e.Offset, 1); {
		case e.Kind == syntax.Ident && bound.lookup(e.Text) == nil:
			visit(e)
		case e.Kind == syntax.Quantifier:
			walk(bound, e.X)
			walk(bound.with(e.Text, numberType, 0), e.Y)
		case e.Kind == syntax.Range && e.Y == nil:
		case e.Kind == syntax.Call && isLen(def.home, e.X) && e.Y != nil && e.Y.X.Unindexed().Kind == syntax.Ident:
			walk(bound, e.Y.X.Y)
		case (e.Kind == syntax.Dot || e.Kind == syntax.Arrow) && e.X.Unindexed().Kind == syntax.Ident && c.processNames[e.X.Unindexed().Text]:
			walk(bound, e.X.Y)
		default:
			walk(bound, e.X)
			walk(bound, e.Y)
		}
	}
	walk(parametersOf(def.def), def.body)
}

// A defSearch looks for recursion among the defs of one scope.
type defSearch struct {
	*checker
	done map[*symbol]bool // false while it is on the path
	path []string
}

func (d *defSearch) visit(def *symbol) {
	if d.done[def] {
		return
	}
	d.done[def], d.path = false, append(d.path, def.def.Name.Text)
	var uses []*syntax.Expr
	d.freeNames(def, func(name *syntax.Expr) { uses = append(uses, name) })
	for _, name := range uses {
		switch used := def.home.symbols[name.Text]; {
		case used == nil:
		case d.isOnPath(used):
			cycle := strings.Join(d.path[slices.Index(d.path, name.Text):], " -> ") + " -> " + name.Text
			fail(name.Offset, "a def cannot be recursive: %s", syntax.Quote(cycle))
		case len(d.path) > syntax.MaxHeight:
			failTooDeep(name.Offset)
		default:
			d.visit(used)
		}
	}
	d.done[def], d.path = true, d.path[:len(d.path)-1]
}

func (d *defSearch) isOnPath(def *symbol) bool {
	done, seen := d.done[def]
	return seen && !done
}

func failTooDeep(offset int) {
	fail(offset, "with its defs expanded, this is nested more than %d deep", syntax.MaxHeight)
}

// checkDefs finds the unknown names in all defs, even those that the model does not use.
func (c *checker) checkDefs() {
	for _, def := range c.defs {
		c.freeNames(def, func(name *syntax.Expr) {
			if !c.processNames[name.Text] && c.channels[name.Text] == nil { // Those may be arguments.
				c.lookup(def.home, name)
			}
		})
	}
}
