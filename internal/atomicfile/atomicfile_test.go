package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/textio"
)

func writeText(path, text string, outcome error) error {
	return Write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return errors.Join(err, outcome)
	})
}

func TestWholeOrNothing(t *testing.T) {
	for _, name := range []string{"f", "f.gz", "f.zst"} {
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

func TestKeepsLinkAndMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs symbolic links and modes")
	}
	target, link := filepath.Join(t.TempDir(), "target"), filepath.Join(t.TempDir(), "link")
	if err := errors.Join(os.WriteFile(target, nil, 0o600), os.Symlink(target, link), writeText(link, "new", nil)); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(target); err != nil || info.Size() != 3 || info.Mode().Perm() != 0o600 {
		t.Errorf("the target is %v, %v", info, err)
	}
}

func TestFullDiskIsALimit(t *testing.T) {
	const alwaysFull = "/dev/full"
	if _, err := os.Stat(alwaysFull); err != nil {
		t.Skip(err)
	}
	err := writeText(alwaysFull, "text", nil)
	if got, ok := errors.AsType[*explore.LimitError](err); !ok || got.Limit != explore.OutOfDisk {
		t.Errorf("got %v", err)
	}
}
