package report

import (
	"testing"
	"time"
)

func TestNumbers(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Count(0), "0"},
		{Count(999), "999"},
		{Count(-123456), "-123,456"},
		{Count(11845035), "11,845,035"},
		{Plural(1, "state"), "1 state"},
		{Plural(1000, "state"), "1,000 states"},
		{Short(999), "999"},
		{Short(999.6), "1.00k"},
		{Short(999_700), "1.00M"},
		{Bytes(512), "512 B"},
		{Bytes(3 << 29), "1.5 GiB"},
		{Duration(4200 * time.Microsecond), "4.20 ms"},
		{Duration(12500 * time.Millisecond), "12.5 s"},
		{Duration(185 * time.Second), "3m05s"},
		{Duration(26 * time.Hour), "26h00m"},
		{Percent(0, 0), "0%"},
		{Percent(1, 8), "12.5%"},
		{Percent(1, 1e6), "<0.01%"},
		{Percent(999_999, 1e6), ">99.9%"},
		{Percent(7, 7), "100%"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
