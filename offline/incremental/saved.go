package incremental

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/textio"
)

// A saved file is, in little-endian order: the magic, the version and the number
// of vertices (32 bits each), each vertex's root (32 bits), the XXH64 of all
// that, and then the graph and its names as an .lgr file with its own checksums.
const (
	savedMagic    = "\x89LSCC\r\n\x00"
	savedVersion  = 1
	rootsPerChunk = 1 << 16
)

// Save writes the graph, the names of its vertices and its components, for [Load]
// to resume from. If names is nil, vertices are named by their numbers.
func (t *Tracker) Save(ctx context.Context, w io.Writer, names *graph.Names) error {
	if names != nil {
		if err := t.checkNames(names); err != nil {
			return err
		}
	}
	t.compact()
	t.refreshRoots()
	checksum := xxhash.New()
	summed := io.MultiWriter(w, checksum)
	if _, err := io.WriteString(summed, savedMagic); err != nil {
		return err
	}
	if err := binary.Write(summed, binary.LittleEndian, []uint32{savedVersion, uint32(len(t.root))}); err != nil {
		return err
	}
	for roots := range slices.Chunk(t.root, rootsPerChunk) {
		if err := binary.Write(summed, binary.LittleEndian, roots); err != nil {
			return err
		}
	}
	if err := binary.Write(w, binary.LittleEndian, checksum.Sum64()); err != nil {
		return err
	}
	return graph.Write(ctx, w, &t.forward.Graph, graph.WriteOptions{Format: graph.Binary, Names: names}, t.opts)
}

// Load returns a tracker for the file at path, and the names of its vertices.
// It resumes from a file that [Tracker.Save] wrote, whatever its name, and
// decomposes any other graph file. The path "-" is standard input.
func Load(ctx context.Context, path string, ro graph.ReadOptions, config Config, opts explore.Options) (*Tracker, *graph.Names, error) {
	r, err := textio.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer r.Close()
	roots, file, err := open(ctx, path, r, ro, opts)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	if roots != nil && len(roots) != file.Order() {
		return nil, nil, damaged(textio.Name(path), "its components are not those of its graph")
	}
	g, err := file.Load(ctx, opts)
	if err != nil {
		return nil, nil, err
	}
	names, err := file.Names()
	if err != nil {
		return nil, nil, err
	}
	t, err := start(ctx, g, roots, config, opts)
	return t, names, err
}

// open returns the graph in r, and its roots if r is a saved file.
func open(ctx context.Context, path string, r *textio.Reader, ro graph.ReadOptions, opts explore.Options) (roots []uint32, file *graph.File, err error) {
	if hasMagic(r) {
		if roots, err = readRoots(r.Name(), r.Raw()); err != nil {
			return nil, nil, err
		}
		ro = graph.ReadOptions{Format: graph.Binary, TempDir: ro.TempDir, Warner: ro.Warner}
	} else if info, err := os.Stat(path); path != textio.Stdin && err == nil && info.Mode().IsRegular() {
		file, err = graph.Open(ctx, path, ro, opts) // which reads a binary file in place
		return nil, file, err
	}
	file, err = graph.Read(ctx, r.Name(), r.Raw(), ro, opts)
	return roots, file, err
}

// readRoots reads a saved file up to its graph. The result is not nil.
func readRoots(name string, r io.Reader) ([]uint32, error) {
	checksum := xxhash.New()
	summed := io.TeeReader(r, checksum)
	var header struct {
		Magic          [len(savedMagic)]byte
		Version, Order uint32
	}
	if err := binary.Read(summed, binary.LittleEndian, &header); err != nil {
		return nil, readFailure(name, err)
	}
	if header.Version != savedVersion {
		return nil, textio.Errorf(name, "saved in version %d of the format, but this Lasso reads version %d", header.Version, savedVersion)
	}
	// The list grows as data arrives, so that a damaged header cannot ask for a huge one.
	roots := []uint32{}
	for left := int64(header.Order); left > 0; left -= rootsPerChunk {
		chunk := make([]uint32, min(left, rootsPerChunk))
		if err := binary.Read(summed, binary.LittleEndian, chunk); err != nil {
			return nil, readFailure(name, err)
		}
		roots = append(roots, chunk...)
	}
	var want uint64
	if err := binary.Read(r, binary.LittleEndian, &want); err != nil {
		return nil, readFailure(name, err)
	}
	if checksum.Sum64() != want {
		return nil, damaged(name, "the checksum of its components is wrong")
	}
	for v, root := range roots {
		if root > uint32(v) || roots[root] != root {
			return nil, damaged(name, "a component is not named by its lowest vertex")
		}
	}
	return roots, nil
}

func readFailure(name string, err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return damaged(name, "it ends too early")
	}
	return textio.FileError(name, err)
}

func damaged(name, why string) error {
	return textio.Errorf(name, "the saved file is damaged: %s", why)
}

// IsSaved reports whether the regular file at path starts like one that
// [Tracker.Save] wrote.
func IsSaved(path string) bool {
	r, err := textio.Open(path)
	if err != nil {
		return false
	}
	defer r.Close()
	return hasMagic(r)
}

func hasMagic(r *textio.Reader) bool {
	magic, _ := r.Raw().Peek(len(savedMagic))
	return string(magic) == savedMagic
}
