// Package spool provides [Spool], a list that may outgrow memory. Readers, dumps and
// the disk algorithms keep their edges in one.
package spool

import (
	"context"
	"fmt"

	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/flat"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/mem"
)

// Batch is the maximum number of elements that a scan delivers at once.
const Batch = 1 << 13

// A Spool is an append-only list of pointer-free elements. Its start is in
// memory and the rest in a scratch file. Once it is filled, many goroutines may
// scan it at once.
type Spool[T any] struct {
	dir    string
	room   int // elements that head may take
	head   mem.Stack[T]
	file   *atomicfile.Scratch
	inFile int64
	tail   []T // less than a batch, not yet written
}

// New returns an empty spool that keeps up to memory bytes, and one batch, out
// of its scratch file in dir.
func New[T any](dir string, memory int64) *Spool[T] {
	return &Spool[T]{dir: dir, room: int(memory / int64(flat.Size[T]()))}
}

// Len returns the number of elements.
func (s *Spool[T]) Len() int64 { return int64(s.head.Len+len(s.tail)) + s.inFile }

// MemoryBytes returns the size of the part in memory.
func (s *Spool[T]) MemoryBytes() int64 { return int64(s.head.Len) * int64(flat.Size[T]()) }

// FileBytes returns the size of the part on disk.
func (s *Spool[T]) FileBytes() int64 { return s.inFile * int64(flat.Size[T]()) }

// Append adds elements to the end.
func (s *Spool[T]) Append(elements []T) error {
	if n := min(len(elements), s.room-s.head.Len); n > 0 {
		if err := s.head.Reserve(n); err != nil {
			return err
		}
		s.head.Len += copy(s.head.Data[s.head.Len:], elements[:n])
		elements = elements[n:]
	}
	if len(s.tail)+len(elements) < Batch {
		s.tail = append(s.tail, elements...)
		return nil
	}
	if err := s.write(s.tail); err != nil {
		return err
	}
	s.tail = s.tail[:0]
	return s.write(elements)
}

func (s *Spool[T]) write(elements []T) (err error) {
	if s.file == nil {
		if s.file, err = atomicfile.NewScratch(s.dir); err != nil {
			return err
		}
	}
	s.inFile += int64(len(elements))
	_, err = s.file.Write(flat.Bytes(elements))
	return err
}

// Scan passes all elements to visit, in order and in batches that it must
// neither change nor keep.
func (s *Spool[T]) Scan(ctx context.Context, visit func([]T) error) error {
	return s.ScanPart(ctx, 0, 1, visit)
}

// ScanPart is Scan for one of several equal parts.
func (s *Spool[T]) ScanPart(ctx context.Context, part, parts int, visit func([]T) error) error {
	return s.walk(ctx, part, parts, func(batch []T, _ int64) error { return visit(batch) })
}

// Rewrite lets change alter the elements of one of several equal parts.
// Different parts may be rewritten at once.
func (s *Spool[T]) Rewrite(ctx context.Context, part, parts int, change func([]T)) error {
	return s.walk(ctx, part, parts, func(batch []T, fileOffset int64) error {
		change(batch)
		if fileOffset < 0 {
			return nil
		}
		_, err := s.file.WriteAt(flat.Bytes(batch), fileOffset)
		return err
	})
}

// walk passes visit each batch of a part, with its offset in the file, or -1 if it is in memory.
func (s *Spool[T]) walk(ctx context.Context, part, parts int, visit func([]T, int64) error) error {
	var buffer []T
	fileStart := int64(s.head.Len)
	fileEnd := fileStart + s.inFile
	end := s.Len() * int64(part+1) / int64(parts)
	for at := s.Len() * int64(part) / int64(parts); at < end; {
		if err := limit.Context(ctx); err != nil {
			return err
		}
		var batch []T
		stop, offset := min(at+Batch, end), int64(-1)
		switch {
		case at < fileStart:
			batch = s.head.Data[at:min(stop, fileStart)]
		case at >= fileEnd:
			batch = s.tail[at-fileEnd : stop-fileEnd]
		default:
			if buffer == nil {
				buffer = make([]T, Batch)
			}
			batch, offset = buffer[:min(stop, fileEnd)-at], (at-fileStart)*int64(flat.Size[T]())
			if _, err := s.file.ReadAt(flat.Bytes(batch), offset); err != nil {
				return fmt.Errorf("cannot read a scratch file back: %w", err)
			}
		}
		if err := visit(batch, offset); err != nil {
			return err
		}
		at += int64(len(batch))
	}
	return nil
}

// Spill moves the part in memory to the disk.
func (s *Spool[T]) Spill(ctx context.Context) error {
	if s.head.Len == 0 {
		return nil
	}
	moved := New[T](s.dir, 0)
	err := s.Scan(ctx, moved.Append)
	if err == nil {
		*s, *moved = *moved, *s
	}
	moved.Close()
	return err
}

// Close releases the memory and the file, and leaves the spool empty.
func (s *Spool[T]) Close() {
	s.head.Free()
	if s.file != nil {
		s.file.Close()
	}
	*s = Spool[T]{dir: s.dir}
}
