package report

// This file turns counterexamples into the data of page/viewer.js.

import (
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/internal/tracetext"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// viewerData is what page/viewer.js works from.
type viewerData struct {
	Language  string            `json:"language"`
	Sources   map[string]string `json:"sources"`   // the model's under "", and the included files that a move is in
	Names     []string          `json:"names"`     // the processes, then the variables
	Processes int               `json:"processes"` // how many of Names
	Traces    []viewerTrace     `json:"traces"`

	process, variable map[string]int // the index of each in Names
}

type viewerTrace struct {
	Kind     string          `json:"kind"`
	Property string          `json:"property"`
	Reaches  bool            `json:"reaches"` // it is no counterexample
	Unused   []int           `json:"unused"`  // those of Names that never matter
	Initial  []string        `json:"initial"` // for each of Names
	Lanes    []int           `json:"lanes"`   // the processes that the diagram shows
	Rows     []viewerRow     `json:"rows"`
	Loop     int             `json:"loop"` // the rows before the loop; -1 if there is none
	Messages []viewerMessage `json:"messages"`
	Ending   string          `json:"ending"`
}

// A viewerRow has one move or one rendezvous. A step of many statements takes many rows,
// and the last has its changes of variables.
type viewerRow struct {
	Step    int            `json:"step"`
	Moves   []viewerMove   `json:"moves"`
	Changes []viewerChange `json:"changes"`
	Output  string         `json:"output,omitempty"`
	Fails   bool           `json:"fails,omitempty"`
}

type viewerMove struct {
	Process int    `json:"process"`
	Label   string `json:"label"` // its name and the control state that it leads to, or the start of its statement
	Title   string `json:"title"`
	File    string `json:"file,omitempty"`
	Line    int    `json:"line"`

	Channel  string `json:"channel,omitempty"`
	Transfer string `json:"transfer,omitempty"` // the channel, the direction and the message
}

type viewerChange struct {
	Index int    `json:"index"` // in Names
	Value string `json:"value"`
}

// A viewerMessage joins two rows, numbered from 1. For a rendezvous they are the same.
type viewerMessage struct {
	Sent     int `json:"sent"`
	Received int `json:"received"`
}

func newViewerData(m *model.Model, runs []sharedRun) viewerData {
	d := viewerData{Language: m.Language(), Sources: map[string]string{"": m.Source()}, Names: []string{}, process: map[string]int{}, variable: map[string]int{}}
	processes, variables, included := map[string]bool{}, map[string]bool{}, m.Included()
	for _, run := range runs {
		t := run.shown()
		for _, step := range append(allSteps(t), verify.Step{Started: t.Processes, Changes: t.Initial}) {
			for _, v := range step.Started {
				processes[v.Name] = true
			}
			for _, v := range step.Changes {
				variables[v.Name] = true
			}
			for _, move := range step.Moves {
				if processes[move.Process] = true; move.File != "" {
					d.Sources[move.File] = included[move.File]
				}
			}
		}
	}
	for _, p := range m.Processes() {
		if processes[p.Name] {
			d.process[p.Name], d.Names = len(d.Names), append(d.Names, p.Name)
		}
	}
	d.Processes = len(d.Names)
	for _, v := range m.Values(m.Initial()) {
		if variables[v.Name] {
			d.variable[v.Name], d.Names = len(d.Names), append(d.Names, v.Name)
		}
	}
	for _, run := range runs {
		d.Traces = append(d.Traces, d.trace(run))
	}
	return d
}

func allSteps(t *verify.Trace) []verify.Step {
	steps := slices.Concat(t.Prefix, t.Cycle)
	if t.Failed != nil {
		steps = append(steps, t.Failed.Step)
	}
	return steps
}

func (d *viewerData) trace(run sharedRun) viewerTrace {
	t := run.shown()
	var ending strings.Builder
	(&Printer{w: &ending}).conclusions(run)
	unindented := strings.ReplaceAll(ending.String(), "\n  ", "\n")
	trace := viewerTrace{Reaches: t.Reaches(), Unused: []int{}, Rows: []viewerRow{}, Loop: -1, Ending: strings.TrimSpace(unindented)}
	trace.Kind, trace.Property = run.title()
	for name := range run.unused() {
		if index, exists := d.variable[name]; exists {
			trace.Unused = append(trace.Unused, index)
		}
	}
	slices.Sort(trace.Unused)
	trace.Initial = slices.Repeat([]string{model.Absent}, len(d.Names))
	for _, c := range slices.Concat(changes(d.process, t.Processes), changes(d.variable, t.Initial)) {
		trace.Initial[c.Index] = c.Value
	}
	var moves [][]verify.Move // by row
	for i, step := range allSteps(t) {
		if i == len(t.Prefix) && len(t.Cycle) > 0 {
			trace.Loop = len(trace.Rows)
		}
		for _, row := range splitIntoRows(step.Moves) {
			trace.Rows, moves = append(trace.Rows, d.row(i+1, row)), append(moves, row)
		}
		last := &trace.Rows[len(trace.Rows)-1]
		last.Changes = append(last.Changes, slices.Concat(changes(d.process, step.Started), changes(d.variable, step.Changes))...)
	}
	if t.Failed != nil {
		last := &trace.Rows[len(trace.Rows)-1]
		last.Fails, last.Changes = true, last.Changes[len(last.Moves):] // Its processes stay where they are.
	}
	trace.Lanes, trace.Messages = d.lanes(trace), messages(moves)
	return trace
}

func changes(index map[string]int, values []verify.Value) (list []viewerChange) {
	for _, v := range values {
		list = append(list, viewerChange{index[v.Name], v.Value})
	}
	return list
}

// splitIntoRows returns at least one row. Only the two sides of a rendezvous share one.
func splitIntoRows(moves []verify.Move) (rows [][]verify.Move) {
	if len(moves) == 0 || !moves[0].Statement {
		return [][]verify.Move{moves}
	}
	for len(moves) > 0 {
		n := 1
		if send := moves[0]; len(moves) > 1 && send.Direction == verify.Send {
			if next := moves[1]; next.Direction == verify.Receive && next.Channel == send.Channel && next.Process != send.Process {
				n = 2
			}
		}
		rows, moves = append(rows, moves[:n]), moves[n:]
	}
	return rows
}

// maxLabelWidth keeps a long statement from hiding other lanes.
const maxLabelWidth = 32

func (d *viewerData) row(step int, moves []verify.Move) viewerRow {
	row := viewerRow{Step: step, Moves: []viewerMove{}, Changes: []viewerChange{}}
	row.Output = strings.Join(tracetext.Lines(verify.Step{Moves: moves}.Output()), " ↵ ")
	for _, move := range moves {
		shown := viewerMove{Process: d.process[move.Process], File: move.File, Line: move.Line, Channel: move.Channel, Transfer: transfer(move)}
		shown.Label, shown.Title = transitionLabel(move), strings.TrimSpace(tracetext.Named(move.Name, move.Chosen)+" "+move.From+" → "+move.To)
		if move.Statement {
			shown.Label, shown.Title = statementText(move, maxLabelWidth), tracetext.Printable(move.Text)
		}
		row.Moves, row.Changes = append(row.Moves, shown), append(row.Changes, viewerChange{shown.Process, move.To})
	}
	return row
}

// transitionLabel leaves out the control state of a named transition that stays in it.
func transitionLabel(move verify.Move) string {
	switch named := tracetext.Named(move.Name, move.Chosen); {
	case move.Name == "":
		return strings.TrimSpace(move.To + " " + named)
	case move.From == move.To:
		return named
	default:
		return named + " → " + move.To
	}
}

// lanes returns all processes of DVE. Of a program, which may have many that the run does
// not need, it returns those that move, or in a run without moves those that exist.
func (d *viewerData) lanes(t viewerTrace) []int {
	moves := map[int]bool{}
	for _, row := range t.Rows {
		for _, move := range row.Moves {
			moves[move.Process] = true
		}
	}
	lanes := []int{}
	for p := range d.Processes {
		if d.Language == model.DVE || moves[p] || len(moves) == 0 && t.Initial[p] != model.Absent {
			lanes = append(lanes, p)
		}
	}
	return lanes
}
