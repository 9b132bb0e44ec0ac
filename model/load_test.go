package model_test

import (
	"maps"
	"os"
	"testing"

	"github.com/lasso-mc/lasso/model"
)

func TestABundleNeedsNoFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	included := map[string]string{"a.h": "#pragma once\nbyte a = A;\n", "b.h": "#include \"./a.h\"\nbyte b = B;\n"}
	for name, text := range included {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	m, err := model.ParseWith("main", "#include \"a.h\"\n#include <b.h>\ninit { skip }", model.Options{
		Defines: map[string]int{"A": 1, "B": 9}, Macros: map[string]string{"B": "A + 1"}, IncludeDirs: []string{"."},
	})
	if err != nil {
		t.Fatal(err)
	}
	bundle, err := m.Bundle()
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	again, err := model.Unbundle(bundle)
	if err != nil {
		t.Fatal(err)
	}
	for _, m := range []*model.Model{m, again} {
		values := m.Values(m.Initial())
		if m.Language() != model.Promela || !maps.Equal(m.Included(), included) || len(values) != 2 || values[0].Text != "1" || values[1].Text != "2" {
			t.Errorf("got %s with %v and %q", m.Language(), values, m.Included())
		}
	}
}
