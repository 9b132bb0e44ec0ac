package incremental

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cespare/xxhash/v2"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/oracle/graphtest"
)

// The fixture holds the cycles 7-10 and ann-bo, an edge from 10 to ann, and a
// vertex "left over" that has lost its edges.
const fixture = "testdata/version1.lsc"

var small = explore.Options{Workers: 1, Memory: 64 << 20}

func fixtureBytes(t testing.TB) []byte {
	t.Helper()
	data, err := os.ReadFile(fixture)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func put(t *testing.T, dir string, data []byte) string {
	t.Helper()
	path := filepath.Join(dir, "file")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func load(t *testing.T, path string) (*Tracker, *graph.Names, error) {
	return Load(t.Context(), path, graph.ReadOptions{}, Config{Method: Update}, small)
}

func mustLoad(t *testing.T, path string) (*Tracker, *graph.Names) {
	t.Helper()
	tracker, names, err := load(t, path)
	if err != nil {
		t.Fatal(err)
	}
	return tracker, names
}

func describe(tracker *Tracker, names *graph.Names) string {
	var parts []string
	for v := range uint32(names.Len()) {
		parts = append(parts, names.Name(v)+":"+names.Name(tracker.Root(v)))
	}
	return strings.Join(parts, ",")
}

func TestResumeFromFixture(t *testing.T) {
	tracker, names := mustLoad(t, fixture)
	if got, want := describe(tracker, names), "7:7,10:7,ann:ann,bo:ann,left over:left over"; got != want {
		t.Fatalf("got %s, want %s", got, want)
	}
	dir := t.TempDir()
	if _, err := tracker.ApplyFile(t.Context(), put(t, dir, []byte("+ bo 8\n+ 8 10\n- 10 7\n")), names, graph.ReadOptions{}); err != nil {
		t.Fatal(err)
	}
	var saved bytes.Buffer
	if err := tracker.Save(t.Context(), &saved, names); err != nil {
		t.Fatal(err)
	}
	if got, want := describe(mustLoad(t, put(t, dir, saved.Bytes()))), "7:7,10:10,ann:10,bo:10,left over:left over,8:10"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEveryDamageToASavedFileIsNoticed(t *testing.T) {
	data, dir := fixtureBytes(t), t.TempDir()
	for i := len(savedMagic); i < len(data); i++ {
		flipped := slices.Clone(data)
		flipped[i] ^= 1 << (i % 8)
		for what, damaged := range map[string][]byte{"a flipped bit": flipped, "an end": data[:i]} {
			if _, _, err := load(t, put(t, dir, damaged)); !errors.As(err, new(*explore.InputError)) {
				t.Errorf("%s at byte %d: got %v", what, i, err)
			}
		}
	}
}

func TestLaterVersionIsRefused(t *testing.T) {
	data := fixtureBytes(t)
	data[len(savedMagic)]++
	if _, _, err := load(t, put(t, t.TempDir(), data)); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("got %v", err)
	}
}

// reseal gives the five roots of a changed fixture their checksum.
func reseal(data []byte) []byte {
	if end := len(savedMagic) + 8 + 5*4; len(data) >= end+8 {
		data = slices.Clone(data)
		binary.LittleEndian.PutUint64(data[end:], xxhash.Sum64(data[:end]))
	}
	return data
}

func TestVerifyFindsWrongComponents(t *testing.T) {
	tracker, _ := mustLoad(t, fixture)
	if err := tracker.Verify(t.Context()); err != nil {
		t.Fatal(err)
	}
	data := fixtureBytes(t)
	data[len(savedMagic)+8+4*4] = 2
	tracker, _ = mustLoad(t, put(t, t.TempDir(), reseal(data)))
	err := tracker.Verify(t.Context())
	if got, ok := errors.AsType[*MismatchError](err); !ok || *got != (MismatchError{Vertex: 4, Got: 2, Want: 4}) {
		t.Errorf("got %v", err)
	}
}

func TestChangeFileDialects(t *testing.T) {
	dir := t.TempDir()
	for _, text := range []string{
		"+ bo 7\n- 7 10\n",
		"\ufeff# notes\r\n+\tbo\t7\r\n\r\n-\t7\t10",
		"change,source,target\n\"+\",\"bo\",7\n-,7,10\n",
		"+,bo,7.0\n-,7.0,10.0\n",
		"Monday\nsource;target;change\nbo;7;+\n7;10;-\n",
	} {
		tracker, names := mustLoad(t, fixture)
		r, err := tracker.ApplyFile(t.Context(), put(t, dir, []byte(text)), names, graph.ReadOptions{})
		if err != nil || r.Inserted != 1 || r.Deleted != 1 || describe(tracker, names) != "7:7,10:10,ann:ann,bo:ann,left over:left over" {
			t.Errorf("%q: got %+v, %s, %v", text, r, describe(tracker, names), err)
		}
	}
}

func TestLookAlikeNamesAreKnownVertices(t *testing.T) {
	path := put(t, t.TempDir(), []byte("+,left\u00a0over,ann\n"))
	for kind, want := range map[string]int{"": 5, "text": 6} {
		tracker, names := mustLoad(t, fixture)
		if _, err := tracker.ApplyFile(t.Context(), path, names, graph.ReadOptions{Names: kind}); err != nil || names.Len() != want {
			t.Errorf("names %q: got %d vertices, %v; want %d", kind, names.Len(), err, want)
		}
	}
}

func TestBadLinesAreLocated(t *testing.T) {
	dir := t.TempDir()
	tracker, names := mustLoad(t, fixture)
	before := describe(tracker, names)
	for text, line := range map[string]int{
		"+ new 7\n\n# note\n- 7 ann\n": 4,
		"+ new 7\n- other 7\n":         2,
		"+ new 7\n+ 7\n":               2,
		"+ new 7\n7 10\n":              2,
		"* 7 10\n+ new 7\n":            1,
		"7 10\n":                       1,
		"add ann bo\n+ 7 10\n":         1,
		"+ ann\n+ 7 10\n":              1,
	} {
		_, err := tracker.ApplyFile(t.Context(), put(t, dir, []byte(text)), names, graph.ReadOptions{})
		if bad, ok := errors.AsType[*explore.InputError](err); !ok || bad.Line != line || describe(tracker, names) != before {
			t.Errorf("%q: got %v and %s, want an error in line %d", text, err, describe(tracker, names), line)
		}
	}
}

func FuzzLoad(f *testing.F) {
	f.Add(fixtureBytes(f))
	f.Add([]byte(savedMagic + "\x01\x00\x00\x00\xff\xff\xff\xff"))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, data []byte) {
		defer fuzztest.Bound(t)()
		tracker, names, err := load(t, put(t, dir, reseal(data)))
		if err != nil || names.Len() == 0 {
			return
		}
		last := uint32(names.Len() - 1)
		if _, err := tracker.Apply(t.Context(), []Change{{From: 0, To: last}, {From: last, To: 0}}); err == nil && tracker.Root(last) != 0 {
			t.Error("a cycle was not merged")
		}
	})
}

func FuzzApplyFile(f *testing.F) {
	f.Add([]byte("+ bo 7\n- 7 10\n+ x x\n"))
	f.Add([]byte("op,from,to\n+,\"left over\",7\n-,ann,bo\n-,ann,bo\n"))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text []byte) {
		defer fuzztest.Bound(t)()
		tracker, names := mustLoad(t, fixture)
		before := describe(tracker, names)
		if _, err := tracker.ApplyFile(t.Context(), put(t, dir, text), names, graph.ReadOptions{}); err != nil && describe(tracker, names) != before {
			t.Errorf("the batch was applied in spite of %v", err)
		}
		if names.Len() != tracker.Graph().Order() {
			t.Errorf("%d names for %d vertices", names.Len(), tracker.Graph().Order())
		}
		graphtest.NewCase("changed", tracker.Graph()).Check(t, tracker.Partition())
	})
}
