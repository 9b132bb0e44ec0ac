package lasso_test

import (
	"go/build"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// layers lists the top folders from the top down. A package may import from its
// own layer and from those below.
var layers = [][]string{
	{"cmd", "bench"},
	{"decompose"},
	{"cluster", "verify"},
	{"offline"},
	{"ufscc", "tarjan", "renault", "graph"},
	{"model", "models"},
	{"ltl"},
	{"internal"},
	{"explore"},
}

// isForTests reports whether only tests may import a package. It may itself import anything.
func isForTests(dir string) bool { return strings.HasSuffix(dir, "test") }

// packageImports returns what each package imports from this module, under any build
// tag. Tests are left out.
func packageImports(t *testing.T) map[string][]string {
	t.Helper()
	anyTags := build.Default
	anyTags.UseAllFiles = true
	imports := map[string][]string{}
	err := filepath.WalkDir(".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		pkg, _ := anyTags.ImportDir(dir, 0) // A folder without Go files has no imports.
		for _, name := range pkg.Imports {
			if imported, ours := strings.CutPrefix(name, "github.com/lasso-mc/lasso/"); ours {
				imports[filepath.ToSlash(dir)] = append(imports[filepath.ToSlash(dir)], imported)
			}
		}
		return nil
	})
	if err != nil || len(imports) == 0 {
		t.Fatalf("read the imports of %d packages, error %v", len(imports), err)
	}
	return imports
}

func isUnder(dir, folder string) bool { return strings.HasPrefix(dir+"/", folder+"/") }

func topFolder(dir string) string {
	top, _, _ := strings.Cut(dir, "/")
	return top
}

func layerOf(dir string) int {
	return slices.IndexFunc(layers, func(folders []string) bool { return slices.Contains(folders, topFolder(dir)) })
}

func TestImportsRunDown(t *testing.T) {
	for dir, imports := range packageImports(t) {
		for _, imported := range imports {
			switch {
			case isForTests(dir):
			case isForTests(imported):
				t.Errorf("%s imports %s, which is for tests", dir, imported)
			case layerOf(dir) < 0:
				t.Errorf("%s is in no layer", dir)
			case layerOf(imported) < layerOf(dir):
				t.Errorf("%s imports %s, which is above it", dir, imported)
			}
		}
	}
}

// A package that only one top folder needs, directly or through others, lives under that folder.
func TestTopInternalIsShared(t *testing.T) {
	imports := packageImports(t)
	users := map[string][]string{}
	var visit func(user, dir string)
	visit = func(user, dir string) {
		for _, imported := range imports[dir] {
			if isUnder(imported, "internal") && !slices.Contains(users[imported], user) {
				users[imported] = append(users[imported], user)
				visit(user, imported)
			}
		}
	}
	for dir := range imports {
		if !isUnder(dir, "internal") {
			visit(topFolder(dir), dir)
		}
	}
	for dir, folders := range users {
		if len(folders) == 1 {
			t.Errorf("only %s uses %s; move it to %s", folders[0], dir, path.Join(folders[0], dir))
		}
	}
}

// What is shared between languages, or works without one, must not link a front end.
func TestLanguagesStayBehindTheSeam(t *testing.T) {
	imports := packageImports(t)
	var links func(dir, folder string) bool
	links = func(dir, folder string) bool {
		return slices.ContainsFunc(imports[dir], func(imported string) bool { return isUnder(imported, folder) || links(imported, folder) })
	}
	const list = "model/internal/languages"
	frontEnds := slices.DeleteFunc(slices.Clone(imports[list]), func(dir string) bool { return !slices.Contains(imports[dir], "model/internal/frontend") })
	if len(frontEnds) == 0 {
		t.Fatalf("%s imports no front end", list)
	}
	for dir, imported := range imports {
		for _, frontEnd := range frontEnds {
			if dir != list && !isForTests(dir) && !isUnder(dir, frontEnd) && slices.ContainsFunc(imported, func(name string) bool { return isUnder(name, frontEnd) }) {
				t.Errorf("%s imports from %s; only %s may", dir, frontEnd, list)
			}
		}
		if (isUnder(dir, "verify/internal") || dir == "verify/machine") && links(dir, "model") {
			t.Errorf("%s links the compiler of models; it should take graphs and predicates", dir)
		}
	}
}
