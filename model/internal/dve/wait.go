package dve

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/dve/check"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/ir"
)

// A waiter explains why transitions are not enabled in one state.
type waiter struct {
	*model
	state     ir.Values
	committed *check.Process                 // the first that is in a committed state, if any
	ready     map[string][]*check.Transition // by channel, those that lack at most a partner
}

func (m *model) Waits(s frontend.State, process int) (waits []frontend.Wait) {
	w, p := m.newWaiter(s), m.checked.Processes[process]
	// A transition of the source stands here once for each of its choices and channels.
	for rest := p.Transitions; len(rest) > 0; {
		t, n := rest[0], 1
		for n < len(rest) && rest[n].Index == t.Index {
			n++
		}
		if t.From == w.control(p) {
			if reason := w.reason(rest[:n]); reason != "" {
				whole := m.transition(w.selected(rest[:n]))
				whole.Chosen = ""
				waits = append(waits, frontend.Wait{Transition: whole, Reason: reason})
			}
		}
		rest = rest[n:]
	}
	return waits
}

func (m *model) newWaiter(s frontend.State) *waiter {
	w := &waiter{model: m, state: frontend.Unpack(m.System(), s), ready: map[string][]*check.Transition{}}
	if i := slices.IndexFunc(m.checked.Processes, w.isCommitted); i >= 0 {
		w.committed = m.checked.Processes[i]
	}
	for _, p := range m.checked.Processes {
		for _, t := range p.Transitions {
			if t.Channel != "" && t.From == w.control(p) && w.isCommitted(p) == (w.committed != nil) && w.holds(t.Guard, t.Selector) {
				w.ready[t.Channel] = append(w.ready[t.Channel], t)
			}
		}
	}
	return w
}

func (w *waiter) control(p *check.Process) int { return int(w.state[p.Control]) }

func (w *waiter) isCommitted(p *check.Process) bool { return p.Committed[w.control(p)] }

// holds reports whether all conditions hold, without a run-time error.
func (w *waiter) holds(conditions ...*ir.Expr) bool {
	return !slices.ContainsFunc(conditions, func(condition *ir.Expr) bool {
		value, _ := w.state.Eval(condition)
		return value == 0
	})
}

// isFalse reports whether a condition is false, without a run-time error.
func (w *waiter) isFalse(condition *ir.Expr) bool {
	value, err := w.state.Eval(condition)
	return err == nil && value == 0
}

// selected returns the first copy of a transition whose channel its index picks.
func (w *waiter) selected(copies []*check.Transition) *check.Transition {
	return copies[max(0, slices.IndexFunc(copies, func(t *check.Transition) bool { return !w.isFalse(t.Selector) }))]
}

// reason returns why none of the copies of a transition is enabled, or "".
func (w *waiter) reason(copies []*check.Transition) string {
	const maxReasons = 3
	var reasons []string
	for _, t := range copies {
		if w.isFalse(t.Guard) || w.isFalse(t.Selector) {
			continue
		}
		reason := w.obstacle(t)
		if reason == "" {
			return ""
		} else if len(reasons) <= maxReasons && !slices.Contains(reasons, reason) {
			reasons = append(reasons, reason)
		}
	}
	switch t := copies[0]; {
	case len(reasons) > maxReasons:
		reasons[maxReasons] = "and so on for the other choices"
	case reasons == nil && t.Chosen != "":
		return "guard " + w.excerpt(t.GuardSpan) + " is false for every choice"
	case reasons == nil:
		return "guard " + w.excerpt(t.GuardSpan) + " is false"
	}
	return strings.Join(reasons, "; ")
}

// obstacle returns why a transition whose guard is not false is not enabled, or "".
func (w *waiter) obstacle(t *check.Transition) string {
	switch p := w.committed; {
	case !w.holds(t.Guard, t.Selector):
		return "it would be a run-time error"
	case p != nil && !w.isCommitted(w.checked.Processes[t.Site.Process]):
		return p.Name + " is in the committed state " + p.States[w.control(p)]
	case t.Buffer != nil:
		return w.bufferObstacle(t)
	case t.Channel != "":
		return w.rendezvousObstacle(t)
	}
	return ""
}

func (w *waiter) bufferObstacle(t *check.Transition) string {
	switch length, oldest := int(w.state[t.Buffer.Length]), t.Buffer.Oldest(); {
	case t.Sends && length == t.Buffer.Capacity():
		return t.Channel + " is full"
	case !t.Sends && length == 0:
		return t.Channel + " is empty"
	case !w.holds(t.Matches(oldest)...):
		return "the oldest message of " + t.Channel + " is " + messageText(w.state, oldest)
	}
	return ""
}

func (w *waiter) rendezvousObstacle(t *check.Transition) string {
	var refused *check.Transition // the first sender whose message does not match
	for _, other := range w.ready[t.Channel] {
		sender, receiver := t, other
		if !t.Sends {
			sender, receiver = other, t
		}
		switch {
		case other.Sends == t.Sends || other.Site.Process == t.Site.Process:
		case w.holds(receiver.Matches(sender.Items)...):
			return ""
		case refused == nil:
			refused = sender
		}
	}
	who := "no process"
	if w.committed != nil {
		who = "no committed process"
	}
	switch {
	case refused == nil && t.Sends:
		return who + " is ready to receive on " + t.Channel
	case refused == nil:
		return who + " is ready to send on " + t.Channel
	}
	switch message := messageText(w.state, refused.Items); {
	case message == "":
		return "it would be a run-time error"
	case t.Sends:
		return who + " is ready to receive " + message + " on " + t.Channel
	default:
		return w.checked.Processes[refused.Site.Process].Name + " offers " + message + " on " + t.Channel + ", which does not match"
	}
}
