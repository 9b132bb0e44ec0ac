// Package ir is the intermediate representation of a model: what every front end
// produces, and what all later passes work on. It knows no modelling language.
//
// A state is a row of numbered slots, each holding a 32-bit integer of some [Type]. A
// [System] describes the slots and lists the actions. An [Action] has a guard, and a body
// of basic blocks that assign, assert, branch, loop and choose. Channels, templates and
// the like are gone by this point: a buffer is a few arrays, and a rendezvous is one action
// that moves two processes.
//
// Start with system.go, then action.go and expr.go. [System.Check] states the rules that a
// front end must keep, [System.String] prints a system, and [Values] evaluates its statements.
package ir
