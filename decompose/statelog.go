package decompose

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"math"
	"time"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
)

// A stateLog remembers on disk which state each vertex of a dump stands for.
type stateLog struct {
	file     *atomicfile.Scratch
	writer   *bufio.Writer
	record   []uint32  // a vertex, then its state
	firstAdd time.Time // when the dump was over, since it hands out its states last
}

func (l *stateLog) open(dir string, words int) (err error) {
	l.file, err = atomicfile.NewScratch(dir)
	l.writer, l.record = bufio.NewWriterSize(l.file, 1<<16), make([]uint32, 1+words)
	return err
}

func (l *stateLog) close() {
	if l.file != nil {
		l.file.Close()
	}
}

func (l *stateLog) add(s explore.State, vertex uint32) {
	if l.firstAdd.IsZero() {
		l.firstAdd = time.Now()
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
