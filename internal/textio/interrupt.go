package textio

import (
	"context"
	"io"
)

// Interruptible returns a reader that fails when ctx ends, even while it waits
// for a terminal or a silent pipe.
func Interruptible(ctx context.Context, r io.Reader) (_ io.Reader, stop func()) {
	if ctx.Done() == nil {
		return r, func() {}
	}
	out, in := io.Pipe()
	go func() {
		_, err := io.Copy(in, r)
		in.CloseWithError(err)
	}()
	unwatch := context.AfterFunc(ctx, func() { in.CloseWithError(ctx.Err()) })
	return out, func() {
		unwatch()
		out.CloseWithError(nil)
	}
}
