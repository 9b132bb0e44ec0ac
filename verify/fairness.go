package verify

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify/internal/fairness"
)

// weakFairness returns weak fairness to every process of m.
func weakFairness(m *model.Model) fairness.Weak {
	return fairness.Weak{Processes: len(m.Processes()), Labels: m.Actions(), Movers: m.Movers}
}

// starved names the processes that are enabled at every step of a cycle and take none.
func starved(m *model.Model, cycle []explore.Step) (names []string) {
	for _, process := range weakFairness(m).Starved(m, cycle) {
		names = append(names, m.Processes()[process].Name)
	}
	return names
}
