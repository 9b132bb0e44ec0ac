package lines

import (
	"strconv"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/fuzztest"
)

func FuzzNumber(f *testing.F) {
	const most = "18446744073709551615"
	for n := range len(most) + 1 {
		for _, after := range []string{"", "6", " 1234567", ":///////", "\xff\xff0000000"} {
			f.Add(most[:n] + after)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		defer fuzztest.Bound(t)()
		prefix := text[:len(text)-len(strings.TrimLeft(text, "0123456789"))]
		want, err := strconv.ParseUint(prefix, 10, 64)
		if err != nil {
			want, prefix = 0, ""
		}
		if got, digits := Number([]byte(text)); got != want || digits != len(prefix) {
			t.Errorf("Number(%q) = %d, %d", text, got, digits)
		}
		if _, ok := Canonical([]byte(text)); ok != (text == strconv.FormatUint(want, 10)) {
			t.Errorf("Canonical(%q) = %t", text, ok)
		}
	})
}
