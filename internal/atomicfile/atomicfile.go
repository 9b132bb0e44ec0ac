// Package atomicfile writes files that appear complete or not at all.
//
// Content goes to a temporary file beside the target, which is renamed over it
// on success. A failure or an interrupt therefore never damages an earlier
// file. The target of a symbolic link is the file that it leads to, never the link.
// A full disk is reported as an [*explore.LimitError].
//
// All of Lasso's output files are written here; start at [Create]. [Locate] lets the
// command check its outputs before long work, and [Scratch] is for temporary data.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"runtime"
	"syscall"

	"github.com/lasso-mc/lasso/explore"
)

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
// .zst is compressed. Descriptors, pipes and devices are written directly.
type File struct {
	path       string // as the user gave it
	target     string // what the temporary file replaces; "" if there is none
	temporary  string // the name that it has or, while it is nameless, will get
	nameless   bool   // the temporary file was made with O_TMPFILE
	standard   bool   // standard output or standard error, which stay open
	file       *os.File
	compressor io.WriteCloser
	buffer     *bufio.Writer
	finished   bool
}

// Create starts the file at path. Defer [File.Discard], and call [File.Commit]
// when all is written.
func Create(path string) (*File, error) {
	compress, err := compressorFor(path)
	if err != nil {
		return nil, Explain(path, err)
	}
	return create(path, compress)
}

// CreateVerbatim is [Create] for content that is compressed already.
func CreateVerbatim(path string) (*File, error) { return create(path, nil) }

func create(path string, compress compressor) (*File, error) {
	f := &File{path: path}
	d, err := locate(path)
	if err == nil {
		err = f.open(d)
	}
	if err != nil {
		return nil, Explain(path, err)
	}
	var sink io.Writer = f.file
	if compress != nil {
		f.compressor = compress(f.file)
		sink = f.compressor
	}
	f.buffer = bufio.NewWriterSize(sink, 1<<16)
	return f, nil
}

func (f *File) open(d Destination) (err error) {
	switch {
	case d.standardFile() != nil:
		f.file, f.standard = d.standardFile(), true
	case d.descriptor != noDescriptor:
		f.file, err = duplicate(d.descriptor, f.path)
	case !d.stream:
		err = f.openTemporary(d)
	case d.info != nil && d.info.Mode().IsRegular(): // behind another process's descriptor
		f.file, err = os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
	default:
		f.file, err = os.OpenFile(d.path, os.O_WRONLY, 0)
	}
	return err
}

func (f *File) openTemporary(d Destination) (err error) {
	f.target = d.path
	// os.CreateTemp would ignore the umask and make the file private.
	f.temporary = fmt.Sprintf("%s.lasso-%016x.tmp", f.Dir(), rand.Uint64())
	if f.file = createNameless(f.Dir()); f.file != nil {
		f.nameless = true
	} else if f.file, err = os.OpenFile(f.temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err != nil {
		return err
	}
	if d.info != nil {
		keepOwner(f.file, d.info)
		_ = f.file.Chmod(d.info.Mode().Perm()) // not every file system has modes
	}
	return nil
}

// Dir returns a folder for scratch files that are as large as the file: its
// own, or "" (the system's) if it is not a file on disk.
func (f *File) Dir() string {
	if f.target == "" {
		return ""
	}
	return folderOf(f.target)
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
	if f.finished || f.standard {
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
