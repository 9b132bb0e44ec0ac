package report

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/model"
)

// Defines are what -D and -I gave a model.
type Defines struct {
	Numbers     map[string]int    `json:"defines,omitempty"`
	Macros      map[string]string `json:"macros,omitempty"`
	IncludeDirs []string          `json:"include_dirs,omitempty"`
}

// DefinesOf returns those of a model's options.
func DefinesOf(opts model.Options) Defines {
	return Defines{opts.Defines, opts.Macros, opts.IncludeDirs}
}

// A define is a value of -D.
type define struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

// list returns the numbers and the macros together, by name.
func (d Defines) list() (list []define) {
	values := map[string]string{}
	maps.Copy(values, d.Macros)
	for name, n := range d.Numbers {
		values[name] = strconv.Itoa(n)
	}
	for _, name := range slices.Sorted(maps.Keys(values)) {
		list = append(list, define{name, values[name]})
	}
	return list
}

// after returns the name of an input, and then the flags that set the values.
func (d Defines) after(input string) string {
	words := []string{input}
	for _, v := range d.list() {
		words = append(words, "-D", v.Name+"="+v.Value)
	}
	for _, dir := range d.IncludeDirs {
		words = append(words, "-I", dir)
	}
	return strings.Join(words, " ")
}

// figures returns the keys that JSON has for them.
func (d Defines) figures() (all []Figure) {
	if len(d.Numbers) > 0 {
		all = append(all, Figure{key: "defines", value: d.Numbers})
	}
	if len(d.Macros) > 0 {
		all = append(all, Figure{key: "macros", value: d.Macros})
	}
	if len(d.IncludeDirs) > 0 {
		all = append(all, Figure{key: "include_dirs", value: d.IncludeDirs})
	}
	return all
}
