package compare

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/lasso-mc/lasso/internal/textio"
)

// Keep copies an input that can be read only once, "-" or a pipe, to a file in
// a new folder under tempDir. It also finds a missing file before any run does.
// The caller must call remove unless there is an error.
func (in *Input) Keep(stdin io.Reader, tempDir string) (remove func(), err error) {
	source, name := stdin, "stdin"
	if in.Path != "-" {
		if info, err := os.Stat(in.Path); err != nil {
			return nil, textio.FileError(in.Path, err)
		} else if info.Mode()&os.ModeNamedPipe == 0 {
			return func() {}, nil
		}
		pipe, err := os.Open(in.Path)
		if err != nil {
			return nil, err
		}
		defer pipe.Close()
		source, name = pipe, filepath.Base(in.Path)
	}
	folder, err := os.MkdirTemp(tempDir, "lasso-compare-")
	if err != nil {
		return nil, err
	}
	remove = func() { os.RemoveAll(folder) }
	in.Path = filepath.Join(folder, name)
	if err := copyTo(in.Path, source); err != nil {
		remove()
		return nil, err
	}
	return remove, nil
}

func copyTo(path string, source io.Reader) error {
	file, err := os.Create(path)
	if err == nil {
		_, err = io.Copy(file, source)
		err = errors.Join(err, file.Close())
	}
	return err
}
