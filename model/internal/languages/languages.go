// Package languages lists the modelling languages, and picks the one for a file.
package languages

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve"
	"github.com/lasso-mc/lasso/model/internal/frontend"
)

// all has every language. The first also takes the files whose extension none claims.
var all = []frontend.Language{dve.Language}

// MaxSourceBytes limits the text of a model.
const MaxSourceBytes = 16 << 20

// Claims reports whether a file has the extension of some language.
func Claims(name string) bool { return indexFor(name) >= 0 }

func indexFor(name string) int {
	return slices.IndexFunc(all, func(l frontend.Language) bool { return slices.Contains(l.Extensions, textio.Extension(name)) })
}

// Read parses and checks a model in the language of its name.
func Read(source *textio.Source, defines map[string]int) (frontend.Model, error) {
	if len(source.Text) > MaxSourceBytes {
		return nil, textio.Errorf(source.Name, "a model may be at most %d MiB long", MaxSourceBytes>>20)
	}
	return all[max(indexFor(source.Name), 0)].Read(source, frontend.Options{Defines: defines})
}
