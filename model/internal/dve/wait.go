package dve

import (
	"slices"

	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

func (m *model) Waits(s frontend.State, process int) []frontend.Wait {
	var waits []frontend.Wait
	p, reported := m.checked.Processes[process], -1
	for _, t := range p.Transitions {
		if t.From != int(s.Get(p.Control)) || t.Index == reported {
			continue
		}
		// A transition whose channel has a variable index stands here once per channel.
		if selected, ok := s.Holds(t.Selector); ok && !selected {
			continue
		}
		if reason := m.obstacle(s, t); reason != "" {
			waits, reported = append(waits, frontend.Wait{Transition: m.transition(t), Reason: reason}), t.Index
		}
	}
	return waits
}

// obstacle returns why a transition of a process's control state is not enabled, or "".
func (m *model) obstacle(s frontend.State, t *check.Transition) string {
	open, ok := s.Holds(t.Guard)
	if ok && !open {
		return "guard " + m.excerpt(t.GuardSpan) + " is false"
	}
	if _, indexed := s.Holds(t.Selector); !ok || !indexed {
		return "it would be a run-time error"
	}
	committed, _ := s.Holds(m.System().Urgency)
	switch {
	case committed && !m.checked.Processes[t.Site.Process].Committed[t.From]:
		return "another process is in a committed state"
	case t.Buffer != nil:
		return bufferObstacle(s, t)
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

func bufferObstacle(s frontend.State, t *check.Transition) string {
	switch length := int(s.Get(t.Buffer.Length)); {
	case t.Sends && length == t.Buffer.Capacity():
		return t.Channel + " is full"
	case !t.Sends && length == 0:
		return t.Channel + " is empty"
	}
	return ""
}

func (m *model) hasPartner(s frontend.State, t *check.Transition) bool {
	isFalse := func(condition *ir.Expr) bool {
		holds, _ := s.Holds(condition)
		return !holds
	}
	isNotReady := func(part *check.Transition) bool {
		return int(s.Get(m.checked.Processes[part.Site.Process].Control)) != part.From || isFalse(part.Guard) || isFalse(part.Selector)
	}
	return slices.ContainsFunc(m.checked.Steps, func(parts []*check.Transition) bool {
		return slices.Contains(parts, t) && !slices.ContainsFunc(parts, isNotReady)
	})
}
