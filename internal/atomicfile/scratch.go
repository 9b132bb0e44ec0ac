package atomicfile

import (
	"cmp"
	"os"
)

// A Scratch is an unbuffered temporary file. Where the system allows it, the
// file has no name, so that it vanishes even if the process is killed.
type Scratch struct {
	file *os.File
	name string // for messages
}

// NewScratch makes a scratch file in dir, or in the system's folder if dir is "".
func NewScratch(dir string) (*Scratch, error) {
	name := "a scratch file in " + cmp.Or(dir, os.TempDir())
	f, err := os.CreateTemp(dir, ".lasso-*.tmp")
	if err != nil {
		return nil, Explain(name, err)
	}
	_ = os.Remove(f.Name()) // Windows refuses; Close tries again
	return &Scratch{file: f, name: name}, nil
}

// Write appends p.
func (s *Scratch) Write(p []byte) (int, error) {
	n, err := s.file.Write(p)
	return n, Explain(s.name, err)
}

// WriteAt implements [io.WriterAt].
func (s *Scratch) WriteAt(p []byte, offset int64) (int, error) {
	n, err := s.file.WriteAt(p, offset)
	return n, Explain(s.name, err)
}

// ReadAt implements [io.ReaderAt].
func (s *Scratch) ReadAt(p []byte, offset int64) (int, error) { return s.file.ReadAt(p, offset) }

// Close removes the file.
func (s *Scratch) Close() {
	if s.file.Close() == nil {
		_ = os.Remove(s.file.Name())
	}
}
