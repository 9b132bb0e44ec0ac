// Package lines parses line-oriented text on many cores. It cuts a stream into
// blocks of whole lines, parses them concurrently, and commits the results in order.
//
// The readers of graph files and change files use it. They look at a file's first
// lines with [Reader.Peek], and give the rest to [Reader.Parse].
package lines

import (
	"bytes"
	"context"
	"errors"
	"io"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/textio"
)

const (
	// BlockSize is the usual size of a block. With its results, it stays in a core's cache.
	BlockSize = 256 << 10

	// MaxRecord is the size of the longest record.
	MaxRecord = 4 << 20
)

// A FaultError is bad input at an offset in a block. A [Reader] turns it into an
// [*explore.InputError], since a parser does not know the line at which its block starts.
type FaultError struct {
	Offset  int
	Message *diag.Message
}

// Faultf returns a [*FaultError]. The arguments are those of [diag.Messagef].
func Faultf(offset int, format string, args ...any) error {
	return &FaultError{Offset: offset, Message: diag.Messagef(format, args...)}
}

func (f *FaultError) Error() string { return f.Message.String() }

// A Parser handles one block after another.
type Parser interface {
	// Parse reads a block, which ends with a newline. It runs beside other parsers.
	Parse(block []byte) error

	// Commit hands on what Parse found. Commits run one at a time, in the order
	// of the blocks.
	Commit() error
}

// A Reader cuts text into blocks.
type Reader struct {
	// Report words the errors and warnings about the file.
	Report *diag.Reporter

	// Cut returns the length of the whole records at the start of text, which
	// ends with a newline. If it is nil, a record is a line.
	Cut func(text []byte) int

	source  *textio.Reader
	pending []byte // read, but not yet handed out
	line    int    // lines before pending
	ended   bool
}

// NewReader returns a reader of the text of source.
func NewReader(source *textio.Reader, report *diag.Reporter) *Reader {
	return &Reader{Report: report, source: source}
}

// Line returns the number of lines that have been consumed.
func (r *Reader) Line() int { return r.line }

// Ended reports whether the last block that Peek returned ends the text.
func (r *Reader) Ended() bool { return r.ended }

// Peek returns the next block without consuming it. It is empty at the end.
func (r *Reader) Peek() ([]byte, error) {
	for want := BlockSize; want <= MaxRecord; want *= 2 {
		if err := r.fill(want); err != nil {
			return nil, err
		}
		if r.ended {
			return r.pending, nil
		}
		n := bytes.LastIndexByte(r.pending, '\n') + 1
		if r.Cut != nil && n > 0 {
			n = r.Cut(r.pending[:n])
		}
		if n > 0 {
			return r.pending[:n], nil
		}
	}
	return nil, r.Locate(Faultf(0, "the line, or a quotation that starts in it, is longer than %s", limit.Bytes(MaxRecord)))
}

// Head returns the next size bytes without consuming them, even if they end
// within a line, or else all that is left.
func (r *Reader) Head(size int) (text []byte, whole bool, err error) {
	err = r.fill(size)
	return r.pending, r.ended, err
}

// Read consumes text, for a format that is not made of lines. It does not count them.
func (r *Reader) Read(p []byte) (int, error) {
	switch {
	case len(r.pending) > 0:
		n := copy(p, r.pending)
		r.pending = r.pending[n:]
		return n, nil
	case r.ended:
		return 0, io.EOF
	}
	return r.source.Read(p)
}

// fill reads until want bytes are pending or the text ends. It adds a missing last newline.
func (r *Reader) fill(want int) error {
	for !r.ended && len(r.pending) < want {
		have := len(r.pending)
		r.pending = slices.Grow(r.pending, min(want-have, max(have, 1024)))
		n, err := r.source.Read(r.pending[have:min(cap(r.pending), want)])
		r.pending = r.pending[:have+n]
		if r.ended = errors.Is(err, io.EOF); err != nil && !r.ended {
			return err
		}
	}
	if n := len(r.pending); r.ended && n > 0 && r.pending[n-1] != '\n' {
		r.pending = append(r.pending, '\n')
	}
	return nil
}

// Skip consumes the first n bytes of what Peek returned.
func (r *Reader) Skip(n int) {
	r.line += bytes.Count(r.pending[:n], []byte{'\n'})
	r.pending = r.pending[n:]
}

// SkipWhile consumes the lines that ignore accepts, and returns the next block.
func (r *Reader) SkipWhile(ignore func(line []byte) bool) ([]byte, error) {
	for {
		block, err := r.Peek()
		if err != nil {
			return nil, err
		}
		n := 0
		for line := range bytes.Lines(block) {
			if !ignore(line) {
				break
			}
			n += len(line)
		}
		if n == 0 {
			return block, nil
		}
		r.Skip(n)
	}
}

// Locate turns a fault in what Peek returned into a [*explore.InputError]. It returns
// other errors as they are.
func (r *Reader) Locate(err error) error { return r.locate(err, r.pending, r.line) }

func (r *Reader) locate(err error, block []byte, linesBefore int) error {
	fault, ok := errors.AsType[*FaultError](err)
	if !ok {
		return err
	}
	located := textio.ErrorAt(r.source.Name(), string(block), fault.Offset, "%s", r.Report.Sprintf("%s", fault.Message))
	located.Line += linesBefore
	return located
}

// Parse consumes the rest of the text with up to workers parsers. Of several
// errors it returns the first in the file.
func (r *Reader) Parse(ctx context.Context, workers int, newParser func() Parser) error {
	const maxWorkers = 16 // more would only wait, since reading and committing are sequential
	p := pipeline{reader: r, last: make(chan error, 1)}
	p.last <- nil
	if r.ended {
		workers = 1
	}
	var group errgroup.Group
	for range min(workers, maxWorkers) {
		parser := newParser()
		group.Go(func() error { return p.work(ctx, parser) })
	}
	return group.Wait()
}

// A pipeline orders commits with a chain of channels: each block waits for the
// outcome of all blocks before it, and passes on its own.
type pipeline struct {
	mutex  sync.Mutex
	reader *Reader
	last   chan error
}

func (p *pipeline) work(ctx context.Context, parser Parser) error {
	var block []byte
	for {
		outcome := make(chan error, 1)
		p.mutex.Lock()
		previous, linesBefore := p.last, p.reader.line
		p.last = outcome
		err := limit.Context(ctx)
		if err == nil {
			block, err = p.reader.take(block)
		}
		p.mutex.Unlock()

		if err == nil && len(block) > 0 {
			err = p.reader.locate(parser.Parse(block), block, linesBefore)
		}
		if earlier := <-previous; earlier != nil {
			err = earlier
		} else if err == nil && len(block) > 0 {
			err = parser.Commit()
		}
		outcome <- err
		if err != nil || len(block) == 0 {
			return err
		}
	}
}

// take consumes the next block. The caller keeps the block's memory, so the unread
// text moves into spare, the memory of the caller's last block.
func (r *Reader) take(spare []byte) ([]byte, error) {
	block, err := r.Peek()
	if err != nil {
		return nil, err
	}
	r.Skip(len(block))
	r.pending = append(spare[:0], r.pending...)
	return block, nil
}
