// Package fuzztest bounds the time that a fuzz target spends on one input.
package fuzztest

import (
	"flag"
	"testing"
	"time"
)

// maxTime is below the 10 seconds after which Go's fuzzer gives up on a worker.
const maxTime = 8 * time.Second

// Bound fails t if the input takes too long before the returned function is called.
// It panics, since a parser that hangs never returns to be told so, and the fuzzer
// then saves the input. Outside fuzzing it does nothing, so that the seed inputs
// cannot fail on a busy machine.
func Bound(t *testing.T) (done func()) {
	if worker := flag.Lookup("test.fuzzworker"); worker == nil || worker.Value.String() != "true" {
		return func() {}
	}
	timer := time.AfterFunc(maxTime, func() { panic(t.Name() + ": one input took more than " + maxTime.String()) })
	return func() { timer.Stop() }
}
