package verify

import (
	"encoding/json"
	"errors"
	"io"
	"slices"

	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/textio"
)

const (
	traceFormat   = "lasso-trace"
	traceVersion  = 1
	maxTraceBytes = 2 << 30
)

// A traceHeader is read alone first, since another version's other keys may differ.
type traceHeader struct {
	Format  string `json:"format"`
	Version int    `json:"version"`
}

// Save writes the trace as versioned JSON, for [LoadTrace].
func (t *Trace) Save(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "\t")
	return encoder.Encode(struct {
		traceHeader
		*Trace
	}{traceHeader{traceFormat, traceVersion}, t})
}

// LoadTrace reads a file that [Trace.Save] wrote.
func LoadTrace(path string) (*Trace, error) {
	text, err := textio.ReadFile(path, maxTraceBytes)
	if err != nil {
		return nil, err
	}
	return parseTrace(textio.Name(path), text)
}

func parseTrace(name, text string) (*Trace, error) {
	var header traceHeader
	if err := decodeTrace(name, text, &header); err != nil {
		return nil, err
	}
	if header.Format != traceFormat {
		err := textio.Errorf(name, `%v: it lacks "format": %q`, diag.ErrNotTrace, traceFormat)
		err.Err = diag.ErrNotTrace
		return nil, err
	}
	if header.Version != traceVersion {
		return nil, textio.Errorf(name, "the trace has version %d, and this Lasso reads version %d", header.Version, traceVersion)
	}
	t := &Trace{}
	if err := decodeTrace(name, text, t); err != nil {
		return nil, err
	}
	for _, step := range slices.Concat(t.Prefix, t.Cycle) {
		if moves := step.Moves; len(moves) == 2 && moves[0].Direction == "" && !moves[0].Statement { // The key is optional in version 1.
			moves[0].Direction, moves[1].Direction = Send, Receive
		}
	}
	switch t.Property.Kind {
	case NoDeadlock, NoError, Invariant, Assertion, LTL, HOA, Embedded, Reachable, Possible:
		return t, nil
	}
	return nil, textio.Errorf(name, "the trace's property has the unknown kind %q", t.Property.Kind)
}

func decodeTrace[T traceHeader | Trace](name, text string, into *T) error {
	var syntax *json.SyntaxError
	var mistyped *json.UnmarshalTypeError
	switch err := json.Unmarshal([]byte(text), into); {
	case errors.As(err, &syntax):
		return textio.ErrorAt(name, text, int(max(syntax.Offset-1, 0)), "not a trace: %v", syntax)
	case errors.As(err, &mistyped):
		return textio.ErrorAt(name, text, int(max(mistyped.Offset-1, 0)), "not a trace: unexpected %s", mistyped.Value)
	default:
		return err
	}
}
