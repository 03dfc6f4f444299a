// The timeline's controls: what is in sight, which event is chosen, and the words about it.

import { bindControls, byId, element, penFor, rem } from "./dom.js";
import {
  culpritOf,
  data,
  EVICT,
  HIT,
  isAboutPage,
  isFault,
  KINDS,
  loadEvents,
  MID_TICK,
  OUT,
  READ,
  RESUME,
  SUSPEND,
  WORKING_SET,
  WRITE,
} from "./events.js";
import { loadFilm } from "./film.js";
import { showHeading, showTotals } from "./page.js";
import {
  drawAxis,
  drawMarks,
  drawPages,
  drawRate,
  drawSeries,
  drawWorkingSets,
  FRAMES_LINE,
  faultRates,
  MARKS,
  PROCESS_LINES,
  xScale,
} from "./panels.js";
import { clamp, counted, duration, firstFrom, hex, withCommas } from "./units.js";

/**
 * @import { Events, PageRow } from "./events.js"
 * @import { Film } from "./film.js"
 * @import { Line, Pen, Scale, View, WorkingSet } from "./panels.js"
 *
 * @typedef {Pick<View, "name" | "label" | "ratePer">
 *   & {field: "work" | "time", rateUnit: string, moment: View["label"]}} Axis
 */

const LEAST_SPAN = 10;
const FEW_EVENTS = 1500; // with more, evictions and writes start hidden, or they would bury faults
/** @type {Events} */
let events;
/** @type {WorkingSet[]} */
let workingSets;
/** @type {Scale} */
let yOfRow;
/** @type {Film | undefined} */
let film;
let chosen = -1;
const view = /** @type {View} */ ({ shown: new Uint8Array(KINDS.length + 1) }); // `begin` fills it

/** @type {Axis[]} */
const EVERY_AXIS = [
  {
    field: "work",
    name: `${data.workUnit}s`,
    label: withCommas,
    ratePer: 1000,
    rateUnit: `faults per 1,000 ${data.workUnit}s`,
    moment: (work) => `${data.workUnit} ${withCommas(work)}`,
  },
  {
    field: "time",
    name: `${data.timeName}, with waits for the disk`,
    ratePer: 1e9,
    label: (ns) => duration(ns, view.to),
    rateUnit: `faults per second of ${data.timeName}`,
    moment: duration,
  },
];
const AXES = EVERY_AXIS.filter(({ field }) => data.ends[field] > 0);

/** @type {(page: number) => string} */
const pageName = (page) => (data.pageNames ? data.pageNames[page] : `0x${hex(page)}`);
/** @type {(pid: number) => string} */
const processName = (pid) => `${data.processes[pid] ?? "a process"} (pid ${pid})`;
/** @type {(row: PageRow) => string} */
const rowName = ({ pid, page }) => (view.labelsAreLong ? `pid ${pid}: ` : "") + pageName(page);

/** @type {(i: number) => string} */
function describe(i) {
  const who = processName(events.pid[i]),
    size = counted(events.number[i], "page");
  const page = `page ${pageName(events.number[i])}${events.processCount > 1 ? ` of ${who}` : ""}`;
  const what = {
    [HIT]: `${page} is a hit`,
    [OUT]: `${page} is written to the disk`,
    [EVICT]: `${page} is the victim`,
    [READ]: `a read of ${page} faults`,
    [WRITE]: `a write to ${page} faults`,
    [WORKING_SET]: `the working set of ${who} is ${size}`,
    [MID_TICK]: `the working set of ${who} is ${size}`,
    [SUSPEND]: `${who} is suspended, with a working set of ${size}`,
    [RESUME]: `${who} resumes, with a working set of ${size}`,
  }[events.kind[i]];
  const [moment, other] = AXES.map((axis) => axis.moment(events[axis.field][i]));
  return `At ${moment}${other ? ` (${other})` : ""}, ${what}.`;
}

/** @type {(i: number) => string} */
function blame(i) {
  if (i < 0 || data.pageNames || !isAboutPage(events.kind[i])) return "";
  const { line, holds } = isFault(events.kind[i])
    ? culpritOf(events, i)
    : { line: "", ...events.rows[events.row[i]] };
  return [holds && `Data: ${holds}.`, line && `Line: ${line}`].filter(Boolean).join(" ");
}

// ---- Drawing ----

/** @type {(i: number) => boolean} */
const isInSight = (i) => i >= view.first && i < view.end;

/** @type {(id: string, visible: boolean, styles: Record<string, number>) => void} */
function place(id, visible, styles) {
  byId(id).hidden = !visible;
  for (const [name, pixels] of Object.entries(styles))
    byId(id).style.setProperty(name, `${pixels}px`);
}

function drawChosen() {
  const inSight = isInSight(chosen),
    left = xScale(view).xOf(view.xs[chosen]);
  place("cursor", inSight, { left });
  place("ring", inSight && isAboutPage(events.kind[chosen]), {
    left,
    top: byId("pages").offsetTop + yOfRow(events.row[chosen]),
  });
  byId("event").textContent =
    chosen < 0 ? "Click to pick an event, and drag to zoom." : describe(chosen);
  byId("culprit").textContent = blame(chosen);
}

function draw() {
  const spare = innerHeight - scrollY - byId("plots").getBoundingClientRect().bottom;
  place("pages", true, { height: byId("pages").offsetHeight + spare });
  view.first = firstFrom(view.xs, view.from);
  view.end = firstFrom(view.xs, view.to + 1);
  const bins = faultRates(events, view);
  byId("position").textContent = `${counted(
    bins.reduce((sum, bin) => sum + bin.count, 0),
    "fault",
  )} in sight`;
  yOfRow = drawPages(events, view, rowName);
  drawRate(bins, view);
  if (workingSets.length) byId("frames-key").hidden = !drawWorkingSets(events, view, workingSets);
  drawAxis(view);
  drawChosen();
}

/**
 * Adds a sample of a mark or a line, and its name, to a legend.
 * @param {string} legend
 * @param {HTMLElement} holder
 * @param {string} name
 * @param {(pen: Pen, width: number, y: number) => void} drawSample
 */
function addKey(legend, holder, name, drawSample) {
  const canvas = element("canvas", "");
  holder.append(canvas, ` ${name}`);
  byId(legend).append(holder, " ");
  const { pen, width, height } = penFor(canvas);
  drawSample(pen, width, height / 2);
  return holder;
}

function addLayers() {
  for (const mark of MARKS.filter(({ kind }) => events.kind.includes(kind)).reverse()) {
    const box = Object.assign(element("input", ""), { type: "checkbox", name: KINDS[mark.kind] });
    box.checked = mark.kind === HIT || isFault(mark.kind) || events.count <= FEW_EVENTS;
    view.shown[mark.kind] = Number(box.checked);
    box.addEventListener("change", () => {
      view.shown[mark.kind] = Number(box.checked);
      draw();
    });
    addKey("layers", element("label", "", box), mark.name, (pen, width, y) =>
      drawMarks(pen, mark, 0.33 * rem(), [[width / 2, y]]),
    );
  }
}

// The largest first.
function findWorkingSets() {
  const sets = new Map();
  for (let i = 0; i < events.count; i++) {
    if (events.kind[i] !== WORKING_SET && events.kind[i] !== MID_TICK) continue;
    const pid = events.pid[i],
      set = sets.get(pid) ?? { pid, most: 0, samples: [] };
    set.most = Math.max(set.most, events.number[i]);
    set.samples.push(i);
    sets.set(pid, set);
  }
  return [...sets.values()].sort((a, b) => b.most - a.most);
}

function addWorkingSetKey() {
  /** @type {(text: string) => void} */
  const say = (text) => byId("working-set-key").append(element("span", "", text), " ");
  /** @type {(name: string, line: Line) => HTMLElement} */
  const addLine = (name, line) =>
    addKey("working-set-key", element("span", ""), name, (pen, width, y) =>
      drawSeries(
        pen,
        [
          [-width, y],
          [width / 2, y],
          [2 * width, y],
        ],
        line,
      ),
    );
  byId("working-set-panel").hidden = Boolean(data.pageNames);
  if (data.pageNames) return;
  say(
    `pages used in its last ${counted(data.windowTicks, "tick")} of ${data.tickMs} ms on the CPU`,
  );
  addLine(`${withCommas(data.frames)} frames`, FRAMES_LINE).id = "frames-key";
  if (workingSets.length > PROCESS_LINES.length) say(`${workingSets.length} processes`);
  else
    for (const [i, { pid }] of workingSets.entries()) addLine(processName(pid), PROCESS_LINES[i]);
}

// ---- Moving ----

/** @type {(middle: number, span: number) => void} */
function look(middle, span) {
  span = clamp(Math.round(span), Math.min(LEAST_SPAN, view.whole), view.whole);
  view.from = clamp(Math.round(middle - span / 2), 0, view.whole - span);
  view.to = view.from + span;
  draw();
}

const middleInSight = () => (view.from + view.to) / 2;
const spanInSight = () => view.to - view.from;
/** @type {(share: number) => void} */
const pan = (share) => look(middleInSight() + share * spanInSight(), spanInSight());
/** @type {(factor: number) => void} */
const zoom = (factor) =>
  look(isInSight(chosen) ? view.xs[chosen] : middleInSight(), factor * spanInSight());

/** @type {(i: number) => void} */
function choose(i) {
  if (!events.count) return;
  chosen = clamp(i, 0, events.count - 1);
  film?.stopAt(events.time[chosen] + 1);
  if (isInSight(chosen)) drawChosen();
  else look(view.xs[chosen], spanInSight());
}

/** @type {(axis: Axis) => void} */
function useAxis(axis) {
  const xs = events[axis.field],
    isCut = data.eventsInAll > events.count;
  Object.assign(view, axis, { xs, whole: isCut ? xs.at(-1) : data.ends[axis.field] });
  byId("rate-unit").textContent = axis.rateUnit;
  look(0, view.whole);
}

/**
 * Over the pages, the nearest mark; elsewhere, the next event.
 * @type {(x: number, y: number) => number}
 */
function eventNear(x, y) {
  const { xOf, valueAt } = xScale(view),
    top = byId("pages").offsetTop;
  let best = firstFrom(view.xs, valueAt(x)),
    least = rem();
  for (let i = firstFrom(view.xs, valueAt(x - rem())); xOf(view.xs[i]) <= x + rem(); i++) {
    const distance = Math.hypot(xOf(view.xs[i]) - x, top + yOfRow(events.row[i]) - y);
    if (view.shown[events.kind[i]] && distance < least) [best, least] = [i, distance];
  }
  return best;
}

function followPointer() {
  const plots = byId("plots");
  /** @type {(event: PointerEvent) => number} */
  const xIn = (event) => event.clientX - plots.getBoundingClientRect().left;
  /** @type {number | null} */
  let start = null;
  plots.addEventListener("pointerdown", (event) => {
    if (
      event.button !== 0 ||
      !(event.target instanceof Element && event.target.matches("canvas[id]"))
    )
      return;
    start = xIn(event);
    plots.setPointerCapture(event.pointerId);
  });
  plots.addEventListener("pointermove", (event) => {
    if (start === null) return;
    place("selection", true, {
      left: Math.min(start, xIn(event)),
      width: Math.abs(xIn(event) - start),
    });
  });
  plots.addEventListener("pointerup", (event) => {
    if (start === null) return;
    const [from, to] = [start, xIn(event)].map(xScale(view).valueAt);
    if (Math.abs(xIn(event) - start) > 5) look((from + to) / 2, Math.abs(to - from));
    else choose(eventNear(start, event.clientY - plots.getBoundingClientRect().top));
  });
  plots.addEventListener("lostpointercapture", () => {
    start = null;
    byId("selection").hidden = true;
  });
}

async function begin() {
  events = await loadEvents();
  film = data.film ? await loadFilm(data.film) : undefined;
  for (const id of ["culprit", "to-film"]) byId(id).hidden = !film;
  workingSets = findWorkingSets();
  view.labelsAreLong = events.processCount > 1;
  addLayers();
  addWorkingSetKey();
  useAxis(AXES[0]);
  followPointer();
  addEventListener("resize", draw);
  byId("switch-axis").hidden = AXES.length < 2;
  bindControls({
    back: () => choose(isInSight(chosen) ? chosen - 1 : view.end - 1),
    next: () => choose(isInSight(chosen) ? chosen + 1 : view.first),
    earlier: () => pan(-0.5),
    later: () => pan(0.5),
    "zoom-in": () => zoom(0.5),
    "zoom-out": () => zoom(2),
    whole: () => look(0, view.whole),
    "to-film": () => byId("film").scrollIntoView(),
    "switch-axis": () => useAxis(AXES.find(({ field }) => field !== view.field) ?? AXES[0]),
  });
  if (location.hash === "#film") byId("film").scrollIntoView();
  document.body.dataset.ready = "yes";
}

showHeading(data);
showTotals([...data.totals, ...(data.nameNotes ?? [])]);
for (const [heading, text] of Object.entries(data.texts)) {
  if (text) byId("texts").append(element("h2", "", heading), element("pre", "", text));
}
if (data.eventsInAll > data.eventsKept) {
  byId("subtitle").append(
    `. Only the first ${withCommas(data.eventsKept)} of its ` +
      `${withCommas(data.eventsInAll)} events are shown.`,
  );
}
begin().catch((error) => {
  byId("event").textContent = `This browser could not read the events: ${error.message}`;
});
