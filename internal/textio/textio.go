// Package textio is the one place where input files become text.
//
// However a file was saved, its text comes out as valid UTF-8 with LF line
// ends. The package undoes gzip, zstd and bzip2 compression (told by content,
// not by name), UTF-16 and UTF-32, byte-order marks, CRLF and CR, and reads
// bytes that are not UTF-8 as Windows-1252, which includes Latin-1. The path "-"
// is standard input. Every failure is an [*explore.InputError]. Start at [Open] or
// [ReadFile].
//
// It also has what all readers share for their messages: errors with a place (error.go),
// warnings (warning.go) and suggestions for misspelt names (suggest.go).
package textio

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"strings"
)

// Stdin is the path that stands for standard input.
const Stdin = "-"

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == Stdin {
		return "<stdin>"
	}
	return path
}

// ReadFile returns the text of the file at path. It refuses a text of more than
// limit bytes.
func ReadFile(path string, limit int64) (string, error) {
	r, err := Open(path)
	if err != nil {
		return "", err
	}
	defer r.Close()
	return r.readAll(limit)
}

// A Reader streams the content of a file.
type Reader struct {
	name    string
	raw     *bufio.Reader // decompressed, but not decoded
	text    io.Reader     // made by the first Read
	closers []func()
}

// Open opens the file at path.
func Open(path string) (*Reader, error) { return OpenContext(context.Background(), path) }

// OpenContext is [Open] for a reader that fails once ctx ends.
func OpenContext(ctx context.Context, path string) (*Reader, error) {
	f, closeFile := os.Stdin, func() {}
	if path != Stdin {
		var err error
		if f, err = os.Open(path); err != nil {
			return nil, FileError(path, err)
		}
		closeFile = func() { _ = f.Close() }
	}
	source, stop := Interruptible(ctx, f)
	r, err := NewReader(Name(path), source)
	if err != nil {
		stop()
		closeFile()
		return nil, err
	}
	r.closers = append(r.closers, stop, closeFile)
	return r, nil
}

// NewReader reads a file from source, and calls it name in errors.
func NewReader(name string, source io.Reader) (*Reader, error) {
	r := &Reader{name: name, raw: bufio.NewReader(source)}
	if err := r.decompress(); err != nil {
		return nil, FileError(name, err)
	}
	return r, nil
}

// Name returns what messages call the file.
func (r *Reader) Name() string { return r.name }

// Raw returns the file's bytes after decompression, for binary formats. Only
// Peek may be mixed with reading the text, and only before it.
func (r *Reader) Raw() *bufio.Reader { return r.raw }

// Read reads the text. Large reads of plain UTF-8 are not copied.
func (r *Reader) Read(p []byte) (int, error) {
	if r.text == nil {
		r.text = &normaliser{source: fromWideEncoding(r.raw)}
	}
	n, err := r.text.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = FileError(r.name, err)
	}
	return n, err
}

// Close releases the file. Nothing was written, so nothing can fail.
func (r *Reader) Close() {
	for _, release := range r.closers {
		release()
	}
	r.closers = nil
}

func (r *Reader) readAll(limit int64) (string, error) {
	var text strings.Builder
	n, err := io.Copy(&text, io.LimitReader(r, limit+1))
	if err != nil {
		return "", err
	}
	if n > limit {
		return "", Errorf(r.name, "the file is too large: the limit is %d bytes", limit)
	}
	return text.String(), nil
}
