// Steps through a counterexample, keeping the diagram, the state and the source
// in step. The first data.processes of data.names are processes; the rest are variables.

const KEYWORDS = {
  dve: "const byte int channel process state init commit accept assert trans guard sync effect system async property invariant ltl forall exists " +
    "type enum record bool def count sum choose if else for len final optional fair weak strong possible reachable",
  promela: "active assert atomic bit bool break byte chan d_step do else fi for goto hidden if init inline int ltl mtype never od of pid " +
    "printf priority proctype provided run select short skip timeout typedef unless unsigned",
};
const TOKEN = new RegExp(String.raw`(\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|\b(?:${KEYWORDS[data.language].replaceAll(" ", "|")})\b)`);
const PAGE = 20, FEW_LANES = 6;

let trace, position, file, lines, unfolded = false;

const diagram = new Diagram(go);
const choices = [...document.querySelectorAll(".choose")];
const cells = data.names.map(buildCell);
byId("values").style.setProperty("--cell", Math.max(widest(data.names, LARGE) + 100, 190) + "px");

// openSource shows an included file, or for "" the model's own.
function openSource(name) {
  file = name;
  byId("file").textContent = name;
  byId("source").replaceChildren();
  lines = [html(byId("source"), "div", "")];
  data.sources[name].trimEnd().split(TOKEN).forEach((token, i) => {
    const kind = i % 2 === 0 || token.startsWith('"') ? "" : token.startsWith("/") ? "comment" : "keyword";
    token.split("\n").forEach((piece, j) => {
      if (j > 0) lines.push(html(byId("source"), "div", ""));
      if (piece) html(lines.at(-1), "span", kind, piece);
    });
  });
}

function buildCell(name, index) {
  const button = html(byId("values"), "button", "");
  html(button, "span", index < data.processes ? "name " + seriesOf(index) : "name", name);
  button.onclick = () => goToChange(index);
  return {button, old: html(button, "s", ""), value: html(button, "span", "value")};
}

function stepAt(row) { return (trace.rows[row - 1]?.step ?? 0).toLocaleString("en"); }

function valuesAt(row) {
  const values = [...trace.initial];
  for (let i = 0; i < row; i++) for (const change of trace.rows[i].changes) values[change.index] = change.value;
  return values;
}

function showState() {
  const before = valuesAt(position - 1);
  valuesAt(position).forEach((value, i) => {
    const changed = value !== before[i];
    cells[i].button.className = value === ABSENT ? "absent" : changed ? "changed" : "";
    cells[i].old.textContent = changed && i >= data.processes && before[i] !== ABSENT ? before[i] : "";
    cells[i].value.textContent = value;
  });
  const box = byId("values"), top = [...box.querySelectorAll(".changed")].at(-1)?.offsetTop;
  if (top < box.scrollTop || top > box.scrollTop + box.clientHeight - 20) box.scrollTop = top - box.clientHeight / 2;
  const row = trace.rows[position - 1], within = row?.fails || row?.step === trace.rows[position]?.step;
  byId("when").textContent = row ? `${within ? "within" : "after"} step ${stepAt(position)}` : "at the start";
}

function showUnused() {
  const unused = new Set(trace.unused), count = unused.size.toLocaleString("en");
  cells.forEach((cell, i) => cell.button.hidden = !unfolded && unused.has(i));
  byId("unfold").hidden = !unused.size;
  byId("unfold").setAttribute("aria-expanded", unfolded);
  byId("unfold").textContent = `${unfolded ? "Hide" : "Show"} ${count} ${unused.size > 1 ? "values that never matter" : "value that never matters"}`;
}

function showSource() {
  for (const line of document.querySelectorAll(".fired")) line.className = "";
  const all = trace.rows[position - 1]?.moves ?? [], wanted = all[0]?.file ?? "";
  if (wanted !== file) openSource(wanted);
  const moves = all.filter(move => (move.file ?? "") === file && lines[move.line - 1]);
  for (const move of moves) lines[move.line - 1].className = "fired " + seriesOf(move.process);
  if (!moves.length) return;
  const box = byId("source"), tops = moves.map(move => lines[move.line - 1].offsetTop);
  const apart = Math.abs(tops[0] - tops.at(-1)) > box.clientHeight - 80;
  box.scrollTop = (apart ? tops[0] : (tops[0] + tops.at(-1)) / 2) + 10 - box.clientHeight / 2;
}

function go(row) {
  position = Math.max(0, Math.min(row, trace.rows.length));
  const looping = trace.loop >= 0 && position > trace.loop ? ", in the loop" : "";
  byId("position").value = `step ${stepAt(position)} of ${stepAt(trace.rows.length)}${looping}`;
  byId("slider").value = position;
  diagram.select(position);
  showState();
  showSource();
}

function goToChange(index) {
  const count = trace.rows.length;
  for (let i = position; i < position + count; i++) {
    if (trace.rows[i % count].changes.some(change => change.index === index)) return go(i % count + 1);
  }
}

function choose(index) {
  trace = data.traces[index];
  for (const button of choices) button.setAttribute("aria-pressed", Number(button.dataset.trace) === index);
  byId("viewer").classList.toggle("reaches", trace.reaches);
  byId("viewer").classList.toggle("wide", trace.lanes.length > FEW_LANES);
  byId("kind").textContent = trace.kind;
  byId("property").textContent = trace.property;
  byId("slider").max = trace.rows.length;
  byId("loop").hidden = trace.loop < 0;
  byId("ending").textContent = trace.ending;
  byId("outcome").hidden = !trace.ending;
  showUnused();
  diagram.show(trace);
  go(0);
}

const actions = {
  first: () => go(0),
  back: () => go(position - 1),
  forward: () => go(position === trace.rows.length && trace.loop >= 0 ? trace.loop + 1 : position + 1),
  last: () => go(trace.rows.length),
  loop: () => trace.loop >= 0 && go(trace.loop + 1),
};
const keys = {
  ArrowLeft: actions.back, ArrowUp: actions.back, k: actions.back,
  ArrowRight: actions.forward, ArrowDown: actions.forward, j: actions.forward,
  Home: actions.first, End: actions.last, l: actions.loop, L: actions.loop,
  PageUp: () => go(position - PAGE), PageDown: () => go(position + PAGE),
};
const reveal = () => byId("viewer").scrollIntoView({block: "nearest"});

for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
for (const button of choices) button.onclick = () => { choose(Number(button.dataset.trace)); reveal(); };
byId("unfold").onclick = () => { unfolded = !unfolded; showUnused(); };
byId("slider").oninput = event => go(event.target.valueAsNumber);
document.onkeydown = event => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
  reveal();
};
choose(Math.max(data.traces.findIndex(t => !t.reaches), 0));
