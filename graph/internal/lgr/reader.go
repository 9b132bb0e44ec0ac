package lgr

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/internal/textio"
)

// A Reader gives verified access to any part of a file's body.
type Reader struct {
	Header
	name string
	file io.ReaderAt
}

// Open checks the header of a file, and that the file is as long as it says.
func Open(name string, file *io.SectionReader) (*Reader, error) {
	if err := checkByteOrder(); err != nil {
		return nil, textio.FileError(name, err)
	}
	data := make([]byte, headerSize)
	n, err := file.ReadAt(data, 0)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, textio.FileError(name, err)
	}
	h, err := decodeHeader(data[:n])
	switch {
	case err != nil:
		return nil, textio.FileError(name, err)
	case file.Size() < h.fileSize():
		return nil, textio.Errorf(name, "truncated at offset %d: the header declares %d bytes", file.Size(), h.fileSize())
	case file.Size() > h.fileSize():
		return nil, textio.Errorf(name, "corrupt: data goes on after its declared end at offset %d", h.fileSize())
	}
	return &Reader{Header: h, name: name, file: file}, nil
}

// Corrupt returns an error about a position in the body.
func (r *Reader) Corrupt(at int64, problem string) error {
	return textio.Errorf(r.name, "corrupt at offset %d: %s", headerSize+at, problem)
}

// A Cursor reads the body in order. Each goroutine needs its own.
type Cursor struct {
	r     *Reader
	at    int64
	block []byte // room for a block that is wanted only in part
	ready []byte // its verified bytes from at on
}

// At returns a cursor at a position in the body.
func (r *Reader) At(position int64) *Cursor { return &Cursor{r: r, at: position} }

// Position returns where the next read starts.
func (c *Cursor) Position() int64 { return c.at }

// Fill reads the next len(p) bytes, which must lie within the body.
func (c *Cursor) Fill(p []byte) error {
	const maxBlocks = 8 // hashed while they are still in cache
	for len(p) > 0 {
		var n int
		switch start := c.at / BlockSize * BlockSize; {
		case len(c.ready) > 0:
			n = copy(p, c.ready)
			c.ready = c.ready[n:]
		case start == c.at && len(p) >= BlockSize:
			n = min(len(p)/BlockSize, maxBlocks) * BlockSize
			if err := c.r.readBlocks(p[:n], start); err != nil {
				return err
			}
		case c.at >= c.r.bodySize():
			return c.r.Corrupt(c.at, "a section runs past the end")
		default:
			if c.block == nil {
				c.block = make([]byte, min(BlockSize, c.r.bodySize()))
			}
			block := c.block[:min(BlockSize, c.r.bodySize()-start)]
			if err := c.r.readBlocks(block, start); err != nil {
				return err
			}
			c.ready = block[c.at-start:]
		}
		p, c.at = p[n:], c.at+int64(n)
	}
	return nil
}

// readBlocks reads and verifies whole blocks.
func (r *Reader) readBlocks(p []byte, start int64) error {
	first := start / BlockSize
	sums := make([]byte, (len(p)+BlockSize-1)/BlockSize*sumSize)
	if err := r.readAt(p, headerSize+start); err != nil {
		return err
	}
	if err := r.readAt(sums, headerSize+r.bodySize()+first*sumSize); err != nil {
		return err
	}
	for index := first; len(p) > 0; index++ {
		n := min(len(p), BlockSize)
		if blockSum(xxhash.Sum64(p[:n]), index) != binary.LittleEndian.Uint64(sums) {
			return r.Corrupt(index*BlockSize, "the block that starts here fails its checksum")
		}
		p, sums = p[n:], sums[sumSize:]
	}
	return nil
}

func (r *Reader) readAt(p []byte, offset int64) error {
	if n, err := r.file.ReadAt(p, offset); n < len(p) {
		return textio.Errorf(r.name, "cannot read at offset %d: %v", offset+int64(n), err)
	}
	return nil
}
