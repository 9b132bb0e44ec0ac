package edgelist

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/internal/diag"
	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
	"github.com/lasso-mc/lasso/internal/textio"
)

func changes(content string, o Options) (string, error) {
	r, err := textio.NewReader("c", strings.NewReader(content))
	if err != nil {
		return "", err
	}
	defer r.Close()
	var all []string
	err = ReadChanges(r, diag.NewReporter("c", nil), o, func(c Change) error {
		all = append(all, fmt.Sprintf("%d:%t:%s>%s", c.Line, c.Insert, c.From, c.To))
		return nil
	})
	return strings.Join(all, " "), err
}

var changeFiles = map[string]string{
	"":                                        "",
	"op,source,target\n":                      "",
	"+ 1 2\n- 2 3":                            "1:true:1>2 2:false:2>3",
	"# batch\r\n\r\n+\t1\t2\t9\r\n":           "3:true:1>2",
	"change;u;v\n\"-\";\"1\";\"2\"\n;;\n":     "2:false:1>2",
	"op,a,b\n+,Ann Lee,bob\n":                 "2:true:Ann Lee>bob",
	"Batch 3 - May\n\n+ a b\n":                "3:true:a>b",
	"Changes of May\n+,1,2\n":                 "2:true:1>2",
	"target,source,op\n2,1,+\n":               "2:true:1>2",
	"+,1,2,\"a\nb\"\n-,1,2\n":                 "1:true:1>2 3:false:1>2",
	"+ source target\n+ from to\n":            "1:true:source>target 2:true:from>to",
	"+ 1 2\n+ 2 new\n- 1 2\n+ -1 007\n":       "1:true:1>2 2:true:2>new 3:false:1>2 4:true:-1>007",
	"op,source,target\n+,1,2\n-,source,1\n\n": "2:true:1>2 3:false:source>1",
}

func TestChanges(t *testing.T) {
	for content, want := range changeFiles {
		if got, err := changes(content, Options{}); got != want || err != nil {
			t.Errorf("%q: got %q, %v; want %q", content, got, err, want)
		}
	}
}

func TestMalformedChangeIsNoTitle(t *testing.T) {
	for content, line := range map[string]int{
		"* 1 2\n+ 1 2\n": 1, "1 2\n+ 1 2\n": 1, "add a b\n+ c d\n": 1, "+ 1\n+ 1 2\n": 1, "ann bob\n": 1, "++ a b\n+ c d\n": 1,
		"* from to\n+ 1 2\n": 1, "+ 1 2\nnonsense\n": 2, "+ 1 2\n- 3\n": 2, "op u v\nx 1 2\n+ 1 2\n": 2, "+ 1 2\n+\n": 2,
	} {
		got, err := changes(content, Options{})
		if place, ok := errors.AsType[*explore.InputError](err); !ok || place.Line != line {
			t.Errorf("%q: got %q, %v; want an error in line %d", content, got, err, line)
		}
	}
}

func TestChangeErrorsNameOptions(t *testing.T) {
	_, err := changes("+ 1 2\n- 2 NaN\n", Options{})
	if got, ok := errors.AsType[*explore.InputError](err); !ok || got.Line != 2 || !strings.Contains(got.Message, `ReadOptions.Names="text"`) {
		t.Errorf("got %v, want an error in line 2 that names the option", err)
	}
}

func FuzzChanges(f *testing.F) {
	for content := range changeFiles {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		defer fuzztest.Bound(t)()
		if _, err := changes(content, Options{}); err != nil && !errors.As(err, new(*explore.InputError)) {
			t.Fatalf("an error without a file: %v", err)
		}
	})
}
