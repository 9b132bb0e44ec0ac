package textio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// maxZstdWindow is the longest window that zstd writes: --long=31, or 30 on a 32-bit
// machine. A window takes real memory only as far as the content fills it.
const maxZstdWindow = min(1<<31, math.MaxInt/2+1)

// unsupportedFormats names the compressed files and archives that are not read, by their first bytes.
var unsupportedFormats = map[string]string{
	"\xfd7zXZ\x00": "xz", "PK\x03\x04": "zip", "7z\xbc\xaf\x27\x1c": "7z",
	"\x04\x22\x4d\x18": "lz4", "LZIP\x01": "lzip", "\x1f\x9d": "compress",
}

// Extension returns the extension of path in lower case, looking past one that
// only tells its compression: ".mtx" for "Web.MTX.gz".
func Extension(path string) string {
	path = strings.ToLower(path)
	switch ext := filepath.Ext(path); ext {
	case ".gz", ".gzip", ".zst", ".zstd", ".bz2":
		return filepath.Ext(strings.TrimSuffix(path, ext))
	default:
		return ext
	}
}

// decompress puts a decompressor in front of r.raw if its first bytes call for one.
func (r *Reader) decompress() error {
	head, err := r.raw.Peek(10)
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	starts := func(magic string) bool { return bytes.HasPrefix(head, []byte(magic)) }
	ends := func(magic string) bool { return bytes.HasSuffix(head, []byte(magic)) }
	var d decompressor
	switch {
	case starts("\x1f\x8b"):
		d = decompressor{format: "gzip", source: &gzipMembers{source: r.raw}}
	case starts("\x28\xb5\x2f\xfd"), isSkippableFrame(head):
		z, err := zstd.NewReader(r.raw, zstd.WithDecoderMaxWindow(maxZstdWindow))
		if err != nil {
			return err
		}
		r.closers = append(r.closers, z.Close)
		d = decompressor{format: "zstd", source: z}
	case starts("BZh") && (ends("1AY&SY") || ends("\x17rE8P\x90")): // a block, or the end of an empty stream
		d = decompressor{format: "bzip2", source: bzip2.NewReader(r.raw)}
	default:
		for magic, format := range unsupportedFormats {
			if starts(magic) {
				return fmt.Errorf("this file is packed with %s; unpack it first (gzip, zstd and bzip2 are read directly)", format)
			}
		}
		return nil
	}
	r.raw = bufio.NewReader(&d)
	return nil
}

// isSkippableFrame recognises the 16 kinds of zstd frame that hold no content, such as pzstd's index.
func isSkippableFrame(head []byte) bool {
	return len(head) >= 4 && head[0]&0xf0 == 0x50 && string(head[1:4]) == "\x2a\x4d\x18"
}

// gzipMembers reads the members of a gzip file, and skips the zeros that tar and
// dd pad them with. Other bytes after a member are an error, since they may be data.
type gzipMembers struct {
	source *bufio.Reader
	member gzip.Reader
	inside bool
}

func (g *gzipMembers) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if !g.inside {
			if err := g.nextMember(); err != nil {
				return 0, err
			}
		}
		n, err = g.member.Read(p)
		if g.inside = !errors.Is(err, io.EOF); !g.inside {
			err = nil
		}
	}
	return n, err
}

func (g *gzipMembers) nextMember() error {
	for {
		if b, err := g.source.ReadByte(); err != nil {
			return err
		} else if b != 0 {
			break
		}
	}
	_ = g.source.UnreadByte() // It cannot fail after ReadByte.
	err := g.member.Reset(g.source)
	g.member.Multistream(false)
	if errors.Is(err, io.EOF) { // within the header
		return io.ErrUnexpectedEOF
	}
	return err
}

// A decompressor adds to the errors of a compressed stream where it broke.
type decompressor struct {
	format string
	source io.Reader
	offset int64
	err    error // kept, because bufio reports an error only once
}

func (d *decompressor) Read(p []byte) (int, error) {
	if d.err != nil {
		return 0, d.err
	}
	n, err := d.source.Read(p)
	d.offset += int64(n)
	if err != nil && !errors.Is(err, io.EOF) {
		err = d.explain(err)
	}
	d.err = err
	return n, err
}

func (d *decompressor) explain(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return fmt.Errorf("the %s data is truncated, at offset %d of its content", d.format, d.offset)
	case errors.Is(err, zstd.ErrWindowSizeExceeded), errors.Is(err, zstd.ErrDecoderSizeExceeded):
		return fmt.Errorf("the zstd data is corrupt, or needs a window of more than %d GiB", maxZstdWindow>>30)
	case errors.Is(err, zstd.ErrUnknownDictionary):
		return errors.New("the zstd data needs a dictionary; unpack it first, with zstd -D")
	}
	return fmt.Errorf("the %s data is corrupt, by offset %d of its content: %w", d.format, d.offset, err)
}
