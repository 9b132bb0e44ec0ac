package model

import (
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/portable"
)

// A Wait says why a transition cannot fire.
type Wait struct {
	Transition Transition
	Reason     string
}

// Waits returns the transitions that leave the control state of a process and
// cannot fire in s. In a deadlock, a process with none has ended.
func (m *Model) Waits(s explore.State, process int) []Wait {
	var waits []Wait
	reported := -1
	for _, t := range m.system.Processes[process].Transitions {
		if t.From != m.Control(s, process) || t.Index == reported {
			continue
		}
		// A transition whose channel has a variable index stands here once per channel.
		if selected, ok := m.holds(s, t.Selector); ok && !selected {
			continue
		}
		if reason := m.obstacle(s, t); reason != "" {
			waits, reported = append(waits, Wait{m.transition(t), reason}), t.Index
		}
	}
	return waits
}

// holds evaluates a condition, and reports whether it could.
func (m *Model) holds(s explore.State, e *ir.Expr) (holds, ok bool) {
	holds, fault := portable.NewCondition(e, nil, m.layout).Holds(s)
	return holds, fault == nil
}

func (m *Model) obstacle(s explore.State, t *ir.Transition) string {
	open, ok := m.holds(s, t.Guard)
	if ok && !open {
		return "guard " + m.excerpt(t.GuardSpan) + " is false"
	}
	if _, indexed := m.holds(s, t.Selector); !ok || !indexed {
		return "it would be a run-time error"
	}
	committed, _ := m.holds(s, m.system.Committed)
	switch {
	case committed && !m.system.Processes[t.Process].Committed[t.From]:
		return "another process is in a committed state"
	case t.Buffer != nil:
		return m.bufferObstacle(s, t)
	case t.Channel == "" || m.hasPartner(s, t):
		return ""
	}
	who, what := "no process", "send"
	if committed {
		who = "no committed process"
	}
	if t.Sends {
		what = "receive"
	}
	return who + " is ready to " + what + " on " + t.Channel
}

func (m *Model) bufferObstacle(s explore.State, t *ir.Transition) string {
	switch length := int(m.get(s, t.Buffer.Length)); {
	case t.Sends && length == t.Buffer.Fields[0].Len:
		return t.Channel + " is full"
	case !t.Sends && length == 0:
		return t.Channel + " is empty"
	}
	return ""
}

func (m *Model) hasPartner(s explore.State, t *ir.Transition) bool {
	blocks := func(c ir.Condition) bool {
		holds, _ := m.holds(s, c.Expr)
		return !holds
	}
	return slices.ContainsFunc(m.system.Actions, func(a *ir.Action) bool {
		return slices.Contains(a.Parts, t) && !slices.ContainsFunc(a.Guard, blocks)
	})
}
