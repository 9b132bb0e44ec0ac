package report

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/verify"
)

func junitOf(t *testing.T, c Check) junitSuite {
	t.Helper()
	var text bytes.Buffer
	if err := c.WriteJUnit(&text); err != nil {
		t.Fatal(err)
	}
	var document struct {
		Suite junitSuite `xml:"testsuite"`
	}
	if err := xml.Unmarshal(text.Bytes(), &document); err != nil {
		t.Fatal(err)
	}
	return document.Suite
}

func TestJUnitCarriesTheCounterexample(t *testing.T) {
	suite := junitOf(t, checked(t, markup, relay, verify.Options{}))
	if suite.Name != markup || suite.Tests != 3 || suite.Failures != 2 || suite.Errors != 0 || suite.Cases[2].Failure != nil {
		t.Fatalf("got %q with %d tests, %d failures, %d errors", suite.Name, suite.Tests, suite.Failures, suite.Errors)
	}
	if failure := suite.Cases[0].Failure; failure.Message != "counterexample: 10,000 steps" || !strings.Contains(failure.Text, "n < 2500") {
		t.Errorf("got %q and %.200q", failure.Message, failure.Text)
	}
}

func TestReportsRecordDefines(t *testing.T) {
	c := checked(t, "relay", relay, verify.Options{Options: explore.Options{MaxStates: 10}})
	if suite := junitOf(t, c); suite.Defines != nil {
		t.Errorf("got %v without -D", suite.Defines)
	}
	c.Defines = Defines{Numbers: map[string]int{"N": 5, "K": -1}, Macros: map[string]string{"M": "a<b"}}
	if got := fmt.Sprint(junitOf(t, c).Defines); got != "&{[{K -1} {M a<b} {N 5}]}" {
		t.Errorf("got %s", got)
	}
	var page strings.Builder
	if err := c.WritePage(&page); err != nil || !strings.Contains(page.String(), "relay -D K=-1 -D M=a&lt;b -D N=5</h1>") {
		t.Errorf("the heading lacks the values; error %v", err)
	}
}

func TestJUnitDoesNotPassAnIncompleteSearch(t *testing.T) {
	suite := junitOf(t, checked(t, "relay", relay, verify.Options{Options: explore.Options{MaxStates: 10}}))
	if suite.Errors != 3 || suite.Cases[0].Error == nil {
		t.Errorf("got %d errors, want 3", suite.Errors)
	}
}
