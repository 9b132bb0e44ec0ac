package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/models"
)

type exampleJSON struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	Source  string `json:"source,omitempty"`
}

func newExamplesCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "examples [NAME]",
		GroupID: groupModels,
		Short:   "List the built-in example models, or print one",
		Long: `List the example models that are built into Lasso, or print the source of one.
Wherever a command takes a model, example:NAME stands for that example.`,
		Example: `  lasso examples
  lasso check example:peterson-broken
  lasso examples peterson > mine.dve`,
		Args:              operands("[NAME]"),
		ValidArgsFunction: cobra.FixedCompletions(models.Names(), cobra.ShellCompDirectiveNoFileComp),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				a.listExamples()
				return nil
			}
			return a.printExample(strings.TrimPrefix(args[0], examplePrefix))
		},
	}
}

func (a *app) listExamples() {
	var rows [][]string
	var list []exampleJSON
	for _, name := range models.Names() {
		rows = append(rows, []string{a.out.Paint(report.Accent, name), models.Summary(name)})
		list = append(list, exampleJSON{Name: name, Summary: models.Summary(name)})
	}
	if a.json {
		a.printJSON(map[string][]exampleJSON{"examples": list})
		return
	}
	a.out.Table("ll", nil, rows)
	a.out.Printf("\nCheck one with 'lasso check example:NAME', or read it with 'lasso examples NAME'.\n")
}

func (a *app) printExample(name string) error {
	source, err := exampleSource(name)
	switch {
	case err != nil:
		return err
	case a.json:
		a.printJSON(exampleJSON{name, models.Summary(name), source})
	default:
		a.out.Printf("%s", source)
	}
	return nil
}
