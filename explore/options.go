package explore

import "runtime"

// Limits of every search.
const (
	MaxWords   = 1 << 14       // words in a state (64 KiB)
	MaxStates  = 1<<31 - 1<<20 // states in one search
	MaxWorkers = 1024          // threads in one search
)

// Options control a search. The zero value uses every CPU and the memory that
// is available. A deadline or an interrupt comes through the search's context.
type Options struct {
	// Workers is the number of threads; 0 means one per usable CPU. Sequential
	// algorithms ignore it.
	Workers int

	// Seed picks the random choices. With one worker, equal seeds give equal runs.
	Seed uint64

	// Memory limits the search's own data, in bytes; 0 means what the machine or
	// cgroup has available.
	Memory int64

	// MaxStates stops a search that finds more states; 0 means [MaxStates].
	MaxStates int64

	// RaiseMaxStates, if set, is asked for a higher limit when an on-the-fly search passes MaxStates,
	// perhaps more than once. The search waits for it, and stops if that is passed too.
	// It is plumbing between Lasso's packages; most programs do not need it.
	RaiseMaxStates func() int64

	// Progress, if set, is called a few times a second from one goroutine.
	Progress func(Progress)

	// Assign, if set, is called once for every state after a complete
	// decomposition, from one goroutine. Two states get the same number exactly
	// when they are in one component. It must not keep s.
	Assign func(s State, component uint32)
}

// Threads returns the number of workers that o asks for, with the default applied.
func (o Options) Threads() int {
	if o.Workers > 0 {
		return o.Workers
	}
	return min(runtime.GOMAXPROCS(0), MaxWorkers)
}

// Progress is a rough snapshot of running work.
type Progress struct {
	Done        int64 // states found, or other units of work finished
	Total       int64 // what Done will reach; 0 if unknown
	Memory      int64 // bytes in use
	MemoryLimit int64 // bytes allowed
}
