package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"
)

// cost is what a whole process used.
type cost struct {
	seconds   float64
	megabytes float64 // peak resident set, in units of 2^20 bytes
}

// output is what a finished process left behind.
type output struct {
	cost
	stdout, stderr string
	status         int
}

// execute runs a command in dir, or here if dir is empty. An exit status is no error, because
// checkers report verdicts that way; death by a signal is one.
func execute(ctx context.Context, dir string, command ...string) (output, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	elapsed := time.Since(start)
	if exit, ok := errors.AsType[*exec.ExitError](err); err != nil && (!ok || !exit.Exited()) {
		return output{}, fmt.Errorf("%s: %w", command[0], err)
	}
	return output{
		cost:   cost{seconds: elapsed.Seconds(), megabytes: float64(peakBytes(cmd.ProcessState)) / (1 << 20)},
		stdout: stdout.String(),
		stderr: stderr.String(),
		status: cmd.ProcessState.ExitCode(),
	}, nil
}

// executeAll runs commands that must succeed, one after another.
func executeAll(ctx context.Context, dir string, commands ...[]string) error {
	for _, command := range commands {
		out, err := execute(ctx, dir, command...)
		if err != nil {
			return err
		}
		if out.status != 0 {
			return out.failure(command[0] + " failed")
		}
	}
	return nil
}

// failure describes a run that gave no answer, with the last lines that it printed.
func (o output) failure(cause string) error {
	const maxLines = 8
	lines := strings.Split(strings.TrimSpace(o.stdout+o.stderr), "\n")
	lines = lines[max(0, len(lines)-maxLines):]
	return fmt.Errorf("%s (status %d):\n\t%s", cause, o.status, strings.Join(lines, "\n\t"))
}
