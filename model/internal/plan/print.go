package plan

import (
	"fmt"
	"strings"

	"github.com/lasso-mc/lasso/model/internal/ir"
)

// Format returns the printed form of a plan of sys, for tests and for debugging.
func (b Block) Format(sys *ir.System) string {
	var out strings.Builder
	b.print(&out, sys, "")
	return out.String()
}

func (b Block) print(out *strings.Builder, sys *ir.System, indent string) {
	for _, node := range b {
		if node.Action != nil {
			var labels []uint32
			for label := range node.Action.Labels {
				labels = append(labels, label&^ir.Flags)
			}
			fmt.Fprintf(out, "%s%s %v\n", indent, sys.Heading(node.Action), labels)
			continue
		}
		fmt.Fprintf(out, "%sswitch %s\n", indent, sys.Format(node.Subject))
		for _, c := range node.Cases {
			fmt.Fprintf(out, "%scase %d\n", indent, c.Value)
			c.Body.print(out, sys, indent+"\t")
		}
	}
}
