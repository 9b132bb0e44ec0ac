// Package models holds Lasso's example models. The comment at the head of each
// says what it is, and lists the verdicts that the tests expect of it.
package models

import (
	"embed"
	"io/fs"
	"path"
	"slices"
	"strings"
)

//go:embed *.dve *.pml
var files embed.FS

// Names returns the names of the examples, in alphabetical order.
func Names() []string {
	names, _ := fs.Glob(files, "*") // It fails only for a malformed pattern.
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, path.Ext(name))
	}
	slices.Sort(names)
	return names
}

// Source returns the text of the named example, if there is one. It is in DVE or in Promela,
// which model.Parse tells apart.
func Source(name string) (text string, ok bool) {
	data, err := files.ReadFile(name + ".dve")
	if err != nil {
		data, err = files.ReadFile(name + ".pml")
	}
	return string(data), err == nil
}

// Summary returns one sentence about the named example, or "" if there is none.
func Summary(name string) string {
	text, _ := Source(name)
	first, _, _ := strings.Cut(text, "\n")
	return strings.TrimSpace(strings.TrimPrefix(first, "//"))
}
