package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// An ltsminSearch is one way to run LTSmin's dve2lts-mc on a model.
type ltsminSearch struct {
	model    string
	strategy string
	deadlock bool   // check for deadlocks
	reduces  bool   // by partial order
	formula  string // check this LTL formula
}

func (s *settings) ltsminProgram(search ltsminSearch) program {
	return program{search.strategy, func(ctx context.Context, states int64) (sample, error) {
		folder, err := s.modelFolder(search.model)
		if err != nil {
			return sample{}, err
		}
		command, err := search.command(ctx, folder, s.workers)
		if err != nil {
			return sample{}, err
		}
		sizeFile := filepath.Join(folder, search.strategy+"-"+digest(fmt.Sprint(search.formula, search.reduces))+".size")
		return withFittingTable(sizeFile, states, func(size tableSize) (sample, error) {
			return measure(ctx, folder, search.parse, append(command, strings.Fields(size.String())...)...)
		})
	}}
}

// command puts the search's inputs into folder, and returns what to run there.
func (l ltsminSearch) command(ctx context.Context, folder string, workers int) ([]string, error) {
	compiled, err := compileDVE(ctx, l.model, folder)
	if err != nil {
		return nil, err
	}
	command := []string{"dve2lts-mc", compiled, "--state=tree", "--strategy=" + l.strategy, fmt.Sprint("--threads=", workers)}
	if l.deadlock {
		command = append(command, "--deadlock")
	}
	if l.reduces {
		command = append(command, "--por")
	}
	if l.formula == "" {
		return command, nil
	}
	file := digest(l.formula) + ".ltl"
	return append(command, "--ltl="+file, "--ltl-semantics=spin"), writeText(filepath.Join(folder, file), l.formula+"\n")
}

// compileDVE returns the path of the model as a library in folder, compiling it if it is not there.
func compileDVE(ctx context.Context, model, folder string) (string, error) {
	name := filepath.Base(model) + "2C"
	compiled := filepath.Join(folder, name)
	if _, err := os.Stat(compiled); err == nil {
		return compiled, nil
	}
	source, err := filepath.Abs(model)
	if err != nil {
		return "", err
	}
	scratch, err := os.MkdirTemp(folder, "")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(scratch)
	out, err := execute(ctx, scratch, "divine", "compile", "--ltsmin", source)
	if err != nil {
		return "", err
	}
	// After a syntax error it may still exit with 0, leaving a library of half a model.
	if out.status != 0 || strings.Contains(out.stdout+out.stderr, "Error in a syntax") {
		return "", out.failure("divine cannot compile the model")
	}
	return compiled, os.Rename(filepath.Join(scratch, name), compiled)
}

func (l ltsminSearch) parse(out output) (answer, error) {
	// Look for a full table first, because the counts that LTSmin prints after it look complete.
	switch log := out.stdout + out.stderr; {
	case strings.Contains(log, "leafs table full"):
		return answer{}, errLeavesFull
	case strings.Contains(log, "table full"):
		return answer{}, errRootsFull
	case out.status == 1 && (strings.Contains(log, "Accepting cycle FOUND") || strings.Contains(log, "Deadlock found")):
		if !l.reduces {
			return answer{verdict: violated}, nil
		}
		// Lasso's count is too small to size its table by.
		counts, err := findCounts(out, l.countPatterns())
		return answer{verdict: violated, size: counts["states"]}, err
	case out.status != 0:
		return answer{}, out.failure("no complete search")
	}
	counts, err := findCounts(out, l.countPatterns())
	if err != nil {
		return answer{}, err
	}
	a := answer{counts: counts, size: counts["states"]}
	if l.strategy == "bfs" || l.formula != "" {
		a.verdict = holds
	}
	if l.formula != "" {
		a.counts = nil // they are the product's, with an automaton that is LTSmin's own
	}
	return a, nil
}

func (l ltsminSearch) countPatterns() map[string]string {
	switch l.strategy {
	case "ufscc":
		return map[string]string{
			"states":      `unique states count: +(\d+)`,
			"transitions": `unique transitions count: +(\d+)`,
			"sccs":        `total scc count: +(\d+)`,
		}
	case "cndfs":
		return map[string]string{"states": `State space has (\d+) states`}
	default:
		return map[string]string{"states": `Explored (\d+) states`, "transitions": `Explored \d+ states (\d+) transitions`}
	}
}
