// Draws the timeline's panels.

import { byId, penFor, rem } from "./dom.js";
import { data, EVICT, HIT, isFault, OUT, READ, WRITE } from "./events.js";
import { firstFrom, withCommas } from "./units.js";

/**
 * @import { Events, PageRow } from "./events.js"
 *
 * @typedef {object} View
 * @property {Float64Array} xs  the events' places along the axis
 * @property {number} whole  the length of the axis
 * @property {number} from  this and `to` are the part in sight
 * @property {number} to
 * @property {number} first  this and `end` are the events in that part
 * @property {number} end
 * @property {Uint8Array} shown  1 for each kind that is marked
 * @property {boolean} labelsAreLong
 * @property {string} field
 * @property {string} name
 * @property {(value: number) => string} label
 * @property {number} ratePer
 *
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {(value: number) => number} Scale
 * @typedef {{colour: string, path?: string, solid?: boolean}} Mark
 * @typedef {Mark & {dashes: number[], width?: number}} Line
 * @typedef {Record<"left" | "right" | "top" | "bottom", number> & {pen: Pen, xOf: Scale}} Panel
 * @typedef {Record<"from" | "to" | "count" | "rate", number>} Bin
 * @typedef {{pid: number, most: number, samples: number[]}} WorkingSet
 */

const [INK, BLUE] = ["#111111", "#00508f"];
const [DISC, TRIANGLE] = ["M-1 0A1 1 0 1 1-1 .01Z", "M-1.1 1L0-1.2L1.1 1Z"];
const [SQUARE, CROSS] = ["M-1-1H1V1H-1Z", "M-1-1L1 1M-1 1L1-1"];
const GRID_LINE = { colour: "#ddd", dashes: [], width: 1 };
export const FRAMES_LINE = { colour: INK, dashes: [4, 4], width: 1 };
export const PROCESS_LINES = [
  { colour: BLUE, dashes: [], path: DISC, solid: true },
  { colour: "#c24e00", dashes: [9, 4], path: TRIANGLE, solid: true },
  { colour: "#007a58", dashes: [2, 4], path: SQUARE },
  { colour: "#8e3f74", dashes: [12, 4, 2, 4], path: CROSS },
];
const LEADING_LINE = { colour: INK, dashes: [], width: 1 };
const MOST_POINTS_MARKED = 50;
const DOT = 2; // pixels
const RATE_BINS = 100;
const NAMES_WIDTH = 11; // in rem
const CROWDED = 6000; // marks in sight, beyond which each is only a dot

// The mark for each kind of event about a page, in the order of KINDS. Later ones go on top.
export const MARKS = [
  { kind: HIT, name: "hit", colour: "#999999", path: "M-1 0H1" },
  { kind: OUT, name: "written to disk", colour: "#007a58", path: SQUARE },
  { kind: EVICT, name: "evicted", colour: "#e07000", path: CROSS },
  { kind: READ, name: "read fault", colour: "#0072b2", path: DISC, solid: true },
  { kind: WRITE, name: "write fault", colour: INK, path: TRIANGLE, solid: true },
];

/**
 * All panels have the same margins, so that one moment is one vertical line.
 * @type {(view: View) => {left: number, right: number, xOf: Scale, valueAt: Scale}}
 */
export function xScale(view) {
  const left = (view.labelsAreLong ? 8.5 : 6.5) * rem();
  const right = byId("plots").clientWidth - (data.pageNames ? 2 : NAMES_WIDTH + 1) * rem();
  const perUnit = (right - left) / (view.to - view.from);
  return {
    left,
    right,
    xOf: (value) => left + (value - view.from) * perUnit,
    valueAt: (x) => view.from + (x - left) / perUnit,
  };
}

/** @type {(pen: Pen, points: number[][], line: Line) => void} */
function stroke(pen, points, { colour, dashes, width = 2.5 }) {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.setLineDash(dashes);
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}

/** @type {(pen: Pen, text: string, x: number, y: number, textAlign: string, most?: number) => void} */
function write(pen, text, x, y, textAlign, most) {
  Object.assign(pen, { fillStyle: INK, textAlign });
  pen.fillText(text, x, y, most);
}

/**
 * 1, 2 or 5 times a power of ten, that cuts `span` into at most `parts`.
 * @type {(span: number, parts: number) => number}
 */
function roundStep(span, parts) {
  const power = 10 ** Math.floor(Math.log10(span / parts));
  return power * ([1, 2, 5].find((digit) => digit * power * parts >= span) ?? 10);
}

/** @type {(view: View) => number[]} */
function xTicks(view) {
  const step = Math.max(roundStep(view.to - view.from, byId("plots").clientWidth / (9 * rem())), 1);
  const ticks = [];
  for (let n = Math.ceil(view.from / step); n * step <= view.to; n++) ticks.push(n * step);
  return ticks;
}

/** @type {(id: string, view: View) => Panel} */
function openPanel(id, view) {
  const { pen, height } = penFor(byId(id));
  const panel = { pen, ...xScale(view), top: 0.6 * rem(), bottom: height - 0.6 * rem() };
  for (const x of xTicks(view).map(panel.xOf)) {
    stroke(
      pen,
      [
        [x, panel.top],
        [x, panel.bottom],
      ],
      GRID_LINE,
    );
  }
  return panel;
}

/** @type {(panel: Panel, y: number, label: string) => void} */
function gridLine({ pen, left, right }, y, label) {
  stroke(
    pen,
    [
      [left, y],
      [right, y],
    ],
    GRID_LINE,
  );
  write(pen, label, left - 0.5 * rem(), y, "right");
}

/**
 * Draws a scale from 0 to at least `most`, and returns the function from a value to its height.
 * @type {(panel: Panel, most: number, leastStep: number) => Scale}
 */
function yScale(panel, most, leastStep) {
  const step = Math.max(roundStep(most || 1, 3), leastStep),
    count = Math.ceil((most || 1) / step);
  /** @type {Scale} */
  const yOf = (value) => panel.bottom - ((panel.bottom - panel.top) * value) / (count * step);
  for (let n = 0; n <= count; n++) gridLine(panel, yOf(n * step), withCommas(n * step));
  return yOf;
}

/** @type {(pen: Pen, mark: Mark, radius: number, places: number[][]) => void} */
export function drawMarks(pen, mark, radius, places) {
  const shape = new Path2D();
  shape.addPath(new Path2D(mark.path), new DOMMatrix().scale(radius));
  Object.assign(pen, { fillStyle: mark.colour, strokeStyle: mark.colour, lineWidth: radius / 2.5 });
  pen.setLineDash([]);
  for (const [x, y] of places) {
    pen.translate(x, y);
    if (mark.solid) pen.fill(shape);
    else pen.stroke(shape);
    pen.translate(-x, -y);
  }
}

/**
 * When events crowd, each cell of a grid gets one dot, so that drawing takes a bounded time. A dot
 * is darker for more events. Its colour is that of the last, but a hit never covers another kind.
 * @type {(panel: Panel, events: Events, view: View, yOf: Scale) => void}
 */
function drawCrowd({ pen, left, right, bottom, xOf }, events, view, yOf) {
  const columns = Math.ceil((right - left) / DOT) + 1,
    lines = Math.ceil(bottom / DOT) + 1;
  const kinds = new Uint8Array(columns * lines),
    counts = new Uint32Array(columns * lines);
  const { shown, xs, first, end } = view;
  for (let i = first; i < end; i++) {
    const kind = events.kind[i];
    if (!shown[kind]) continue;
    const cell = ((yOf(events.row[i]) / DOT) | 0) * columns + (((xOf(xs[i]) - left) / DOT) | 0);
    if (kind !== HIT) kinds[cell] = kind;
    counts[cell]++;
  }
  const used = counts.filter(Boolean).sort(),
    many = used[Math.floor(0.9 * used.length)];
  const colours = MARKS.map(({ colour }) =>
    [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16)),
  );
  const image = new ImageData(columns, lines),
    dots = new OffscreenCanvas(columns, lines);
  counts.forEach((count, cell) => {
    image.data.set(colours[kinds[cell]], 4 * cell);
    image.data[4 * cell + 3] = count && 255 * (0.3 + (0.7 * count) / many);
  });
  dots.getContext("2d")?.putImageData(image, 0, 0);
  pen.imageSmoothingEnabled = false;
  pen.drawImage(dots, Math.round(left), 0, columns * DOT, lines * DOT);
}

/**
 * The runs of rows that hold one thing of one process, from the bottom up.
 * @param {PageRow[]} rows
 */
function areaBands(rows) {
  /** @type {{pid: number, holds: string, faults: number, first: number, last: number}[]} */
  const bands = [];
  rows.forEach(({ pid, holds, faults }, row) => {
    const band = bands.at(-1);
    if (band?.pid === pid && band.holds === holds)
      Object.assign(band, { last: row, faults: band.faults + faults });
    else if (holds) bands.push({ pid, holds, faults, first: row, last: row });
  });
  return bands;
}

/**
 * Shades every other band, and names the bands in the margin. A thin band's name moves aside to
 * make room, and a line leads to it. If the names would crowd, those with the fewest faults go
 * without.
 * @type {(panel: Panel, rows: PageRow[], yOf: Scale) => void}
 */
function drawAreas({ pen, left, right, top, bottom }, rows, yOf) {
  const bands = areaBands(rows);
  pen.fillStyle = "#0000000f";
  for (const { first, last } of bands.filter((_, place) => place % 2 === 0)) {
    pen.fillRect(left, yOf(last + 0.5), right - left, yOf(first - 0.5) - yOf(last + 0.5));
  }

  const named = [...bands]
    .sort((a, b) => b.faults - a.faults)
    .slice(0, (bottom - top) / (1.5 * rem()))
    .sort((a, b) => a.first - b.first);
  let y = bottom + rem();
  named.forEach(({ holds, first, last }, place) => {
    const middle = yOf((first + last) / 2);
    y = Math.max(Math.min(middle, y - rem()), top + (named.length - 1 - place) * rem());
    stroke(
      pen,
      [
        [right, middle],
        [right + 0.8 * rem(), y],
      ],
      LEADING_LINE,
    );
    write(pen, holds, right + rem(), y, "left", NAMES_WIDTH * rem());
  });
}

/**
 * Returns the function from a row to its height.
 * @type {(events: Events, view: View, nameOf: (row: PageRow) => string) => Scale}
 */
export function drawPages(events, view, nameOf) {
  const panel = openPanel("pages", view),
    { pen, top, bottom } = panel,
    { rows } = events;
  /** @type {Scale} */
  const yOf = (row) => bottom - ((bottom - top) * (row + 0.5)) / rows.length;
  const every = Math.ceil((rows.length * 1.4 * rem()) / (bottom - top));
  for (let row = 0; row < rows.length; row += every) gridLine(panel, yOf(row), nameOf(rows[row]));
  drawAreas(panel, rows, yOf);

  let inSight = 0;
  for (let i = view.first; i < view.end; i++) inSight += view.shown[events.kind[i]];
  if (inSight > CROWDED) {
    drawCrowd(panel, events, view, yOf);
    return yOf;
  }
  for (const mark of MARKS.filter(({ kind }) => view.shown[kind])) {
    const places = [];
    for (let i = view.first; i < view.end; i++) {
      if (events.kind[i] === mark.kind) places.push([panel.xOf(view.xs[i]), yOf(events.row[i])]);
    }
    drawMarks(pen, mark, rem() * (inSight > CROWDED / 10 ? 0.16 : 0.26), places);
  }
  return yOf;
}

/**
 * Faults for each `view.ratePer` units of the axis, in bins of a whole number of units.
 * @type {(events: Events, view: View) => Bin[]}
 */
export function faultRates(events, view) {
  const width = Math.ceil((view.to - view.from) / RATE_BINS);
  const faults = new Array(Math.ceil((view.to - view.from) / width)).fill(0);
  for (let i = view.first; i < view.end; i++) {
    if (isFault(events.kind[i])) {
      faults[Math.max(Math.ceil((view.xs[i] - view.from) / width) - 1, 0)]++;
    }
  }
  return faults.map((count, bin) => {
    const from = view.from + bin * width,
      to = Math.min(from + width, view.to);
    return { from, to, count, rate: (count * view.ratePer) / (to - from) };
  });
}

/** @type {(bins: Bin[], view: View) => void} */
export function drawRate(bins, view) {
  const panel = openPanel("rate", view),
    { pen, xOf } = panel;
  const yOf = yScale(panel, Math.max(...bins.map((bin) => bin.rate)), 0);
  pen.fillStyle = BLUE;
  for (const { from, to, rate } of bins) {
    pen.fillRect(xOf(from), yOf(rate), Math.max(xOf(to) - xOf(from) - 1, 1), yOf(0) - yOf(rate));
  }
}

/** @type {(pen: Pen, points: number[][], line: Line) => void} */
export function drawSeries(pen, points, line) {
  stroke(pen, points, line);
  if (line.path && points.length <= MOST_POINTS_MARKED) drawMarks(pen, line, 0.22 * rem(), points);
}

/**
 * Of the points in each column of pixels, the first, the highest, the lowest and the last. So a peak
 * is never lost, and drawing takes a bounded time.
 * @param {number[][]} points
 */
function thinned(points) {
  const kept = [];
  for (let first = 0, end = 0; first < points.length; first = end) {
    let [high, low] = [first, first];
    for (; end < points.length && points[end][0] < points[first][0] + 1; end++) {
      if (points[end][1] < points[high][1]) high = end;
      if (points[end][1] > points[low][1]) low = end;
    }
    kept.push(...new Set([first, Math.min(high, low), Math.max(high, low), end - 1]));
  }
  return kept.map((place) => points[place]);
}

/**
 * `sets` has, for each process, the events that give its working set's size.
 * @type {(events: Events, view: View, sets: WorkingSet[]) => boolean}
 */
export function drawWorkingSets(events, view, sets) {
  const panel = openPanel("working-set", view),
    { pen, left, right, bottom, xOf } = panel;
  const most = sets.reduce((size, set) => Math.max(size, set.most), 1);
  const showsFrames = data.frames <= 3 * most;
  const yOf = yScale(panel, showsFrames ? Math.max(most, data.frames) : most, 1);
  pen.beginPath();
  pen.rect(left, 0, right - left, bottom + 2);
  pen.clip();
  if (showsFrames)
    stroke(
      pen,
      [left, right].map((x) => [x, yOf(data.frames)]),
      FRAMES_LINE,
    );
  sets.forEach(({ samples }, number) => {
    const from = Math.max(firstFrom(samples, view.first) - 1, 0);
    const points = samples
      .slice(from, firstFrom(samples, view.end) + 1)
      .map((i) => [xOf(view.xs[i]), yOf(events.number[i])]);
    drawSeries(pen, thinned(points), PROCESS_LINES[number % PROCESS_LINES.length]);
  });
  return showsFrames;
}

/** @type {(view: View) => void} */
export function drawAxis(view) {
  const { pen } = penFor(byId("axis")),
    { left, right, xOf } = xScale(view);
  for (const tick of xTicks(view)) write(pen, view.label(tick), xOf(tick), 0.6 * rem(), "center");
  pen.font = `bold ${pen.font}`;
  write(pen, view.name, (left + right) / 2, 1.8 * rem(), "center");
}
