package report

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/lasso-mc/lasso/explore"
)

const (
	redrawInterval = 250 * time.Millisecond // also the delay that keeps quick work silent
	barCells       = 20
	eraseLine      = "\r\x1b[K"
)

// A Meter keeps one line of a terminal up to date while long work runs. On any
// other stream it does nothing. Its methods may be called from any goroutine.
type Meter struct {
	terminal *os.File // nil if there is none

	mu    sync.Mutex
	phase *phase // nil between phases
	drawn bool
}

type phase struct {
	title, unit string
	start       time.Time
	latest      explore.Progress
	timer       *time.Timer
}

// NewMeter returns a meter that draws on w.
func NewMeter(w io.Writer) *Meter {
	if f, ok := w.(*os.File); ok && isTerminal(f) {
		return &Meter{terminal: f}
	}
	return &Meter{}
}

// Visible reports whether the meter has a terminal to draw on.
func (m *Meter) Visible() bool { return m.terminal != nil }

// Start begins a phase of work whose progress is counted in unit, a plural noun.
func (m *Meter) Start(title, unit string) {
	if !m.Visible() {
		return
	}
	m.Stop()
	m.mu.Lock()
	defer m.mu.Unlock()
	p := &phase{title: title, unit: unit, start: time.Now()}
	p.timer = time.AfterFunc(redrawInterval, func() { m.draw(p) })
	m.phase = p
}

// Update records how far the current phase has come.
func (m *Meter) Update(progress explore.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.phase != nil {
		m.phase.latest = progress
	}
}

// Stop ends the current phase and erases the line, so that results can be printed.
func (m *Meter) Stop() {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.phase != nil {
		m.phase.timer.Stop()
	}
	if m.drawn {
		_, _ = m.terminal.WriteString(eraseLine) // A lost terminal must not fail the work.
	}
	m.phase, m.drawn = nil, false
}

func (m *Meter) draw(p *phase) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.phase != p {
		return
	}
	line := []rune(p.line(time.Since(p.start)))
	// A line that wraps could not be erased.
	if width, _, err := term.GetSize(int(m.terminal.Fd())); err == nil && width > 0 && len(line) >= width {
		line = line[:width-1]
	}
	_, _ = m.terminal.WriteString(eraseLine + string(line))
	m.drawn = true
	p.timer.Reset(redrawInterval)
}

func (p *phase) line(elapsed time.Duration) string {
	parts := []string{p.title}
	now := p.latest
	switch {
	case now.Total > 0:
		done := min(now.Done, now.Total)
		full := int(done * barCells / now.Total)
		bar := strings.Repeat("█", full) + strings.Repeat("░", barCells-full)
		parts = append(parts, fmt.Sprintf("%s %d%%", bar, done*100/now.Total))
	case now.Done > 0:
		parts = append(parts, Count(now.Done)+" "+p.unit)
	}
	if now.Done > 0 {
		parts = append(parts, Short(float64(now.Done)/elapsed.Seconds())+" "+p.unit+"/s")
	}
	if now.MemoryLimit > 0 {
		parts = append(parts, Bytes(now.Memory)+" of "+Bytes(now.MemoryLimit))
	}
	return strings.Join(append(parts, elapsed.Truncate(time.Second).String()), "  ")
}
