package main

// Under ulimit -v or -d the system can refuse any allocation, also one that no budget
// counts. The Go runtime then exits with status 2 and a stack dump, and nothing in
// the process can intervene. So under these limits the command runs as a child, and
// its parent, the supervisor, turns that ending into "incomplete".

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"syscall"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/limit"
)

// stderrVariable gives the child the descriptor of the real standard error. Its
// descriptor 2, which the runtime writes to, leads to the supervisor.
const stderrVariable = "LASSO_SUPERVISED_STDERR"

// refusedMemory matches how the runtime says that it got no memory, or no stack for a thread.
var refusedMemory = regexp.MustCompile(`(?m)^(fatal error: .*(out of memory|cannot allocate|failed to (allocate|reserve))|` +
	`runtime/cgo: (pthread_create failed|out of memory))`)

// attachToSupervisor reports whether this process is the child, and if so restores its standard error.
func attachToSupervisor() bool {
	descriptor, err := strconv.Atoi(os.Getenv(stderrVariable))
	if err != nil {
		return false
	}
	_ = os.Unsetenv(stderrVariable) // It cannot fail on Linux.
	syscall.CloseOnExec(descriptor)
	os.Stderr = os.NewFile(uintptr(descriptor), os.Stderr.Name())
	return true
}

// saveAddressSpace restarts the process if a limit is set, telling glibc not to
// reserve 64 MiB for each thread. It must come before anything that starts threads.
func saveAddressSpace() {
	const variable = "MALLOC_ARENA_MAX"
	_, limited := limit.ProcessRoom()
	if _, set := os.LookupEnv(variable); set || !limited {
		return
	}
	if program, err := os.Executable(); err == nil {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), variable+"=1")) // If it fails, this process carries on.
	}
}

// supervise runs the command in a child and returns its exit status, unless there
// is no such limit or no child can be started.
func supervise(ctx context.Context) (status int, ran bool) {
	if _, limited := limit.ProcessRoom(); !limited {
		return 0, false
	}
	program, err := os.Executable()
	if err != nil {
		return 0, false
	}
	stderr, err := syscall.Dup(syscall.Stderr) // The child inherits it, like the user's own descriptors.
	if err != nil {
		return 0, false
	}
	defer syscall.Close(stderr)
	var crash bytes.Buffer
	child := &exec.Cmd{
		Path: program, Args: os.Args, Stdin: os.Stdin, Stdout: os.Stdout, Stderr: &crash,
		Env:         append(os.Environ(), fmt.Sprint(stderrVariable, "=", stderr)),
		SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	runtime.LockOSThread() // The child is killed when this thread ends.
	defer runtime.UnlockOSThread()
	if child.Start() != nil {
		return 0, false
	}
	context.AfterFunc(ctx, func() { _ = child.Process.Signal(syscall.SIGTERM) })
	_ = child.Wait() // The status says more than the error.

	exit := child.ProcessState.Sys().(syscall.WaitStatus)
	if exit.ExitStatus() != statusOK && refusedMemory.Match(crash.Bytes()) {
		cause := &explore.LimitError{Limit: explore.OutOfMemory, Detail: "ulimit -v or -d allows no more"}
		return newApp(os.Stdin, os.Stdout, os.Stderr).fail(os.Args[1:], cause), true
	}
	_, _ = crash.WriteTo(os.Stderr) // There is nowhere else to report a failure.
	if exit.Signaled() {
		return 128 + int(exit.Signal()), true // as a shell would
	}
	return exit.ExitStatus(), true
}
