package promela

import (
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/internal/textio"
	"github.com/lasso-mc/lasso/model/internal/ir"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
)

// Unreached gives one warning for each proctype. A statement of an inline or a macro counts as
// reached if any of its copies is.
func (m *model) Unreached(overflows ir.Overflows) (warnings []textio.Warning) {
	type place struct {
		source *textio.Source
		offset int
		text   string
	}
	reached := map[place]bool{}
	for i, ran := range m.lowered.Reached(overflows) {
		if s := m.program.Stmts[i]; ran {
			reached[place{s.At.Source, s.At.Offset, s.Text}] = true
		}
	}
	for _, t := range m.program.Proctypes {
		var missed []*program.Stmt
		for _, s := range t.Stmts {
			// An assertion of false is there not to be reached, and a false condition not to be passed.
			value, isConstant := int32(1), false
			if s.Cond != nil {
				value, isConstant = s.Cond.Constant()
			}
			if at := (place{s.At.Source, s.At.Offset, s.Text}); !s.Implicit && !reached[at] && (!isConstant || value != 0) {
				reached[at], missed = true, append(missed, s)
			}
		}
		if len(missed) > 0 {
			warnings = append(warnings, textio.Warningf("statements that "+t.Name.Text+" never reaches", 0, "%s never reaches %s", t.Name.Text, m.listStatements(missed)))
		}
	}
	return warnings
}

// listStatements quotes the first few statements, and gives the lines of the others.
func (m *model) listStatements(stmts []*program.Stmt) string {
	const maxQuoted, maxBytes = 4, 60
	var parts []string
	for i, s := range stmts {
		line := "line " + strconv.Itoa(s.At.Line())
		if s.At.Source != m.source {
			line = s.At.Source.Name + ":" + strconv.Itoa(s.At.Line())
		}
		if i >= maxQuoted && s.At.Line() == stmts[i-1].At.Line() {
			continue
		} else if i < maxQuoted {
			line = "`" + textio.Cut(s.Text, maxBytes) + "` (" + line + ")"
		}
		parts = append(parts, line)
	}
	return strings.Join(parts, ", ")
}
