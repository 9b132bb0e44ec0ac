// Places the labels of one row of the diagram so that none overlaps another. A span is {left, right}.
// What has no room is cut short, and keeps its whole text as a title.

const PADDING = 14, GAP = 6, ARROW = 16;
const ON_ARROW = 8, OVER_PILLS = 18; // how far a message's label is raised
const MONO = getComputedStyle(document.documentElement).getPropertyValue("--mono");
const LARGE = "12px " + MONO, SMALL = "11px " + MONO;
const ruler = document.createElement("canvas").getContext("2d");

function measure(text, font) {
  ruler.font = font;
  return ruler.measureText(text).width;
}

const widest = (texts, font) => measure(texts.reduce((a, b) => b.length > a.length ? b : a, ""), font);
const around = (x, width) => ({left: x - width / 2, right: x + width / 2});
const widthOf = span => span.right - span.left;

// clip returns the longest result of cut, given a number of characters, that fits a width.
function clip(text, width, font, cut = n => text.slice(0, n) + "…") {
  const whole = measure(text, font);
  if (whole <= width) return text;
  for (let n = Math.floor(text.length * width / whole); n > 0; n--) if (measure(cut(n), font) <= width) return cut(n);
  return "";
}

// clipMiddle keeps the end of a name, which has its index.
const clipMiddle = (text, width, font) => clip(text, width, font, n => text.slice(0, n - Math.min(n - 1, 3)) + "…" + text.slice(text.length - Math.min(n - 1, 3)));

// place centres a text on x as nearly as the bounds allow.
function place(title, x, bounds, font, padding = 0) {
  const text = clip(title, widthOf(bounds) - padding, font), width = measure(text, font) + padding;
  const left = Math.max(bounds.left, Math.min(x - width / 2, bounds.right - width));
  return {text, title, left, right: left + width};
}

function placePill({process, label, title = label}, x, bounds) {
  return {...place(label, x, bounds, LARGE, PADDING), process, title};
}

// placeMoves returns the pills of a row's moves, whose lanes are at xs, and the caption with their message.
// Partner is the lane at the other end of a buffered message, if there is one. That arrives from above, so
// its caption is then under the arrow.
function placeMoves(moves, xs, bounds, partner, arrives) {
  const middle = (xs[0] + xs.at(-1)) / 2, transfer = moves[0]?.transfer;
  // A pill keeps to its side of the arrow's middle, so that the arrow has room.
  const split = moves.length > 1 || partner === undefined ? middle : (middle + partner) / 2;
  const side = x => {
    const margin = Math.min(ARROW, Math.abs(x - split) / 2);
    return x < split ? {...bounds, right: split - margin} : x > split ? {...bounds, left: split + margin} : bounds;
  };
  const pills = moves.map((move, i) => placePill(move, xs[i], side(xs[i])));
  if (!transfer) return {pills};
  const [first, last] = [...pills].sort((a, b) => a.left - b.left);
  const before = {left: bounds.left, right: first.left - 2 * GAP}, after = {left: first.right + 2 * GAP, right: bounds.right};
  const spans = last ? [{left: first.right + GAP, right: last.left - GAP}] : partner === undefined ? [after, before] : [partner < middle ? before : after];
  const free = spans.find(span => widthOf(span) >= measure(transfer, SMALL));
  if (!free) return {pills, caption: {...place(transfer, middle, bounds, SMALL), rise: OVER_PILLS}};
  const x = last ? (free.left + free.right) / 2 : middle;
  return {pills, caption: {...place(transfer, x, free, SMALL), rise: arrives ? -ON_ARROW : last || partner !== undefined ? ON_ARROW : 0}};
}

// placeNotes puts a text in the column for notes, or without one beside the row's other labels.
function placeNotes(text, {pills, caption}, bounds, column) {
  if (column) return place(text, column.left, {...column, left: column.left + GAP}, SMALL);
  const taken = caption && caption.rise < OVER_PILLS ? [...pills, caption] : pills;
  if (!taken.length) return place(text, bounds.left, {...bounds, left: bounds.left + 2 * GAP}, SMALL);
  const before = {left: bounds.left, right: Math.min(...taken.map(span => span.left)) - 2 * GAP};
  const after = {left: Math.max(...taken.map(span => span.right)) + 2 * GAP, right: bounds.right};
  const goesAfter = widthOf(after) >= Math.min(measure(text, SMALL), widthOf(before));
  return goesAfter ? place(text, after.left, after, SMALL) : place(text, before.right, before, SMALL);
}
