package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/internal/atomicfile"
)

// modelFolder makes the cache folder for what is derived from a model file. Its name depends on
// the file's content, so an edited model never meets stale results.
func (s *settings) modelFolder(model string) (string, error) {
	content, err := os.ReadFile(model)
	if err != nil {
		return "", err
	}
	folder := filepath.Join(s.cache, filepath.Base(model)+"-"+digest(string(content)))
	return folder, os.MkdirAll(folder, 0o755)
}

func digest(text string) string { return fmt.Sprintf("%016x", xxhash.Sum64String(text)) }

func writeText(path, text string) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}
