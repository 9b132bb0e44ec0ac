package main

import (
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
)

const (
	ufsccLog = `dve2lts-mc( 0/ 2): Empty product with LTL!
dve2lts-mc( 0/ 2): total scc count:            556
dve2lts-mc( 0/ 2): unique states count:        12498
dve2lts-mc( 0/ 2): unique transitions count:   33369
dve2lts-mc( 0/ 2): Explored 13442 states 35839 transitions, fanout: 2.666
`
	cndfsLog = `dve2lts-mc( 0/ 2): Explored 28442 states 112575 transitions, fanout: 3.958
dve2lts-mc( 0/ 2): State space has 24965 states, 12467 are accepting
`
	bfsLog = `dve2lts-mc( 0/ 2): ~36 levels ~10000 states ~26442 transitions
dve2lts-mc( 0/ 2): Explored 12498 states 33369 transitions, fanout: 2.670
`
	spinLog = `Depth=  838 States=    1e+06 Transitions= 5e+06
State-vector 76 byte, depth reached 838, errors: 0
      985 states, stored
     4008 states, matched
`
	rumurLog  = "Status:\n\n\tNo error found.\n\n\t9820 states, 27228 rules fired in 0s.\n"
	sccJSON   = `{"states":80,"transitions":212,"deadlocks":1,"sccs":2,"largest":79,"seconds":0.1,"complete":true}`
	checkJSON = `{"verdict":"holds","results":[{"verdict":"holds","states":80}]}`
)

var (
	parseUFSCC    = ltsminSearch{strategy: "ufscc"}.parse
	parseUFSCCLTL = ltsminSearch{strategy: "ufscc", formula: "[] p"}.parse
	parseCNDFS    = ltsminSearch{strategy: "cndfs", formula: "[] p"}.parse
	parseBFS      = ltsminSearch{strategy: "bfs", deadlock: true}.parse
)

type counts = map[string]int64

// outputs holds what the programs print, and its meaning: nil for a run that must not be trusted.
var outputs = map[string]struct {
	parse  func(output) (answer, error)
	text   string
	status int
	want   *answer
}{
	"ufscc":           {parseUFSCC, ufsccLog, 0, &answer{"", counts{"states": 12498, "transitions": 33369, "sccs": 556}, 12498}},
	"ufscc, holds":    {parseUFSCCLTL, ufsccLog, 0, &answer{holds, nil, 12498}},
	"ufscc, cycle":    {parseUFSCCLTL, "Accepting cycle FOUND at depth ~24!\n" + ufsccLog, 1, &answer{verdict: violated}},
	"ufscc, aborted":  {parseUFSCC, ufsccLog, 255, nil},
	"ufscc, silent":   {parseUFSCC, "", 0, nil},
	"cndfs, holds":    {parseCNDFS, cndfsLog, 0, &answer{holds, nil, 24965}},
	"bfs, holds":      {parseBFS, bfsLog, 0, &answer{holds, counts{"states": 12498, "transitions": 33369}, 12498}},
	"bfs, deadlock":   {parseBFS, "Deadlock found in state at depth 5!\n" + bfsLog, 1, &answer{verdict: violated}},
	"bfs, reduced":    {ltsminSearch{strategy: "bfs", reduces: true}.parse, "Deadlock found\n" + bfsLog, 1, &answer{violated, nil, 12498}},
	"bfs, bad status": {parseBFS, bfsLog, 1, nil},

	"spin":                {parseSpin, spinLog, 0, &answer{holds, counts{"states": 985, "transitions": 4992}, 985}},
	"spin, deadlock":      {parseSpin, "pan:1: invalid end state (at depth 7)\n", 0, &answer{verdict: violated}},
	"spin, too deep":      {parseSpin, "error: max search depth too small\n" + spinLog, 0, nil},
	"spin, out of memory": {parseSpin, "Warning: Search not completed\n" + spinLog, 0, nil},
	"spin, many edges":    {parseSpin, strings.Replace(spinLog, "4008", "4.0080001e+08", 1), 0, &answer{holds, counts{"states": 985}, 985}},
	"spin, rounded count": {parseSpin, strings.Replace(spinLog, "985", "1.2345678e+08", 1), 0, nil},

	"rumur":              {parseRumur, rumurLog, 0, &answer{holds, counts{"states": 9820, "transitions": 27228}, 9820}},
	"rumur, deadlock":    {parseRumur, "\n\tdeadlock\n\n\t1 error(s) found.\n", 1, &answer{verdict: violated}},
	"rumur, other error": {parseRumur, "\t1 error(s) found.\n\t3 states, 2 rules fired in 0s.\n", 1, nil},

	"scc": {parseLassoSCC, sccJSON, 0,
		&answer{"", counts{"states": 80, "transitions": 212, "deadlocks": 1, "sccs": 2, "largest": 79}, 80}},
	"scc, incomplete":     {parseLassoSCC, strings.Replace(sccJSON, "true", "false", 1), 0, nil},
	"scc, no JSON":        {parseLassoSCC, "", 2, nil},
	"check":               {parseLassoCheck, checkJSON, 0, &answer{holds, counts{"states": 80}, 80}},
	"check, violated":     {parseLassoCheck, strings.ReplaceAll(checkJSON, holds, violated), 1, &answer{violated, nil, 80}},
	"check, incomplete":   {parseLassoCheck, strings.ReplaceAll(checkJSON, holds, "incomplete"), 3, nil},
	"check, wrong status": {parseLassoCheck, checkJSON, 1, nil},

	"assertions":           {parseLassoAssertions, checkJSON, 0, &answer{holds, counts{"states": 80}, 80}},
	"assertions, violated": {parseLassoAssertions, strings.ReplaceAll(checkJSON, holds, violated), 1, nil},
	"assertions, none":     {parseLassoAssertions, `{"verdict":"holds","results":[]}`, 0, nil},
}

func TestParsers(t *testing.T) {
	for name, c := range outputs {
		got, err := c.parse(output{stdout: c.text, status: c.status})
		if (err != nil) != (c.want == nil) || err == nil && !reflect.DeepEqual(got, *c.want) {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}

func TestFullTableOutweighsCounts(t *testing.T) {
	for table, want := range map[string]error{"tree leafs": errLeavesFull, "tree roots": errRootsFull} {
		log := "dve2lts-mc( 1/ 2): Error: " + table + " table full! Change -s/--ratio.\n" + ufsccLog
		if _, err := parseUFSCC(output{stderr: log}); !errors.Is(err, want) {
			t.Errorf("%s: got %v", table, err)
		}
	}
}

func FuzzParsers(f *testing.F) {
	for _, c := range outputs {
		f.Add(c.text, c.status)
	}
	parsers := []func(output) (answer, error){parseUFSCCLTL, parseCNDFS, parseBFS, parseSpin, parseRumur, parseLassoCheck, parseLassoAssertions}
	f.Fuzz(func(t *testing.T, text string, status int) {
		defer fuzztest.Bound(t)()
		for i, parse := range parsers {
			if got, err := parse(output{stdout: text, status: status}); err == nil && got.verdict == holds && status != 0 {
				t.Errorf("parser %d says holds of a run with status %d", i, status)
			}
		}
	})
}
