package portable

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

const (
	maxKeyWidth = 10  // Larger tables would not stay in the cache.
	maxNodes    = 128 // of the expressions behind one table

	// Fuel bounds the time and the memory that tables take, in evaluations of one node. What
	// is compiled after it has run out is only slower. A model may have thousands of conditions.
	planFuel, conditionFuel = 1 << 22, 1 << 11
	exceptionFuel           = 32
)

// A table has the result of a function of the state, for each index of a key.
type table[T any] struct {
	key     key
	results []T

	// The indexes at which there is a run-time error or an overflow to record. Their results are zero.
	exceptions []int
}

// isTotal reports whether there is a table, and it has no exceptions.
func (t *table[T]) isTotal() bool { return t != nil && t.exceptions == nil }

// keyFor returns the key of all that some expressions read and the fuel that its table takes,
// and whether they can have one.
func (c compiler) keyFor(reads ...*ir.Expr) (k key, fuel int, ok bool) {
	var runs []run
	nodes := 0
	for open := slices.Clone(reads); len(open) > 0; {
		e := open[len(open)-1]
		if open = open[:len(open)-1]; e == nil {
			continue
		}
		if open, nodes = append(open, e.X, e.Y), nodes+1; nodes > min(maxNodes, c.fuel) {
			return k, 0, false
		}
		for _, slot := range e.Slots() {
			f := c.layout.Fields[slot]
			if r := (run{uint32(f.Word), f.Mask() << f.Shift}); !slices.Contains(runs, r) {
				if runs = append(runs, r); len(runs) > maxKeyWidth+1 { // One may be empty.
					return k, 0, false
				}
			}
		}
	}
	k, ok = keyOf(runs, maxKeyWidth)
	fuel = nodes << k.width()
	return k, fuel, ok && fuel <= c.fuel
}

// plain returns a compiler that makes no tables.
func (c compiler) plain() compiler {
	u := *c.unit
	u.fuel, c.unit = 0, &u
	return c
}

// tabulate returns the table of a function that reads only some expressions, or nil if they read
// too many bits or the fuel has run out. It runs the function on every index, whether a reachable
// state has it or not, so it relies on no analysis.
func tabulate[T any](c compiler, compile func(compiler) func(s []uint32) T, reads ...*ir.Expr) *table[T] {
	k, fuel, ok := c.keyFor(reads...)
	if !ok {
		return nil
	}
	plain := c.plain()
	plain.overflows = nil
	t, compute := &table[T]{key: k, results: make([]T, 1<<k.width())}, compile(plain)
	try := func(index int, s []uint32) (fault *Fault) {
		defer catch(&fault)
		t.results[index] = compute(s)
		return nil
	}
	for index, s := range k.states {
		if try(index, s) != nil {
			t.exceptions = append(t.exceptions, index)
		}
	}
	c.fuel = max(0, c.fuel-fuel-exceptionFuel*len(t.exceptions))
	return t
}

// values returns the table of an expression, or nil.
func (c compiler) values(e *ir.Expr) *table[int32] {
	return tabulate(c, func(c compiler) func([]uint32) int32 { return c.value(e) }, e)
}

func (c compiler) hasTable(e *ir.Expr) bool {
	_, _, ok := c.keyFor(e)
	return ok
}
