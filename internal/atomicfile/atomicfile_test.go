package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/textio"
)

func writeText(path, text string, outcome error) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, outcome)
	})
}

func TestWholeOrNothing(t *testing.T) {
	for _, name := range []string{"f", "f.gz", "f.GZIP", "f.zst"} {
		dir := t.TempDir()
		path := filepath.Join(dir, name)
		if err := writeText(path, "first", nil); err != nil {
			t.Fatal(err)
		}
		if err := writeText(path, "second", io.ErrNoProgress); !errors.Is(err, io.ErrNoProgress) {
			t.Errorf("got %v", err)
		}
		raw, _ := os.ReadFile(path)
		entries, _ := os.ReadDir(dir)
		if text, err := textio.ReadFile(path, 100); text != "first" || len(entries) != 1 || (string(raw) == text) != (name == "f") {
			t.Errorf("%s holds %q (%v), among %d files", name, raw, err, len(entries))
		}
	}
}

func TestUnsupportedCompressionsAreRefused(t *testing.T) {
	dir := t.TempDir()
	for _, name := range []string{"f.xz", "f.txt.BZ2", "f.lz4", "f.zip", "f.Z", "f.tgz", "f.tar.gz", "f.gz.xz"} {
		if err := writeText(filepath.Join(dir, name), "text", nil); err == nil || !strings.Contains(err.Error(), ".gz or .zst") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("files were made: %v", entries)
	}
}

func TestReadOnlyFileStays(t *testing.T) {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte("old"), 0o400); err != nil {
		t.Fatal(err)
	}
	if err := writeText(path, "new", nil); !errors.Is(err, errReadOnly) {
		t.Errorf("got %v", err)
	}
	requireText(t, path, "old")
}

func requireText(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}
