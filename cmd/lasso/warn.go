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

// warnOfModel gives a model's warnings. It follows the search, which may see a store wrap.
func (a *app) warnOfModel(m *model.Model) {
	a.meter.Stop()
	a.warn(append(m.Warnings(), a.seenByOtherRanks(m)...)...)
}

// seenByOtherRanks returns the warnings about m that this rank lacks, from the rank
// that has most. Each rank sees only the stores that wrap in its own states.
func (a *app) seenByOtherRanks(m *model.Model) []string {
	if a.world == nil {
		return nil
	}
	own := m.Warnings()
	texts, _ := a.world.Gather(strings.Join(own, "\n")) // A job that has failed needs no warnings.
	var most []string
	for _, text := range texts {
		if lines := strings.Split(text, "\n"); text != "" && len(lines) > max(len(own), len(most)) {
			most = lines
		}
	}
	return slices.DeleteFunc(most, func(line string) bool { return slices.Contains(own, line) })
}

// printJSON prints one object, with the warnings since the last.
func (a *app) printJSON(object any) {
	a.out.JSON(report.Warned{Object: object, Warnings: a.warnings})
	a.warnings = nil
}
