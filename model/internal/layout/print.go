package layout

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Format returns the printed form of a layout of sys, for tests and for debugging.
func (l *Layout) Format(sys *ir.System) string {
	var out strings.Builder
	for slot, f := range l.Fields {
		fmt.Fprintf(&out, "%s: ", sys.SlotName(slot))
		if f.Width == 0 {
			fmt.Fprintf(&out, "always %d\n", sys.Cells[slot].Initial)
			continue
		}
		fmt.Fprintf(&out, "word %d bits %d..%d", f.Word, f.Shift, f.Shift+f.Width-1)
		if f.Dictionary != nil {
			fmt.Fprintf(&out, " index into %v", f.Dictionary.Values)
		} else if f.Bias != 0 {
			fmt.Fprintf(&out, " plus %d", f.Bias)
		}
		out.WriteByte('\n')
	}
	return out.String()
}
