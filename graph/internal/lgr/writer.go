package lgr

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/cespare/xxhash/v2"
)

// A Writer writes a file from start to end, so it can write to a pipe.
type Writer struct {
	header  Header
	out     io.Writer
	written int64
	block   xxhash.Digest
	sums    []byte
}

// NewWriter writes the header. The caller writes the body and then calls Close.
func NewWriter(out io.Writer, h Header) (*Writer, error) {
	if err := checkByteOrder(); err != nil {
		return nil, err
	}
	w := &Writer{header: h, out: out}
	w.block.Reset()
	_, err := out.Write(h.encode())
	return w, err
}

// Write adds p to the body.
func (w *Writer) Write(p []byte) (int, error) {
	for rest := p; len(rest) > 0; {
		n := min(len(rest), BlockSize-int(w.written%BlockSize))
		_, _ = w.block.Write(rest[:n]) // never fails
		rest, w.written = rest[n:], w.written+int64(n)
		if w.written%BlockSize == 0 || w.written == w.header.bodySize() {
			w.sums = binary.LittleEndian.AppendUint64(w.sums, blockSum(w.block.Sum64(), (w.written-1)/BlockSize))
			w.block.Reset()
		}
	}
	return w.out.Write(p)
}

// Close writes the checksums.
func (w *Writer) Close() error {
	if w.written != w.header.bodySize() {
		return fmt.Errorf("wrote %d bytes of a graph that declared %d", w.written, w.header.bodySize())
	}
	_, err := w.out.Write(w.sums)
	return err
}
