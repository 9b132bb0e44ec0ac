// The sequence diagram. Row 0 is the initial state, and each other is a move or a rendezvous.
// Only the rows in view exist in the page, so the length of a trace costs nothing.

const ROW = 40, GUTTER = 64, SERIES = 8, ABSENT = "-";
const MIN_LANE = 48, MAX_LANE = 200, MIN_NOTES = 180;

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
    this.partners = new Map();
    for (const {sent, received} of trace.messages) this.partners.set(sent, received).set(received, sent);
    byId("extent").style.height = (trace.rows.length + 1) * ROW + "px"; // This may bring a scroll bar, which takes width.
    this.layOut();

    const header = byId("lanes");
    header.replaceChildren();
    header.style.width = this.width + "px";
    html(header, "span", "").style.width = GUTTER + "px";
    for (const p of trace.lanes) {
      const name = html(header, "span", seriesOf(p), clipMiddle(data.names[p], this.lane - 4, LARGE));
      name.title = data.names[p];
      name.style.width = this.lane + "px";
    }
    byId("extent").style.width = this.width + "px";
    this.paint();
  }

  // layOut shares the width among the lanes. The changes get a column only if that leaves the lanes' names whole.
  layOut() {
    const {lanes, rows, initial} = this.trace, room = this.box.clientWidth - GUTTER, count = Math.max(lanes.length, 1);
    const needed = widest(lanes.flatMap(p => [data.names[p], initial[p]]), LARGE) + PADDING + GAP;
    const wanted = widest(rows.flatMap(row => row.moves.map(move => move.label)), LARGE) + PADDING + GAP
      + widest(rows.flatMap(row => row.moves.map(move => move.transfer ?? "")), SMALL);
    const notes = widest(rows.map(row => notesOf(row)), SMALL) + 2 * GAP;
    const least = Math.min(Math.max(needed, Math.min(wanted, 120)), MAX_LANE);
    this.hasNotesColumn = room - count * least >= Math.min(notes, MIN_NOTES);
    const lane = this.hasNotesColumn ? Math.max((room - notes) / count, least) : room / count;
    // A few more lanes than fit are squeezed, and many more are scrolled.
    this.lane = Math.floor(lane < MIN_LANE ? least : Math.min(lane, Math.max(wanted, MAX_LANE)));
    this.right = GUTTER + count * this.lane;
    this.width = Math.max(this.right, this.box.clientWidth);
    this.lanes = new Map(lanes.map((p, i) => [p, GUTTER + (i + 0.5) * this.lane]));
  }

  // select marks a row and scrolls just far enough to show it.
  select(row) {
    this.selected = row;
    const visible = this.box.clientHeight - byId("lanes").offsetHeight;
    this.box.scrollTop = Math.max(Math.min(this.box.scrollTop, (row - 1) * ROW), (row + 2) * ROW - visible);
    const mover = this.trace.rows[row - 1]?.moves[0];
    if (mover) {
      const x = this.x(mover.process);
      this.box.scrollLeft = Math.max(Math.min(this.box.scrollLeft, x - this.lane - GUTTER), x + this.lane - this.box.clientWidth);
    }
    this.paint();
  }

  x(process) { return this.lanes.get(process); }
  y(row) { return (row - this.top + 0.5) * ROW; }

  // labels lays out a row. Row 0 has the control states at the start.
  labels(index) {
    const {rows, lanes, initial} = this.trace, row = rows[index - 1];
    const bounds = {left: GUTTER - 2, right: this.hasNotesColumn ? this.right : this.width - 2};
    if (!row) {
      const present = lanes.filter(p => initial[p] !== ABSENT);
      return {pills: present.map(process => placePill({process, label: initial[process]}, this.x(process), around(this.x(process), this.lane - 2)))};
    }
    const other = this.partners.get(index), partner = rows[other - 1]?.moves[0];
    const placed = placeMoves(row.moves, row.moves.map(move => this.x(move.process)), bounds, partner && this.x(partner.process), other < index);
    const column = this.hasNotesColumn && {left: this.right, right: this.width - 2};
    return {...placed, notes: placeNotes(notesOf(row), placed, bounds, column)};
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

  // paintMessage joins a send to its receive: level for a rendezvous, and through a buffer in a curve
  // that leaves and arrives level, under the messages' labels.
  paintMessage({sent, received}) {
    const from = this.labels(sent).pills[0], to = this.labels(received).pills.at(-1);
    const apart = this.x(to.process) - this.x(from.process), out = apart < 0 ? -1 : 1, into = apart > 0 ? 1 : -1;
    const x1 = out > 0 ? from.right : from.left, y1 = this.y(sent);
    const x2 = into > 0 ? to.left : to.right, y2 = this.y(received);
    const reach = Math.max(Math.abs(x2 - x1) * 0.6, 28);
    const group = svg(this.canvas, "g", {class: seriesOf(from.process)});
    if (sent === received) svg(group, "path", {class: "message", d: `M${x1} ${y1}H${x2}`});
    else svg(group, "path", {class: "message buffered", d: `M${x1} ${y1}C${x1 + out * reach} ${y1} ${x2 - into * reach} ${y2} ${x2 - into * 6} ${y2}`});
    svg(group, "path", {class: "head", d: `M${x2} ${y2}l${-8 * into} -4v8z`});
  }

  paintRow(index) {
    const rows = this.trace.rows, y = this.y(index), row = rows[index - 1];
    const first = data.language === "promela" ? "start" : "init"; // There init is a process.
    if (!row || row.step !== rows[index - 2]?.step) svg(this.canvas, "text", {class: "step", x: GUTTER - 8, y}, row?.step ?? first);
    const {pills, caption, notes} = this.labels(index);
    for (const {process, text, title, left, right} of pills) {
      const group = svg(this.canvas, "g", {class: row?.fails ? "fails" : seriesOf(process)});
      svg(group, "title", {}, `${data.names[process]}: ${title}`);
      svg(group, "rect", {class: "pill", x: left, y: y - 11, width: right - left, height: 22, rx: 11});
      svg(group, "text", {x: (left + right) / 2, y}, text);
    }
    if (caption) {
      const sender = rows[Math.min(index, this.partners.get(index) ?? index) - 1].moves[0];
      this.paintText(caption, "channel", seriesOf(sender.process), y);
    }
    if (notes?.text) this.paintText(notes, "changes", "", y);
  }

  paintText({text, title, left, right, rise = 0}, className, series, y) {
    const group = svg(this.canvas, "g", {class: series});
    svg(group, "title", {}, title);
    svg(group, "rect", {class: "backing", x: left - 2, y: y - rise - 6, width: right - left + 4, height: 12, rx: 3});
    svg(group, "text", {class: className, x: (left + right) / 2, y: y - rise}, text);
  }
}

// notesOf returns what a row prints and changes.
function notesOf({moves, changes, output}) {
  if (!moves.length) return "the state repeats";
  // When one process moves, its lane already says whose locals change, and its message what happens to the buffer.
  const own = moves.length === 1 && data.names[moves[0].process] + (data.language === "promela" ? ":" : "->");
  const name = c => own && data.names[c.index].startsWith(own) ? data.names[c.index].slice(own.length) : data.names[c.index];
  const isTold = c => moves.some(move => move.transfer && move.channel === data.names[c.index] && c.value.startsWith("["));
  const shown = changes.filter(c => c.index >= data.processes && c.value !== ABSENT && !isTold(c)).map(c => `${name(c)} = ${c.value}`);
  return (output ? [`“${output}”`, ...shown] : shown).join(", ");
}
