//go:build mpi

package cluster

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/cluster/internal/mpitest"
	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
	"github.com/lasso-mc/lasso/models"
)

// lasso is the command, built with MPI.
var lasso string

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "lasso-mpi")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)
	lasso = filepath.Join(dir, "lasso")
	if output, err := exec.Command("go", "build", "-tags", "mpi", "-o", lasso, "../cmd/lasso").CombinedOutput(); err != nil {
		panic(string(output))
	}
	// The example starts MPI in this process. These keep it from starting a daemon or using the network.
	for name, value := range map[string]string{"ess_singleton_isolated": "1", "pml": "ob1", "btl": "self,vader"} {
		if err := os.Setenv("OMPI_MCA_"+name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

// An outcome is what a command did, with the JSON keys that the tests read.
type outcome struct {
	status         int
	stdout, stderr string

	counts
	cycles
	Results    []struct{ Property, Verdict string }
	Ranks      int
	Iterations float64
	Rounds     float64
	Seconds    float64
	BytesSent  float64 `json:"bytes_sent"`
}

type counts struct {
	States, Transitions, Deadlocks, Vertices, Edges, SCCs, Largest, Cyclic int64
	Digest, Verdict                                                        string
	Complete                                                               bool
}

type cycles struct {
	Cycle    []string
	Unlisted string
	Listed   json.RawMessage `json:"cyclic_components"`
}

func execute(t testing.TB, cmd *exec.Cmd) (o outcome) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	o.status, o.stdout, o.stderr = cmd.ProcessState.ExitCode(), stdout.String(), stderr.String()
	if strings.HasPrefix(o.stdout, "{") {
		if err := json.Unmarshal(stdout.Bytes(), &o); err != nil { // as it is if printed twice
			t.Fatalf("%s: %v\n%s", cmd, err, o.stdout)
		}
	}
	return o
}

func alone(t testing.TB, args ...string) outcome {
	t.Helper()
	return execute(t, exec.Command(lasso, args...))
}

func spread(t testing.TB, ranks int, args ...string) outcome {
	t.Helper()
	return execute(t, mpitest.Command(t, ranks, lasso, append(args, "--mpi")...))
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// someRanks returns one of 1 to 4 by turns, or under LASSO_STRESS all of them.
func someRanks(turn int) []int {
	if searchtest.Stress() {
		return []int{1, 2, 3, 4}
	}
	return []int{1 + turn%4}
}

func TestMPIGraphs(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, kind := range []string{"erdos-renyi", "rmat", "mesh", "watts-strogatz", "chained-cycles", "small-scc"} {
		path := kind + []string{".lgr", ".lgr", ".txt"}[i%3]
		alone(t, "gen", kind, "--vertices", "20000", "--seed", strconv.Itoa(i), "-o", path)
		want := alone(t, "scc", path, "--algo", "tarjan", "--json", "--digest", "--labels", "want.tsv")
		for k, method := range methods {
			for _, ranks := range someRanks(i + k) {
				labels := fmt.Sprint(kind, method, ranks)
				got := spread(t, ranks, "scc", path, "--algo", string(method), "--json", "--digest", "--labels", labels)
				if got.status != 0 || got.counts != want.counts || got.Ranks != ranks || contents(t, labels) != contents(t, "want.tsv") {
					t.Errorf("%s, %s, %d ranks: got %+v, want %+v and the same labels", path, method, ranks, got, want.counts)
				}
			}
		}
	}
}

func TestMPIModels(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, name := range models.Names() {
		model := "example:" + name
		if source, _ := models.Source(name); oneMachine.MatchString(source) {
			model = name + ".dve"
			if err := os.WriteFile(model, []byte(oneMachine.ReplaceAllString(source, "")), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		components, verdicts := alone(t, "scc", model, "--json", "--digest"), alone(t, "check", model, "--json")
		for _, ranks := range someRanks(i) {
			if got := spread(t, ranks, "scc", model, "--json", "--digest"); got.status != 0 || got.counts != components.counts {
				t.Errorf("%s, %d ranks: got %+v, want %+v", name, ranks, got, components.counts)
			}
			trace := fmt.Sprint(name, ranks, ".json")
			got := spread(t, ranks, "check", model, "--json", "--trace", trace)
			if got.status != verdicts.status || len(got.Results) == 0 || fmt.Sprint(got.Results) != fmt.Sprint(verdicts.Results) {
				t.Errorf("%s, %d ranks: got %+v, want %v", name, ranks, got, verdicts.Results)
			}
			if got.status == 1 && alone(t, "replay", model, trace).status != 0 {
				t.Errorf("%s, %d ranks: the trace does not replay", name, ranks)
			}
		}
	}
}

func TestMPIStandardInput(t *testing.T) {
	cmd := mpitest.Command(t, 2, lasso, "scc", "-", "--mpi", "--labels", "-")
	cmd.Stdin = strings.NewReader("a b\nb a\nb c\n")
	if got := execute(t, cmd); got.stdout != "a\t0\nb\t0\nc\t1\n" {
		t.Errorf("got %+v", got)
	}
}

// Only rank 0 starts in the folder that has the files.
func TestMPISharesIncludedFiles(t *testing.T) {
	writeFiles(t, map[string]string{
		"race.spin": "byte n;\n#include <add.h>\nactive [N] proctype p() { add() }\ninit { _nr_pr > 0; assert(n < N) }\n",
		"add.h":     "inline add() { byte t = n; n = t + 1 }\n",
	})
	for _, line := range []string{"scc race.spin --digest", "check race.spin --trace bug.json"} {
		args := append(strings.Fields(line), "-I.", "-DN=(1+2)", "--json")
		want := alone(t, args...)
		args = append(args, "--mpi")
		others := append([]string{":", "-n", "2", "--wdir", t.TempDir(), lasso}, args...)
		got := execute(t, mpitest.Command(t, 1, lasso, append(args, others...)...))
		if !want.Complete || got.status != want.status || got.counts != want.counts || fmt.Sprint(got.Results) != fmt.Sprint(want.Results) {
			t.Errorf("%s: got %+v, want %+v", line, got, want)
		}
	}
	if got := alone(t, "replay", "race.spin", "bug.json"); got.status != 0 {
		t.Errorf("the trace does not replay: %+v", got)
	}
}

func TestMPICycles(t *testing.T) {
	const edges = "a b\nb c\nc a\nc d\nd d\nd e\n"
	writeFiles(t, map[string]string{
		"cyclic.txt": edges, "dag.txt": "a b\nb c\n",
		"loop.dve": "process P { state a, b, c; init a; trans a -> b {}, b -> b {}, b -> c {}; } system async;",
	})
	alone(t, "gen", "cycles", "--vertices", "100002", "--size", "3", "-o", "large.lgr")
	for i, input := range []string{"cyclic.txt", "dag.txt", "loop.dve", "large.lgr"} {
		want := alone(t, "scc", input, "--acyclic", "--json")
		got := spread(t, 2+i%2, "scc", input, "--acyclic", "--json")
		if got.status != want.status || got.counts != want.counts || !reflect.DeepEqual(got.cycles, want.cycles) {
			t.Errorf("%s: got %+v, want %+v", input, got, want)
		}
	}
	cmd := mpitest.Command(t, 2, lasso, "scc", "-", "--mpi", "--acyclic", "--json")
	cmd.Stdin = strings.NewReader(edges)
	if got := execute(t, cmd); got.status != 1 || got.Cyclic != 2 || !strings.Contains(got.Unlisted, "regular file") {
		t.Errorf("from a pipe: got %+v", got)
	}
}

// endless has far more states than a test waits for.
// The last guard keeps the reduction from dropping the counters.
const endless = `int a, b, c;
process P { state s; init s; trans
	s -> s { effect a = (a + 1) % 9999; }, s -> s { effect b = (b + 1) % 9999; }, s -> s { effect c = (c + 1) % 9999; },
	s -> s { guard a + b == c; }; }
system async;`

func writeFiles(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.WriteFile(name, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func requireFiles(t *testing.T, want int) {
	t.Helper()
	if entries, _ := os.ReadDir("."); len(entries) != want {
		t.Errorf("files were left behind: %v", entries)
	}
}

func TestMPIFaultsAreReportedOnce(t *testing.T) {
	writeFiles(t, map[string]string{
		"endless.dve": endless, "bad.dve": "process {", "bad.gr": "p sp 2 1\na 1 3 1\n",
		"divide.dve": "byte n = 3; process P { state s; init s; trans s -> s { effect n = n - 1 + 0 / n; }; } system async;",
	})
	for _, c := range []struct {
		args    string
		status  int
		message string
	}{
		{"scc --colour", 2, "--colour"},
		{"scc bad.gr --labels out", 2, "bad.gr:2"},
		{"check bad.dve", 2, "bad.dve:1"},
		{"check endless.dve --ltl G(x)", 2, "error:"},
		{"check endless.dve --trace no/folder", 2, "no/folder"},
		{"scc endless.dve --algo ufscc", 2, "choose from dcsc"},
		{"scc divide.dve", 1, "division by zero"},
		{"scc endless.dve --memory 4M --labels out", 3, "memory limit"},
		{"check endless.dve --max-states 10K --trace out --json", 3, `{"verdict":"incomplete"`},
		{"check endless.dve --ltl G(a>=0) --timeout 0.2", 3, "incomplete: time limit"},
	} {
		got := spread(t, 3, strings.Fields(c.args)...)
		if got.status != c.status || strings.Count(got.stdout+got.stderr, c.message) != 1 {
			t.Errorf("%s: got %+v, want status %d and %q once", c.args, got, c.status, c.message)
		}
	}
	if got := execute(t, mpitest.Command(t, 3, lasso, "check", "endless.dve")); got.status != 2 || strings.Count(got.stderr, "add --mpi") != 1 {
		t.Errorf("without --mpi: got %+v", got)
	}
	requireFiles(t, 4)
}

func TestMPIFailedStart(t *testing.T) {
	for variables, message := range map[string]string{
		"OMPI_MCA_pml=absent":     "MPI did not start",
		"OMPI_COMM_WORLD_SIZE=64": "started 64 processes, but MPI made a job of 2",
	} {
		got := execute(t, mpitest.Command(t, 2, "env", variables, lasso, "scc", "example:peterson", "--mpi", "--json"))
		if got.status != 2 || strings.Count(got.stderr, message) != 1 || !strings.Contains(got.stdout, message) {
			t.Errorf("%s: got %+v, want status 2 and %q once", variables, got, message)
		}
	}
}

func TestMPIStopSignal(t *testing.T) {
	writeFiles(t, map[string]string{"endless.dve": endless})
	// Opening the pipe waits until rank 0 reads its model. The shell's parent is mpirun.
	const script = `if [ $OMPI_COMM_WORLD_RANK = 0 ]; then mkfifo pipe; (cat endless.dve >pipe; kill -USR1 $PPID) & fi
		exec "$0" check pipe --mpi`
	if got := execute(t, mpitest.Command(t, 2, "sh", "-c", script, lasso)); got.status != 3 || !strings.Contains(got.stderr, "interrupted") {
		t.Errorf("got %+v", got)
	}
}

func TestMPIKilledRank(t *testing.T) {
	writeFiles(t, map[string]string{"endless.dve": endless})
	for victim := range 2 {
		// The shell becomes the rank, so $$ is the rank's process.
		script := fmt.Sprintf(`if [ $OMPI_COMM_WORLD_RANK = %d ]; then (sleep 2; kill -KILL $$) & fi
			exec "$0" check endless.dve --mpi --trace out --report out.html`, victim)
		start := time.Now()
		got := execute(t, mpitest.Command(t, 3, "sh", "-c", script, lasso))
		if got.status <= 1 || strings.Contains(got.stdout, "holds") || time.Since(start) > time.Minute {
			t.Errorf("rank %d killed: after %v, got %+v", victim, time.Since(start), got)
		}
		requireFiles(t, 1)
	}
}

// BenchmarkFamilies sets the methods side by side on the graphs of the SCCMulti paper.
func BenchmarkFamilies(b *testing.B) {
	for _, family := range []string{
		"cycles --vertices 8192 --size 2", "chained-cycles --vertices 262144", "mesh --vertices 262144",
		"watts-strogatz --vertices 262144", "rmat --vertices 262144",
	} {
		args, path := strings.Fields(family), filepath.Join(b.TempDir(), "g.lgr")
		alone(b, append([]string{"gen", "-o", path}, args...)...)
		want := alone(b, "scc", path, "--json")
		for _, ranks := range []int{2, 16} {
			for _, method := range methods {
				b.Run(fmt.Sprintf("%s/%d/%s", args[0], ranks, method), func(b *testing.B) {
					var got outcome
					for b.Loop() {
						if got = spread(b, ranks, "scc", path, "--json", "--algo", string(method)); got.counts != want.counts {
							b.Fatalf("got %+v, want %+v", got, want.counts)
						}
					}
					b.ReportMetric(0, "ns/op") // It would include starting MPI.
					b.ReportMetric(got.Seconds, "s")
					b.ReportMetric(got.Iterations, "iterations")
					b.ReportMetric(got.Rounds, "rounds")
					b.ReportMetric(got.BytesSent/1e6, "MB-sent")
				})
			}
		}
	}
}

// Only one state has the store that wraps, so some of these models have it off rank 0.
func TestMPIWarnsOfEveryRanksStores(t *testing.T) {
	t.Chdir(t.TempDir())
	for i, command := range []string{"check", "scc", "check", "scc"} {
		source := fmt.Sprintf(`byte n, x; process P { state s; init s; trans s -> s { effect n = (n + 1) %% 9, x = 0; },
			s -> s { guard n == %d && x == 0; effect x = x - 1; }; } system async;`, i)
		if err := os.WriteFile("wrap.dve", []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		if got := spread(t, 3, command, "wrap.dve"); got.status != 0 || strings.Count(got.stderr, "`x` gets -1") != 1 {
			t.Errorf("%s, case %d: status %d with %q", command, i, got.status, got.stderr)
		}
	}
}
