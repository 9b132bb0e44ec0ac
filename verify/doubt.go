package verify

import (
	"fmt"
	"regexp"
	"strings"
)

var innermostGroup = regexp.MustCompile(`\([^()\[\]]*\)|\[[^()\[\]]*\]`)

// negatedOperand returns an atom that text negates without parentheses although it
// has an operator, as in !x < 5, or "". A formula negates all of it, and C its start.
func negatedOperand(text string, atoms []string) string {
	for _, atom := range atoms {
		outer := strings.ReplaceAll(atom, "->", ".")
		for innermostGroup.MatchString(outer) {
			outer = innermostGroup.ReplaceAllString(outer, "")
		}
		if !strings.ContainsAny(strings.TrimLeft(outer, "-+~"), "=<>+-*/%&|^") {
			continue
		}
		pieces := strings.Split(text, atom)
		for _, before := range pieces[:len(pieces)-1] {
			if before = strings.TrimSpace(before); strings.HasSuffix(before, "!") || strings.HasSuffix(before, "not") {
				return atom
			}
		}
	}
	return ""
}

func (c *compiled) doubtNegation(atom string) {
	if atom != "" {
		c.doubt = fmt.Sprintf("an invariant has C's precedence, so only the first operand of %s is negated; for all of it, write !(%[1]s)", atom)
	}
}

// doubts returns what the texts of the properties give reason to warn of, whatever their verdicts.
func (c *checker) doubts() (found []string) {
	for _, p := range c.properties {
		if p.doubt != "" {
			found = append(found, p.doubt)
		}
	}
	return found
}
