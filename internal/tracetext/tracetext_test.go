package tracetext

import (
	"slices"
	"testing"
)

func TestLines(t *testing.T) {
	for output, want := range map[string][]string{
		"":                     nil,
		"\n":                   {""},
		"a\tb \"é\"\\\n\nc":    {"a\tb \"é\"\\", "", "c"},
		"\x1b[2J\r\x00\xc8\n":  {`\x1b[2J\r\x00\xc8`},
		"\u009b\u202e\ufffd\a": {`\u009b\u202e` + "\ufffd" + `\a`},
	} {
		if got := Lines(output); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", output, got, want)
		}
	}
}
