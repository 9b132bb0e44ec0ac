package main

import (
	"context"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/model"
)

// addMPIFlag gives cmd --mpi, and makes it refuse to run under mpirun without it.
// The flag is acted on by joinJob.
func (a *app) addMPIFlag(cmd *cobra.Command) {
	cmd.Flags().Bool("mpi", false, "run as one rank of an MPI job, with --algo sccmulti (default), sccmulti-pa or dcsc")
	cmd.PreRunE = func(cmd *cobra.Command, _ []string) error {
		if _, size := cluster.Launched(); size > 1 && !cmd.Flags().Changed("mpi") {
			return onceInJob(cmd.Context(), usagef("the launcher started %d copies, each of which would do all the work; "+
				"add --mpi to share it, or --mpi=false if they are meant to run apart", size))
		}
		if algo := cmd.Flags().Lookup("algo"); a.world != nil && !algo.Changed {
			return algo.Value.Set(string(cluster.SCCMulti))
		}
		return nil
	}
}

// onceInJob keeps an error that every process of a job meets, before MPI has started,
// from being printed many times. Rank 0 returns it at once, and its exit makes the
// launcher end the others, which wait here.
func onceInJob(ctx context.Context, err error) error {
	if rank, _ := cluster.Launched(); rank == 0 {
		return err
	}
	select {
	case <-ctx.Done():
		return reported(statusOf(err))
	case <-time.After(10 * time.Second):
		return err
	}
}

// joinJob starts MPI if the arguments ask for it, and silences all ranks but 0. It
// comes before they are parsed, so that a mistake in them too is reported once.
func (a *app) joinJob(ctx context.Context, args []string) (err error) {
	if !isSet(args, "--mpi") {
		return nil
	}
	if a.world, err = cluster.Join(); err != nil {
		return onceInJob(ctx, err)
	}
	// mpirun gives its ranks a terminal even if its own output goes to a file. Wrapping
	// the printer hides that terminal, and so turns colour off.
	a.out = report.NewPrinter(a.out)
	if a.isSilentRank() {
		a.out, a.diag, a.meter = report.NewPrinter(io.Discard), report.NewPrinter(io.Discard), report.NewMeter(io.Discard)
	}
	return nil
}

// isSet reports whether args turn a switch on, even if they do not parse.
func isSet(args []string, flag string) (on bool) {
	for _, arg := range args {
		if arg == "--" {
			break
		}
		if name, value, hasValue := strings.Cut(arg, "="); name == flag {
			on, _ = strconv.ParseBool(value) // The flag itself refuses a bad value.
			on = on || !hasValue
		}
	}
	return on
}

// isSilentRank reports whether this process is a rank other than 0, and so must write nothing.
func (a *app) isSilentRank() bool { return a.world != nil && a.world.Rank() != 0 }

// leaveJob returns the exit status for err. In an MPI job, every rank gets that of rank 0.
func (a *app) leaveJob(err error) int {
	if a.world == nil {
		return statusOf(err)
	}
	return a.world.Leave(statusOf(err), err)
}

// fromRankZero reads an input on rank 0 alone and copies it to the others as text,
// so that all work on the same one, and only rank 0 needs the file.
func fromRankZero[T any](ctx context.Context, a *app, read func() (T, error), encode func(T) (string, error), decode func(string) (T, error)) (value T, err error) {
	if a.world == nil {
		return limit.Await(ctx, read)
	}
	text, err := a.world.Share(func() (string, error) {
		if value, err = read(); err != nil {
			return "", err
		}
		return encode(value)
	})
	if err == nil && a.isSilentRank() {
		return decode(text)
	}
	return value, err
}

// loadModelFile compiles the model in a file.
func (a *app) loadModelFile(ctx context.Context, path string, opts model.Options) (*model.Model, error) {
	return fromRankZero(ctx, a, func() (*model.Model, error) {
		m, err := model.LoadWith(path, opts)
		if err != nil {
			return nil, withAdvice(err, diag.ErrNoInclude, "; -I adds a folder to look in")
		}
		return m, a.spareIncluded(m)
	}, (*model.Model).Bundle, model.Unbundle)
}

// readsAsModel is [graphFlags.isModel], which may read the file, for all ranks.
func (a *app) readsAsModel(ctx context.Context, g *graphFlags, path string) (bool, error) {
	if a.world == nil {
		return g.isModel(path), nil
	}
	return fromRankZero(ctx, a,
		func() (bool, error) { return g.isModel(path), nil },
		func(is bool) (string, error) { return strconv.FormatBool(is), nil },
		strconv.ParseBool)
}

func (a *app) clusterAlgorithm(name string) (cluster.Algorithm, error) {
	method, err := cluster.ParseMethod(name)
	return cluster.Algorithm{World: a.world, Method: method}, err
}
