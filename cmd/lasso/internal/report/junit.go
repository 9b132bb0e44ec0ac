package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/lasso-mc/lasso/verify"
)

type junitSuite struct {
	Name     string        `xml:"name,attr"`
	Tests    int           `xml:"tests,attr"`
	Failures int           `xml:"failures,attr"`
	Errors   int           `xml:"errors,attr"`
	Seconds  string        `xml:"time,attr"`
	Defines  *junitDefines `xml:"properties"`
	Cases    []junitCase   `xml:"testcase"`
	Warnings string        `xml:"system-err,omitempty"`
}

type junitDefines struct {
	List []define `xml:"property"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Seconds string        `xml:"time,attr"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Type    string `xml:"type,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes the verdicts as JUnit XML, with a test case for each property.
// An incomplete search is an error, not a skipped test, so that it never passes.
func (c Check) WriteJUnit(w io.Writer) error {
	suite := junitSuite{Name: c.Model.Name(), Tests: len(c.Results), Warnings: strings.Join(c.Warnings, "\n")}
	if list := c.Defines.list(); len(list) > 0 {
		suite.Defines = &junitDefines{list}
	}
	var total, safety float64
	for _, r := range c.Results {
		test := junitCase{Name: r.Property.String(), Class: suite.Name, Seconds: fmt.Sprintf("%.3f", r.Elapsed.Seconds())}
		var trace strings.Builder
		if r.Trace != nil {
			(&Printer{w: &trace}).Trace(r.Trace)
		}
		switch fairness := c.fairness(r); {
		case r.Verdict == verify.Incomplete:
			test.Error = &junitProblem{r.Limit.Error(), string(r.Verdict), "stopped after " + Plural(r.States, "state")}
			suite.Errors++
		case r.Verdict == verify.Violated:
			message := neverReached
			if r.Trace != nil {
				message = strings.TrimSuffix("counterexample: "+traceLength(r.Trace)+", "+fairness, ", ")
			}
			test.Failure = &junitProblem{message, string(r.Verdict), trace.String()}
			suite.Failures++
		case fairness != "":
			test.Output = "holds " + fairness
		default:
			test.Output = trace.String()
		}
		if c.algorithm(r) == sharedSearch {
			safety = max(safety, r.Elapsed.Seconds())
		} else {
			total += r.Elapsed.Seconds()
		}
		suite.Cases = append(suite.Cases, test)
	}
	suite.Seconds = fmt.Sprintf("%.3f", total+safety)
	text, err := xml.MarshalIndent(struct {
		XMLName xml.Name   `xml:"testsuites"`
		Suite   junitSuite `xml:"testsuite"`
	}{Suite: suite}, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	}
	return err
}
