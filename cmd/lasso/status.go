package main

import (
	"context"
	"errors"
	"fmt"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
)

// The exit statuses.
const (
	statusOK         = 0
	statusViolated   = 1
	statusBadInput   = 2
	statusIncomplete = 3
)

// A reported error ends a command whose output has already said what is wrong.
// Its value is the exit status.
type reported int

func (r reported) Error() string { return fmt.Sprintf("exit status %d", int(r)) }

// A usageError is a mistake on the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

// withAdvice adds to the message of a library's error, if it has the given cause.
func withAdvice(err, cause error, advice string) error {
	if fault, ok := errors.AsType[*explore.InputError](err); ok && errors.Is(fault, cause) {
		fault.Message += advice
	}
	return err
}

// statusOf returns the exit status for the error that a command ended with.
func statusOf(err error) int {
	var status reported
	switch {
	case err == nil:
		return statusOK
	case errors.As(err, &status):
		return int(status)
	case isLimit(err):
		return statusIncomplete
	case errors.As(err, new(*explore.PostError)):
		return statusViolated
	default:
		return statusBadInput
	}
}

// isLimit reports whether err cut short work that could have succeeded.
func isLimit(err error) bool {
	return errors.As(err, new(*explore.LimitError)) || errors.Is(err, syscall.ENOSPC) ||
		errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// explain tells the user why cmd ended with err.
func (a *app) explain(cmd *cobra.Command, err error) {
	switch {
	case err == nil, errors.As(err, new(reported)):
	case isLimit(err):
		a.diag.Printf("%s %v\n", a.diag.Paint(report.Warn, "incomplete:"), err)
	default:
		a.diag.Printf("%s %v\n", a.diag.Paint(report.Bad, "error:"), err)
		if errors.As(err, new(usageError)) {
			a.diag.Printf("Run '%s --help' for usage and examples.\n", cmd.CommandPath())
		}
	}
}

// A failure is what --json prints in place of a result.
type failure struct {
	Verdict  string `json:"verdict,omitempty"`
	Complete bool   `json:"complete"`
	Error    string `json:"error"`
	File     string `json:"file,omitempty"`
	Line     int    `json:"line,omitempty"`
	Column   int    `json:"column,omitempty"`
}

func failureOf(err error) failure {
	f := failure{Error: err.Error()}
	if place, ok := errors.AsType[*explore.InputError](err); ok {
		f.File, f.Line, f.Column = place.File, place.Line, place.Column
	}
	return f
}

// explainInJSON prints err as the JSON object of a command that has not printed one.
func (a *app) explainInJSON(cmd *cobra.Command, err error) {
	if err == nil || a.out.Used() {
		return
	}
	f := failureOf(err)
	if cmd.Name() == "check" && isLimit(err) {
		f.Verdict = "incomplete"
	}
	a.printJSON(f)
}
