package main

import (
	"testing"

	"github.com/spf13/pflag"
)

func TestFlagValues(t *testing.T) {
	for _, kind := range []struct {
		value pflag.Value
		cases map[string]string // "" where the text must be refused
	}{
		{new(sizeValue), map[string]string{
			"4096": "4096", "2k": "2048", "512M": "536870912", "1.5GiB": "1610612736", "1 gb": "1073741824",
			"0": "", "-1M": "", "NaN": "", "inf": "", "9999999999T": "", "M": "", "": "",
		}},
		{&countValue{new(int64), 1e9}, map[string]string{
			"7": "7", "10M": "10000000", "1.1k": "1100", "1e6": "1000000", "1_000": "1000", "0": "", "1.5": "", "2G": "",
		}},
		{new(durationValue), map[string]string{"90": "1m30s", "0.5": "500ms", "2h": "2h0m0s", "0": "", "soon": ""}},
		{defines{}, map[string]string{"N=5": "N=5", "N = -1": "N=-1", "N": "N", "N=": "N=", "N=a==b": "N=a==b", "=5": ""}},
		{new(languageValue), map[string]string{"dve": "dve", "Promela": "promela", "spin": "", "": ""}},
	} {
		for text, want := range kind.cases {
			got := ""
			if kind.value.Set(text) == nil {
				got = kind.value.String()
			}
			if got != want {
				t.Errorf("%s %q: got %q, want %q", kind.value.Type(), text, got, want)
			}
		}
	}
}
