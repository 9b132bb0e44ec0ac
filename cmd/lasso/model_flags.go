package main

// This file holds the flags that say how to read a model.

import (
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/model"
)

// modelFlags are the flags of every command that reads a model.
type modelFlags struct {
	defines  defines
	includes []string
	language languageValue
}

// modelFlagNames names them.
var modelFlagNames = []string{"define", "include-dir", "language"}

func addModelFlags(cmd *cobra.Command) *modelFlags {
	f := &modelFlags{defines: defines{}}
	flags := cmd.Flags()
	flags.VarP(f.defines, "define", "D", "set a constant of DVE or a macro of Promela, as `NAME[=VALUE]`; repeatable")
	flags.StringArrayVarP(&f.includes, "include-dir", "I", nil, "also look for included files in `DIR`; repeatable")
	flags.Var(&f.language, "language", "read the model in language `NAME`: dve or promela (default: by its extension, or else its text)")
	completeWith(cmd, "language", model.DVE, model.Promela)
	return f
}

// options returns what the flags ask for.
func (f *modelFlags) options() model.Options { return f.over(model.Options{}) }

// over returns saved options, with the flags in place of what they overrule.
func (f *modelFlags) over(saved model.Options) model.Options {
	opts := model.Options{Language: saved.Language, Defines: map[string]int{}, Macros: map[string]string{}}
	if f.language != "" {
		opts.Language = string(f.language)
	}
	opts.IncludeDirs = slices.Concat(f.includes, saved.IncludeDirs)
	maps.Copy(opts.Defines, saved.Defines)
	maps.Copy(opts.Macros, saved.Macros)
	for name, d := range f.defines {
		delete(opts.Defines, name)
		delete(opts.Macros, name)
		number, isNumber := d.number()
		if isNumber {
			opts.Defines[name] = number
		}
		// To a preprocessor, true is not 1 and 010 is not 10, so it must get their text.
		if !isNumber || d.text != strconv.Itoa(number) {
			opts.Macros[name] = d.text
		}
	}
	return opts
}

// args returns the flags as arguments for another process.
func (f *modelFlags) args() (args []string) {
	for _, definition := range f.defines.list() {
		args = append(args, "--define="+definition)
	}
	for _, dir := range f.includes {
		args = append(args, "--include-dir="+dir)
	}
	if f.language != "" {
		args = append(args, "--language="+string(f.language))
	}
	return args
}

// refuseFor returns an error if any of the flags was given with a graph.
func (f *modelFlags) refuseFor(graph string) error {
	switch {
	case len(f.defines) > 0:
		return usagef("-D sets a constant of a model, but %s is a graph", graph)
	case len(f.includes) > 0:
		return usagef("-I is for the includes of a model, but %s is a graph", graph)
	}
	return nil
}

// defines are the values of -D, by name.
type defines map[string]definition

type definition struct {
	text string
	bare bool // it had no "=", and text is 1
}

// number returns the value for a constant of DVE.
func (d definition) number() (int, bool) {
	n, err := strconv.ParseInt(strings.NewReplacer("true", "1", "false", "0").Replace(d.text), 10, 32)
	return int(n), err == nil && !d.bare
}

func (d defines) Type() string   { return "definition" }
func (d defines) String() string { return strings.Join(d.list(), " ") }

// list returns the definitions as they are typed.
func (d defines) list() []string {
	list := slices.Sorted(maps.Keys(d))
	for i, name := range list {
		if !d[name].bare {
			list[i] += "=" + d[name].text
		}
	}
	return list
}

func (d defines) Set(text string) error {
	name, value, hasValue := strings.Cut(text, "=")
	if name = strings.TrimSpace(name); name == "" {
		return errors.New("want a name and a value, such as N=5")
	}
	if !hasValue {
		value = "1"
	}
	d[name] = definition{strings.TrimSpace(value), !hasValue}
	return nil
}

// A languageValue is a flag that takes a modelling language.
type languageValue string

func (v *languageValue) Type() string   { return "language" }
func (v *languageValue) String() string { return string(*v) }

func (v *languageValue) Set(text string) error {
	if text = strings.ToLower(text); text != model.DVE && text != model.Promela {
		return errors.New("want dve or promela")
	}
	*v = languageValue(text)
	return nil
}
