package main

import (
	"io"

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
// The caller must call discard, also after an error.
func (a *app) createSideFiles(files ...*sideFile) (discard func(), err error) {
	var created []*sideFile
	discard = func() {
		for _, f := range created {
			f.file.Discard()
		}
	}
	for _, f := range files {
		if f.path == "" || a.isSilentRank() {
			continue
		}
		if f.file, err = atomicfile.Create(f.path); err != nil {
			return discard, err
		}
		created = append(created, f)
	}
	return discard, nil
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
