package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/lasso-mc/lasso/verify"
)

type checkPage struct {
	Verdict  verify.Verdict
	Summary  string
	Rows     []propertyRow
	Warnings []string
	Data     viewerData
}

type propertyRow struct {
	Verdict            verify.Verdict
	Name, Text, Remark string
	States, Time       string
	Length             string // of the counterexample, if there is one
}

// viewerData is what page/viewer.js works from.
type viewerData struct {
	Source string        `json:"source"`
	Names  []string      `json:"names"` // the processes, then the variables
	Lanes  int           `json:"lanes"` // the number of processes
	Traces []viewerTrace `json:"traces"`
}

type viewerTrace struct {
	Property string          `json:"property"`
	Initial  []string        `json:"initial"` // for each of Names
	Steps    []viewerStep    `json:"steps"`
	Loop     int             `json:"loop"` // the steps before the loop; -1 if there is none
	Messages []viewerMessage `json:"messages"`
	Ending   string          `json:"ending"`
}

type viewerStep struct {
	Moves   []viewerMove   `json:"moves"`
	Changes []viewerChange `json:"changes"`
}

type viewerMove struct {
	Process int    `json:"process"`
	From    string `json:"from"`
	To      string `json:"to"`
	Line    int    `json:"line"`
}

type viewerChange struct {
	Index int    `json:"index"` // in Names
	Value string `json:"value"`
}

// A viewerMessage joins two steps, numbered from 1. For a rendezvous they are the same.
type viewerMessage struct {
	Channel  string `json:"channel"`
	Sent     int    `json:"sent"`
	Received int    `json:"received"`
}

// WritePage writes the verdicts and counterexamples as a self-contained HTML page.
func (c Check) WritePage(w io.Writer) error {
	page := checkPage{Verdict: c.Verdict(), Warnings: c.Warnings, Data: viewerData{Source: c.Model.Source()}}
	holding := 0
	for _, r := range c.Results {
		row := propertyRow{Verdict: r.Verdict, Name: r.Property.Name, States: Count(r.States), Time: Duration(r.Elapsed)}
		switch kind := r.Property.Kind; {
		case kind != verify.LTL && kind != verify.Invariant:
			row.Name = r.Property.String()
		case row.Name != r.Property.Text:
			row.Text = r.Property.Text
		}
		switch r.Verdict {
		case verify.Holds:
			holding++
		case verify.Incomplete:
			row.Remark = r.Limit.Error()
		case verify.Violated:
			row.Length, row.Remark = traceLength(r.Trace), r.Trace.Error
			page.Data.add(r.Trace)
		}
		page.Rows = append(page.Rows, row)
	}
	page.Summary = fmt.Sprintf("%d of %d hold", holding, len(c.Results))
	if c.WeakFairness {
		page.Summary += ", under weak fairness"
	}
	return writePage(w, frame{Command: "check", Title: c.Defines.after(c.Model.Name()), Body: page})
}

func (d *viewerData) add(t *verify.Trace) {
	var ending strings.Builder
	(&Printer{w: &ending}).conclusion(t)
	unindented := strings.ReplaceAll(ending.String(), "\n  ", "\n")
	trace := viewerTrace{Property: t.Property.String(), Steps: []viewerStep{}, Loop: -1, Ending: strings.TrimSpace(unindented)}
	if len(t.Cycle) > 0 {
		trace.Loop = len(t.Prefix)
	}
	d.Names, d.Lanes = nil, len(t.Processes)
	index := map[string]int{}
	for i, v := range slices.Concat(t.Processes, t.Initial) {
		d.Names, trace.Initial, index[v.Name] = append(d.Names, v.Name), append(trace.Initial, v.Value), i
	}
	lane := func(process string) int { return slices.Index(d.Names, process) }
	steps := slices.Concat(t.Prefix, t.Cycle)
	for _, step := range steps {
		s := viewerStep{Moves: []viewerMove{}, Changes: []viewerChange{}}
		for _, move := range step.Moves {
			s.Moves = append(s.Moves, viewerMove{lane(move.Process), move.From, move.To, move.Line})
			s.Changes = append(s.Changes, viewerChange{lane(move.Process), move.To})
		}
		for _, change := range step.Changes {
			s.Changes = append(s.Changes, viewerChange{index[change.Name], change.Value})
		}
		trace.Steps = append(trace.Steps, s)
	}
	trace.Messages = messages(steps)
	d.Traces = append(d.Traces, trace)
}

// messages pairs each receive with the oldest send on its channel that has none yet.
func messages(steps []verify.Step) []viewerMessage {
	all, inTransit := []viewerMessage{}, map[string][]int{}
	for i, step := range steps {
		for _, move := range step.Moves {
			sends := inTransit[move.Channel]
			if move.Direction == verify.Send {
				inTransit[move.Channel] = append(sends, i+1)
			} else if move.Direction == verify.Receive && len(sends) > 0 {
				all, inTransit[move.Channel] = append(all, viewerMessage{move.Channel, sends[0], i + 1}), sends[1:]
			}
		}
	}
	return all
}
