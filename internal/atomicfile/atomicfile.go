// Package atomicfile writes files that appear complete or not at all.
//
// Content goes to a temporary file beside the target, which is renamed over it
// on success. A failure or an interrupt therefore never damages an earlier
// file. A full disk is reported as an [*explore.LimitError].
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"github.com/lasso-mc/lasso/explore"
)

// Stdout is the path that stands for standard output.
const Stdout = "-"

// Write creates the file at path with what write writes, unless write fails.
func Write(path string, write func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := write(f); err != nil {
		return err
	}
	return f.Commit()
}

// A File is a buffered file that is being written. A path that ends in .gz or
// .zst is compressed. Standard output, pipes and devices are written directly.
type File struct {
	path       string // as the user gave it
	target     string // what the temporary file replaces; "" if there is none
	temporary  string // the name that it has or, while it is nameless, will get
	nameless   bool
	file       *os.File
	compressor io.WriteCloser
	buffer     *bufio.Writer
	finished   bool
}

// Create starts the file at path. Defer [File.Discard], and call [File.Commit]
// when all is written.
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.open(); err != nil {
		return nil, Explain(path, err)
	}
	var sink io.Writer = f.file
	switch strings.ToLower(filepath.Ext(path)) {
	case ".gz":
		f.compressor = gzip.NewWriter(f.file)
		sink = f.compressor
	case ".zst", ".zstd":
		f.compressor, _ = zstd.NewWriter(f.file) // only an option can fail
		sink = f.compressor
	}
	f.buffer = bufio.NewWriterSize(sink, 1<<16)
	return f, nil
}

func (f *File) open() (err error) {
	if f.path == Stdout {
		f.file = os.Stdout
		return nil
	}
	earlier, statErr := os.Stat(f.path)
	if statErr == nil && !earlier.Mode().IsRegular() {
		f.file, err = os.OpenFile(f.path, os.O_WRONLY, 0)
		return err
	}
	if f.target, err = filepath.EvalSymlinks(f.path); err != nil {
		f.target = f.path
	}
	// os.CreateTemp would ignore the umask and make the file private.
	f.temporary = filepath.Join(filepath.Dir(f.target), fmt.Sprintf(".lasso-%016x.tmp", rand.Uint64()))
	if f.file = createNameless(filepath.Dir(f.target)); f.file != nil {
		f.nameless = true
	} else if f.file, err = os.OpenFile(f.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	if statErr == nil {
		_ = f.file.Chmod(earlier.Mode().Perm()) // not every file system has modes
	}
	return nil
}

// Dir returns a folder for scratch files that are as large as the file: its
// own, or "" (the system's) if it is not a file on disk.
func (f *File) Dir() string {
	if f.target == "" {
		return ""
	}
	return filepath.Dir(f.target)
}

// Write implements [io.Writer]. After an error, all later writes and Commit fail too.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.buffer.Write(p)
	return n, Explain(f.path, err)
}

// Commit puts the finished file in its place.
func (f *File) Commit() error {
	defer f.Discard()
	return Explain(f.path, f.commit())
}

func (f *File) commit() error {
	if err := f.buffer.Flush(); err != nil {
		return err
	}
	if f.compressor != nil {
		if err := f.compressor.Close(); err != nil {
			return err
		}
	}
	if f.target == "" {
		return nil
	}
	// Some file systems report a full disk only now.
	if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
		return err
	}
	if f.nameless { // a link cannot replace the target, so it takes a rename too
		if err := giveName(f.file, f.temporary); err != nil {
			return err
		}
	}
	if err := f.file.Close(); err != nil {
		return err
	}
	err := os.Rename(f.temporary, f.target)
	f.finished = err == nil
	return err
}

// Discard removes what was written. It does nothing after Commit.
func (f *File) Discard() {
	if f.finished || f.path == Stdout {
		return
	}
	f.finished = true
	_ = f.file.Close()
	if f.target != "" {
		_ = os.Remove(f.temporary)
	}
}

// Explain turns an error in writing to path into one for the user: an
// [*explore.LimitError] if there was no room. It returns nil for nil.
func Explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if path == Stdout {
		path = "standard output"
	}
	if isFull(err) {
		return &explore.LimitError{Limit: explore.OutOfDisk, Detail: "no room to write " + path}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err // its path is the temporary file's
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func isFull(err error) bool {
	const handleDiskFull, diskFull = 39, 112 // Windows error codes
	code, _ := errors.AsType[syscall.Errno](err)
	if runtime.GOOS == "windows" {
		return code == handleDiskFull || code == diskFull
	}
	return code == syscall.ENOSPC || code == syscall.EDQUOT || code == syscall.EFBIG
}
