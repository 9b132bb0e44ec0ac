package main

// This file refuses a command line that would overwrite one of its own inputs or outputs.

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/offline/incremental"
)

// The flags that name files, in whichever command has them. Every operand counts
// as an input too.
var (
	inputFlagNames  = []string{"ltl-file", "hoa"}
	outputFlagNames = []string{"output", "labels", "condense", "save", "trace", "junit", "report", "cpuprofile"}
)

// fileUses records what a command line reads and writes. It goes by the identity of
// files, since different paths may lead to one.
type fileUses struct {
	flagInputs []string                 // the values of the input flags
	inputs     map[atomicfile.ID]string // the path of each
	outputs    map[atomicfile.ID]string // the flag and path of each
	stdout     string                   // the flag and path that take standard output, if any
}

// A recordedValue is a flag's value that also keeps each text that it is given.
type recordedValue struct {
	pflag.Value
	texts *[]string
}

func (v recordedValue) Set(text string) error {
	*v.texts = append(*v.texts, text)
	return v.Value.Set(text)
}

// watchInputFlags makes the input flags of cmd record their paths.
func (u *fileUses) watchInputFlags(cmd *cobra.Command) {
	for _, name := range inputFlagNames {
		if flag := cmd.Flags().Lookup(name); flag != nil {
			flag.Value = recordedValue{flag.Value, &u.flagInputs}
		}
	}
}

// claimFiles checks all outputs before any is opened. If one is standard output,
// the command's own result moves to standard error.
func (a *app) claimFiles(cmd *cobra.Command, operands []string) error {
	u := &a.files
	u.inputs, u.outputs = map[atomicfile.ID]string{}, map[atomicfile.ID]string{}
	if a.json {
		u.stdout = "--json"
	}
	for _, path := range append(u.flagInputs, operands...) {
		u.inputs[atomicfile.InputID(path)] = textio.Name(path)
	}
	for _, name := range outputFlagNames {
		flag := cmd.Flags().Lookup(name)
		if flag == nil || flag.Value.String() == "" {
			continue
		}
		path := flag.Value.String()
		if name == "save" && replacesSavedState(path, operands[0]) {
			delete(u.inputs, atomicfile.InputID(path))
		}
		paths, err := filesOf(cmd, name, path)
		if err != nil {
			return err
		}
		for _, path := range paths {
			if err := u.claim(name, path); err != nil {
				return err
			}
		}
	}
	if u.stdout != "" && !a.json {
		a.out = a.diag
	}
	return nil
}

// spareIncluded refuses an output that is a file which m includes. No output is in place yet,
// since each appears only when it is complete.
func (a *app) spareIncluded(m *model.Model) error {
	for _, name := range slices.Sorted(maps.Keys(m.Included())) {
		if use := a.files.outputs[atomicfile.InputID(name)]; use != "" {
			a.profile.discard()
			return usagef("%s is included by %s, and would be overwritten by %s", name, m.Name(), use)
		}
	}
	return nil
}

// filesOf returns the files that an output flag makes: the one at path, or with
// --batches several numbered ones.
func filesOf(cmd *cobra.Command, flag, path string) ([]string, error) {
	if batches := cmd.Flags().Lookup("batches"); batches != nil && flag == "output" {
		return batchPaths(path, *batches.Value.(*countValue).n)
	}
	return []string{path}, nil
}

// isStream reports whether an output is a descriptor, a pipe or a device, whose
// name says nothing about its content.
func isStream(path string) bool {
	d, err := atomicfile.Locate(path)
	return err == nil && d.IsStream()
}

// replacesSavedState reports whether an output is the saved state that update
// starts from, which is the one input that is meant to be replaced.
func replacesSavedState(output, input string) bool {
	d, err := atomicfile.Locate(output)
	return err == nil && !d.IsStream() && d.ID() == atomicfile.InputID(input) && incremental.IsSaved(output)
}

// claim reserves the file at path for the output of a flag.
func (u *fileUses) claim(flag, path string) error {
	d, err := atomicfile.Locate(path)
	if err != nil {
		return err
	}
	use := fmt.Sprintf("--%s %s", flag, path)
	if d.IsStdout() {
		if u.stdout != "" {
			return usagef("%s and %s both want standard output", u.stdout, use)
		}
		u.stdout = use
	}
	switch id := d.ID(); {
	case id == atomicfile.ID{}: // a device, which any number of outputs may share
	case u.inputs[id] != "":
		return usagef("%s is an input, and would be overwritten by %s", u.inputs[id], use)
	case u.outputs[id] != "":
		return usagef("%s and %s both name one file", u.outputs[id], use)
	default:
		u.outputs[id] = use
	}
	return nil
}
