package report

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// lineWidth is where lists of values are wrapped.
const lineWidth = 100

// Trace writes a counterexample, or the way to a reachable state, for people.
func (p *Printer) Trace(t *verify.Trace) { p.sharedRun(sharedRun{t}) }

func (p *Printer) sharedRun(r sharedRun) {
	t, style := r.shown(), Bold
	if t.Reaches() {
		style = Good
	}
	kind, properties := r.title()
	p.Printf("%s (%s)\n\n", p.Paint(style, strings.TrimSpace(kind+" "+properties)), traceLength(t))
	p.state("  start  ", t.Language, t.Processes, t.Initial, r.unused())

	lines := p.stepLines(1, t.Prefix)
	if t.Loops() {
		lines = append(lines, stepLine{text: "  " + p.Paint(Accent, "── loop: these steps repeat forever ──")})
		lines = append(lines, p.stepLines(len(t.Prefix)+1, t.Cycle)...)
	} else if t.Failed != nil {
		lines = append(lines, p.stepLines(len(t.Prefix)+1, []verify.Step{t.Failed.Step})...)
	}
	p.stepTable(lines)
	p.conclusions(r)
}

func traceLength(t *verify.Trace) string {
	switch prefix := Plural(len(t.Prefix), "step"); {
	case t.Failed != nil:
		return Plural(len(t.Prefix)+1, "step")
	case len(t.Cycle) == 0:
		return prefix
	case t.Loops():
		return prefix + ", then a loop of " + Count(len(t.Cycle))
	case t.Ended:
		return prefix + ", then the run ends"
	default:
		return prefix + ", then a deadlock"
	}
}

// maxInitialValues keeps a large array from burying the steps.
const maxInitialValues = 48

// state writes where the processes are, as the language's properties do, and then the variables.
// It only counts the unused ones.
func (p *Printer) state(heading, language string, processes, variables []verify.Value, unused map[string]bool) {
	at := "."
	if language == model.Promela {
		at = "@"
	}
	if p.list(heading, atMost(maxInitialValues, pairs(processes, at))); len(processes) > 0 {
		heading = stepIndent
	}
	used := slices.DeleteFunc(slices.Clone(variables), func(v verify.Value) bool { return unused[v.Name] })
	texts := atMost(maxInitialValues, pairs(used, " = "))
	if folded := len(variables) - len(used); folded > 0 {
		texts = append(texts, p.Paint(Dim, tracetext.Unused(folded, len(used) > 0)))
	}
	p.list(heading, texts)
}

// list writes a wrapped list after a heading.
func (p *Printer) list(heading string, texts []string) {
	for len(texts) > 0 {
		count, width := 1, len(heading)+visibleWidth(texts[0])
		for ; count < len(texts) && width+len(", ")+visibleWidth(texts[count]) < lineWidth; count++ {
			width += len(", ") + visibleWidth(texts[count])
		}
		end := "\n"
		if count < len(texts) {
			end = ",\n"
		}
		p.Printf("%s%s%s", p.Paint(Dim, heading), strings.Join(texts[:count], ", "), end)
		heading, texts = strings.Repeat(" ", len(heading)), texts[count:]
	}
}
