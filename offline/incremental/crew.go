package incremental

import (
	"context"

	"github.com/lasso-mc/lasso/internal/parallel"
)

// Units of parallel work.
const (
	vertexGrain   = 1 << 14
	wordGrain     = vertexGrain / 64
	editGrain     = 1 << 12
	frontierGrain = 1 << 9
)

// A crew is a number of threads. Its loops are short and always finish, so an
// interrupt never finds a graph half edited.
type crew int

// ranges calls do in parallel with pieces of the range from 0 to n.
func (c crew) ranges(n, grain int, do func(worker, lo, hi int)) {
	_ = parallel.For(context.Background(), int(c), n, grain, do) // only its context can make it fail
}

// each calls do in parallel with every number below n.
func (c crew) each(n int, do func(i int)) {
	c.ranges(n, 1, func(_, lo, hi int) {
		for i := lo; i < hi; i++ {
			do(i)
		}
	})
}
