package main

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
)

// The headings that help lists the commands under.
const (
	groupModels = "models"
	groupGraphs = "graphs"
)

// commands holds the constructor of every command.
var commands = []func(*app) *cobra.Command{
	newCheckCommand,
	newReplayCommand,
	newSimulateCommand,
	newExamplesCommand,
	newSCCCommand,
	newCompareCommand,
	newUpdateCommand,
	newDumpCommand,
	newGenCommand,
}

func newRootCommand(a *app) *cobra.Command {
	root := &cobra.Command{
		Use:   "lasso",
		Short: "A multi-core model checker and SCC finder",
		Long: `Lasso checks models of concurrent systems, written in Promela or DVE, against
invariants and LTL formulas, and finds the strongly connected components (SCCs) of
directed graphs.

Exit status: 0 finished, and every property holds; 1 a property is violated or the
model has a run-time error; 2 bad usage or bad input; 3 incomplete.`,
		Example: `  lasso examples                           # list the built-in models
  lasso check example:philosophers-broken  # find a deadlock in one
  lasso scc edges.txt                      # decompose a graph`,
		Version:           version(),
		Args:              noSuchCommand,
		RunE:              func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
		PersistentPreRunE: a.applyGlobalFlags,
		SilenceErrors:     true,
		SilenceUsage:      true,

		SuggestionsMinimumDistance: 2,
	}
	root.SetIn(a.in)
	root.SetOut(a.out)
	root.SetErr(a.diag)
	root.SetVersionTemplate("lasso {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.SetUsageFunc(a.usage)
	root.SetHelpFunc(a.help)

	flags := root.PersistentFlags()
	flags.BoolVar(&a.json, "json", false, "print the result as JSON")
	flags.BoolVarP(&a.quiet, "quiet", "q", false, "show no progress line")
	flags.StringVar(&a.profile.path, "cpuprofile", "", "write a pprof CPU profile to `FILE`")

	root.AddGroup(
		&cobra.Group{ID: groupModels, Title: "Models:"},
		&cobra.Group{ID: groupGraphs, Title: "Graphs and components:"},
	)
	for _, newCommand := range commands {
		cmd := newCommand(a)
		a.files.watchInputFlags(cmd)
		root.AddCommand(cmd)
	}
	return root
}

func (a *app) applyGlobalFlags(cmd *cobra.Command, operands []string) error {
	if a.quiet {
		a.meter = report.NewMeter(io.Discard)
	}
	if a.isSilentRank() {
		return nil
	}
	if err := a.claimFiles(cmd, operands); err != nil {
		return err
	}
	return a.profile.start()
}

// noSuchCommand rejects the operands of a command that only holds subcommands.
func noSuchCommand(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return nil
	}
	if args[0] == "version" {
		return usagef("no command `version`; did you mean `--version`?")
	}
	if isModel(args[0]) && !cmd.HasParent() {
		return usagef("a command must come first, as in 'lasso check %s'", args[0])
	}
	if near := cmd.SuggestionsFor(args[0]); len(near) > 0 {
		return usagef("no command `%s`; did you mean `%s`?", args[0], near[0])
	}
	return usagef("no command `%s`", args[0])
}

// operands requires the named operands. A last name that ends in "..." may be
// repeated, and one in brackets may be left out.
func operands(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		if len(args) < len(names) && !strings.HasPrefix(names[len(args)], "[") {
			return usagef("missing %s", strings.TrimSuffix(names[len(args)], "..."))
		}
		repeats := len(names) > 0 && strings.Contains(names[len(names)-1], "...")
		if len(args) > len(names) && !repeats {
			return usagef("unexpected operand `%s`", args[len(names)])
		}
		return nil
	}
}
