// The frames of a picture of memory, as a grid of cells. Nothing is told by colour alone: a process
// also has its number or its shape, R is dark against pale, and M is a corner.

import { element, penFor } from "./dom.js";
import { clamp } from "./units.js";

/**
 * @typedef {{state: string, r?: number, m?: number, hand?: number, pid: number, page?: number}} Frame
 * @typedef {CanvasRenderingContext2D} Pen
 */

const FRAME_STATES = ["free", "arriving", "in use", "locked", "leaving", "standby", "aside"];
const FRAME_DIGITS = 12;
const OWNER_COLOURS = ["#0057a8", "#b34700", "#00735a", "#8e3f8f", "#7a5c00", "#22225c", "#a8204a"];
const OWNER_SHAPES = [
  "M-1 0A1 1 0 1 1-1 .01Z",
  "M-1.1 1L0-1.1L1.1 1Z",
  "M-1.1-1.1V1.1H1.1V-1.1ZM-.5-.5H.5V.5H-.5Z",
  "M0-1.3L.35-.35L1.3 0L.35.35L0 1.3L-.35.35L-1.3 0L-.35-.35Z",
  "M-1.1-1H1.1L0 1.1Z",
  "M-1.1-1.1H-.35V1.1H-1.1ZM.35-1.1H1.1V1.1H.35Z",
];
const [UP, DOWN] = [1, -1].map((y) => new Path2D(`M0 ${-1.2 * y}L1.1 0H.4V${1.1 * y}H-.4V0H-1.1Z`));
const [FOR_NUMBER, FOR_LETTERS, FOR_PAGE] = [20, 38, 58]; // the least cell that has room, in pixels
const LARGEST_CELL = 120;
const MARGIN = 8; // for the hand
const MOST_STAMP_PIXELS = 2 ** 21;

/**
 * A pid of 0 stands for several processes, or for a file.
 * @param {number} pid
 */
export const lookOf = (pid) => ({
  colour: pid ? OWNER_COLOURS[(pid - 1) % OWNER_COLOURS.length] : "#555555",
  shape: pid ? OWNER_SHAPES[(pid - 1) % OWNER_SHAPES.length] : "",
});

/**
 * From the digits that kernel/instruments/film.c describes.
 * @type {(digits: string) => Frame[]}
 */
export const framesIn = (digits) =>
  Array.from({ length: digits.length / FRAME_DIGITS }, (_, frame) => {
    /** @type {(from: number, to: number) => number} */
    const field = (from, to) =>
      parseInt(digits.slice(frame * FRAME_DIGITS + from, frame * FRAME_DIGITS + to), 16);
    const [r, m, hand] = [0, 1, 2].map((bit) => (field(1, 2) >> bit) & 1);
    return { state: FRAME_STATES[field(0, 1)], r, m, hand, pid: field(2, 7), page: field(7, 12) };
  });

/** @param {Frame} frame */
export const isFree = ({ state }) => state === "free" || state === "standby";

/** @type {(pen: Pen, path: Path2D, radius: number) => void} */
function fillShape(pen, path, radius) {
  pen.scale(radius, radius);
  pen.fill(path);
  pen.scale(1 / radius, 1 / radius);
}

/** @type {(pen: Pen, frame: Frame, size: number) => void} */
function labelCell(pen, { r, m, pid, page }, size) {
  /** @type {(text: string, share: number, y: number) => void} */
  function write(text, share, y) {
    pen.font = `bold ${Math.round(share * size)}px system-ui, sans-serif`;
    pen.fillText(text, 0, y * size, 0.85 * size);
  }

  const name = pid ? `${pid}` : "S";
  if (size < FOR_NUMBER) fillShape(pen, new Path2D(lookOf(pid).shape), 0.27 * size);
  else if (size < FOR_LETTERS) write(name, 0.58, 0.05);
  else {
    const hasPage = size >= FOR_PAGE;
    if (hasPage) write((page ?? 0).toString(16), 0.17, 0.36);
    write(name, hasPage ? 0.4 : 0.48, hasPage ? -0.19 : -0.12);
    write(`${r ? "R" : "·"} ${m ? "M" : "·"}`, hasPage ? 0.24 : 0.3, hasPage ? 0.13 : 0.29);
  }
}

/**
 * Around the pen's origin.
 * @type {(pen: Pen, frame: Frame, size: number, hasLabel?: boolean) => void}
 */
export function drawCell(pen, frame, size, hasLabel = true) {
  const { colour } = lookOf(frame.pid);
  const half = size / 2 - Math.max(0.03 * size, 0.5);
  const arrow = { arriving: DOWN, leaving: UP }[frame.state];
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", lineWidth: size / 25 });
  if (arrow || isFree(frame)) {
    pen.fillStyle = pen.strokeStyle = arrow ? colour : "#999999";
    pen.strokeRect(-half, -half, 2 * half, 2 * half);
    if (arrow) fillShape(pen, arrow, 0.3 * size);
    return;
  }

  pen.fillStyle = frame.r ? colour : `${colour}40`;
  pen.fillRect(-half, -half, 2 * half, 2 * half);
  pen.fillStyle = frame.r ? "white" : "black";
  if (hasLabel) labelCell(pen, frame, size);
  if (frame.m) {
    const corner = (size < FOR_LETTERS ? 0.4 : 0.28) * size;
    const path = new Path2D(`M${half} ${-half}v${corner}l${-corner} ${-corner}Z`);
    Object.assign(pen, { fillStyle: "#ffdd00", strokeStyle: "black" });
    pen.fill(path);
    pen.stroke(path);
  }
}

/**
 * A heavy box, which stays large enough to find among thousands of frames.
 * @type {(pen: Pen, x: number, y: number, size: number) => void}
 */
export function drawHand(pen, x, y, size) {
  const half = Math.max(0.52 * size, 8);
  for (const [strokeStyle, share] of Object.entries({ white: 1, black: 0.7 })) {
    Object.assign(pen, { strokeStyle, lineWidth: share * clamp(0.38 * half, 4, 1.5 * MARGIN) });
    pen.strokeRect(x - half, y - half, 2 * half, 2 * half);
  }
}

/**
 * The number of columns that gives the largest cells.
 * @type {(count: number, width: number, height: number) => {columns: number, size: number}}
 */
function bestGrid(count, width, height) {
  let best = { columns: count, size: 1 };
  for (let columns = 1; columns <= count; columns++) {
    const room = Math.min(width / columns, height / Math.ceil(count / columns));
    const size = Math.floor(Math.min(room, LARGEST_CELL));
    if (size > best.size || (size === best.size && count % columns === 0)) best = { columns, size };
  }
  return best;
}

/** @type {Map<string, Uint32Array>} */
const stamps = new Map();
const scratch = /** @type {Pen} */ (
  element("canvas", "").getContext("2d", { willReadFrequently: true })
);

/**
 * A cell's pixels. To copy those takes far less time than to draw each of thousands of cells.
 * @type {(frame: Frame, pixels: number) => Uint32Array}
 */
function stampFor(frame, pixels) {
  const size = pixels / devicePixelRatio;
  const { state, r, m, pid, page } = frame;
  const key = `${size} ${pixels} ${state} ${r} ${m} ${pid} ${size >= FOR_PAGE && page}`;
  if (stamps.size * pixels * pixels > MOST_STAMP_PIXELS) stamps.clear();
  let stamp = stamps.get(key);
  if (!stamp) {
    scratch.canvas.width = scratch.canvas.height = pixels;
    scratch.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, pixels / 2, pixels / 2);
    drawCell(scratch, frame, size);
    stamp = new Uint32Array(scratch.getImageData(0, 0, pixels, pixels).data.buffer);
    stamps.set(key, stamp);
  }
  return stamp;
}

/** @type {(canvas: HTMLElement, frames: Frame[]) => void} */
export function drawFrames(canvas, frames) {
  const { pen, width, height } = penFor(canvas);
  const grid = bestGrid(frames.length, width - 2 * MARGIN, height - 2 * MARGIN);
  const [columns, pixels] = [grid.columns, Math.max(Math.floor(grid.size * devicePixelRatio), 1)];
  const image = new ImageData(columns * pixels, Math.ceil(frames.length / columns) * pixels);
  const all = new Uint32Array(image.data.buffer);
  /** @type {(place: number) => number[]} */
  const cornerOf = (place) => [(place % columns) * pixels, Math.floor(place / columns) * pixels];

  frames.forEach((frame, place) => {
    const [[left, top], stamp] = [cornerOf(place), stampFor(frame, pixels)];
    for (let y = 0; y < pixels; y++)
      for (let x = 0; x < pixels; x++)
        all[(top + y) * image.width + left + x] = stamp[y * pixels + x];
  });
  pen.putImageData(image, MARGIN * devicePixelRatio, MARGIN * devicePixelRatio);
  for (const corner of frames.flatMap(({ hand }, place) => (hand ? [cornerOf(place)] : []))) {
    const [x, y] = corner.map((edge) => MARGIN + (edge + pixels / 2) / devicePixelRatio);
    drawHand(pen, x, y, grid.size);
  }
}
