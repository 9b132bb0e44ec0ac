package main

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
)

// A flag that is missing from the lists could overwrite a file, or be overwritten.
func TestEveryFileFlagIsListed(t *testing.T) {
	listed, found := slices.Concat(inputFlagNames, outputFlagNames), map[string]bool{}
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			if operand, _ := pflag.UnquoteUsage(flag); strings.HasPrefix(operand, "FILE") {
				if found[flag.Name] = true; !slices.Contains(listed, flag.Name) {
					t.Errorf("%s --%s is listed as neither an input nor an output", cmd.CommandPath(), flag.Name)
				}
			}
		})
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(newRootCommand(&app{out: report.NewPrinter(io.Discard), diag: report.NewPrinter(io.Discard)}))
	if len(found) != len(listed) {
		t.Errorf("the commands have %v, and the lists %v", found, listed)
	}
}
