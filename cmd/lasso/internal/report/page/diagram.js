// The sequence diagram. Row 0 is the initial state, and each other is a move or a rendezvous.
// Only the rows in view exist in the page, so the length of a trace costs nothing.

const ROW = 38, GUTTER = 76, CHARACTER = 7.3, SERIES = 8, ABSENT = "-";

const byId = id => document.getElementById(id);
const seriesOf = process => "series" + process % SERIES;

// Text reaches the page only through textContent, here and in svg.
function html(parent, tag, className, text = "") {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  element.textContent = text;
  return element;
}

function svg(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

const longest = (texts, least) => texts.reduce((n, text) => Math.max(n, text.length), least);
const pillWidth = text => text.length * CHARACTER + 18;

class Diagram {
  constructor(onPick) {
    this.box = byId("diagram");
    this.canvas = byId("window");
    this.box.onscroll = () => this.paint();
    this.canvas.onclick = event => onPick(Math.floor((event.clientY - byId("extent").getBoundingClientRect().top) / ROW));
    new ResizeObserver(() => this.trace && this.show(this.trace)).observe(this.box);
  }

  show(trace) {
    this.trace = trace;
    const texts = new Map(trace.lanes.map(p => [p, [data.names[p], trace.initial[p]]]));
    for (const row of trace.rows) for (const move of row.moves) texts.get(move.process).push(move.label);
    const widest = longest([...texts.values()].flat(), 6);
    const notesWidth = longest(trace.rows.map(row => this.notes(row)), 8) * CHARACTER + 24;
    const spare = (this.box.clientWidth - GUTTER - notesWidth) / trace.lanes.length;
    const gap = trace.messages.some(m => m.sent !== m.received) ? 80 : 30; // Slanted arrows need room.
    this.lanes = new Map();
    this.notesLeft = GUTTER;
    for (const [p, own] of texts) {
      // Statements differ much in length, so one long one must not widen every lane.
      const characters = data.language === "promela" ? longest(own, 6) : widest;
      const width = Math.max(characters * CHARACTER + gap, Math.min(spare, 200));
      this.lanes.set(p, {width, x: this.notesLeft + width / 2});
      this.notesLeft += width;
    }
    this.width = this.notesLeft + notesWidth;

    const header = byId("lanes");
    header.replaceChildren();
    header.style.width = this.width + "px";
    html(header, "span", "").style.width = GUTTER + "px";
    for (const p of trace.lanes) html(header, "span", seriesOf(p), data.names[p]).style.width = this.lanes.get(p).width + "px";
    Object.assign(byId("extent").style, {width: this.width + "px", minWidth: "100%", height: (trace.rows.length + 1) * ROW + "px"});
    this.paint();
  }

  // select marks a row and scrolls just far enough to show it.
  select(row) {
    this.selected = row;
    const visible = this.box.clientHeight - byId("lanes").offsetHeight;
    this.box.scrollTop = Math.max(Math.min(this.box.scrollTop, (row - 1) * ROW), (row + 2) * ROW - visible);
    const mover = this.trace.rows[row - 1]?.moves[0];
    if (mover) {
      const {x, width} = this.lanes.get(mover.process);
      this.box.scrollLeft = Math.max(Math.min(this.box.scrollLeft, x - width - GUTTER), x + width - this.box.clientWidth);
    }
    this.paint();
  }

  x(process) { return this.lanes.get(process).x; }
  y(row) { return (row - this.top + 0.5) * ROW; }

  notes({moves, changes, output}) {
    if (!moves.length) return "nothing can move";
    // When one process moves, its lane already says whose locals change.
    const name = c => moves.length > 1 ? data.names[c.index] : data.names[c.index].split("->").at(-1);
    const shown = changes.filter(c => c.index >= data.processes && c.value !== ABSENT).map(c => `${name(c)} = ${c.value}`);
    const text = (output ? [`“${output}”`, ...shown] : shown).join(", ");
    return text.length > 60 ? text.slice(0, 59) + "…" : text;
  }

  paint() {
    this.top = Math.floor(this.box.scrollTop / ROW);
    this.bottom = Math.min(this.top + Math.ceil(this.box.clientHeight / ROW), this.trace.rows.length);
    const height = Math.max(this.bottom - this.top + 1, 0) * ROW;
    this.canvas.replaceChildren();
    Object.assign(this.canvas.style, {top: this.top * ROW + "px", width: this.width + "px", height: height + "px"});

    if (this.trace.loop >= 0) this.paintLoop();
    svg(this.canvas, "rect", {class: "current", y: this.y(this.selected ?? 0) - ROW / 2, width: "100%", height: ROW});
    for (const p of this.trace.lanes) svg(this.canvas, "path", {class: "lifeline " + seriesOf(p), d: `M${this.x(p)} 0V${height}`});
    for (const m of this.trace.messages) if (m.sent <= this.bottom && m.received >= this.top) this.paintMessage(m);
    for (let row = this.top; row <= this.bottom; row++) this.paintRow(row);
  }

  // paintLoop tints the repeated steps and draws an arrow from the last back to the first.
  paintLoop() {
    const start = this.y(Math.max(this.trace.loop + 1, this.top - 1)) - ROW / 2;
    const end = this.y(Math.min(this.trace.rows.length, this.bottom + 1)) + ROW / 2;
    if (end <= start) return;
    const group = svg(this.canvas, "g", {class: "loop"});
    svg(group, "rect", {class: "looped", y: start, width: "100%", height: end - start});
    svg(group, "path", {class: "message", d: `M24 ${end - 8}H14q-6 0 -6 -6V${start + 14}q0 -6 6 -6H20`});
    svg(group, "path", {class: "head", d: `M26 ${start + 8}l-8 -4v8z`});
  }

  // paintMessage joins a send to its receive: level for a rendezvous, slanted through a buffer.
  paintMessage({channel, sent, received}) {
    const from = this.trace.rows[sent - 1].moves[0], to = this.trace.rows[received - 1].moves.at(-1);
    const direction = to.process < from.process ? -1 : 1;
    const x1 = this.x(from.process) + direction * pillWidth(from.label) / 2, y1 = this.y(sent);
    const x2 = this.x(to.process) - direction * pillWidth(to.label) / 2, y2 = this.y(received);
    const angle = Math.atan2(y2 - y1, x2 - x1) * 180 / Math.PI;
    const group = svg(this.canvas, "g", {class: seriesOf(from.process)});
    svg(group, "path", {class: sent === received ? "message" : "message buffered", d: `M${x1} ${y1}L${x2} ${y2}`});
    svg(group, "path", {class: "head", d: "M0 0l-8 -4v8z", transform: `translate(${x2} ${y2}) rotate(${angle})`});
    const cramped = Math.abs(x2 - x1) < channel.length * CHARACTER;
    svg(group, "text", {class: "channel", x: (x1 + x2) / 2, y: (y1 + y2) / 2 - (cramped ? 16 : 9)}, channel);
  }

  paintRow(index) {
    const {rows, lanes, initial} = this.trace, y = this.y(index), row = rows[index - 1];
    const first = data.language === "promela" ? "start" : "init"; // There init is a process.
    if (!row || row.step !== rows[index - 2]?.step) svg(this.canvas, "text", {class: "step", x: GUTTER - 10, y}, row?.step ?? first);
    const moves = row ? row.moves : lanes.filter(p => initial[p] !== ABSENT).map(process => ({process, label: initial[process]}));
    for (const {process, label, title} of moves) {
      const group = svg(this.canvas, "g", {class: row?.fails ? "fails" : seriesOf(process)}), width = pillWidth(label);
      if (row) svg(group, "title", {}, `${data.names[process]}: ${title}`);
      svg(group, "rect", {class: "pill", x: this.x(process) - width / 2, y: y - 11, width, height: 22, rx: 11});
      svg(group, "text", {x: this.x(process), y}, label);
    }
    if (!row) return;
    const notes = svg(this.canvas, "text", {class: "changes", x: this.notesLeft + 8, y}, this.notes(row));
    if (row.output) svg(notes, "title", {}, row.output);
  }
}
