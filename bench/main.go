// Bench times Lasso beside other model checkers, which it takes from PATH.
//
//	go run ./bench scc models/
//
// Each job turns its inputs into cases, and each case names the programs to run. The programs
// of a case take turns, so that a slow spell of the machine affects them all, and their answers
// must agree. The result is a Markdown table of the median wall time and peak memory.
//
// Start reading at jobs.go, which defines the cases, and compare.go, which runs them. Each peer
// has a file of its name, and SciPy is in graphs.go. To add a job, write a function that returns a
// [job] and list it in newCommand.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
)

// settings are the flags that all jobs share.
type settings struct {
	lasso   string
	cache   string
	dir     string
	workers int
	repeat  int
	beside  []string
	timed   string
}

// A job is one kind of comparison, and one subcommand.
type job struct {
	usage   string
	summary string
	timed   string // what the figures cover, if not whole processes
	args    cobra.PositionalArgs
	peers   []string // names of the table's column groups, and the values of --beside
	cases   func(s *settings, args []string) ([]benchCase, error)
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := newCommand().ExecuteContext(ctx)
	stop()
	if err != nil {
		os.Exit(1)
	}
}

func newCommand() *cobra.Command {
	root := &cobra.Command{
		Use:               "bench",
		Short:             "Time Lasso beside other model checkers",
		SilenceUsage:      true,
		CompletionOptions: cobra.CompletionOptions{DisableDefaultCmd: true},
	}
	s := &settings{}
	flags := root.PersistentFlags()
	flags.StringVar(&s.lasso, "lasso", "", "the `binary` to measure (default: build ./cmd/lasso)")
	flags.StringVar(&s.cache, "cache", defaultCache(), "`folder` for the peers' compiled models and table sizes")
	flags.StringVar(&s.dir, "dir", "", "`folder` that the paths in a list start from (default: the list's own)")
	flags.IntVarP(&s.workers, "workers", "j", runtime.GOMAXPROCS(0), "threads for each program that can use several")
	flags.IntVar(&s.repeat, "repeat", 3, "runs to take the median of")
	for _, j := range []job{
		sccJob(), ltlJob(), deadlockJob(), reachJob(), protocolsJob(), promelaJob(), latencyJob(),
		reducedDVEJob(), reducedPromelaJob(), autoJob(), possibleJob(), fairnessJob(), graphsJob(), edgeListsJob(),
	} {
		root.AddCommand(j.command(s))
	}
	return root
}

func defaultCache() string {
	base, err := os.UserCacheDir()
	if err != nil {
		base = os.TempDir()
	}
	return filepath.Join(base, "lasso-bench")
}

func (j job) command(s *settings) *cobra.Command {
	var beside []string
	cmd := &cobra.Command{
		Use:   j.usage,
		Short: j.summary,
		Args:  j.args,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := s.resolve(j.peers, beside); err != nil {
				return err
			}
			s.timed = j.timed
			cases, err := j.cases(s, args)
			if err != nil {
				return err
			}
			if s.lasso == "" {
				if s.lasso, err = buildLasso(cmd.Context(), s.cache); err != nil {
					return err
				}
			}
			return compareAll(cmd.Context(), s, cases, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	cmd.Flags().StringSliceVar(&beside, "beside", j.peers, "the `peers` to run")
	return cmd
}

// resolve checks the flags, and spells the chosen peers as the job does.
func (s *settings) resolve(peers, chosen []string) (err error) {
	if s.repeat < 1 || s.workers < 1 {
		return errors.New("--repeat and --workers must be at least 1")
	}
	for _, name := range chosen {
		i := slices.IndexFunc(peers, func(peer string) bool { return strings.EqualFold(peer, name) })
		if i < 0 {
			return fmt.Errorf("--beside %s: this job's peers are %s", name, strings.Join(peers, ", "))
		}
		s.beside = append(s.beside, peers[i])
	}
	// Compilers run in other folders, so the cache needs an absolute path.
	if s.cache, err = filepath.Abs(s.cache); err != nil {
		return err
	}
	return os.MkdirAll(s.cache, 0o755)
}
