package main

// This file has the jobs that time one of Lasso's questions beside a simpler one.

import "github.com/spf13/cobra"

const (
	components = "SCC"
	weak       = "Weak"
)

// possibleJob uses the condition true, which holds on every model and gives every state an edge more.
func possibleJob() job {
	return job{
		usage:   "possible MODEL|FOLDER|LIST...",
		summary: "A condition that always remains possible, beside scc",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{components},
		cases: eachModel(dveFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoProgram("Lasso", s.workers, parseStatesIfItHolds, "check", model, "--reduce=never", "--possible=true"), map[string][]program{
				components: {s.lassoProgram(components, s.workers, parseLassoSCC, "scc", model)},
			}
		}),
	}
}

// parseStatesIfItHolds gives no verdict, since scc has none, so that the counts of states are compared.
func parseStatesIfItHolds(out output) (answer, error) {
	a, err := parseLassoAssertions(out)
	a.verdict = ""
	return a, err
}

func fairnessJob() job {
	return job{
		usage:   "fairness CASES.tsv",
		summary: "Strong fairness beside weak; a case is a model, a name and a formula for each, with tabs between (see bench/fairness)",
		args:    cobra.ExactArgs(1),
		peers:   []string{weak},
		cases: func(s *settings, args []string) ([]benchCase, error) {
			entries, err := readList(args[0], s.dir, 4)
			var cases []benchCase
			for _, e := range entries {
				cases = append(cases, benchCase{e[1], s.lassoVerdict("Lasso", e[0], "--reduce=never", "--fair=strong", "--ltl="+e[2]), map[string][]program{
					weak: {s.lassoVerdict(weak, e[0], "--reduce=never", "--fair=weak", "--ltl="+e[3])},
				}})
			}
			return cases, err
		},
	}
}
