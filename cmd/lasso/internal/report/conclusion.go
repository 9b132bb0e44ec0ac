package report

// This file says what is wrong at the end of a run.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/verify"
)

// conclusions writes what each property makes of a run, and then, once, how the run ends.
func (p *Printer) conclusions(r sharedRun) {
	if r[0].Error != "" {
		p.say(Bad, "Error:", tracetext.Printable(r[0].Error))
		return
	}
	var stopped, unfair *verify.Trace
	for _, t := range r {
		if t.Ended || len(t.Deadlock)+len(t.Optional) > 0 {
			stopped = t
		}
		if len(t.Unfair)+len(t.Starved) > 0 {
			unfair = t
		}
	}
	for _, t := range r {
		p.conclusion(t, len(r) > 1)
		if t.Trap != nil && (stopped == nil || len(stopped.Optional) > 0) { // Else the trap is that state.
			p.trap(t.Trap)
		}
	}
	if stopped != nil {
		p.stop(stopped)
	}
	if unfair != nil {
		p.say(Warn, "This run is unfair:", strings.ReplaceAll(strings.Join(unfair.Unfairness(), "\n"), "\n", "\n  "))
	}
}

// say starts a paragraph.
func (p *Printer) say(style Style, heading, text string) {
	p.Printf("\n  %s\n", strings.TrimSpace(p.Paint(style, heading)+" "+text))
}

// conclusion says why a run decides one property, which it names if others share the run.
func (p *Printer) conclusion(t *verify.Trace, shared bool) {
	subject, condition := "The property", verify.Property{Text: t.Property.Text}.String()
	if t.Property.Kind == verify.Assertion {
		condition = verify.Property{Kind: verify.Assertion, Text: t.Property.Text}.String()
	} else if shared && t.Property.Name != "" && t.Property.Name != t.Property.Text {
		condition = t.Property.Name + ": " + condition
	}
	if shared {
		subject = t.Property.String()
	}
	switch kind := t.Property.Kind; {
	case t.Failed != nil:
		p.say(Bad, "Assertion failed:", t.Failed.Reason())
	case kind == verify.Invariant, kind == verify.Assertion:
		p.falsehood(condition, t.Witness)
	case kind == verify.Reachable:
		p.say(Good, "Now this is true:", condition)
	case kind == verify.Possible && len(t.Prefix) == 0:
		p.say(Bad, "No reachable state satisfies this:", condition)
	case kind == verify.Possible:
		p.say(Bad, "From here on, no run can make this true:", condition)
		if t.Trap == nil || t.Trap.Approximate {
			p.Printf("  The point of no return may lie earlier.\n")
		} else {
			p.Printf("  Step %d is the point of no return.\n", len(t.Prefix))
		}
	case t.SettledAfter != nil && *t.SettledAfter == 0:
		p.Printf("\n  %s is violated at the start, whatever follows.\n", subject)
	case t.SettledAfter != nil:
		p.Printf("\n  %s is violated after step %d, whatever follows.\n", subject, *t.SettledAfter)
	}
}

func (p *Printer) falsehood(condition string, w *verify.Witness) {
	if p.say(Bad, "Now this is false:", condition); w != nil {
		p.list("    ", strings.Split(w.String(), ", "))
	}
}

// These keep the description of a trap brief.
const (
	maxMoving = 12
	maxStuck  = 10
)

func (p *Printer) trap(t *verify.Trap) {
	p.say(Bad, "Trap:", t.String()+".")
	var moving []string
	for _, v := range t.Moving {
		moving = append(moving, v.Name+" ("+v.Value+")")
	}
	p.list("    moving  ", atMost(maxMoving, moving))
	p.list("    fixed   ", atMost(maxChanges, pairs(t.Values, " = ")))
	rows := p.waitRows(t.Stuck, nil)
	if more := len(rows) - maxStuck; more > 1 {
		rows = append(rows[:maxStuck], []string{"and " + Count(more) + " more"})
	}
	for i, row := range rows {
		if rows[i] = slices.Insert(row, 0, ""); i == 0 {
			rows[i][0] = p.Paint(Dim, "    stuck ")
		}
	}
	p.Table("lllll", nil, rows)
}

// stop describes a last state in which no process has to move.
func (p *Printer) stop(t *verify.Trace) {
	switch {
	case t.Ended:
		p.Printf("\n  The run has ended in a valid end state, which counts as repeating forever.\n")
	case len(t.Optional) > 0:
		p.say(Bad, "Deadlock:", "no process has to move.")
	default:
		p.say(Bad, "Deadlock:", "no process can move.")
	}
	rows := p.waitRows(t.Deadlock, t.Optional)
	for _, row := range rows {
		row[0] = "    " + row[0]
	}
	p.Table("llll", nil, rows)
}

// waitRows has a row for each wait, each process that has ended, and each optional step.
func (p *Printer) waitRows(processes []verify.Blocked, optional []verify.Move) (rows [][]string) {
	isProgram := slices.ContainsFunc(processes, func(b verify.Blocked) bool { return len(b.Waits) > 0 && b.Waits[0].Statement })
	var waits []verify.Wait
	for _, b := range processes {
		switch who := p.Paint(Bold, b.Process); {
		case len(b.Waits) > 0:
			rows = p.addWaits(rows, b.Waits)
		case slices.ContainsFunc(optional, func(move verify.Move) bool { return move.Process == b.Process }):
		case isProgram:
			rows = append(rows, []string{who, "", "", "has ended"})
		default:
			rows = append(rows, []string{who + ": " + b.State, "", "has ended"})
		}
	}
	for _, move := range optional {
		move.Chosen, move.Channel = "", "" // One row stands for all its choices.
		if wait := (verify.Wait{Move: move, Reason: "is optional, and may never be taken"}); !slices.Contains(waits, wait) {
			waits = append(waits, wait)
		}
	}
	return p.addWaits(rows, waits)
}

func (p *Printer) addWaits(rows [][]string, waits []verify.Wait) [][]string {
	for _, wait := range waits {
		if reason := tracetext.Printable(wait.Reason); wait.Statement {
			rows = append(rows, []string{p.Paint(Bold, wait.Process), p.place(wait.Move), statementText(wait.Move, maxStatementWidth), reason})
		} else {
			rows = append(rows, []string{p.transition(wait.Move), p.place(wait.Move), reason})
		}
	}
	return rows
}
