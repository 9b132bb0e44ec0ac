package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

const (
	ltsmin = "LTSmin"
	tarjan = "Tarjan"
	spin   = "Spin"
	rumur  = "Rumur"
	never  = "Never"
)

func sccJob() job {
	return job{
		usage:   "scc MODEL|FOLDER|LIST...",
		summary: "SCCs of models, beside LTSmin's ufscc and Lasso's own Tarjan",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{ltsmin, tarjan},
		cases: eachModel(dveFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoProgram("Lasso", s.workers, parseLassoSCC, "scc", model), map[string][]program{
				ltsmin: {s.ltsminProgram(ltsminSearch{model: model, strategy: "ufscc"})},
				tarjan: {s.lassoProgram(tarjan, 1, parseLassoSCC, "scc", model, "--algo", "tarjan")},
			}
		}),
	}
}

func deadlockJob() job {
	return job{
		usage:   "deadlock MODEL|FOLDER|LIST...",
		summary: "Deadlock freedom, beside LTSmin's bfs",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{ltsmin},
		cases: eachModel(dveFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoDeadlock(model), map[string][]program{
				ltsmin: {s.ltsminProgram(ltsminSearch{model: model, strategy: "bfs", deadlock: true})},
			}
		}),
	}
}

// reachJob times the safety search over the whole state space of any model, deadlocks or not.
func reachJob() job {
	return job{
		usage:   "reach MODEL|FOLDER|LIST...",
		summary: "An invariant that always holds, beside LTSmin's bfs with no property",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{ltsmin},
		cases: eachModel(dveFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoProgram("Lasso", s.workers, parseLassoCheck, "check", model, "--reduce=never", "--invariant=true"), map[string][]program{
				ltsmin: {s.ltsminProgram(ltsminSearch{model: model, strategy: "bfs"})},
			}
		}),
	}
}

func protocolsJob() job {
	return job{
		usage:   "protocols MODEL|FOLDER|LIST...",
		summary: "Deadlock freedom of each NAME.dve, beside Spin on NAME.pml and Rumur on NAME.m (see bench/protocols)",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{spin, rumur},
		cases: eachModel(dveFiles, func(s *settings, model string) (program, map[string][]program) {
			stem := strings.TrimSuffix(model, filepath.Ext(model))
			return s.lassoDeadlock(model), map[string][]program{
				spin:  {s.spinProgram(stem + ".pml")},
				rumur: {s.rumurProgram(stem+".m", "on"), s.rumurProgram(stem+".m", "off")},
			}
		}),
	}
}

func promelaJob() job {
	return job{
		usage:   "promela MODEL|FOLDER|LIST...",
		summary: "The assertions of Promela models, beside Spin's verifier on the same files",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{spin},
		cases: eachModel(promelaFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoAssertions(model), map[string][]program{spin: {s.spinAssertions(model)}}
		}),
	}
}

// The next three jobs run Lasso with its default flags. Each program then stores other states, so
// only verdicts are compared.

func reducedDVEJob() job {
	return job{
		usage:   "reduced-dve MODEL|FOLDER|LIST...",
		summary: "Deadlocks with Lasso's default reductions, beside LTSmin's bfs with --por",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{ltsmin},
		cases: eachModel(dveFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoVerdict("Lasso", model, "--deadlock"), map[string][]program{
				ltsmin: {s.ltsminProgram(ltsminSearch{model: model, strategy: "bfs", deadlock: true, reduces: true})},
			}
		}),
	}
}

func reducedPromelaJob() job {
	return job{
		usage:   "reduced-promela MODEL|FOLDER|LIST...",
		summary: "The assertions of Promela models, with the default reductions of both Lasso and Spin",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{spin},
		cases: eachModel(promelaFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoVerdict("Lasso", model, "--assertions"), map[string][]program{spin: {s.spinDefaults(model)}}
		}),
	}
}

func autoJob() job {
	return job{
		usage:   "auto MODEL|FOLDER|LIST...",
		summary: "An invariant that always holds, with --reduce auto beside never",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{never},
		cases: eachModel(slices.Concat(dveFiles, promelaFiles), func(s *settings, model string) (program, map[string][]program) {
			return s.lassoVerdict("Lasso", model, "--invariant=true"), map[string][]program{
				never: {s.lassoVerdict(never, model, "--invariant=true", "--reduce=never")},
			}
		}),
	}
}

// latencyJob times all that a user waits for after editing a small model.
func latencyJob() job {
	return job{
		usage:   "latency MODEL|FOLDER|LIST...",
		summary: "As promela, for small models, with Spin's time to write and compile its verifier",
		timed:   "Whole processes, with Spin's compilation",
		args:    cobra.MinimumNArgs(1),
		peers:   []string{spin},
		cases: eachModel(promelaFiles, func(s *settings, model string) (program, map[string][]program) {
			return s.lassoAssertions(model), map[string][]program{spin: {s.spinPipeline(model)}}
		}),
	}
}

func ltlJob() job {
	return job{
		usage:   "ltl CASES.tsv",
		summary: "LTL, beside the faster of LTSmin's ufscc and cndfs; a case is a model, a tab and a formula",
		args:    cobra.ExactArgs(1),
		peers:   []string{ltsmin},
		cases: func(s *settings, args []string) ([]benchCase, error) {
			entries, err := readList(args[0], s.dir, 2)
			var cases []benchCase
			for _, entry := range entries {
				cases = append(cases, s.ltlCase(entry[0], entry[1]))
			}
			return cases, err
		},
	}
}

func (s *settings) ltlCase(model, formula string) benchCase {
	search := func(strategy string) program {
		return s.ltsminProgram(ltsminSearch{model: model, strategy: strategy, formula: formula})
	}
	return benchCase{
		name:  modelName(model),
		lasso: s.lassoProgram("Lasso", s.workers, parseLassoCheck, "check", model, "--reduce=never", "--ltl="+formula),
		peers: map[string][]program{ltsmin: {search("ufscc"), search("cndfs")}},
	}
}

func (s *settings) lassoDeadlock(model string) program {
	return s.lassoProgram("Lasso", s.workers, parseLassoCheck, "check", model, "--reduce=never", "--deadlock")
}

func (s *settings) lassoAssertions(model string) program {
	return s.lassoProgram("Lasso", s.workers, parseLassoAssertions, "check", model, "--reduce=never", "--assertions")
}

func (s *settings) lassoVerdict(name, model string, flags ...string) program {
	return s.lassoProgram(name, s.workers, verdictOnly(parseLassoCheck), append([]string{"check", model}, flags...)...)
}

// eachModel makes one case of each model that a job's arguments name.
func eachModel(extensions []string, programs func(s *settings, model string) (program, map[string][]program)) func(*settings, []string) ([]benchCase, error) {
	return func(s *settings, args []string) ([]benchCase, error) {
		models, err := findModels(args, s.dir, extensions)
		var cases []benchCase
		for _, model := range models {
			lasso, peers := programs(s, model)
			cases = append(cases, benchCase{modelName(model), lasso, peers})
		}
		return cases, err
	}
}

func modelName(model string) string {
	return strings.TrimSuffix(filepath.Base(model), filepath.Ext(model))
}
