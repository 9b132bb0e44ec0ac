package compare

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/explore"
)

// A Process measures by running "lasso scc", so that the peak memory is one
// run's own, and a run that crashes or hangs takes no other with it.
type Process struct {
	Binary  string
	Timeout time.Duration // repeats the runs' --timeout, if any, so that one that ignores it can be killed

	// Warn, if not nil, is given the warnings of every run.
	Warn func(message string)
}

// An InputError is a run's error about its input. It ends the comparison, since every
// other algorithm would meet it too.
type InputError struct {
	Status  int    // the run's exit status
	Message string // all that it wrote to standard error
}

func (e *InputError) Error() string { return e.Message }

// killDelay is how long a run that should have stopped gets before it is killed.
const killDelay = 5 * time.Second

// Measure runs one algorithm once, as [Plan.Measure] must.
func (p Process) Measure(ctx context.Context, in Input, algorithm string, workers int) (Row, error) {
	args := slices.Concat([]string{"scc", "--json", "--digest", "--algo", algorithm, "-j", strconv.Itoa(workers)}, in.Flags)
	if p.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, 2*p.Timeout+killDelay) // The digest takes time after the timed work.
		defer cancel()
	}
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, p.Binary, append(args, "--", in.Path)...)
	cmd.Stdout, cmd.Stderr, cmd.Env = &stdout, &stderr, append(os.Environ(), "NO_COLOR=1")
	cmd.Cancel, cmd.WaitDelay = func() error { return cmd.Process.Signal(os.Interrupt) }, killDelay
	if err := cmd.Run(); cmd.ProcessState == nil {
		return Row{}, fmt.Errorf("cannot start a run: %w", err)
	}

	status, message := cmd.ProcessState.ExitCode(), strings.TrimSpace(stderr.String())
	row, warnings, parsed := parseRun(stdout.Bytes())
	if p.Warn != nil {
		for _, warning := range warnings {
			p.Warn(strings.ReplaceAll(warning, in.Path, in.Name))
		}
	}
	_, reason, limited := strings.Cut(message, "incomplete: ")
	switch { // The statuses are those of the command. The Go runtime too exits with 2 when it crashes.
	case status == 0 && parsed && row.Digest != "":
		row.Status = OK
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		row.Status, row.Reason = Incomplete, string(explore.OutOfTime)
	case status == 3 && limited:
		row.Status, row.Reason = Incomplete, firstLine(reason)
	case status == 1, status == 2 && strings.Contains(message, "error: ") && !strings.Contains(message, "\ngoroutine "):
		return Row{}, &InputError{Status: status, Message: strings.ReplaceAll(message, in.Path, in.Name)}
	default:
		row.Status, row.Reason = Failed, strings.TrimSuffix(cmd.ProcessState.String()+": "+firstLine(message), ": ")
	}
	if !row.Finished() {
		row.Digest = ""
	}
	return row, nil
}

// parseRun reads what "lasso scc --json" says of a graph or a model.
func parseRun(output []byte) (row Row, warnings []string, ok bool) {
	var run struct {
		Row
		States, Transitions int64
		Warnings            []string
	}
	err := json.Unmarshal(output, &run)
	run.Model = run.States > 0
	run.Vertices += run.States
	run.Edges += run.Transitions
	return run.Row, run.Warnings, err == nil
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}
