package main

import (
	"bufio"
	"context"
	"io"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/cmd/lasso/internal/simulate"
	"github.com/lasso-mc/lasso/internal/limit"
)

const promptHelp = `At the prompt:
  NUMBER   take that step
  r [N]    take N random steps; Enter alone takes one
  u [N]    undo N steps, or one
  t        show the run so far
  q        quit`

// interact lets the user steer a run until they quit or their input ends.
func (a *app) interact(ctx context.Context, run *simulate.Run) error {
	a.out.Printf("%s\n\n", a.out.Paint(report.Dim, promptHelp))
	a.out.Choices(run)
	for lines := readLines(a.in); ; {
		a.out.Printf("%s ", a.out.Paint(report.Accent, "step "+strconv.Itoa(len(run.Path())+1)+">"))
		select {
		case <-ctx.Done():
			a.out.Printf("\n")
			return limit.Context(ctx)
		case line, more := <-lines:
			line = strings.ToLower(strings.TrimSpace(line))
			if !more || line == "q" || line == "quit" {
				a.out.Printf("\n")
				return nil
			}
			if err := a.runPromptCommand(ctx, run, line); err != nil {
				return err
			}
		}
	}
}

// runPromptCommand carries out one line that the user typed.
func (a *app) runPromptCommand(ctx context.Context, run *simulate.Run, line string) (err error) {
	digits := strings.TrimLeft(line, "abcdefghijklmnopqrstuvwxyz ")
	verb, n := strings.TrimSpace(strings.TrimSuffix(line, digits)), 1
	if digits != "" {
		n, _ = strconv.Atoi(digits) // What is no number becomes 0, which is refused.
	}
	before, choices := len(run.Path()), run.Status().Choices
	switch {
	case n < 1 || n > maxSteps:
		a.out.Printf("%s\n", promptHelp)
		return nil
	case verb == "" && digits != "" && n > len(choices):
		a.out.Printf("There is no choice %d here.\n", n)
		return nil
	case verb == "" && digits != "":
		run.Take(choices[n-1])
	case verb == "" || verb == "r" || verb == "random":
		err = run.TakeRandom(ctx, n)
	case verb == "u" || verb == "undo":
		run.Undo(n)
	case verb == "t" || verb == "trace":
		before = 0
	default:
		a.out.Printf("%s\n", promptHelp)
		return nil
	}
	if before < len(run.Path()) {
		a.out.Steps(before+1, run.Describe(run.Path()[before:]))
	}
	a.out.Printf("\n")
	a.out.Choices(run)
	return err
}

// readLines reads on a goroutine of its own, so that waiting for a line does not
// hold up an interrupt.
func readLines(r io.Reader) <-chan string {
	lines := make(chan string)
	go func() {
		defer close(lines)
		for scanner := bufio.NewScanner(r); scanner.Scan(); {
			lines <- scanner.Text()
		}
	}()
	return lines
}
