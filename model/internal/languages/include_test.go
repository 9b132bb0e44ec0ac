package languages

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/textio"
)

// inFolder makes the working directory a new one, in which each file holds its own name.
func inFolder(t *testing.T, names ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for _, name := range names {
		if err := os.MkdirAll(filepath.Dir(name), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(name), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func TestIncludeSearchOrder(t *testing.T) {
	inFolder(t, "src/main", "src/both", "one/both", "one/dirs", "two/dirs", "two/last", "here", "src/folder/file")
	main := &textio.Source{Name: "src/main"}
	in := NewIncluder(main, []string{"one", "two/"})
	for _, c := range []struct {
		name   string
		quoted bool
		want   string // the name of the file, or the error
	}{
		{"both", true, "src/both"},
		{"both", false, "one/both"},
		{"dirs", true, "one/dirs"},
		{"./../two//last", true, "two/last"},
		{"here", true, "there is no file src/here or one/here or two/here"},
		{"folder", true, "src/folder: not a regular file"},
	} {
		source, err := in.Include(c.name, main, c.quoted)
		if err == nil && source.Text != filepath.ToSlash(source.Name) {
			t.Errorf("%s: %s holds %s", c.name, source.Name, source.Text)
		} else if err == nil && source.Text != c.want || err != nil && filepath.ToSlash(err.Error()) != c.want {
			t.Errorf("%s: got %v and %v, want %s", c.name, source, err, c.want)
		}
	}
	if _, err := NewIncluder(main, nil).Include("both", main, false); err == nil || !strings.Contains(err.Error(), "angle brackets") {
		t.Errorf("without folders: got %v", err)
	}
}

func TestAFileIsOneSource(t *testing.T) {
	inFolder(t, "main", "deep/lib/a", "deep/b", "b")
	if err := os.Symlink("deep/lib", "link"); err != nil {
		t.Skip(err)
	}
	main := &textio.Source{Name: "main"}
	in := NewIncluder(main, nil)
	include := func(name string, from *textio.Source) *textio.Source {
		source, err := in.Include(name, from, true)
		if err != nil {
			t.Fatal(err)
		}
		return source
	}
	absolute, _ := filepath.Abs("deep/lib/a")
	a := include("link/a", main)
	if include("deep/lib/a", main) != a || include(absolute, main) != a || include("./main", main) != main {
		t.Error("one file gave two sources")
	}
	if b := include("../b", a); b.Text != "deep/b" {
		t.Errorf("the parent of a link has %s", b.Text)
	}

	sealed := &Includer{Found: in.Found, Sealed: true}
	if again, _ := sealed.Include("link/a", main, true); again != a {
		t.Errorf("a sealed includer gave %v", again)
	}
	if _, err := sealed.Include("b", main, true); err == nil {
		t.Error("a sealed includer read the disk")
	}
}
