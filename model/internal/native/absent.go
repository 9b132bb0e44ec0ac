//go:build !linux || !amd64 || purego

package native

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/layout"
	"github.com/lasso-mc/lasso/model/internal/plan"
)

// Supported reports whether this machine can run generated code.
func Supported() bool { return false }

// A Post is a successor function in machine code.
type Post struct{}

// NewPost returns nil in this build.
func NewPost(plan.Block, *layout.Layout, ir.Overflows) *Post { return nil }

// Run is never reached in this build.
func (*Post) Run([]uint32, *explore.Edges) bool { return false }

// RunEach is never reached in this build.
func (*Post) RunEach([]uint32, *explore.Edges, []uint32) int { return 0 }

// A Mask evaluates predicates in machine code.
type Mask struct{}

// NewMask returns nil in this build.
func NewMask([]*ir.Expr, *layout.Layout) *Mask { return nil }

// Run is never reached in this build.
func (*Mask) Run([]uint32) (uint64, bool) { return 0, false }
