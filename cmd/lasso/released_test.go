package main

// These tests hold the promise to scripts: whatever the release had, every later version
// has too. The files in testdata/released say what that is. Their lines come from the
// release itself, so a failure is never mended by changing one.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// promises returns the lines of a fixture without comments and blank lines.
func promises(t *testing.T, text string) (lines []string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' {
			lines = append(lines, line)
		}
	}
	if len(lines) == 0 {
		t.Fatal("the fixture is empty")
	}
	return lines
}

// commandsAndFlags describes every command and every flag that it takes, in the lines of
// flags.txt. A flag gets a second line for its shorthand, so that one can be added later.
func commandsAndFlags() (lines []string) {
	var describe func(*cobra.Command)
	describe = func(cmd *cobra.Command) {
		cmd.InitDefaultHelpFlag()
		cmd.InheritedFlags() // It merges the parents' flags into cmd.Flags.
		lines = append(lines, cmd.CommandPath())
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			lines = append(lines, fmt.Sprintf("%s --%s %s %q", cmd.CommandPath(), f.Name, f.Value.Type(), f.DefValue))
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", cmd.CommandPath(), f.Shorthand, f.Name))
			}
		})
		for _, sub := range cmd.Commands() {
			describe(sub)
		}
	}
	root := newRootCommand(&app{})
	root.InitDefaultHelpCmd() // Cobra adds these three only when it executes a command.
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	describe(root)
	return lines
}

func TestReleasedCommandsAndFlags(t *testing.T) {
	has := map[string]bool{}
	for _, line := range commandsAndFlags() {
		has[line] = true
	}
	for _, line := range promises(t, readFile(t, "testdata/released/flags.txt")) {
		if !has[line] {
			t.Errorf("the release had: %s", line)
		}
	}
}

// addKeys adds "PATH TYPE" to keys for value and all that is nested in it. The elements
// of an array share one path.
func addKeys(keys map[string]bool, path string, value any) {
	kind := "null"
	switch value := value.(type) {
	case bool:
		kind = "boolean"
	case float64:
		kind = "number"
	case string:
		kind = "string"
	case []any:
		kind = "array"
		for _, element := range value {
			addKeys(keys, path+"[]", element)
		}
	case map[string]any:
		kind = "object"
		for key, member := range value {
			addKeys(keys, path+"."+key, member)
		}
	}
	keys[path+" "+kind] = true
}

// statusAndKeys runs a command line and describes its outcome in the lines of json.txt.
func statusAndKeys(t *testing.T, folder, line string) map[string]bool {
	t.Helper()
	args := strings.Fields(line)
	cmd := exec.CommandContext(t.Context(), args[0], args[1:]...) // TestMain puts lasso on the PATH.
	cmd.Dir = folder
	output, err := cmd.Output()
	if cmd.ProcessState == nil {
		t.Fatal(err)
	}
	has := map[string]bool{fmt.Sprint("status ", cmd.ProcessState.ExitCode()): true}
	for decoder := json.NewDecoder(bytes.NewReader(output)); decoder.More(); {
		var object map[string]any
		if err := decoder.Decode(&object); err != nil {
			t.Fatalf("%s: %v in %q", line, err, output)
		}
		addKeys(has, "", object)
	}
	return has
}

func TestReleasedStatusesAndJSONKeys(t *testing.T) {
	fixture, folder := txtar.Parse([]byte(readFile(t, "testdata/released/json.txt"))), t.TempDir()
	for _, file := range fixture.Files {
		writeFile(t, filepath.Join(folder, file.Name), string(file.Data))
	}
	var command string
	var has map[string]bool
	for _, line := range promises(t, string(fixture.Comment)) {
		if next, ok := strings.CutPrefix(line, "$ "); ok {
			command, has = next, statusAndKeys(t, folder, next)
		} else if !has[line] {
			t.Errorf("%s: the release had: %s", command, line)
		}
	}
}
