package languages

// This file finds and reads included files.

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/textio"
)

// An Includer finds the files that one model includes.
type Includer struct {
	Dirs []string

	// Found has the file at each path that has led to one.
	Found map[string]*textio.Source

	// Sealed keeps it from the disk, so that it knows only the files in Found.
	Sealed bool

	mutex sync.Mutex
	read  []readFile
}

type readFile struct {
	info   fs.FileInfo
	source *textio.Source
}

// NewIncluder returns an Includer for a model. If that is in a file, an include of the file gives main.
func NewIncluder(main *textio.Source, dirs []string) *Includer {
	in := &Includer{Dirs: dirs, Found: map[string]*textio.Source{}}
	if info, err := os.Stat(main.Name); err == nil {
		in.read = append(in.read, readFile{info, main})
	}
	return in
}

// Include is [frontend.Options.Include]. As a C compiler does, it looks for a quoted name beside the
// file that has it, and for any name in Dirs. A file gives the same source under every name.
// It is safe for concurrent use.
func (in *Includer) Include(name string, from *textio.Source, quoted bool) (*textio.Source, error) {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	dirs := in.Dirs
	if filepath.IsAbs(name) {
		dirs = []string{""}
	} else if quoted {
		beside, _ := filepath.Split(from.Name)
		dirs = slices.Concat([]string{beside}, dirs)
	}
	var tried []string
	for _, dir := range dirs {
		path := within(dir, name)
		if source, err := in.open(path); source != nil || err != nil {
			return source, err
		}
		if path = filepath.Clean(path); !slices.Contains(tried, path) {
			tried = append(tried, path)
		}
	}
	if len(tried) == 0 {
		return nil, fmt.Errorf("%w to try: a name in angle brackets is looked for only in include folders", diag.ErrNoInclude)
	}
	return nil, fmt.Errorf("%w %s", diag.ErrNoInclude, strings.Join(tried, " or "))
}

// within joins two paths without cleaning them, since ".." after a symbolic link does not undo it.
func within(dir, name string) string {
	if dir == "" || os.IsPathSeparator(dir[len(dir)-1]) {
		return dir + name
	}
	return dir + string(filepath.Separator) + name
}

// open returns the file at path, or nil if there is none.
func (in *Includer) open(path string) (*textio.Source, error) {
	if source := in.Found[path]; source != nil || in.Sealed {
		return source, nil
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR):
		return nil, nil
	case err != nil:
		return nil, textio.FileError(path, err)
	case !info.Mode().IsRegular():
		return nil, textio.Errorf(filepath.Clean(path), "not a regular file")
	}
	index := slices.IndexFunc(in.read, func(f readFile) bool { return os.SameFile(f.info, info) })
	if index < 0 {
		name := shortName(path, info)
		text, err := textio.ReadFile(name, MaxSourceBytes)
		if err != nil {
			return nil, err
		}
		index, in.read = len(in.read), append(in.read, readFile{info, &textio.Source{Name: name, Text: text}})
	}
	in.Found[path] = in.read[index].source
	return in.Found[path], nil
}

// shortName returns path cleaned, unless that leads to another file.
func shortName(path string, info fs.FileInfo) string {
	clean := filepath.Clean(path)
	if clean == textio.Stdin {
		return within(".", clean)
	}
	if other, err := os.Stat(clean); err != nil || !os.SameFile(info, other) {
		return path
	}
	return clean
}
