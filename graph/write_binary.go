package graph

import (
	"context"
	"io"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/internal/lgr"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/spool"
)

func writeBinary(ctx context.Context, w io.Writer, src Source, wo WriteOptions, opts explore.Options) error {
	names := wo.Names
	if names == nil {
		names = Numbered(src.Order(), 0)
	}
	header := lgr.Header{
		Vertices: uint64(src.Order()), Edges: uint64(src.Size()), Initial: uint64(wo.Initial),
		First: names.first, Numbers: uint64(len(names.numbers)),
		Texts: uint64(names.texts.Len()), TextBytes: uint64(len(names.texts.Text)),
	}
	out, err := lgr.NewWriter(w, header)
	if err != nil {
		return err
	}
	rows := &rowWriter{out: out, offsets: spool.New[uint64](wo.TempDir, 0)}
	defer rows.offsets.Close()
	if err := newSorter(wo.TempDir, opts.Memory, rows.add).sort(ctx, src, 0, src.Order()); err != nil {
		return err
	}
	if err := rows.finish(ctx, src.Order()); err != nil {
		return err
	}
	for _, section := range [][]byte{flat.Bytes(names.numbers), flat.Bytes(names.texts.Ends), names.texts.Text} {
		if _, err := out.Write(section); err != nil {
			return err
		}
	}
	return out.Close()
}

// A rowWriter takes edges by rising source. It writes their targets at once,
// and the offsets after them.
type rowWriter struct {
	out     io.Writer
	offsets *spool.Spool[uint64]
	pending []uint64 // offsets not yet in the spool
	started uint32   // vertices whose offset is known
	written uint64   // edges
	targets []uint32
}

func (w *rowWriter) add(edges []Edge) error {
	w.targets = w.targets[:0]
	for _, e := range edges {
		if e.From >= w.started {
			if err := w.startRows(e.From); err != nil {
				return err
			}
		}
		w.targets = append(w.targets, e.To)
		w.written++
	}
	_, err := w.out.Write(flat.Bytes(w.targets))
	return err
}

// startRows notes that the rows up to v's start at the next edge.
func (w *rowWriter) startRows(v uint32) error {
	for ; w.started <= v; w.started++ {
		if len(w.pending) == spool.Batch {
			if err := w.offsets.Append(w.pending); err != nil {
				return err
			}
			w.pending = w.pending[:0]
		}
		w.pending = append(w.pending, w.written)
	}
	return nil
}

func (w *rowWriter) finish(ctx context.Context, order int) error {
	if err := w.startRows(uint32(order)); err != nil {
		return err
	}
	if _, err := w.out.Write(make([]byte, w.written%2*4)); err != nil { // aligns the offsets
		return err
	}
	write := func(offsets []uint64) error {
		_, err := w.out.Write(flat.Bytes(offsets))
		return err
	}
	if err := w.offsets.Scan(ctx, write); err != nil {
		return err
	}
	return write(w.pending)
}
