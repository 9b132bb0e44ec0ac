package report

import (
	"fmt"
	"maps"
	"slices"
)

// Defines are the values that -D gave to a model's constants.
type Defines map[string]int

func (d Defines) names() []string { return slices.Sorted(maps.Keys(d)) }

// after returns the name of an input, and then the flags that set the values.
func (d Defines) after(input string) string {
	for _, name := range d.names() {
		input += fmt.Sprintf(" -D %s=%d", name, d[name])
	}
	return input
}
