package portable

import (
	"cmp"
	"fmt"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// statement compiles an assertion or an assignment. One that reads few bits becomes a table of
// patches, in which its arithmetic, its index and its checks are all done.
func (c compiler) statement(stmt *ir.Stmt) statement {
	if stmt.IsAssertion() {
		holds := c.value(stmt.Value.Expr)
		return func(s []uint32) {
			if holds(s) == 0 {
				c.fail(stmt.Failure)
			}
		}
	}
	if stmt.Target.Op == ir.Load && c.layout.Fields[stmt.Target.Value].Width == 32 {
		return c.assignment(stmt) // Its patches would keep nothing, and so look like exceptions.
	}
	t := tabulate(c, func(c compiler) func([]uint32) patch { return c.patch(stmt) }, stmt.Value.Expr, stmt.Target.X)
	if t == nil {
		return c.assignment(stmt)
	}
	exception := c.plain().assignment(stmt)
	return func(s []uint32) {
		if p := &t.results[t.key.index(s)]; p.keep != 0 {
			p.apply(s)
		} else {
			exception(s)
		}
	}
}

// operands compiles what an assignment stores, and the index in its target's slots. They must run in that order.
func (c compiler) operands(stmt *ir.Stmt) (what, where value) {
	return c.value(stmt.Value.Expr), c.at(stmt.Target.Site).value(cmp.Or(stmt.Target.X, ir.Number(0)))
}

// patch compiles any assignment to a function that returns what it changes.
func (c compiler) patch(stmt *ir.Stmt) func(s []uint32) patch {
	fields, slots := c.layout.Fields, stmt.Target.Slots()
	what, where := c.operands(stmt)
	return func(s []uint32) patch {
		v := what(s)
		f := &fields[slots[where(s)]]
		code, ok := f.Code(v)
		if !ok {
			c.doesNotFit(v)
		}
		return patch{uint32(f.Word), ^(f.Mask() << f.Shift), code << f.Shift}
	}
}

// To store such a value would merge two states, and could turn a violation into "holds".
func (c compiler) doesNotFit(v int32) {
	c.fail(fmt.Sprintf("internal error (please report it): %d lies outside the range proved for its variable", v))
}

// assignment compiles one without a table of patches.
func (c compiler) assignment(stmt *ir.Stmt) statement {
	fail := c.doesNotFit
	if f, ok := c.operand(stmt.Target.Expr); ok {
		what := c.value(stmt.Value.Expr)
		return func(s []uint32) {
			if v := what(s); !f.store(s, v) {
				fail(v)
			}
		}
	}
	if stmt.Target.Op == ir.Elem && c.elements(stmt.Target.Array) != nil {
		elements := c.elements(stmt.Target.Array)
		what, where := c.operands(stmt)
		return func(s []uint32) {
			if v := what(s); !elements[where(s)].store(s, v) {
				fail(v)
			}
		}
	}
	change := c.patch(stmt)
	return func(s []uint32) {
		p := change(s)
		p.apply(s)
	}
}

// store writes a value to s, and reports whether it fits. If not, s must be dropped.
func (f *field) store(s []uint32, v int32) bool {
	code := uint32(v - f.bias)
	s[f.word] = s[f.word]&^(f.mask<<(f.shift&31)) | code<<(f.shift&31)
	return code <= f.mask
}
