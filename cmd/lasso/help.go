package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/internal/textio"
)

// helpWidth is the column at which the descriptions of flags wrap.
const helpWidth = 100

// sharedFlags are listed under headings of their own, after a command's other flags.
var sharedFlags = []struct {
	heading string
	names   []string
}{
	{"Properties:", strings.Fields("invariant ltl ltl-file hoa deadlock assertions property fair")},
	{"Reading a model:", modelFlagNames},
	{"Reading a graph:", strings.Fields("input-format separator header no-header columns names undirected")},
	{"Resources:", strings.Fields("workers memory timeout max-states tmp")},
	{"General:", strings.Fields("json quiet cpuprofile help version")},
}

func (a *app) help(cmd *cobra.Command, _ []string) {
	a.out.Printf("%s\n\n", strings.TrimSpace(cmp.Or(cmd.Long, cmd.Short)))
	_ = a.usage(cmd) // a.out keeps its errors.
}

// usage writes the part of a command's help that follows its description.
func (a *app) usage(cmd *cobra.Command) error {
	gap := ""
	section := func(heading, body string) {
		if body != "" {
			a.out.Printf("%s%s\n%s\n", gap, a.out.Paint(report.Bold, heading), strings.TrimRight(body, "\n"))
			gap = "\n"
		}
	}
	if cmd.HasParent() {
		section("Usage:", "  "+cmd.UseLine())
	} else {
		section("Usage:", "  lasso COMMAND [flags]")
	}
	section("Examples:", cmd.Example)
	rest := "Commands:"
	for _, group := range cmd.Groups() {
		section(group.Title, listCommands(cmd, group.ID))
		rest = "Other commands:"
	}
	section(rest, listCommands(cmd, ""))

	var shared []string
	for _, group := range sharedFlags {
		shared = append(shared, group.names...)
	}
	section("Flags:", listFlags(cmd, func(name string) bool { return !slices.Contains(shared, name) }))
	for _, group := range sharedFlags {
		section(group.heading, listFlags(cmd, func(name string) bool { return slices.Contains(group.names, name) }))
	}
	if cmd.HasAvailableSubCommands() {
		a.out.Printf("\nRun '%s COMMAND --help' for a command's flags and examples.\n", cmd.CommandPath())
	}
	return nil
}

func listCommands(parent *cobra.Command, group string) string {
	var list strings.Builder
	for _, cmd := range parent.Commands() {
		if cmd.GroupID == group && cmd.IsAvailableCommand() {
			fmt.Fprintf(&list, "  %-*s  %s\n", cmd.NamePadding(), cmd.Name(), cmd.Short)
		}
	}
	return list.String()
}

func listFlags(cmd *cobra.Command, wanted func(name string) bool) string {
	var chosen pflag.FlagSet
	chosen.SortFlags = true
	for _, set := range []*pflag.FlagSet{cmd.LocalFlags(), cmd.InheritedFlags()} {
		set.VisitAll(func(flag *pflag.Flag) {
			if wanted(flag.Name) {
				chosen.AddFlag(flag)
			}
		})
	}
	return chosen.FlagUsagesWrapped(helpWidth)
}

// explainFlagError adds, to the error for an unknown flag, the one that was likely meant.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		var known []string
		cmd.Flags().VisitAll(func(flag *pflag.Flag) { known = append(known, "--"+flag.Name) })
		name := "--" + unknown.GetSpecifiedName()
		return usagef("'%s' has no flag %s%s", cmd.CommandPath(), name, textio.DidYouMean(name, known))
	}
	return usageError{err}
}
