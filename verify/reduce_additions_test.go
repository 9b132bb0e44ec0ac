package verify_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/modeltest"
	"github.com/lasso-mc/lasso/verify"
)

// compareSafety checks each property by itself, since the less a search observes, the more it reduces.
func (n *reductionTally) compareSafety(t *testing.T, source string, atoms []string) {
	t.Helper()
	m := parse(t, source)
	if !n.compare(t, m, verify.Options{}, verify.Property{Kind: verify.NoDeadlock}) {
		return
	}
	for _, atom := range atoms {
		n.compare(t, m, verify.Options{}, invariant(atom))
		n.compare(t, m, verify.Options{}, invariant("!("+atom+")"))
	}
}

func TestReductionKeepsVerdictsWithAdditions(t *testing.T) {
	var n reductionTally
	for seed := range uint64(rounds(100, 6000)) {
		generated := modeltest.Random(seed, modeltest.Options{Faults: seed%4 == 0, Assumptions: true})
		n.compareSafety(t, generated.Source, generated.Atoms[2:4])
	}
	if t.Logf("%+v", n); min(n.Smaller, n.Paths, n.Errors) < n.Checks/50 {
		t.Error("too few cases are reduced")
	}
}

// bufferModel returns processes that share nothing but two buffers. A send and a receive commute,
// so a reduction goes wrong here if it overlooks what len and a match read.
func bufferModel(random *rand.Rand) (source string, atoms []string) {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	buffer := func() string { return pick("c[0]", "c[0]", "c[1]", "c[k]") }
	length := func(buffer string) string { return "len(" + buffer + ") " + pick("== 0", "== 1", "> 0", "< 2", "== 2") }
	source = "type Kind = enum { A, B };\nchannel {Kind} c[2][" + pick("1", "2", "2", "3") + "];\n"
	for p := range 3 {
		var transitions []string
		for i := range 3 + random.IntN(2) {
			send, receive := "sync "+buffer()+"!"+pick("A", "B", "k")+";", "sync "+buffer()+"?"+pick("A", "B", "_", "k")+";"
			transitions = append(transitions, fmt.Sprintf("t%d: s%d -> s%d { %s %s %s }", i, i%3, (i+1+i/3)%4,
				pick("", "", "", "", "guard "+length(buffer())+";"),
				pick("", send, []string{send, receive, pick(send, receive)}[p], []string{send, receive, ""}[p]),
				pick("", "", "", "", "effect if ("+length(buffer())+") { k = B };")))
		}
		source += fmt.Sprintf("process P%d { Kind k; state s0, s1, s2, s3; init s0; final %s; %s\n  trans %s; }\n",
			p, pick("s3", "s0, s3", "s1, s2, s3", "s0, s1, s2, s3"), pick("", "", "optional t0;", "optional t1;"), strings.Join(transitions, ",\n    "))
		atoms = append(atoms, fmt.Sprintf(pick("P%d.s2", "P%d.s3", "P%d->k == B"), p))
	}
	return source + "system async;", append(atoms, length("c[0]"), length("c[0]")+" && "+length("c[1]"))
}

func TestReductionKeepsVerdictsWithLenAndMatches(t *testing.T) {
	var n reductionTally
	for seed := range uint64(rounds(150, 10_000)) {
		source, atoms := bufferModel(rand.New(rand.NewPCG(seed, 0)))
		n.compareSafety(t, source, atoms)
	}
	if t.Logf("%+v", n); n.PartialOrder < n.Checks/2 || n.Smaller < n.Holds/2 || min(n.Holds, n.Paths) < n.Checks/20 {
		t.Error("too few cases are reduced")
	}
}
