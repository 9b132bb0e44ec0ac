package decompose

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/report"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/dump"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/model"
)

// Model dumps m's state space to scratch files and decomposes that, as [File]
// would. The time in the result includes the dump, so that it can stand beside
// that of a search on the fly. Labels name each state by its text.
func Model(ctx context.Context, m *model.Model, job Job) (report.SCC, error) {
	r := newRun(m.Name(), job)
	r.result.Model = true
	defer r.discardOutputs()
	if err := r.createOutputs(); err != nil {
		return r.result, err
	}
	states := &stateLog{words: m.Words()}
	defer states.close()
	opts := r.Options
	if job.Options.Assign != nil || r.Labels != "" {
		if err := states.open(r.Read.TempDir); err != nil {
			return r.result, err
		}
		opts.Assign = states.add
	}

	r.Phase("dumping", "states")
	start := time.Now()
	space, err := dump.Explore(ctx, m, dump.Options{TempDir: r.Read.TempDir}, opts)
	dumping := cmp.Or(states.began, time.Now()).Sub(start)
	if r.result.Elapsed = dumping; err != nil {
		return r.result, err
	}
	defer space.Close()
	start = time.Now()
	err = r.solve(ctx, space)
	r.result.Deadlocks, r.result.Elapsed = space.Counts().Deadlocks, dumping+time.Since(start)
	r.result.Extra = append(r.result.Extra, report.Extra{
		Key: "dump_seconds", Value: dumping.Seconds(), Field: report.Field{Name: "time to dump", Value: report.Duration(dumping)},
	})
	if err == nil && job.Options.Assign != nil {
		err = states.replay(ctx, r.result.Partition.Component, job.Options.Assign)
	}
	if err != nil {
		return r.result, err
	}
	return r.result, r.writeOutputs(ctx, func(w io.Writer) error {
		lines := bufio.NewWriter(w)
		err := states.replay(ctx, r.result.Partition.Component, func(s explore.State, component uint32) {
			fmt.Fprintf(lines, "%s\t%d\n", stateText(m, s), component)
		})
		return cmp.Or(err, lines.Flush())
	})
}

// stateText spells out s, as in "P.wait Q.idle turn=1".
func stateText(m *model.Model, s explore.State) string {
	var parts []string
	for i, process := range m.Processes() {
		parts = append(parts, process.Name+"."+process.States[m.Control(s, i)])
	}
	for _, value := range m.Values(s) {
		parts = append(parts, value.Name+"="+value.Text)
	}
	return strings.Join(parts, " ")
}

// A stateLog remembers on disk which state each vertex of a dump stands for.
type stateLog struct {
	words  int
	file   *atomicfile.Scratch
	writer *bufio.Writer
	record []uint32  // a vertex, then its state
	began  time.Time // when the first state came, and so the dump was over
}

func (l *stateLog) open(dir string) (err error) {
	l.file, err = atomicfile.NewScratch(dir)
	l.writer, l.record = bufio.NewWriterSize(l.file, 1<<16), make([]uint32, 1+l.words)
	return err
}

func (l *stateLog) close() {
	if l.file != nil {
		l.file.Close()
	}
}

func (l *stateLog) add(s explore.State, vertex uint32) {
	if l.began.IsZero() {
		l.began = time.Now()
	}
	l.record[0] = vertex
	copy(l.record[1:], s)
	l.writer.Write(flat.Bytes(l.record))
}

// replay passes each state to visit with its vertex's component.
func (l *stateLog) replay(ctx context.Context, component []uint32, visit func(explore.State, uint32)) error {
	if err := l.writer.Flush(); err != nil {
		return err
	}
	reader := bufio.NewReaderSize(io.NewSectionReader(l.file, 0, math.MaxInt64), 1<<16)
	for range component {
		if _, err := io.ReadFull(reader, flat.Bytes(l.record)); err != nil || ctx.Err() != nil {
			return cmp.Or(limit.Context(ctx), err)
		}
		visit(l.record[1:], component[l.record[0]])
	}
	return nil
}
