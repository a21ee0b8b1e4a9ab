"use strict";
// Names reach the page only through textContent, so they stay text.

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const [canvas, frame, tip] = ["plot", "axes", "tip"].map(byId);
const strandBoxes = [...document.querySelectorAll("header input")];
const grouped = (number) => number.toLocaleString("en-US");
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

const CELL = 2; // pixels; a shorter match is drawn as the shade of a cell
const NARROWEST_VIEW = 20; // letters

// An axis shows `span` letters from `from` on. Pixels count from the bottom left corner.
const [x, y] = [data.x, data.y ?? data.x].map((axis) => ({ ...axis, from: 0, span: axis.len }));
let [left, topEdge, side] = [0, 0, 0];
const pixel = (axis, position) => ((position - axis.from) / axis.span) * side;

const matches = [];
for (let k = 0, start = 0; k < data.matches.length; k += 3) {
  start += data.matches[k];
  const [other, signed] = [data.matches[k + 1], data.matches[k + 2]];
  const [len, strand] = [Math.abs(signed), Number(signed < 0)];
  matches.push({ x: start, y: other, len, strand });
  if (!data.y && start !== other) matches.push({ x: other, y: start, len, strand });
}

// ---- Matches

// The part of a match that is in view, in pixels, or null.
function visiblePart(match) {
  const sign = match.strand ? -1 : 1;
  const y0 = match.strand ? match.y + match.len : match.y;
  const [a, b] = [sign * (y.from - y0), sign * (y.from + y.span - y0)];
  const first = Math.max(0, x.from - match.x, Math.min(a, b));
  const last = Math.min(match.len, x.from + x.span - match.x, Math.max(a, b));
  if (first >= last) return null;
  return {
    match,
    x0: pixel(x, match.x + first), y0: pixel(y, y0 + sign * first),
    x1: pixel(x, match.x + last), y1: pixel(y, y0 + sign * last),
  };
}

// The matches that the page does not hold, as one image a strand.
const restImages = data.rest.map((digits, strand) => {
  const image = Object.assign(document.createElement("canvas"), { width: data.cells, height: data.cells });
  const pen = image.getContext("2d");
  pen.fillStyle = data.colours[strand];
  for (let cell = 0; cell < digits.length; cell++) {
    if (digits[cell] === "0") continue;
    const [column, row] = [cell % data.cells, Math.floor(cell / data.cells)];
    pen.globalAlpha = data.opacities[digits[cell] - 1];
    pen.fillRect(column, row, 1, 1);
    if (!data.y) pen.fillRect(row, column, 1, 1);
  }
  return image;
});

function drawRest(pen, strand) {
  // Seen from close by, a cell says little about where its matches lie, so it fades.
  pen.globalAlpha = Math.min(x.span / x.len, y.span / y.len) ** 0.7;
  const source = [x.from / x.len, y.from / y.len, x.span / x.len, y.span / y.len];
  pen.drawImage(restImages[strand], ...source.map((part) => part * data.cells), 0, 0, side, side);
}

// Short matches add up in cells, which darken with the logarithm of the letters that they hold.
function drawShort(pen, parts) {
  const columns = Math.ceil(side / CELL) + 1;
  const index = (pixel) => Math.trunc(pixel / CELL);
  const letters = new Float64Array(2 * columns * columns);
  for (const { match, x0, y0 } of parts) letters[2 * (index(y0) * columns + index(x0)) + match.strand] += match.len;

  const halfCell = (Math.min(x.span, y.span) / side) * (CELL / 2);
  const range = Math.log(Math.max(halfCell / data.minLen, 1.001));
  const opacities = [0.3, 0.5, 0.72, 0.88, 1];
  const layers = opacities.map(() => [[], []]);
  letters.forEach((sum, k) => {
    if (sum === 0) return;
    const height = clamp(Math.log(sum / data.minLen + 0.01) / range, 0, 1);
    layers[Math.round(height * (layers.length - 1))][k % 2].push(k >> 1);
  });
  layers.forEach((strands, shade) => strands.forEach((cells, strand) => {
    Object.assign(pen, { globalAlpha: opacities[shade], fillStyle: data.colours[strand] });
    const size = CELL * (1 + 0.1 * shade);
    const corner = (index) => (index + 0.5) * CELL - size / 2;
    for (const cell of cells) pen.fillRect(corner(cell % columns), corner(Math.floor(cell / columns)), size, size);
  }));
}

function drawLines(pen, parts, width) {
  Object.assign(pen, { globalAlpha: 1, lineWidth: width, lineCap: "round" });
  // One stroke each: a single path of many crossing lines is far slower to fill.
  for (const { x0, y0, x1, y1 } of parts) {
    pen.beginPath();
    pen.moveTo(x0, y0);
    pen.lineTo(x1, y1);
    pen.stroke();
  }
}

let inView = [];

function drawMatches() {
  const pen = canvas.getContext("2d");
  const scale = canvas.width / side;
  pen.setTransform(scale, 0, 0, -scale, 0, canvas.height);
  pen.clearRect(0, 0, side, side);
  if (!data.y) {
    pen.strokeStyle = "#afb8c1";
    drawLines(pen, [visiblePart({ x: 0, y: 0, len: x.len, strand: 0 })].filter(Boolean), 1);
  }
  const shown = strandBoxes.map((box) => box.checked);
  inView = matches.map((match) => shown[match.strand] && visiblePart(match)).filter(Boolean);
  const isShort = ({ match }) => (match.len / Math.min(x.span, y.span)) * side < CELL;
  const strands = [0, 1].filter((strand) => shown[strand]);
  for (const strand of strands) drawRest(pen, strand);
  drawShort(pen, inView.filter(isShort));
  for (const strand of strands) {
    pen.strokeStyle = data.colours[strand];
    drawLines(pen, inView.filter((part) => part.match.strand === strand && !isShort(part)), 2.2);
  }
}

// ---- Axes

function add(tag, attributes, text = "") {
  const element = document.createElementNS(frame.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  frame.append(element);
}

function shortened(name, most) {
  const letters = [...name];
  if (letters.length <= most) return name;
  const head = Math.floor(most / 3);
  return [...letters.slice(0, head), "…", ...letters.slice(head + 1 - most)].join("");
}

// The records in view, the widest first.
function recordsInView(axis) {
  const records = [];
  for (const [name, start, len, turned] of axis.records) {
    const [low, high] = [start, start + len].map((position) => clamp(pixel(axis, position), 0, side));
    if (high - low >= 2) records.push({ name, start, len, turned, low, high });
  }
  return records.sort((a, b) => b.high - b.low - (a.high - a.low));
}

// Round offsets from `start`, as [pixel, label].
function ticks(axis, start, len) {
  const least = Math.max(1, (axis.span / side) * 90);
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((digit) => digit * power >= least);
  const last = Math.min(len, axis.from + axis.span - start);
  const units = [[1e9, " G"], [1e6, " M"], [1e3, " k"]];
  const [unit, symbol] = units.find(([unit]) => last >= unit && step >= unit / 100) ?? [1, ""];
  const ticks = [];
  for (let at = Math.ceil(Math.max(0, axis.from - start) / step) * step; at <= last; at += step) {
    ticks.push([pixel(axis, start + at), at > 0 ? grouped(at / unit) + symbol : "0"]);
  }
  return ticks;
}

// `place` turns a pixel along the axis and a distance from its edge, outwards, into a point.
function drawAxis(axis, place) {
  const across = axis === x;
  const text = (along, outwards, anchor, angle, label) => {
    const transform = `translate(${place(along, outwards)}) rotate(${angle})`;
    add("text", { transform, "text-anchor": anchor, "dominant-baseline": "central" }, label);
  };
  const line = (along, from, to, stroke) => add("path", { d: `M${place(along, from)}L${place(along, to)}`, stroke });

  // Once zoomed in, ticks count from the start of a record that fills most of the view, if one does.
  const records = recordsInView(axis);
  const showsAll = axis.recordCount > 1 && axis.span === axis.len;
  const main = showsAll ? undefined : records.find(({ low, high }) => high - low > 0.6 * side);
  for (const [along, label] of ticks(axis, main?.start ?? 0, main?.len ?? axis.len)) {
    line(along, 0, 5, "#6e7781");
    text(along, across ? 15 : 8, across ? "middle" : "end", 0, label);
  }
  const file = shortened(axis.file, 40);
  const title = main ? `${shortened(main.name, 48)}${main.turned ? ", turned" : ""} (${file})` : `${file}: ${axis.arrangement}`;
  text(side / 2, across ? 38 : 88, "middle", across ? 0 : -90, title);
  if (axis.recordCount === 1) return;

  const named = [];
  for (const { name, turned, low, high } of records) {
    if (high - low >= 4) for (const border of [low, high]) line(border, 0, -side, "#d8dee4");
    const middle = (low + high) / 2;
    if (named.some((other) => Math.abs(other.middle - middle) < 16)) continue;
    named.push({ label: shortened(name, 20) + (turned ? "*" : ""), middle, room: high - low });
  }
  const fit = named.every(({ label, room }) => 7 * label.length <= room);
  for (const { label, middle } of named) {
    if (across) text(middle, -side - 10, fit ? "middle" : "start", fit ? 0 : -45, label);
    else text(middle, -side - 6, "start", 0, label);
  }
}

function draw() {
  tip.hidden = true;
  frame.replaceChildren();
  drawAxis(x, (along, outwards) => [left + along, topEdge + side + outwards]);
  drawAxis(y, (along, outwards) => [left - outwards, topEdge + side - along]);
  add("path", { d: `M${left - 0.5} ${topEdge - 0.5}h${side + 1}v${side + 1}h${-side - 1}z`, stroke: "#6e7781" });
  add("path", { id: "marker", stroke: "#ffd33d", "stroke-width": 12, "stroke-linecap": "round" });
  drawMatches();
}

function layOut() {
  const { width, height } = frame.getBoundingClientRect();
  const widestName = ({ records, recordCount }) =>
    recordCount === 1 ? 0 : 7 * records.reduce((most, [name]) => clamp(name.length, most, 20), 0);
  topEdge = Math.round(24 + 0.72 * widestName(x));
  const right = 30 + Math.max(widestName(y), 0.72 * widestName(x));
  side = Math.max(100, Math.floor(Math.min(width - 104 - right, height - topEdge - 52)));
  left = 104 + Math.max(0, Math.floor((width - 104 - right - side) / 2));
  Object.assign(canvas.style, { left: `${left}px`, top: `${topEdge}px`, width: `${side}px`, height: `${side}px` });
  canvas.width = canvas.height = Math.round(side * devicePixelRatio);
  draw();
}

// ---- Zooming and pointing

// Scales the view by `factor` about a pixel, then moves it by so many pixels.
function move(factor, about = [side / 2, side / 2], by = [0, 0]) {
  // The shorter text stays whole until the longer is seen at the same scale.
  const span = Math.max(Math.max(x.span, y.span) * factor, NARROWEST_VIEW);
  [x, y].forEach((axis, k) => {
    const fixed = axis.from + (about[k] / side) * axis.span;
    axis.span = Math.min(axis.len, span);
    axis.from = clamp(fixed - ((about[k] - by[k]) / side) * axis.span, 0, axis.len - axis.span);
  });
  draw();
}

function pointOf(event) {
  const box = canvas.getBoundingClientRect();
  return [event.clientX - box.left, box.bottom - event.clientY];
}

function distance([px, py], { x0, y0, x1, y1 }) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = clamp(((px - x0) * dx + (py - y0) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return Math.hypot(x0 + along * dx - px, y0 + along * dy - py);
}

// In the record as it is written, even if it is drawn turned.
function region(axis, position, len) {
  const [name, start, recordLen, turned] = axis.records.findLast(([, start]) => start <= position) ?? ["", 0];
  const offset = turned ? start + recordLen - position - len : position - start;
  return `${shortened(name, 60)}:${grouped(offset + data.origin)}-${grouped(offset + len)}${turned ? ", turned" : ""}`;
}

// Shows the match under a point. Of several about as near, the longest wins.
function describe(point) {
  let [nearest, least] = [null, Infinity];
  for (const part of point ? inView : []) {
    const away = distance(point, part);
    const score = away - Math.log(part.match.len);
    if (away <= 8 && score < least) [nearest, least] = [part, score];
  }
  tip.hidden = !nearest;
  byId("marker").removeAttribute("d");
  if (!nearest) return;
  const { match, x0, y0, x1, y1 } = nearest;
  byId("marker").setAttribute("d", `M${left + x0} ${topEdge + side - y0}l${x1 - x0} ${y0 - y1}`);
  tip.textContent = [
    `${grouped(match.len)} letters, ${match.strand ? "reverse" : "forward"}`,
    `x  ${region(x, match.x, match.len)}`,
    `y  ${region(y, match.y, match.len)}`,
  ].join("\n");
  const [px, py] = [left + point[0], topEdge + side - point[1]];
  tip.style.left = `${Math.max(0, point[0] < side / 2 ? px + 14 : px - 14 - tip.offsetWidth)}px`;
  tip.style.top = `${point[1] > side / 2 ? py + 14 : py - 14 - tip.offsetHeight}px`;
}

let grabbed = null;
canvas.addEventListener("pointerdown", (event) => (grabbed = pointOf(event)));
addEventListener("pointerup", () => (grabbed = null));
addEventListener("pointercancel", () => (grabbed = null));
addEventListener("pointermove", (event) => {
  const point = pointOf(event);
  if (!grabbed) return describe(event.target === canvas ? point : null);
  move(1, point, [grabbed[0] - point[0], grabbed[1] - point[1]]);
  grabbed = point;
});
canvas.addEventListener("click", (event) => describe(pointOf(event)));
canvas.addEventListener("dblclick", (event) => move(1 / 4, pointOf(event)));
canvas.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
  move(2 ** (pixels / 200), pointOf(event));
}, { passive: false });
canvas.addEventListener("keydown", (event) => {
  const step = side / 8;
  const by = { ArrowLeft: [-step, 0], ArrowRight: [step, 0], ArrowUp: [0, step], ArrowDown: [0, -step] }[event.key];
  const factor = { "+": 1 / 2, "=": 1 / 2, "-": 2, 0: Infinity }[event.key];
  if ((!by && !factor) || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  move(factor ?? 1, undefined, by);
});
byId("in").onclick = () => move(1 / 2);
byId("out").onclick = () => move(2);
byId("reset").onclick = () => move(Infinity);

strandBoxes.forEach((box, strand) => {
  box.style.accentColor = data.colours[strand];
  box.nextElementSibling.textContent = grouped(data.counts[strand]);
  box.onchange = draw;
});
const leftOut = data.counts[0] + data.counts[1] - data.matches.length / 3;
if (leftOut > 0) {
  byId("note").textContent = `The ${grouped(leftOut)} shortest are only shaded; --max-matches keeps more.`;
}
addEventListener("resize", layOut);
layOut();
