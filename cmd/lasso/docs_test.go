package main

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var updateDocs = flag.Bool("update-docs", false, "rewrite the output shown in the README and the tutorial where it differs")

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w+)(?: title=(\\S+))?\n(.*?)^```$")
	prompt    = regexp.MustCompile(`(?m)^\$ `)

	// varying is what differs from run to run: times, memory, the number of CPUs, and
	// how much a search saw before it met a violation.
	varying = regexp.MustCompile(`(?m)[\d.]+ (µs|ms|s|[KMG]iB)\b|\d+ workers?\b|^(VIOLATED .*?) +[\d,]+ states`)
)

// TestDocs follows the README and the tutorial as a reader would. A block with a
// title is saved under that name, a diff block edits it, and the commands of a
// console block must print what the block shows.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("needs sh")
	}
	for _, path := range []string{"../../README.md", "../../docs/tutorial.md"} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			r := &docReader{T: t, folder: t.TempDir()}
			page := codeBlock.ReplaceAllStringFunc(readFile(t, path), r.follow)
			if r.commands == 0 {
				t.Error("found no command")
			}
			if *updateDocs {
				writeFile(t, path, page)
			}
		})
	}
}

type docReader struct {
	*testing.T
	folder   string
	status   int // of the last command
	commands int
}

// follow acts on a block, and returns it with the true output.
func (r *docReader) follow(block string) string {
	match := codeBlock.FindStringSubmatch(block)
	language, file, body := match[1], filepath.Join(r.folder, match[2]), match[3]
	switch {
	case language == "console":
		for _, entry := range prompt.Split(body, -1)[1:] {
			block = strings.Replace(block, "$ "+entry, "$ "+r.confirm(entry), 1)
		}
	case language == "diff":
		writeFile(r.T, file, r.patch(readFile(r.T, file), body))
	case match[2] != "":
		writeFile(r.T, file, body)
	}
	return block
}

// confirm runs the first line of entry and compares the rest with its output.
func (r *docReader) confirm(entry string) string {
	command, shown, _ := strings.Cut(entry, "\n")
	shell := exec.Command("sh", "-c", fmt.Sprintf("(exit %d); %s", r.status, command))
	// One thread always picks the same of several equally short counterexamples.
	shell.Dir, shell.Env = r.folder, append(os.Environ(), "GOMAXPROCS=1", "NO_COLOR=1")
	output, err := shell.CombinedOutput()
	if shell.ProcessState == nil {
		r.Fatal(err)
	}
	r.status = shell.ProcessState.ExitCode()
	r.commands++
	if varying.ReplaceAllString(string(output), "$2") == varying.ReplaceAllString(shown, "$2") {
		return entry
	}
	if !*updateDocs {
		r.Errorf("$ %s\n%s\nbut the page shows (-update-docs rewrites it)\n%s", command, output, shown)
	}
	return command + "\n" + string(output)
}

// patch applies hunks that are separated by lines "@@".
func (r *docReader) patch(text, diff string) string {
	for hunk := range strings.SplitSeq(diff, "@@\n") {
		var before, after string
		for line := range strings.Lines(hunk) {
			if line[0] != '+' {
				before += line[1:]
			}
			if line[0] != '-' {
				after += line[1:]
			}
		}
		if strings.Count(text, before) != 1 {
			r.Fatalf("this hunk fits in no one place:\n%s", hunk)
		}
		text = strings.Replace(text, before, after, 1)
	}
	return text
}

// TestCommandsPageIsComplete looks for every command and flag in the reference.
func TestCommandsPageIsComplete(t *testing.T) {
	page := readFile(t, "../../docs/commands.md")
	eachCommand(func(cmd *cobra.Command) {
		if cmd.HasParent() && cmd.Parent().HasParent() {
			return // The generators are described with what they generate.
		}
		if !strings.Contains(page, cmd.CommandPath()) {
			t.Errorf("no word of %s", cmd.CommandPath())
		}
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			if !f.Hidden && !regexp.MustCompile("--"+f.Name+"[ `]").MatchString(page) {
				t.Errorf("no word of %s --%s", cmd.CommandPath(), f.Name)
			}
		})
	})
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func writeFile(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}
