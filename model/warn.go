package model

import (
	"slices"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/dve/check"
)

// Warnings tell where the model may not mean what its author takes it to, each with
// its place. They include the stores that [Model.Post] has seen wrap so far, so ask
// after a search. A flood of one kind is cut to a few lines.
func (m *Model) Warnings() []string {
	warnings := slices.Clone(m.checked.Warnings)
	for i, store := range m.system.Stores {
		if value := m.wraps[i].Load(); value != 0 {
			message := func() string { return "in a reachable state, " + check.DescribeWrap(store, value) }
			warnings = append(warnings, textio.NewWarning("stores that wrap", store.Offset, message))
		}
	}
	return textio.Summarise(textio.Place(warnings, m.file, 0))
}
