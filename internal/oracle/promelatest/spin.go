package promelatest

// This file runs Spin and the verifiers that it writes.

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lasso-mc/lasso/internal/atomicfile"
)

// An Answer is what a checker finds in a program.
type Answer struct {
	Refusal string // why there is no answer, if there is none
	States  int64

	// Violated has "assertions", "deadlock" and each of the program's properties. It has
	// those again with the suffix [Fair], if fairness applies. If the program breaks its
	// trace block, there is only "assertions", and no count of states.
	Violated map[string]bool
}

// Fair ends the name of a verdict under weak fairness.
const Fair = "/fair"

// Spin is the program of that name on PATH.
type Spin struct {
	Compiler string // of C
	Cache    string // a folder that keeps answers, or ""
}

// Ask returns Spin's answer, without any reduction.
func (s Spin) Ask(ctx context.Context, p Program) (a Answer, err error) {
	if s.Cache == "" {
		return s.ask(ctx, p)
	}
	path := filepath.Join(s.Cache, p.Hash()+"-"+s.Compiler+".json")
	if text, err := os.ReadFile(path); err == nil {
		err = json.Unmarshal(text, &a)
		return a, err
	}
	if a, err = s.ask(ctx, p); err != nil {
		return a, err
	}
	if err := os.MkdirAll(s.Cache, 0o755); err != nil {
		return a, err
	}
	return a, atomicfile.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(a) })
}

// A refusalError says why Spin has no answer for a program.
type refusalError string

func (r refusalError) Error() string { return string(r) }

const (
	errTooLarge refusalError = "too many states"
	errTooDeep  refusalError = "too deep a search"

	errFairStutter refusalError = "a stutter under fairness"
)

func (s Spin) ask(ctx context.Context, p Program) (Answer, error) {
	dir, err := os.MkdirTemp("", "spin")
	if err != nil {
		return Answer{}, err
	}
	defer os.RemoveAll(dir)
	v := &verifier{ctx: ctx, dir: dir, compiler: s.Compiler, Answer: Answer{Violated: map[string]bool{}}}
	err = v.check(p)
	if refusal, ok := errors.AsType[refusalError](err); ok && ctx.Err() == nil {
		return Answer{Refusal: string(refusal)}, nil
	}
	return v.Answer, err
}

// A verifier builds and runs pan in a folder, and gathers its answers.
type verifier struct {
	Answer
	ctx           context.Context
	dir, compiler string
}

func (v *verifier) check(p Program) error {
	if err := v.build(p.Source(), "-DNOCLAIM"); err != nil {
		return err
	}
	log, err := v.pan("-A", "-E")
	if strings.Contains(log, "event_trace error") {
		v.Violated["assertions"] = true
		return nil
	}
	if err != nil {
		return err
	}
	stored := regexp.MustCompile(`(\d+) states, stored`).FindStringSubmatch(log)
	if stored == nil || !strings.Contains(log, "errors: 0") {
		return refusal(log)
	}
	if v.States, err = strconv.ParseInt(stored[1], 10, 64); err != nil {
		return err
	}
	if err := errors.Join(v.search("assertions", "assertion violated", "-E"), v.search("deadlock", "invalid end state", "-A")); err != nil {
		return err
	}
	for _, name := range p.Properties {
		if err := v.checkProperty(p, name); err != nil {
			return err
		}
	}
	return nil
}

func (v *verifier) checkProperty(p Program, name string) (err error) {
	// Claims use assertions, so those of the system are made true, and not turned off with -A.
	system := "#define assert(...) assert(1)\n" + p.System + "#undef assert\n"
	flags := []string{"-E", "-a"}
	switch name {
	case "accept":
		err = v.build(system, "-DNOCLAIM")
	case "progress", NoProgress:
		err, flags = v.build(system, "-DNP"), []string{"-E", "-l"}
	case "never":
		flags = append(flags, "-N", "never_0")
	default:
		flags = append(flags, "-N", name)
	}
	if slices.Contains(flags, "-N") && name == p.Properties[0] {
		err = v.build(system + p.Claims)
	}
	const violation = "acceptance cycle|non-progress cycle|assertion violated|end state in claim reached|accept stutter"
	if err == nil {
		err = v.search(name, violation, flags...)
	}
	if err != nil || !p.Fair {
		return err
	}
	// On a few programs, however small, pan -f goes deeper forever. And after an exit, it may
	// report a stutter at no accept label. Neither gives a verdict.
	if err := v.search(name+Fair, violation, append(flags, "-f")...); !errors.Is(err, errTooDeep) && !errors.Is(err, errFairStutter) {
		return err
	}
	return nil
}

func (v *verifier) build(source string, defines ...string) error {
	if err := os.WriteFile(filepath.Join(v.dir, "m.pml"), []byte(source), 0o644); err != nil {
		return err
	}
	// Spin calls a truncated constant and a label on a guard errors, but goes on. Only its status counts.
	if _, err := v.run("spin", "-a", "-o1", "-o2", "-o3", "m.pml"); err != nil {
		return err
	}
	// The limit of memory, in MB, cuts off the few large programs.
	_, err := v.run(v.compiler, append(defines, "-w", "-DNOREDUCE", "-DNFAIR=4", "-DMEMLIM=24", "-o", "pan", "pan.c")...)
	return err
}

// search records a verdict. Any error that does not match the pattern of a violation is a refusal.
func (v *verifier) search(name, violation string, flags ...string) error {
	log, err := v.pan(flags...)
	if err != nil {
		return err
	}
	v.Violated[name] = regexp.MustCompile(`pan:1: (` + violation + `)`).MatchString(log)
	if !v.Violated[name] && !strings.Contains(log, "errors: 0") {
		return refusal(log)
	}
	return nil
}

func (v *verifier) pan(flags ...string) (string, error) {
	log, err := v.run("./pan", append(flags, "-n", "-b", "-w16", "-m100000")...)
	switch {
	case strings.Contains(log, "MEMLIM"):
		err = errTooLarge
	case strings.Contains(log, "max search depth too small"):
		err = errTooDeep
	case strings.Contains(log, "accept stutter") && slices.Contains(flags, "-f"):
		err = errFairStutter
	}
	return log, err
}

func (v *verifier) run(name string, args ...string) (string, error) {
	cmd := exec.CommandContext(v.ctx, name, args...)
	cmd.Dir = v.dir
	log, err := cmd.CombinedOutput()
	if _, failed := errors.AsType[*exec.ExitError](err); failed {
		err = refusal(fmt.Sprintf("%s\n%s: error: %v", log, name, err))
	}
	return string(log), err
}

// refusal quotes the complaints in a log.
func refusal(log string) error {
	complaints := regexp.MustCompile(`(?im)^(.*error[ :,].*|pan:1: .*)$`).FindAllString(log, -1)
	return refusalError("Spin says: " + strings.Join(complaints, "; "))
}
