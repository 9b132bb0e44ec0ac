package report

// This file says what made an incomplete search large, and what to try.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/verify"
)

// largeness returns lines about the first search that was too large, if there is one.
func (c Check) largeness() []string {
	i := slices.IndexFunc(c.Results, func(r verify.Result) bool { return r.Sample != nil })
	if i < 0 {
		return nil
	}
	r := c.Results[i]
	var parts []string
	for _, p := range r.Sample.Largest {
		parts = append(parts, fmt.Sprintf("%s %s (%s)", p.Kind, p.Name, Count(int64(p.Values))))
	}
	lines := []string{
		fmt.Sprintf("most values in a sample of %s: %s", Plural(int64(r.Sample.States), "state"), strings.Join(parts, ", ")),
		"try: " + shrinking[r.Sample.Largest[0].Kind],
	}
	if c.Unreduced {
		return append(lines, "try: without --reduce never")
	}
	if (c.WeakFairness || c.StrongFairness) && r.AutomatonStates > 0 {
		lines = append(lines, "try: without --fair, which allows more reduction; what holds then also holds with it")
	}
	if len(c.Results) > 1 {
		lines = append(lines, "try: one property at a time, which allows more reduction")
	}
	return lines
}

// shrinking has the advice for each kind of part.
var shrinking = map[string]string{
	"variable": "smaller ranges or arrays, and clearing a shared variable once it has been used",
	"buffer":   "shorter buffers, or fewer different messages",
	"process":  "fewer processes, or joining steps that need not interleave",
}
