package textio

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
)

const sample = "a é €\n\nlast\n"

func compressed(data []byte) map[string][]byte {
	var gz bytes.Buffer
	w := gzip.NewWriter(&gz)
	_, _ = w.Write(data)
	_ = w.Close()
	z, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1), zstd.WithWindowSize(1<<10))
	return map[string][]byte{"gzip": gz.Bytes(), "zstd": z.EncodeAll(data, nil)}
}

func TestEveryWayOfSaving(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			data, _ := e.NewEncoder().Bytes([]byte(strings.ReplaceAll(sample, "\n", lineEnd)))
			files := compressed(data)
			files["plain"] = data
			for packing, file := range files {
				if got, err := decode("f", file, 100); got != sample || err != nil {
					t.Errorf("%v, %q, %s: got %q, %v", e, lineEnd, packing, got, err)
				}
			}
		}
	}
}

func TestFramesAndPadding(t *testing.T) {
	const skippable = "\x2a\x4d\x18\x02\x00\x00\x00??"
	files, zeros := compressed([]byte("a\n")), strings.Repeat("\x00", 5000)
	gz, zst := string(files["gzip"]), string(files["zstd"])
	// The frame holds one raw block.
	withWindow := func(log byte) string {
		return "\x28\xb5\x2f\xfd\x00" + string([]byte{(log - 10) << 3}) + "\x11\x00\x00a\n"
	}
	for file, want := range map[string]string{
		gz + "\x00": "a\n", gz + zeros: "a\n", gz + gz + zeros + gz: "a\na\na\n",
		string(compressed(nil)["gzip"]) + gz: "a\n",
		"\x50" + skippable + zst:             "a\n", "\x5f" + skippable + zst + "\x5e" + skippable + zst + "\x51" + skippable: "a\na\n",
		withWindow(28): "a\n", withWindow(30): "a\n",
		"BZh9\x17rE8P\x90\x00\x00\x00\x00": "",
	} {
		if got, err := decode("f", []byte(file), 100); got != want || err != nil {
			t.Errorf("%.60q: got %q, %v", file, got, err)
		}
	}
	for file, want := range map[string]string{
		gz + zeros + "more than a header": "corrupt", gz + "b": "truncated", gz[:2]: "truncated",
		gz + "\x1f\x8b\x08\x08\x00\x00\x00\x00\x00\x03name": "truncated",
		zst + "\x50" + skippable[:8]:                        "truncated", zst + zst[:1]: "truncated", withWindow(32): "window",
	} {
		if _, err := decode("f", []byte(file), 100); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60q: got %v, want %q", file, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	files := map[string]string{"zero byte at offset 5": "hello\x00", "too large": strings.Repeat("x", 101), "unpack it": "PK\x03\x04"}
	for format, data := range compressed([]byte(sample)) {
		files[format+" data is truncated"] = string(data[:len(data)-5])
		data[len(data)-1] ^= 1
		files[format+" data is corrupt"] = string(data)
	}
	for want, file := range files {
		if _, err := decode("f", []byte(file), 100); !errors.As(err, new(*explore.InputError)) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := ReadFile("absent", 100); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "absent: ") {
		t.Errorf("a missing file gave %v", err)
	}
}

func TestErrorShowsItsPlace(t *testing.T) {
	if got, want := ErrorAt("f", "one\né\t\x1bx\n", 8, "bad %s", "x").Error(), "f:2:4: bad x\n    é \ufffdx\n       ^"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	long := strings.Repeat("a", 5000)
	shown := strings.Split(ErrorAt("f", long+"X"+long, len(long), "bad").Error(), "\n")
	if len(shown[1]) > 120 || strings.Index(shown[1], "X") != strings.Index(shown[2], "^") {
		t.Errorf("a long line is shown as %q", shown)
	}
}

func TestSuggest(t *testing.T) {
	for word, want := range map[string]string{"tarjna": "tarjan", "UFSCC": "ufscc", "ufsc": "ufscc", "bfs": "", "y": ""} {
		if got := Suggest(word, []string{"ufscc", "tarjan", "x"}); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", word, got, want)
		}
	}
}

// FuzzDecode checks that the text is clean, and the same however reads are cut.
func FuzzDecode(f *testing.F) {
	f.Add([]byte("\ufeffa\r\n\xe9\xe2\x82\xac\r\r\n\xe2\x82"))
	f.Add([]byte("\xff\xfea\x00\r\x00\n\x00"))
	for _, file := range compressed([]byte(sample)) {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		defer fuzztest.Bound(t)()
		want, err := decode("f", data, 1<<16)
		if err != nil {
			return
		}
		r, err := NewReader("f", iotest.OneByteReader(bytes.NewReader(data)))
		if err != nil {
			t.Fatal(err)
		}
		defer r.Close()
		got, err := io.ReadAll(iotest.OneByteReader(r))
		if err != nil || string(got) != want || !utf8.ValidString(want) || strings.ContainsAny(want, "\r\x00\ufeff") {
			t.Fatalf("got %q, %v; whole: %q", got, err, want)
		}
	})
}

// decode is [ReadFile] for a file that is already in memory.
func decode(name string, data []byte, limit int64) (string, error) {
	r, err := NewReader(name, bytes.NewReader(data))
	if err != nil {
		return "", err
	}
	defer r.Close()
	return r.readAll(limit)
}
