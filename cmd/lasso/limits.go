package main

import (
	"context"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// limitFlags are the flags of every command that does long work.
type limitFlags struct {
	workers   int64
	memory    int64
	maxStates int64
	timeout   time.Duration
	seed      uint64
	tmp       string // "" for the system's temporary folder
}

// addLimitFlags gives cmd -j, --memory, --timeout, --max-states and --seed.
func addLimitFlags(cmd *cobra.Command) *limitFlags {
	l := &limitFlags{}
	flags := cmd.Flags()
	flags.VarP(&countValue{&l.workers, explore.MaxWorkers}, "workers", "j", "use `N` threads (default: one per CPU)")
	flags.Var((*sizeValue)(&l.memory), "memory", "use at most `SIZE`, such as 512M or 8G (default: what is available)")
	flags.Var((*durationValue)(&l.timeout), "timeout", "give up after `DURATION`, such as 90s or 2h")
	flags.Var(&countValue{&l.maxStates, 0}, "max-states", "give up after `N` states, such as 50000 or 10M")
	flags.Uint64Var(&l.seed, "seed", 0, "seed the random choices with `N`; with -j 1, equal seeds give equal runs")
	return l
}

// addTmpFlag adds --tmp, for commands that write temporary files.
func (l *limitFlags) addTmpFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&l.tmp, "tmp", "", "keep temporary files in `DIR` (default: the system's)")
	_ = cmd.MarkFlagDirname("tmp") // It fails only for a flag that does not exist.
}

// begin turns the limits into a context and options. The context ends at the timeout,
// on Ctrl-C and on SIGTERM. The options feed the progress line once a.meter has been
// started. The caller must call end.
func (a *app) begin(cmd *cobra.Command, l *limitFlags) (ctx context.Context, opts explore.Options, end func()) {
	opts = explore.Options{
		Workers:   int(l.workers),
		Seed:      l.seed,
		Memory:    l.memory,
		MaxStates: min(l.maxStates, explore.MaxStates),
	}
	if room, limited := limit.ProcessRoom(); limited && l.memory > room {
		a.warn(fmt.Sprintf("--memory is lowered to %s, which is what ulimit -v or -d leaves", limit.Bytes(room)))
		opts.Memory = room
	}
	if a.world != nil {
		opts.MaxStates = l.maxStates // Ranks together hold more than one machine can.
	}
	if a.meter.Visible() {
		opts.Progress = a.meter.Update
	}
	if l.timeout == 0 {
		return cmd.Context(), opts, func() {}
	}
	ctx, end = context.WithTimeout(cmd.Context(), l.timeout)
	return ctx, opts, end
}
