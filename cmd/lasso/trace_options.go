package main

// This file keeps in a trace how its model was read, so that a replay needs no flags.

import (
	"cmp"
	"path/filepath"

	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// recordOptions fills in the options of m. Language is empty unless the user chose it. An include
// folder is made relative to the model, so that it is found from any working directory and in
// another copy of the project.
func recordOptions(t *verify.Trace, m *model.Model, language string) {
	opts := m.Options()
	t.Defines, t.Macros, t.Language = opts.Defines, opts.Macros, cmp.Or(language, t.Language)
	for _, dir := range opts.IncludeDirs {
		if relative, err := filepath.Rel(realPath(filepath.Dir(m.Name())), realPath(dir)); err == nil && !filepath.IsAbs(dir) {
			dir = filepath.ToSlash(relative)
		}
		t.IncludeDirs = append(t.IncludeDirs, dir)
	}
}

// recordedOptions returns the options of a trace, for the model at path.
func recordedOptions(t *verify.Trace, path string) model.Options {
	opts := model.Options{Language: t.Language, Defines: t.Defines, Macros: t.Macros}
	beside, _ := filepath.Split(path)
	for _, dir := range t.IncludeDirs {
		if !filepath.IsAbs(dir) {
			dir = beside + dir // Join would clean it, which is wrong for ".." after a symbolic link.
		}
		opts.IncludeDirs = append(opts.IncludeDirs, dir)
	}
	return opts
}

// realPath returns an absolute path without symbolic links, as far as it can.
func realPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return path
}
