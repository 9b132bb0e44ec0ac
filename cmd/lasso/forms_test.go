package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lasso-mc/lasso/internal/oracle/searchtest"
)

// A script is a random model with a single run, so that its states are known and
// a simulation passes all of them. One process takes a step to each of its states in
// turn, and sets its variables. A few names serve for everything that has one.
type script struct {
	*rand.Rand
	process, index, buffer  string
	globals, locals, states []string
	values                  []map[string]int // in each state, by "x" for a global and "->x" for a local
}

// only is the index of the one instance of each template.
const only = 2

func newScript(seed uint64) *script {
	s := &script{Rand: rand.New(rand.NewPCG(seed, 0))}
	names := func(n int) []string {
		all := strings.Fields("a b i F G U")
		s.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
		return all[:n]
	}
	unshadowed := names(3)
	s.globals, s.index = unshadowed[:2], unshadowed[2]
	s.process, s.buffer, s.locals, s.states = names(1)[0], names(1)[0], names(3), names(3)
	for range s.states {
		values := map[string]int{}
		for i, name := range slices.Concat(s.globals, s.locals) {
			values[strings.Repeat("->", min(i/len(s.globals), 1))+name] = s.IntN(3)
		}
		s.values = append(s.values, values)
	}
	return s
}

func (s *script) pick(options ...string) string { return options[s.IntN(len(options))] }

// source returns the model, with more declarations. A local hides a global from its
// process, so a second process sets the globals, in a rendezvous.
func (s *script) source(more string) string {
	assign := func(prefix string, names []string, state int) string {
		var parts []string
		for _, name := range names {
			parts = append(parts, fmt.Sprintf("%s = %d", name, s.values[state][prefix+name]))
		}
		return strings.Join(parts, ", ")
	}
	text := fmt.Sprintf("byte %s; channel step; channel {byte} %s[1];\n", assign("", s.globals, 0), s.buffer)
	text += fmt.Sprintf("process %s[k in %d..%[2]d] { byte %s; state %s; init %s; trans ", s.process, only, assign("->", s.locals, 0), strings.Join(s.states, ", "), s.states[0])
	setter := "process Setter { state s0, s1, s2; init s0; trans "
	for i := 1; i < len(s.states); i++ {
		text += fmt.Sprintf("%s -> %s { sync step!; effect %s; }, ", s.states[i-1], s.states[i], assign("->", s.locals, i))
		setter += fmt.Sprintf("s%d -> s%d { sync step?; effect %s; }, ", i-1, i, assign("", s.globals, i))
	}
	text += fmt.Sprintf("%s -> %[1]s {}; }\n%ss2 -> s2 { sync %s!1; }; }\n", s.states[2], setter, s.buffer)
	return text + more + "\nsystem async;\n"
}

// A term is the text of an expression, with # for the index, and its value in a state.
type term struct {
	text  string
	level int // of its loosest operator
	value func(state int) int
}

func (t term) at(level int) string {
	if t.level < level {
		return "(" + t.text + ")"
	}
	return t.text
}

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Levels of precedence, as the language has them.
const (
	arrowLevel = iota
	implyLevel
	compareLevel = 6
	operandLevel = 9
)

var binaries = []struct {
	text  string
	level int
	apply func(x, y int) int
}{
	{"->", arrowLevel, func(x, y int) int { return truth(x == 0 || y != 0) }},
	{"<->", arrowLevel, func(x, y int) int { return truth((x == 0) == (y == 0)) }},
	{"imply", implyLevel, func(x, y int) int { return truth(x == 0 || y != 0) }},
	{"imply", implyLevel, func(x, y int) int { return truth(x == 0 || y != 0) }},
	{"||", 2, func(x, y int) int { return truth(x != 0 || y != 0) }},
	{"&&", 3, func(x, y int) int { return truth(x != 0 && y != 0) }},
	{"|", 4, func(x, y int) int { return x | y }},
	{"&", 5, func(x, y int) int { return x & y }},
	{"==", compareLevel, func(x, y int) int { return truth(x == y) }},
	{"<", compareLevel + 1, func(x, y int) int { return truth(x < y) }},
}

// term returns an expression with no more parentheses than the language needs.
func (s *script) term(depth int) term {
	switch kind := s.IntN(8); {
	case depth == 0:
		return s.operand()
	case kind == 0:
		x := s.term(depth - 1)
		return term{s.pick("!", "not ") + x.at(operandLevel), operandLevel, func(at int) int { return truth(x.value(at) == 0) }}
	case kind < 3:
		x, n := s.term(depth/2), s.IntN(2)
		return term{fmt.Sprint(x.at(compareLevel), " == ", n), compareLevel, func(at int) int { return truth(x.value(at) == n) }}
	}
	op, x, y := binaries[s.IntN(len(binaries))], s.term(depth-1), s.term(s.IntN(depth))
	left, right := op.level, op.level+1
	if op.level == arrowLevel { // An arrow would regroup a chain beside it, or read a local.
		left, right, y.text = implyLevel+1, arrowLevel, "("+y.text+")"
	}
	return term{x.at(left) + " " + op.text + " " + y.at(right), op.level, func(at int) int { return op.apply(x.value(at), y.value(at)) }}
}

func (s *script) operand() term {
	global, local, state := s.pick(s.globals...), s.pick(s.locals...), s.IntN(len(s.states))
	switch s.IntN(5) {
	case 0:
		return term{global, operandLevel, func(at int) int { return s.values[at][global] }}
	case 1:
		return term{s.process + "[#]->" + local, operandLevel, func(at int) int { return s.values[at]["->"+local] }}
	case 2:
		text := fmt.Sprintf("(exists %s in 0..# - 1: %[1]s == %s)", s.index, global)
		return term{text, operandLevel, func(at int) int { return truth(s.values[at][global] < only) }}
	}
	return term{s.process + "[#]." + s.states[state], operandLevel, func(at int) int { return truth(at == state) }}
}

// runJSON returns a command's status and warnings.
func runJSON(t *testing.T, args ...string) (status int, warnings string) {
	t.Helper()
	var stdout, stderr bytes.Buffer
	status = run(t.Context(), append(args, "--json"), nil, &stdout, &stderr)
	var result struct{ Warnings []string }
	if err := json.Unmarshal(stdout.Bytes(), &result); err != nil {
		t.Fatalf("%q: %v\n%s", args, err, &stderr)
	}
	return status, strings.Join(result.Warnings, "\n") + stderr.String()
}

// otherReading matches the warnings that a text may be read in two ways, and the refusal of one.
var otherReading = regexp.MustCompile(`only the first operand|a imply b imply c|both a state and a variable|is logical here|is bitwise|it is unclear`)

func TestEveryFormHasOneVerdict(t *testing.T) {
	t.Chdir(t.TempDir())
	seeds, tally := uint64(100), map[string]int{}
	if searchtest.Stress() {
		seeds = 3000
	}
	for seed := range seeds {
		s := newScript(seed)
		want, e := s.IntN(2), s.term(1+s.IntN(3))
		for truth(slices.Contains([]int{e.value(0), e.value(1), e.value(2)}, 0)) != want {
			e = s.term(1 + s.IntN(3))
		}
		long := strings.Repeat("true && ", 40)
		text := long + "/* it's long */ (" + strings.ReplaceAll(e.text, "#", fmt.Sprint(only)) + ")"
		if seed%2 == 0 {
			text = strings.ReplaceAll(e.text, "#", fmt.Sprint(only))
		}
		template := fmt.Sprintf("p[%s in %d..%[2]d]: ", s.index, only)
		indexed := strings.ReplaceAll(e.text, "#", s.index)
		writeFile(t, "p.ltl", "G true\n-1 < 0\nG ("+text+")\n")

		explained := false // by a warning about the text as the model's own
		for i, form := range []struct {
			isOwn    bool
			declared string
			flags    []string
		}{
			{true, fmt.Sprintf("process Watcher { state s; init s; assert s: %strue, s: %s; }", long, text), []string{"--assertions"}},
			{true, "invariant p: " + text + ";", []string{"--property=p"}},
			{true, "invariant " + template + indexed + ";", []string{"--property=p"}},
			{false, "ltl " + template + "G (" + indexed + ");", []string{"--property=p"}},
			{false, "", []string{"--invariant", text}},
			{false, "", []string{"--ltl", "G (" + text + ")"}},
			{false, "", []string{"--ltl-file", "p.ltl"}},
		} {
			source := s.source(form.declared)
			writeFile(t, "m.dve", source)
			got, warnings := runJSON(t, append([]string{"check", "m.dve", "-j1", "--trace", "trace.json"}, form.flags...)...)
			explained = explained || i == 0 && otherReading.MatchString(warnings)
			if got != want && (form.isOwn || !explained && !otherReading.MatchString(warnings)) {
				t.Fatalf("seed %d: %q gives status %d, want %d, with %q on\n%s", seed, form.flags, got, want, warnings, source)
			}
			tally["differ"] += truth(got != want)
			if got == statusViolated {
				if status, _ := runJSON(t, "replay", "m.dve", "trace.json"); status != 0 {
					t.Fatalf("seed %d: the trace of %q does not replay on\n%s", seed, form.flags, source)
				}
			}
			if form.isOwn {
				if status, _ := runJSON(t, "simulate", "m.dve", "--seed=1"); status != want {
					t.Fatalf("seed %d: simulate gives status %d on\n%s", seed, status, source)
				}
			}
		}
		tally["warned"] += truth(explained)
	}
	if t.Log(tally); tally["differ"] == 0 || tally["warned"] > int(seeds/2) {
		t.Error("the cases are one-sided: no reading differs, or most are warned of")
	}
}
