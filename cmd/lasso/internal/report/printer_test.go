package report

import (
	"strings"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/explore"
)

func TestColour(t *testing.T) {
	for _, c := range []struct{ force, noColor, want string }{
		{"", "", "x"},
		{"0", "", "x"},
		{"1", "", "\x1b[1mx\x1b[0m"},
		{"1", "1", "x"},
	} {
		t.Setenv("CLICOLOR_FORCE", c.force)
		t.Setenv("NO_COLOR", c.noColor)
		if got := NewPrinter(new(strings.Builder)).Paint(Bold, "x"); got != c.want {
			t.Errorf("CLICOLOR_FORCE=%q NO_COLOR=%q: got %q, want %q", c.force, c.noColor, got, c.want)
		}
	}
}

func TestTableAlignsWhatIsVisible(t *testing.T) {
	var text strings.Builder
	p := &Printer{w: &text, colour: true}
	p.Table("lr", []string{"name", "n"}, [][]string{{p.Paint(Bad, "µs"), "100"}, {"short row"}})
	want := "name         n\nµs         100\nshort row\n"
	if got := styleSequence.ReplaceAllString(text.String(), ""); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestProgressLine(t *testing.T) {
	for want, latest := range map[string]explore.Progress{
		"searching  2s": {},
		"searching  3,000,000 states  1.50M states/s  1.0 GiB of 8.0 GiB  2s": {Done: 3e6, Memory: 1 << 30, MemoryLimit: 8 << 30},
		"searching  █████░░░░░░░░░░░░░░░ 25%  50 states/s  2s":                {Done: 100, Total: 400},
	} {
		p := phase{title: "searching", unit: "states", latest: latest}
		if got := p.line(2 * time.Second); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
