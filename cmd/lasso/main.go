package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/lasso-mc/lasso/cluster"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
)

// stopSignals ask the work to stop and report.
var stopSignals = []os.Signal{os.Interrupt, syscall.SIGTERM}

func main() {
	saveAddressSpace()
	supervised := attachToSupervisor()
	ctx, stop := signal.NotifyContext(context.Background(), stopSignals...)
	// A second signal must not kill a supervised process, which may get one signal twice:
	// directly, and from its supervisor.
	if !supervised {
		context.AfterFunc(ctx, func() {
			stop()                  // A second signal kills.
			time.Sleep(time.Second) // Stopping takes longer only while input is awaited or much is written.
			if _, ranks := cluster.Launched(); ranks == 1 {
				fmt.Fprintln(os.Stderr, "\nstill stopping; interrupt again to quit at once")
			}
		})
		if status, ran := supervise(ctx); ran {
			os.Exit(status)
		}
	}
	os.Exit(run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// An app holds the streams and global flags that every command shares.
type app struct {
	in    io.Reader
	out   *report.Printer // results
	diag  *report.Printer // diagnostics
	meter *report.Meter
	world *cluster.World // nil without --mpi

	warnings []string // for the next JSON object

	json    bool
	quiet   bool
	profile cpuProfile
	files   fileUses
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{
		in:    stdin,
		out:   report.NewPrinter(stdout),
		diag:  report.NewPrinter(stderr),
		meter: report.NewMeter(stderr),
	}
}

// run carries out one command line and returns its exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	a := newApp(stdin, stdout, stderr)
	if err := a.joinJob(ctx, args); err != nil {
		return a.fail(args, err)
	}
	root := newRootCommand(a)
	root.SetArgs(args)
	cmd, err := root.ExecuteContextC(ctx)
	a.meter.Stop()
	if closeErr := errors.Join(a.profile.stop(), a.out.Err()); closeErr != nil && statusOf(err) <= statusViolated {
		err = closeErr // A verdict does not count if its output was lost.
	}
	a.explain(cmd, err)
	if isSet(args, "--json") {
		a.explainInJSON(cmd, err)
	}
	return a.leaveJob(err)
}

// fail reports an error that came before or instead of the command, and returns its exit status.
func (a *app) fail(args []string, err error) int {
	cmd, _, _ := newRootCommand(a).Find(args) // It is the root if args name no command.
	a.explain(cmd, err)
	if isSet(args, "--json") && !errors.As(err, new(reported)) {
		a.explainInJSON(cmd, err)
	}
	return statusOf(err)
}
