package report

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/lasso-mc/lasso/cmd/lasso/internal/compare"
	"github.com/lasso-mc/lasso/explore"
	"github.com/lasso-mc/lasso/graph"
	"github.com/lasso-mc/lasso/model"
	"github.com/lasso-mc/lasso/verify"
)

// markup stands for a name that a page must not take for HTML.
const markup = `</script><img src=x><b id="bold">&amp;`

// driver runs in a page after its own scripts. It reports each expression's value
// as text, and any error of the page itself.
const driver = `<script>
const text = selector => [...document.querySelectorAll(selector)].map(e => e.textContent.trim()).join("|");
const count = selector => document.querySelectorAll(selector).length;
const press = (...keys) => keys.forEach(key => document.dispatchEvent(new KeyboardEvent("keydown", {key})));
const overlaps = () => {
  const boxes = [...document.querySelectorAll("#window .pill, #window .step, #window .channel, #window .changes")].map(e => e.getBoundingClientRect());
  return boxes.filter((a, i) => boxes.slice(i + 1).some(b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)).length;
};
const answers = [%s].map(ask => { try { return String(ask()); } catch (error) { return String(error); } });
document.body.textContent = "ANSWERS" + JSON.stringify([...answers, failures.join()]) + "END";
</script></body>`

// An expectation is a JavaScript expression and its value as text.
type expectation struct{ ask, want string }

// inBrowser opens a page in headless Chromium and evaluates the expressions in order.
func inBrowser(t *testing.T, write func(io.Writer) error, expectations ...expectation) {
	t.Helper()
	var page bytes.Buffer
	if err := write(&page); err != nil {
		t.Fatal(err)
	}
	expectations = append(expectations, expectation{`count("img, #bold, [src], [href]")`, "0"})
	var asks []string
	for _, e := range expectations {
		asks = append(asks, "() => ("+e.ask+")")
	}
	driven := strings.NewReplacer(
		"<body>", "<body><script>const failures = []; onerror = message => failures.push(message);</script>",
		"</body>", fmt.Sprintf(driver, strings.Join(asks, ", ")),
	).Replace(page.String())

	dom := dumpDOM(t, driven)
	match := regexp.MustCompile(`<body>ANSWERS(.*)END`).FindStringSubmatch(dom)
	var answers []string
	if match == nil || json.Unmarshal([]byte(html.UnescapeString(match[1])), &answers) != nil {
		t.Fatalf("the page gave no answers: %.500s", dom)
	}
	for i, e := range append(expectations, expectation{"errors in the page", ""}) {
		if answers[i] != e.want {
			t.Errorf("%s\n got %q\nwant %q", e.ask, answers[i], e.want)
		}
	}
}

func dumpDOM(t *testing.T, page string) string {
	t.Helper()
	chromium, err := exec.LookPath("chromium")
	if err != nil || testing.Short() {
		t.Skip("needs chromium on PATH, and no -short")
	}
	folder := t.TempDir()
	path := filepath.Join(folder, "page.html")
	if err := os.WriteFile(path, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	args := strings.Fields(`--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
		--disable-component-update --disable-sync --window-size=1366,768 --dump-dom`)
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox") // Chromium does not start as root without it.
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	dom, err := exec.CommandContext(ctx, chromium, append(args, "--user-data-dir="+filepath.Join(folder, "profile"), path)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return string(dom)
}

func checked(t *testing.T, name, source string, opts verify.Options) Check {
	t.Helper()
	m, err := model.Parse(name, source, nil)
	if err != nil {
		t.Fatal(err)
	}
	properties, err := verify.Default(m)
	if err != nil {
		t.Fatal(err)
	}
	verdicts, err := verify.Check(t.Context(), m, properties, opts)
	if err != nil {
		t.Fatal(err)
	}
	return Check{Report: verdicts, Model: m}
}

// relay has a single run: four steps for each value of n up to 2500, and then a loop.
const relay = `int n; // ` + markup + `
channel {byte} mail[1];
channel thanks;
process A { state send, wait, count; init send; trans
  send -> wait { sync mail!7; },
  wait -> count { sync thanks?; },
  count -> send { effect n = n + (n < 2500); }; }
process B { byte got; state read, reply; init read; trans
  read -> reply { sync mail?got; },
  reply -> read { sync thanks!; }; }
invariant small: n < 2500;
ltl returns: G F n == 0;
system async;`

func TestCheckPage(t *testing.T) {
	inBrowser(t, checked(t, markup, relay, verify.Options{}).WritePage,
		expectation{`text("h1")`, "lasso check " + markup},
		expectation{`text("#source .comment")`, "// " + markup},
		expectation{`text("td .badge")`, "violated|violated|holds"},
		expectation{`text("#lanes span")`, "|A|B"},
		expectation{`text("#position")`, "step 0 of 10,000"},
		expectation{`press("ArrowRight", "ArrowRight"), text("#values .changed .value")`, "reply|7|[]"},
		expectation{`text(".fired")`, "read -> reply { sync mail?got; },"},
		expectation{`press("ArrowDown"), count(".fired")`, "2"},
		expectation{`text("#window .channel").slice(0, 21)`, "mail!7|mail?7|thanks!"},
		expectation{`document.querySelector("#values button:nth-child(3)").click(), text("#when")`, "after step 4"},
		expectation{`press("End", "ArrowRight"), text("#position, #values .changed .value")`, "step 10,000 of 10,000|send|2500"},
		expectation{`text("#window .step").endsWith("|9999|10000") && count("#window *") < 500`, "true"},
		expectation{`press("Home", "PageDown", "ArrowLeft"), text("#when")`, "after step 19"},
		expectation{`count(".looped")`, "0"},
		expectation{`document.querySelectorAll(".choose")[1].click(), press("l"), text("#property") + count(".looped")`, "to returns1"},
		expectation{`(start => (press("End", "ArrowRight"), text("#when") === start))(text("#when"))`, "true"},
		expectation{`(light => (document.getElementById("theme").click(), getComputedStyle(document.body).color !== light))(getComputedStyle(document.body).color)`, "true"},
	)
}

// crowd has ten processes with long names and messages, and a run in which all move.
const crowd = `byte turn, spare[3];
channel {byte, byte, byte} aRendezvousWithALongName[0], aBufferWithALongName[1];
process Participant[10] { byte first, second, third; state waitingForItsTurn, sendingToItsNeighbour, hasFinished; init waitingForItsTurn; trans
  waitingForItsTurn -> sendingToItsNeighbour { guard self == 0; },
  waitingForItsTurn -> sendingToItsNeighbour { guard turn == self && self % 2 == 0; sync aBufferWithALongName?{first, second, third}; },
  waitingForItsTurn -> sendingToItsNeighbour { guard turn + 1 == self; sync aRendezvousWithALongName?{first, second, third}; effect turn = self; },
  sendingToItsNeighbour -> hasFinished { guard self % 2 == 0; sync aRendezvousWithALongName!{100, 101, 102}; },
  sendingToItsNeighbour -> hasFinished { guard self % 2 == 1; sync aBufferWithALongName!{200, 201, 202}; effect turn = self + 1; }; }
invariant short: turn < 10;
ltl returns: G F turn == 0;
system async;`

func TestTenLanesFitALaptop(t *testing.T) {
	inBrowser(t, checked(t, "crowd", crowd, verify.Options{}).WritePage,
		expectation{`text("#property") + count(".choose[aria-pressed=true]")`, "to short, to returns and to deadlock freedom3"},
		expectation{`text("#lanes span").split("|").map(name => name.slice(-3)).join("")`, "[0][1][2][3][4][5][6][7][8][9]"},
		expectation{`(box => box.scrollWidth - box.clientWidth)(document.getElementById("diagram"))`, "0"},
		expectation{`count("#window .channel") > 5 && overlaps()`, "0"},
		expectation{`press("End"), count("#window .channel") > 5 && overlaps()`, "0"},
		expectation{`text("#when") + text("#window .changes").split("|").at(-1)`, "after step 16the state repeats"},
		expectation{`text("#unfold") + count("#values button[hidden]")`, "Show 6 values that never matter6"},
		expectation{`document.getElementById("unfold").click(), count("#values button[hidden]")`, "0"},
	)
}

// chain passes a message on twice in one step, and has a process that takes no part.
const chain = `#include "pass.h"
chan first = [0] of { byte }, second = [0] of { byte };
byte got;
active proctype bystander() { end: false }
proctype last() { atomic { second?got; assert(got == 0) } }
proctype middle() { byte m; atomic { first?m; pass(m) } }
init { atomic { run last(); run middle() }; first!7 }`

func TestPromelaPage(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("pass.h", []byte("inline pass(v) {\nprintf(\"<img src=x>\");\nsecond!v\n}"), 0o600); err != nil {
		t.Fatal(err)
	}
	inBrowser(t, checked(t, "chain.pml", chain, verify.Options{}).WritePage,
		expectation{`text("#lanes span").split("|").sort().join()`, ",init,last,middle"},
		expectation{`text("#values button:not(.absent) .name")`, "bystander|init|got"},
		expectation{`text("#window .step")`, "start|1|2"},
		expectation{`text("#window .channel") + count(".buffered")`, "first!7|second!70"},
		expectation{`press("j", "j", "j", "j"), text("#when, #file, .fired")`, `within step 2|pass.h|printf("<img src=x>");`},
		expectation{`text("#window .changes").includes("“<img src=x>”")`, "true"},
		expectation{`press("End"), text("#position, #file")`, "step 2 of 2|"},
		expectation{`text(".fails text")`, "assert(got == 0)"},
	)
}

func TestSCCPage(t *testing.T) {
	r := SCC{Input: markup, Complete: true, VertexName: func(v uint32) string { return fmt.Sprint(markup, v) }}
	r.Graph = graph.FromEdges(4, []graph.Edge{{From: 0, To: 1}, {From: 1, To: 0}, {From: 1, To: 2}, {From: 2, To: 3}, {From: 0, To: 3}})
	r.Partition, r.States = graph.NewPartition([]uint32{0, 0, 2, 3}), 4
	r.SCCs, r.Largest, r.Sizes = 3, 2, []explore.SizeCount{{Size: 1, Count: 2}, {Size: 2, Count: 1}}
	names := []string{markup, "b\x1b"}
	r.Cyclic, r.Cycles = 1, Cycles{Largest: []CyclicComponent{{Size: 2, Members: names, Cycle: names}}, Forbidden: true, Example: names}
	cycle := markup + `|→ "b\x1b"|→ ` + markup
	inBrowser(t, func(w io.Writer) error { return r.WritePage(t.Context(), w) },
		expectation{`text(".members code")`, markup + `|"b\x1b"`},
		expectation{`text(".cycle code")`, cycle},
		expectation{`text(".cycle p")`, unprovenRemark},
		expectation{`text(".violated code")`, cycle},
		expectation{`text(".dag text:not(.name)")`, "2|1|1"},
		expectation{`text(".dag .series2 .name")`, `…<b id="bold">&amp;3`},
		expectation{`count(".dag .arrow")`, "2"},
		expectation{`text(".dag .series2 title")`, "size 1 (25.0%), contains " + markup + "3"},
		expectation{`text(".bands .figure")`, "2|2 (50.0%)|1|2 (50.0%)"},
	)
}

func TestComparePage(t *testing.T) {
	row := func(algorithm string, workers int, seconds float64) compare.Row {
		return compare.Row{Input: markup, Algorithm: algorithm, Workers: workers, Status: compare.OK, Seconds: seconds, Speedup: 4 / seconds}
	}
	result := compare.Result{Baseline: "tarjan", Repeats: 1, Equal: true, Rows: []compare.Row{
		row("tarjan", 1, 4), row("ufscc", 1, 4), row("ufscc", 2, 2),
		{Input: markup, Algorithm: "dcsc", Workers: 2, Status: compare.Incomplete, Reason: "time limit reached"},
	}}
	inBrowser(t, func(w io.Writer) error { return WriteComparePage(w, result, Defines{}) },
		expectation{`text("h1")`, "lasso compare " + markup},
		expectation{`text(".summary .badge, .reason")`, "incomplete|incomplete time limit reached"},
		expectation{`(bars => Math.round(bars[0].offsetWidth / bars[6].offsetWidth))(document.querySelectorAll(".bar i"))`, "2"},
		expectation{`text(".plot circle")`, "tarjan, 1 worker: 1.00×|ufscc, 1 worker: 1.00×|ufscc, 2 workers: 2.00×"},
	)
}
