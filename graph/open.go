package graph

import (
	"bufio"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph/internal/foreign"
	"github.com/lasso-mc/lasso/graph/internal/lgr"
	"github.com/lasso-mc/lasso/internal/atomicfile"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/limit"
	"github.com/lasso-mc/lasso/internal/lines"
	"github.com/lasso-mc/lasso/internal/spool"
	"github.com/lasso-mc/lasso/internal/textio"
)

// ReadOptions say how to read a file. The zero value detects everything. Where a file
// is ambiguous, the error or the warning names the field that decides it.
type ReadOptions struct {
	// Format overrides the file's extension and signature.
	Format Format

	// Separator is what separates the columns of an edge list: "tab", "space" (any
	// run of blanks), "comma", "semicolon" or one punctuation mark.
	Separator string

	// Header is "yes" or "no": whether an edge list starts with a header row.
	Header string

	// Columns picks the source and target columns of an edge list, by number
	// from 1 or by title: "1,3" or "caller,callee".
	Columns string

	// Names is "number" if all names in an edge list are whole numbers, so that
	// 7, 007 and 7.0 are one vertex, or "text" if they are all taken literally.
	// Then a comment needs a blank after its # or %.
	Names string

	// Undirected takes each edge of an edge list or an adjacency list both ways.
	// Other formats say themselves which edges are directed, and refuse it.
	Undirected bool

	// Labels keeps the labels of an Aldebaran file.
	Labels bool

	// OnDisk keeps no edges in memory. Otherwise those of a text file may take a
	// quarter of the memory limit.
	OnDisk bool

	// TempDir is the folder for scratch files; "" means the system's.
	TempDir string

	// Warner, if not nil, is told where the graph may not be what the file meant.
	Warner Warner
}

// A Warner receives the warnings about a file, on the goroutine that reads it.
// It is an interface, and not a function, so that options stay comparable.
type Warner interface {
	// Warn is given a message that starts with the file's name.
	Warn(message string)
}

// Load reads the graph file at path into memory. The path "-" is standard input.
func Load(ctx context.Context, path string, ro ReadOptions, opts explore.Options) (*Graph, *Names, error) {
	f, err := Open(ctx, path, ro, opts)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	g, err := f.Load(ctx, opts)
	if err != nil {
		return nil, nil, err
	}
	names, err := f.Names()
	return g, names, err
}

// Open opens the graph file at path, in any format, compressed or not. The path
// "-" is standard input.
//
// Of a binary file it reads only the header. A text file is parsed at once, in
// parallel, into eight bytes an edge, which go to a scratch file as far as they
// do not fit in memory.
func Open(ctx context.Context, path string, ro ReadOptions, opts explore.Options) (*File, error) {
	if path == textio.Stdin {
		return Read(ctx, textio.Name(path), os.Stdin, ro, opts)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, textio.FileError(path, err)
	}
	var source io.Reader = file
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		source = io.NewSectionReader(file, 0, info.Size())
	}
	f, err := Read(ctx, path, source, ro, opts)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	f.closers = append(f.closers, func() { _ = file.Close() })
	return f, nil
}

// Read is [Open] for a file called name that comes from r. An
// [*io.SectionReader] on a binary file is used in place, until the File is closed.
func Read(ctx context.Context, name string, r io.Reader, ro ReadOptions, opts explore.Options) (*File, error) {
	f := &File{name: name, format: ro.Format, report: diag.NewReporter(name, ro.Warner)}
	err := f.read(ctx, r, ro, opts)
	if err == nil && ro.Undirected && !slices.Contains([]Format{EdgeList, CSV, AdjacencyList}, f.format) {
		err = f.report.Errorf(0, "%s is for edge lists and adjacency lists, but this file has the %s format", diag.Undirected, f.format)
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	if f.order == 0 {
		f.report.Warnf(0, "the graph is empty: it has no vertices and no edges")
	}
	f.report.Flush()
	return f, nil
}

// read uses an uncompressed binary file in place, and reads anything else as a stream.
func (f *File) read(ctx context.Context, r io.Reader, ro ReadOptions, opts explore.Options) error {
	if f.format == "" {
		f.format = FormatOf(f.name)
	}
	var sizeHint int64
	if section, ok := r.(*io.SectionReader); ok {
		head := make([]byte, len(lgr.Magic))
		if n, _ := section.ReadAt(head, 0); hasBinaryMagic(head[:n]) {
			return f.openBinary(section)
		}
		sizeHint = section.Size()
	} else {
		var stop func()
		r, stop = textio.Interruptible(ctx, r)
		defer stop()
	}
	err := f.readStream(ctx, r, sizeHint, ro, opts)
	if cause := limit.Context(ctx); err != nil && cause != nil {
		return cause
	}
	return err
}

func (f *File) readStream(ctx context.Context, r io.Reader, sizeHint int64, ro ReadOptions, opts explore.Options) error {
	raw := bufio.NewReaderSize(r, foreign.HeadBytes)
	if err := f.refuseBinary(raw); err != nil {
		return err
	}
	source, err := textio.NewReader(f.name, raw)
	if err != nil {
		return err
	}
	defer source.Close()
	if err := f.refuseBinary(source.Raw()); err != nil { // again, after decompression
		return err
	}
	if head, _ := source.Raw().Peek(len(lgr.Magic)); hasBinaryMagic(head) || f.format == Binary {
		return f.copyBinary(ctx, source.Raw(), ro.TempDir)
	}
	opts.Memory = limit.Memory(opts.Memory)
	t := &textFile{File: f, lines: lines.NewReader(source, f.report), options: ro, limits: opts, sizeHint: sizeHint}
	f.edges = spool.New[Edge](ro.TempDir, t.spoolBytes())
	f.closers = append(f.closers, f.edges.Close)
	return t.read(ctx)
}

// refuseBinary returns an error if r starts like another program's binary file.
func (f *File) refuseBinary(r *bufio.Reader) error {
	head, err := r.Peek(min(foreign.HeadBytes, r.Size()))
	if refusal := foreign.Binary(head); refusal != nil && !hasBinaryMagic(head) {
		return f.report.Errorf(0, "%s", refusal)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return textio.FileError(f.name, err)
	}
	// An empty saved state of package incremental must not pass for an empty edge list.
	if len(head) == 0 && textio.Extension(f.name) == ".lsc" {
		return textio.Errorf(f.name, "the saved file is damaged: it is empty")
	}
	return nil
}

// copyBinary saves a piped or compressed binary file, to read it out of order.
func (f *File) copyBinary(ctx context.Context, r io.Reader, dir string) error {
	const step = 1 << 24
	scratch, err := atomicfile.NewScratch(dir)
	if err != nil {
		return err
	}
	f.closers = append(f.closers, scratch.Close)
	for size := int64(0); ; {
		n, err := io.CopyN(scratch, r, step)
		if size += n; errors.Is(err, io.EOF) {
			return f.openBinary(io.NewSectionReader(scratch, 0, size))
		}
		if _, full := errors.AsType[*explore.LimitError](err); full {
			return err
		} else if err != nil {
			return textio.FileError(f.name, err)
		}
		if err := limit.Context(ctx); err != nil {
			return err
		}
	}
}
