// Package languages lists the modelling languages, picks the one for a file, and finds
// the files that it includes. Start with [Pick].
package languages

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/promela"
)

// all has every language. The first also takes the files that look like none.
var all = []frontend.Language{dve.Language, promela.Language}

// MaxSourceBytes limits the text of a model, and that of each file that it includes.
const MaxSourceBytes = 16 << 20

// names returns the name of each language.
func names() (list []string) {
	for _, l := range all {
		list = append(list, l.Name)
	}
	return list
}

// Claims reports whether a file has the extension of some language.
func Claims(name string) bool { return indexFor(name) >= 0 }

func indexFor(name string) int {
	return slices.IndexFunc(all, func(l frontend.Language) bool { return slices.Contains(l.Extensions, textio.Extension(name)) })
}

// Pick returns the language in which to read a source: the named one, or if name is
// empty that of its extension, or else that of its text.
func Pick(source *textio.Source, name string) (frontend.Language, error) {
	if len(source.Text) > MaxSourceBytes {
		return frontend.Language{}, textio.Errorf(source.Name, "a model may be at most %d MiB long", MaxSourceBytes>>20)
	}
	index := indexFor(source.Name)
	if name != "" {
		if index = slices.Index(names(), strings.ToLower(name)); index < 0 {
			return frontend.Language{}, textio.Errorf(source.Name, "there is no language `%s`; Lasso reads %s", name, strings.Join(names(), " and "))
		}
	} else if index < 0 && isPromela(source.Text) {
		index = slices.Index(names(), "promela")
	}
	return all[max(index, 0)], nil
}

// Read parses and checks a model, for a caller that has no options but defines.
func Read(source *textio.Source, defines map[string]int) (frontend.Model, error) {
	language, err := Pick(source, "")
	if err != nil {
		return nil, err
	}
	return language.Read(source, frontend.Options{Defines: defines, Include: NewIncluder(source, nil).Include})
}
