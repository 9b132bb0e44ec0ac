package atomicfile

// This file finds what an output's path leads to, and whether two paths lead to one file.

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// Stdout is the path that stands for standard output.
const Stdout = "-"

// The descriptors that have a meaning of their own.
const (
	noDescriptor     = -1
	stdoutDescriptor = 1
	stderrDescriptor = 2
)

// maxLinks is the longest chain of symbolic links that is followed, as on Linux.
const maxLinks = 40

var errReadOnly = errors.New("the file is read-only")

// A Destination is what an output's path leads to: a file to create or replace,
// or else a stream, which is written in place.
type Destination struct {
	path       string      // the end of the chain of symbolic links
	info       fs.FileInfo // nil if nothing is there yet
	descriptor int         // of this process, or noDescriptor
	stream     bool
}

// Locate finds where [Create] would write, and refuses early what it would refuse.
// It also refuses a descriptor that the process did not inherit, since a user who
// names one cannot mean the files that the process opened for itself.
func Locate(path string) (Destination, error) {
	d, err := locate(path)
	if err == nil && d.descriptor > stderrDescriptor && !isInherited(d.descriptor) {
		err = syscall.EBADF
	}
	if err == nil {
		_, err = compressorFor(path)
	}
	return d, Explain(path, err)
}

func locate(path string) (Destination, error) {
	if path == Stdout {
		return standardStream(stdoutDescriptor), nil
	}
	d := Destination{path: path, descriptor: noDescriptor}
	var err error
	if d.info, err = os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return d, err
	}
	if err := d.followLinks(); err != nil {
		return d, err
	}
	if d.descriptor == stdoutDescriptor || d.descriptor == stderrDescriptor {
		return standardStream(d.descriptor), nil
	}
	if d.info == nil || d.descriptor != noDescriptor && !isInherited(d.descriptor) {
		return d, nil
	}
	// Replacing the file that the shell redirected a stream to would lose what it holds.
	for _, descriptor := range []int{stdoutDescriptor, stderrDescriptor} {
		if s := standardStream(descriptor); !d.isDevice() && os.SameFile(d.info, s.info) {
			return s, nil
		}
	}
	d.stream = d.stream || !d.info.Mode().IsRegular()
	// A rename would replace even a read-only file. The mode is checked as well as
	// access, which always says yes to root.
	if !d.stream && (d.info.Mode().Perm()&0o222 == 0 || !mayWrite(d.path)) {
		return d, errReadOnly
	}
	return d, nil
}

// followLinks moves d.path to the end of its chain of links, which need not exist.
// It stops at a link that stands for a descriptor. Paths are not cleaned, because
// that would misread ".." after a link to a folder.
func (d *Destination) followLinks() error {
	for range maxLinks + 1 {
		if d.descriptor, d.stream = descriptorAt(d.path); d.stream {
			return nil
		}
		if info, err := os.Lstat(d.path); err != nil || info.Mode()&fs.ModeSymlink == 0 {
			return nil //nolint:nilerr // The chain ends at a file that is yet to be made.
		}
		next, err := os.Readlink(d.path)
		if err != nil {
			return err
		}
		if !filepath.IsAbs(next) {
			next = folderOf(d.path) + next
		}
		d.path = next
	}
	return syscall.ELOOP
}

// folderOf returns the folder of path as it is written, with a separator at its end.
func folderOf(path string) string {
	folder, _ := filepath.Split(path)
	return cmp.Or(folder, "."+string(filepath.Separator))
}

func standardStream(descriptor int) Destination {
	d := Destination{descriptor: descriptor, stream: true}
	d.info, _ = d.standardFile().Stat() // Writing will report a stream that is closed.
	return d
}

// standardFile returns standard output or standard error if d is one, and else nil.
func (d Destination) standardFile() *os.File {
	switch d.descriptor {
	case stdoutDescriptor:
		return os.Stdout
	case stderrDescriptor:
		return os.Stderr
	}
	return nil
}

func (d Destination) isDevice() bool { return d.info != nil && d.info.Mode()&fs.ModeCharDevice != 0 }

// IsStdout reports whether d is standard output, under any name.
func (d Destination) IsStdout() bool { return d.descriptor == stdoutDescriptor }

// IsStream reports whether d is a descriptor, a pipe or a device.
func (d Destination) IsStream() bool { return d.stream }

// An ID is equal for all paths to one file, whether or not the file exists yet.
// The zero ID stands for no file.
type ID struct {
	device, inode uint64 // of the file, or of the folder of a new one
	name          string // of a new file
}

// ID identifies the file. It is zero for a device, such as a terminal, which any
// number of outputs may share.
func (d Destination) ID() ID {
	switch {
	case d.isDevice():
		return ID{}
	case d.descriptor == stderrDescriptor && (d.info == nil || !d.info.Mode().IsRegular()):
		return ID{name: "standard error"} // which is often the same pipe as standard output
	case d.info != nil:
		return identify(d.path, d.info)
	}
	return identifyNew(d.path)
}

// InputID identifies the input at path, where "-" is standard input. It is zero
// unless that is a regular file, since no other can be overwritten.
func InputID(path string) ID {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	if err != nil || !info.Mode().IsRegular() {
		return ID{}
	}
	return identify(path, info)
}
