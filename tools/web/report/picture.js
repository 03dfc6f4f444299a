// A picture of memory: the frames, the processes, the queue at the disk, and CPU use and faults over
// time. film.js plays a run's pictures in a report, and ../live.js shows them as they come.

import { element, penFor, rem } from "./dom.js";
import { drawCell, drawFrames, drawHand, framesIn, isFree, lookOf } from "./frame_cells.js";
import { counted, duration, firstFrom, withCommas } from "./units.js";

/**
 * @import { Frame } from "./frame_cells.js"
 *
 * @typedef {object} Picture  kernel/instruments/film.c describes it.
 * @property {number} time
 * @property {number} busy
 * @property {number} faults
 * @property {number} every
 * @property {string} frames
 * @property {[isWrite: number, pid: number, pages: number][]} disk
 * @property {number} queued
 * @property {[pid: number, name: string, state: string, resident: number][]} processes
 *
 * @typedef {Record<"from" | "to" | "bars", number>} Span  of time, and how many bars it is cut into
 */

const PROCESS_STATES = {
  running: "Runs",
  ready: "Ready",
  paging: "Waits for a page",
  suspended: "Suspended",
  waiting: "Sleeps",
};
const MOST_NAMED = 2; // in one row; with more, they have only their numbers
const MOST_UNCOUNTED = 4; // more might not fit in sight
const MOST_CHIPS = 7;
/** @type {Record<string, Frame>} */
const KEY = {
  "R=1": { state: "in use", pid: 1, r: 1 },
  "R=0": { state: "in use", pid: 1 },
  "M=1": { state: "in use", pid: 1, m: 1 },
  "being read": { state: "arriving", pid: 1 },
  "being written": { state: "leaving", pid: 1 },
  free: { state: "free", pid: 0 },
  "S: shared": { state: "in use", pid: 0, r: 1 },
  hand: { state: "free", pid: 0, hand: 1 },
};

/** @param {string} digits */
export const nameIn = (digits) =>
  new TextDecoder().decode(Uint8Array.from(digits.match(/../g) ?? [], (two) => parseInt(two, 16)));

/** @type {(pid: number, text: string, title: string) => HTMLElement} */
function chip(pid, text, title) {
  const { colour, shape } = lookOf(pid);
  const [svg, path] = ["svg", "path"].map((tag) =>
    document.createElementNS("http://www.w3.org/2000/svg", tag),
  );
  svg.setAttribute("viewBox", "-1.3 -1.3 2.6 2.6");
  path.setAttribute("d", shape);
  svg.append(path);
  const made = Object.assign(element("span", "chip", ...(pid ? [svg] : []), text), { title });
  made.style.background = colour;
  return made;
}

/**
 * `count` is how many there are in all.
 * @type {(row: HTMLElement, chips: HTMLElement[], count: number) => void}
 */
function fillRow(row, chips, count) {
  const total = count > MOST_UNCOUNTED ? `${withCommas(count)} in all:` : "";
  row.replaceChildren(...[total, ...chips].flatMap((each) => [each, " "]));
}

/**
 * How fast a total grew in each bar's time, for each nanosecond. It is NaN after the last picture.
 * @type {(pictures: Picture[], total: "busy" | "faults", span: Span) => number[]}
 */
function growth(pictures, total, { from, to, bars }) {
  const times = pictures.map(({ time }) => time);
  /** @param {number} time */
  function totalAt(time) {
    const place = firstFrom(times, time);
    const [before, after] = [pictures[place - 1], pictures[place]];
    if (!before || !after) return after?.[total] * Number(time > 0);
    const share = (time - before.time) / (after.time - before.time);
    return before[total] + share * (after[total] - before[total]);
  }
  const edge = (/** @type {number} */ bar) => Math.min(from + ((to - from) * bar) / bars, to);
  return Array.from(
    { length: bars },
    (_, bar) => (totalAt(edge(bar + 1)) - totalAt(edge(bar))) / (edge(bar + 1) - edge(bar)),
  );
}

/**
 * A burst of first touches needs no disk, so it can be a hundred times as high as thrashing is. This
 * keeps a few such bars from making the others flat.
 * @param {number[]} values
 */
function topOfScale(values) {
  const sorted = Float64Array.from(values.filter((value) => value > 0)).sort();
  const high = sorted[Math.floor(0.9 * sorted.length)] ?? 1;
  return Math.max(Math.min(sorted.at(-1) ?? 1, 1.5 * high), 1);
}

/** A figure over time, with its present value in large type. */
class Meter {
  value = element("output", "");
  canvas = element("canvas", "");

  /**
   * @param {string} name
   * @param {string} colour
   * @param {(value: number) => string} say
   */
  constructor(name, colour, say) {
    this.section = element("section", "meter", element("h2", "", name, this.value), this.canvas);
    this.canvas.ariaHidden = "true";
    this.colour = colour;
    this.say = say;
  }

  /**
   * The bars after `now` are pale.
   * @type {(values: number[], most: number, now: number, span: Span) => void}
   */
  draw(values, most, now, span) {
    const { pen, width, height } = penFor(this.canvas);
    const [top, bottom, each] = [1.1 * rem(), height - 1.1 * rem(), width / values.length];
    this.value.textContent = this.say(values[now] || 0);
    values.forEach((value, bar) => {
      pen.fillStyle = bar <= now ? this.colour : `${this.colour}40`;
      pen.fillRect(bar * each, bottom, each + 0.5, (top - bottom) * Math.min(value / most, 1));
    });
    pen.fillStyle = "#555555";
    for (const y of [top, bottom]) pen.fillRect(0, y, width, 1);
    pen.fillText(
      `${this.say(most)}${values.some((each) => each > 1.01 * most) ? " or more" : ""}`,
      0,
      top / 2,
    );
    pen.fillText(duration(span.from, span.to, 3), 0, (bottom + height) / 2);
    pen.textAlign = "right";
    pen.fillText(duration(span.to, span.to, 3), width, (bottom + height) / 2);
  }
}

export class MemoryPicture {
  heading = element("h2", "");
  grid = element("canvas", "");
  key = element("p", "key");
  keyDrawnFor = "";
  rows = Object.fromEntries(
    [...Object.keys(PROCESS_STATES), "disk"].map((name) => [name, element("dd", name)]),
  );
  cpu = new Meter("CPU use", "#00735a", (share) => `${Math.round(100 * share)}%`);
  faults = new Meter("Faults a second", "#a33a00", (rate) => withCommas(Math.round(rate)));

  /** @param {HTMLElement} holder */
  constructor(holder) {
    const rows = Object.entries({ ...PROCESS_STATES, disk: "Disk queue" }).flatMap(
      ([name, words]) => [element("dt", name, words), this.rows[name]],
    );
    this.grid.role = "img";
    holder.classList.add("picture");
    holder.append(
      element("section", "memory", this.heading, this.grid, this.key),
      element("dl", "", ...rows),
      this.cpu.section,
      this.faults.section,
    );
  }

  /** @param {Frame[]} frames */
  drawKey(frames) {
    const hasHand = frames.some(({ hand }) => hand) || this.key.textContent.includes("hand");
    if (this.keyDrawnFor === `${hasHand} ${rem()}`) return;
    this.keyDrawnFor = `${hasHand} ${rem()}`;
    this.key.replaceChildren();
    for (const [words, frame] of Object.entries(KEY).filter(([, { hand }]) => hasHand || !hand)) {
      const canvas = element("canvas", "");
      this.key.append(element("span", "", canvas, words), " ");
      const { pen, width } = penFor(canvas);
      pen.translate(width / 2, width / 2);
      if (frame.hand) drawHand(pen, 0, 0, 0.7 * width);
      else drawCell(pen, frame, width - 2, false);
    }
  }

  /** @param {Picture} picture */
  drawRows({ processes, disk, queued }) {
    for (const state of Object.keys(PROCESS_STATES)) {
      const those = processes.filter((each) => each[2] === state);
      const chips = those.slice(0, MOST_CHIPS).map(([pid, digits, , resident]) => {
        const name = `${pid} ${nameIn(digits)}`;
        const text = those.length > MOST_NAMED ? `${pid}` : name;
        return chip(pid, text, `${name}: ${counted(resident, "page")} in memory`);
      });
      fillRow(this.rows[state], chips, those.length);
    }
    const requests = disk.slice(0, MOST_CHIPS).map(([isWrite, pid, pages]) => {
      const [verb, arrow] = isWrite ? ["write", "↑"] : ["read", "↓"];
      const text = `${pid || "S"}${queued > MOST_NAMED ? arrow : ` ${verb}`}`;
      return chip(pid, text, `${verb} ${counted(pages, "page")}`);
    });
    fillRow(this.rows.disk, requests, queued);
  }

  /**
   * `pictures` are in order, and give the bars. The figures are those of the bar that has `time`.
   * @type {(picture: Picture, time: number, pictures: Picture[], span: Span) => void}
   */
  draw(picture, time, pictures, span) {
    const frames = framesIn(picture.frames);
    const sample = picture.every > 1 ? `One frame in every ${picture.every}: ` : "";
    this.heading.textContent = `${sample}${counted(frames.length, "frame")}, ${withCommas(frames.filter(isFree).length)} free`;
    this.grid.ariaLabel = this.heading.textContent;
    this.drawKey(frames);
    this.drawRows(picture);
    drawFrames(this.grid, frames);

    const rates = growth(pictures, "faults", span).map((rate) => rate * 1e9);
    const bar = ((time - span.from) * span.bars) / (span.to - span.from);
    const now = Math.max(Math.min(Math.ceil(bar) - 1, rates.findLastIndex(Number.isFinite)), 0);
    this.cpu.draw(growth(pictures, "busy", span), 1, now, span);
    this.faults.draw(rates, topOfScale(rates), now, span);
  }
}
