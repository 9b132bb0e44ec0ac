// Package mpitest starts real MPI jobs for tests, with Open MPI's mpirun.
package mpitest

import (
	"context"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"
)

// Command returns mpirun for a job that stays on this machine, and may have more
// ranks than there are cores. It is interrupted if it hangs.
func Command(t testing.TB, ranks int, program string, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	options := []string{
		"--quiet", "--allow-run-as-root", "--oversubscribe", "--mca", "mpi_yield_when_idle", "1",
		"--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca", "oob_tcp_if_include", "127.0.0.0/8",
		"-n", strconv.Itoa(ranks), program,
	}
	cmd := exec.CommandContext(ctx, "mpirun", append(options, args...)...)
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) } // A kill would orphan the ranks.
	return cmd
}
