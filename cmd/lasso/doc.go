// Lasso checks models of concurrent systems and finds the strongly connected
// components of directed graphs. Run "lasso help" for its commands.
//
// This package turns flags into calls of the libraries, and their results into text.
// Start reading at run in main.go, and at the list of commands in root.go. Each command
// has a file of its name; other files that start with that name hold parts of it.
//
//	Command   File         The work is in package
//	check     check.go     verify
//	replay    replay.go    verify
//	simulate  simulate.go  cmd/lasso/internal/simulate
//	examples  examples.go  models
//	scc       scc.go       decompose
//	compare   compare.go   cmd/lasso/internal/compare
//	update    update.go    offline/incremental
//	dump      dump.go      graph/dump, graph
//	gen       gen.go       graph/gen
//
// "gen changes" is in gen_changes.go, and "compare --update" in compare_update.go.
//
// The other files serve several commands:
//
//	flags.go           the types of flag values
//	model_flags.go     -D, -I and --language
//	trace_options.go   those flags in a saved trace
//	limits.go          -j, --memory, --timeout and the other limits
//	input.go           an operand as a model or a built-in example
//	graph_input.go     the flags that say how to read a graph
//	algorithms.go      the names that --algo takes
//	graph_output.go    -o, for commands that write a graph
//	sidefile.go        --report and other files beside the result
//	file_conflicts.go  keeps an output from overwriting an input or another output
//	status.go          exit statuses and error messages
//	warn.go            warnings and notes
//	runtime_error.go   the trace to a model's run-time error
//	help.go            the layout of --help
//	mpi.go             --mpi
//	supervise_*.go     a clean ending under ulimit
//
// Package cmd/lasso/internal/report lays the results out as text, JSON and HTML.
package main
