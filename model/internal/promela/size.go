package promela

// This file chooses the size of the table of processes.

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/search/bfs"
	"github.com/lasso-mc/lasso/model/internal/compile"
	"github.com/lasso-mc/lasso/model/internal/frontend"
	"github.com/lasso-mc/lasso/model/internal/promela/lower"
	"github.com/lasso-mc/lasso/model/internal/promela/program"
	"github.com/lasso-mc/lasso/model/internal/promela/table"
)

// What one trial of a table may search.
const (
	trialStates = 200_000
	trialWalks  = 200
	walkSteps   = 2000
)

// lowerWithTable translates a program with room for all its processes. Mostly the analysis
// bounds them. Where their number depends on data, as in a sieve, tables of growing size are tried
// on a part of the state space, from least on. If a later search outgrows the table, it ends as incomplete.
func lowerWithTable(p *program.Program, least int) (*lower.Model, error) {
	if t := table.New(p); t != nil {
		return lower.New(p, t)
	}
	for pids, spare := max(len(p.Initial)+4, least), false; ; pids += pids/2 + 2 {
		t := table.Below(p, min(pids, program.MaxProcesses))
		m, err := lower.New(p, t)
		if err != nil || t.Complete || t.Pids == program.MaxProcesses || spare {
			return m, err
		}
		outgrown, finished := try(m)
		if finished && !outgrown {
			return m, nil
		}
		spare = !outgrown // What the trial did not see may need more.
	}
}

// try reports whether a search finds the table too small, and whether it sees every state.
// Its result depends on nothing but the model, so all ranks of a cluster agree.
func try(m *lower.Model) (outgrown, finished bool) {
	compiled, err := compile.New(&m.System, nil)
	if err != nil {
		return false, true // The caller will get the same error.
	}
	g := trial{compiled}
	random := rand.New(rand.NewPCG(1, 1))
	for range trialWalks {
		var edges explore.Edges
		for s, steps := g.Initial(), 0; steps < walkSteps; steps++ {
			edges.Reset()
			if err := g.Post(s, &edges); err != nil {
				return errors.Is(err, errOutgrown), false
			} else if len(edges.Labels) == 0 {
				break
			}
			copy(s, edges.Targets[random.IntN(len(edges.Labels))*len(s):])
		}
	}
	opts := explore.Options{Workers: 1, MaxStates: trialStates}
	_, stopped, err := bfs.Nearest(context.Background(), g, opts, func(v *bfs.Visit) bool {
		outgrown = errors.Is(v.Err, errOutgrown)
		return v.Err != nil
	})
	return outgrown, err == nil && !stopped
}

var errOutgrown = errors.New(frontend.TableFull)

// A trial is a graph whose only errors are a table that is too small, and a step that passes a
// limit. Such a step takes long, and many more are likely to follow.
type trial struct{ *compile.Program }

func (g trial) Words() int { return g.Layout.Words }

func (g trial) Post(s explore.State, out *explore.Edges) error {
	fault := g.Program.Post(s, out)
	if fault == nil {
		return nil
	}
	if out.Reset(); fault.Cause == frontend.TableFull {
		return errOutgrown
	} else if fault.Limit {
		return errors.New(fault.Cause)
	}
	return nil
}
