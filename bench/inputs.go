package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
)

const maxListBytes = 1 << 20

// The extensions of each language's models.
var (
	dveFiles     = []string{".dve"}
	promelaFiles = []string{".pml", ".spin", ".prom", ".promela"}
)

// findModels expands arguments that are each a model, a folder of models or a list of them.
func findModels(args []string, dir string, extensions []string) ([]string, error) {
	var models []string
	for _, arg := range args {
		info, err := os.Stat(arg)
		found := []string{arg}
		switch {
		case err != nil:
		case info.IsDir():
			found, err = modelsInFolder(arg, extensions)
		case !slices.Contains(extensions, filepath.Ext(arg)):
			found, err = modelsInList(arg, dir)
		}
		if err != nil {
			return nil, textio.FileError(arg, err)
		}
		models = append(models, found...)
	}
	return models, nil
}

func modelsInFolder(folder string, extensions []string) (models []string, err error) {
	files, err := os.ReadDir(folder)
	for _, file := range files {
		if slices.Contains(extensions, filepath.Ext(file.Name())) {
			models = append(models, filepath.Join(folder, file.Name()))
		}
	}
	if err == nil && models == nil {
		err = textio.Errorf(folder, "no %s files", strings.Join(extensions, " or "))
	}
	return models, err
}

func modelsInList(list, dir string) (models []string, err error) {
	entries, err := readList(list, dir, 1)
	for _, entry := range entries {
		models = append(models, entry[0])
	}
	return models, err
}

// readList reads lines of tab-separated fields, skipping blank ones and those that start with #.
// The first field is the path of a file, from dir or else from the list's own folder.
func readList(list, dir string, fields int) ([][]string, error) {
	text, err := textio.ReadFile(list, maxListBytes)
	if err != nil {
		return nil, err
	}
	var entries [][]string
	end := 0
	for line := range strings.Lines(text) {
		start := end
		end += len(line)
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		entry := strings.Split(line, "\t")
		if len(entry) != fields {
			return nil, textio.ErrorAt(list, text, start, "%d tab-separated fields, want %d", len(entry), fields)
		}
		if !filepath.IsAbs(entry[0]) {
			entry[0] = filepath.Join(cmp.Or(dir, filepath.Dir(list)), entry[0])
		}
		if _, err := os.Stat(entry[0]); err != nil {
			return nil, textio.ErrorAt(list, text, start, "%v (--dir sets where paths start from)", err)
		}
		entries = append(entries, entry)
	}
	if entries == nil {
		return nil, textio.Errorf(list, "the list is empty")
	}
	return entries, nil
}
