package explore

// A Limit is a reason to give up a search.
type Limit string

// The limits that end a search.
const (
	Interrupted Limit = "interrupted"
	OutOfTime   Limit = "time limit reached"
	OutOfMemory Limit = "memory limit reached"
	OutOfStates Limit = "state limit reached"
	OutOfDisk   Limit = "disk full"
	Stalled     Limit = "no progress possible"

	StepTooLarge Limit = "a step passes a limit"
)

// A LimitError reports that work ended before it was complete. Whatever was not
// found may still exist.
type LimitError struct {
	Limit  Limit
	Detail string // what was needed or allowed, where that is known
}

func (e *LimitError) Error() string {
	if e.Detail == "" {
		return string(e.Limit)
	}
	return string(e.Limit) + ": " + e.Detail
}

// A PostError reports that a graph's Post failed on a reachable state.
type PostError struct {
	State State
	Err   error
}

func (e *PostError) Error() string { return e.Err.Error() }

// Unwrap returns Post's own error.
func (e *PostError) Unwrap() error { return e.Err }
