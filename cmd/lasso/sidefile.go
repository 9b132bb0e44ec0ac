package main

import (
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/internal/atomicfile"
)

// A sideFile is a file that a flag asks for beside a command's result. Without a
// path, its methods do nothing.
type sideFile struct {
	path string
	file *atomicfile.File
}

func addReportFlag(cmd *cobra.Command, page *sideFile) {
	cmd.Flags().StringVar(&page.path, "report", "", "write a self-contained page to `FILE.html`")
}

// createSideFiles comes before the work, so that a bad path does not cost a search.
// If one file is standard output, the command's own result moves to standard error.
// The caller must call discard, also after an error.
func (a *app) createSideFiles(inputs []string, files ...*sideFile) (discard func(), err error) {
	var created []*sideFile
	discard = func() {
		for _, f := range created {
			f.file.Discard()
		}
	}
	for _, f := range files {
		if f.path == "" || a.follows() {
			continue
		}
		if err := spareInputs(inputs, f.path); err != nil {
			return discard, err
		}
		switch {
		case slices.ContainsFunc(created, func(other *sideFile) bool { return other.path == f.path }):
			return discard, usagef("two outputs both name %s", f.path)
		case f.path == atomicfile.Stdout && a.json:
			return discard, usagef("--json and the file - both want standard output")
		case f.path == atomicfile.Stdout:
			a.out = a.diag
		}
		if f.file, err = atomicfile.Create(f.path); err != nil {
			return discard, err
		}
		created = append(created, f)
	}
	return discard, nil
}

// spareInputs refuses an output that is one of the inputs.
func spareInputs(inputs []string, output string) error {
	if slices.ContainsFunc(inputs, func(input string) bool { return sameFile(input, output) }) {
		return usagef("%s is an input, and would be overwritten", output)
	}
	return nil
}

// write fills the file and puts it in its place.
func (f *sideFile) write(content func(io.Writer) error) error {
	if f.file == nil {
		return nil
	}
	if err := content(f.file); err != nil {
		return err
	}
	return f.file.Commit()
}
