package model

// This file tells what a model assumes of its runs: where they may end, which steps need never
// be taken, and which must be.

import (
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// MayEnd reports whether s is no deadlock even if no process has to move there. In DVE, every
// process is then in a final state; in Promela, it has finished or is at an end label.
func (m *Model) MayEnd(s explore.State) bool {
	if m.mayEnd == nil {
		return false
	}
	holds, _ := m.mayEnd.Holds(s)
	return holds
}

// Optional returns, by label, whether a step may never be taken, however long it is enabled. It is
// nil if none is optional. The caller must not change it.
func (m *Model) Optional() []bool { return m.optional }

func optionalLabels(sys *ir.System) (optional []bool) {
	for _, a := range sys.Actions {
		if !a.Optional {
			continue
		}
		if optional == nil {
			optional = make([]bool, sys.Labels)
		}
		for label := range a.Labels {
			optional[label] = true
		}
	}
	return optional
}

// Fairness is an assumption about a process, or about all its transitions with one name.
type Fairness struct {
	Process    int    // an index into [Model.Processes]
	Transition string // empty for the whole process
	Strong     bool
}

// Fairness returns the assumptions that the model declares.
func (m *Model) Fairness() (assumptions []Fairness) {
	for _, f := range m.front.Fairness() {
		assumptions = append(assumptions, Fairness(f))
	}
	return assumptions
}
