//go:build unix

package main

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"
)

const hogMegabytes = 64

// TestMain lets the test binary stand in for a measured program.
func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == "hog" {
		memory := make([]byte, hogMegabytes<<20)
		for i := 0; i < len(memory); i += os.Getpagesize() {
			memory[i] = 1
		}
		runtime.KeepAlive(memory)
		fmt.Print("out")
		fmt.Fprint(os.Stderr, "err")
		os.Exit(3)
	}
	m.Run()
}

func TestExecuteMeasuresTheChild(t *testing.T) {
	out, err := execute(t.Context(), "", os.Args[0], "hog")
	if err != nil || out.status != 3 || out.stdout != "out" || out.stderr != "err" {
		t.Fatalf("got %+v, %v", out, err)
	}
	if out.seconds <= 0 || out.megabytes < hogMegabytes || out.megabytes > 16*hogMegabytes {
		t.Errorf("%d MB measured as %+v", hogMegabytes, out.cost)
	}
}

func TestKilledProcessIsNoSample(t *testing.T) {
	if _, err := execute(t.Context(), "", "sh", "-c", "kill -9 $$"); err == nil || !strings.Contains(err.Error(), "killed") {
		t.Errorf("got %v", err)
	}
}
