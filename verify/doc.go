// Package verify checks properties of models: deadlock freedom, assertions,
// invariants, formulas of linear temporal logic, and automata of bad runs; and whether
// a condition is reachable, or always remains possible.
//
//	m, err := model.Load("mutex.dve", nil)
//	...
//	report, err := verify.Check(ctx, m, []verify.Property{
//		{Kind: verify.Invariant, Text: "not (P.critical && Q.critical)"},
//		{Kind: verify.LTL, Text: "G (P.waiting -> F P.critical)"},
//	}, verify.Options{WeakFairness: true})
//
// A violation comes with a [Trace], which can be saved and later given to
// [Replay]. To check a state machine that is written in Go, see package machine.
//
// Start reading at [Check]. compile.go binds each property to the model, safety.go,
// temporal.go and possible.go search, trace.go describes what they find, and replay.go confirms it.
package verify
