package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// expectTimeout requires a command to give up, and to say so in JSON.
func expectTimeout(t *testing.T, args ...string) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	cmd := exec.CommandContext(ctx, "lasso", append(args, "--timeout", "20ms", "--json")...)
	if _, err := cmd.StdinPipe(); err != nil { // It stays open, and silent.
		t.Fatal(err)
	}
	out, _ := cmd.Output() // The status says more than the error.
	status := cmd.ProcessState.ExitCode()
	var result struct{ Complete *bool }
	err := json.Unmarshal(out, &result)
	if status != statusIncomplete || err != nil || result.Complete == nil || *result.Complete {
		t.Errorf("%.60q: status %d, output %.200s", args, status, out)
	}
}

func TestTimeoutEndsAWaitForInput(t *testing.T) {
	edges := filepath.Join(t.TempDir(), "edges.txt")
	if err := os.WriteFile(edges, []byte("1 2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	expectTimeout(t, "check", "-")
	expectTimeout(t, "check", "example:peterson", "--ltl-file", "-")
	expectTimeout(t, "scc", "-", "--model")
	expectTimeout(t, "update", edges, "-")
}

func TestTimeoutEndsATranslation(t *testing.T) {
	model := filepath.Join(t.TempDir(), "still.dve")
	if err := os.WriteFile(model, []byte("byte x; process P { state a; init a; } system async;"), 0o600); err != nil {
		t.Fatal(err)
	}
	var terms []string
	for i := range 8 {
		terms = append(terms, fmt.Sprintf("(GF x == %d -> GF x == %d)", i, i+8))
	}
	args := []string{"check", model}
	for range 150 { // about a minute of work
		args = append(args, "--ltl", strings.Join(terms, " && ")+" -> F x == 99")
	}
	expectTimeout(t, args...)
}
