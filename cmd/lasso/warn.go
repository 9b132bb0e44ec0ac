package main

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/model"
)

// warn tells the user of something that does not change the status: on standard
// error, or with --json under "warnings" in the next object.
func (a *app) warn(messages ...string) {
	if a.json {
		a.warnings = append(a.warnings, messages...)
		return
	}
	for _, message := range messages {
		a.diag.Printf("%s %s\n", a.diag.Paint(report.Warn, "warning:"), message)
	}
}

// note tells the user of something that a result does not show. Unlike a warning, it
// goes to standard error also with --json.
func (a *app) note(format string, args ...any) {
	a.diag.Printf("%s ", a.diag.Paint(report.Warn, "note:"))
	a.diag.Printf(format+"\n", args...)
}

// warnOfModel gives a model's warnings. Call it after the search, which adds one for
// each assignment that it saw overflow its variable.
func (a *app) warnOfModel(m *model.Model) {
	a.meter.Stop()
	a.warn(append(m.Warnings(), a.seenByOtherRanks(m)...)...)
}

// seenByOtherRanks returns the warnings about m that this rank lacks, from the rank
// that has the most. Each rank sees only the overflows in its own states.
func (a *app) seenByOtherRanks(m *model.Model) []string {
	if a.world == nil {
		return nil
	}
	own := m.Warnings()
	texts, _ := a.world.Gather(strings.Join(own, "\n")) // A job that has failed needs no warnings.
	var fullest []string
	for _, text := range texts {
		if lines := strings.Split(text, "\n"); text != "" && len(lines) > max(len(own), len(fullest)) {
			fullest = lines
		}
	}
	return slices.DeleteFunc(fullest, func(line string) bool { return slices.Contains(own, line) })
}

// printJSON prints one object, with the warnings given since the previous one.
func (a *app) printJSON(object any) {
	a.out.JSON(report.Warned{Object: object, Warnings: a.warnings})
	a.warnings = nil
}
