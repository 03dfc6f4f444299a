// The textbook's table, as tools/launcher/output/table.py lays it out: a column for each step, and
// a row for each frame. tests/test_web.py holds the two to each other.

import { element } from "./report/dom.js";
import { translation, valueText } from "./report/run.js";
import { clamp, withCommas } from "./report/units.js";

/**
 * @import { Frame, Run, Step } from "./report/run.js"
 *
 * @typedef {[text: string, className?: string]} Cell
 * @typedef {{label: string, className?: string, cellOf: (step: Step) => Cell}} Row
 */

// A table that is larger than this is drawn a part at a time.
const MOST_COLUMNS = 250;
const MOST_CELLS = 10_000;

const CHARACTER_EMS = 0.72; // a bold digit of a wide font
const LABEL_SHARE = 0.8; // of that width, for the small letters of a label
const PADDING_EMS = 0.6;

/** @type {(label: string, textOf: (step: Step) => string, className?: string) => Row} */
const referenceRow = (label, textOf, className) => ({
  label,
  className,
  cellOf: (step) => [step.kind === "reference" ? textOf(step) : ""],
});

/** @type {(step: Step) => Cell} */
function headCell({ kind, page, write }) {
  if (kind === "reference") return [page + (write ? "w" : "")];
  return [{ tick: "|", free: `(${page})` }[kind] ?? kind, "detail"];
}

/** @type {(step: Step, number: number, explain: boolean) => Cell} */
function pageCell(step, number, explain) {
  const frame = step.frames.get(number);
  if (step.kind === "tick" && !explain) return [""]; // a tick moves no page
  if (!frame) return ["", "empty"];
  return [
    frame.page + (frame.m ? "*" : ""),
    step.fault && frame.page === step.page ? "loaded" : "",
  ];
}

/** @type {(run: Run, explain: boolean) => Row[][]} */
function frameSections({ policy, hasNotes, framesShown, frameNames }, explain) {
  /** @type {[string, (frame: Frame) => string][]} */
  const details = [
    ["R", (frame) => `${frame.r}`],
    ["M", (frame) => `${frame.m}`],
  ];
  if (policy.value_name)
    details.push([policy.value_name, (frame) => valueText(policy, frame.value)]);
  if (hasNotes) details.push(["note", (frame) => frame.note]);

  /** @type {(number: number) => Row} */
  const pageRow = (number) => ({
    label: `frame ${frameNames[number]}`,
    cellOf: (step) => pageCell(step, number, explain),
  });
  /** @type {(number: number) => Row[]} */
  const detailRows = (number) =>
    details.map(([label, textOf]) => ({
      label,
      className: "detail",
      cellOf: (step) => {
        const frame = step.frames.get(number);
        return [frame ? textOf(frame) : ""];
      },
    }));
  return explain
    ? framesShown.map((number) => [pageRow(number), ...detailRows(number)])
    : [framesShown.map(pageRow)];
}

/** @param {Run} run */
const hasDirtyPages = ({ steps }) =>
  steps.some((step) => step.write) || [...steps[0].frames.values()].some((frame) => frame.m);

/** @type {(run: Run, explain: boolean) => Row[][]} */
function sections(run, explain) {
  const isAddresses = run.reading.pageSize > 0;
  /** @type {Row[]} */
  const head = [
    { label: isAddresses ? "page" : "reference", className: "heading", cellOf: headCell },
  ];
  const outcomes = [
    referenceRow("fault", (step) => (step.fault ? "F" : ""), "faults"),
    referenceRow("victim", (step) => step.victim?.page ?? ""),
  ];
  if (hasDirtyPages(run))
    outcomes.push(referenceRow("page-outs", (step) => `${step.pageOuts || ""}`));
  if (isAddresses) {
    head.unshift(referenceRow("address", (step) => translation(run, step).virtual));
    outcomes.push(referenceRow("physical", (step) => translation(run, step).physical));
  }
  if (explain) head.unshift(referenceRow("step", (step) => `${step.number}`, "detail"));
  if (explain && run.policy.shows_hand) {
    outcomes.unshift({ label: "hand at", cellOf: (step) => [`${run.frameNames[step.hand ?? 0]}`] });
  }
  return [head, ...frameSections(run, explain), outcomes];
}

/** @type {(run: Run, explain: boolean, columns: Step[]) => string} */
function legend(run, explain, columns) {
  const [from, to] = [columns[0].number || 1, columns[columns.length - 1].number];
  const entries = {
    "w marks a write, and * a dirty page.": hasDirtyPages(run),
    "| is a tick.": run.steps.some(({ kind }) => kind === "tick"),
    "A page in brackets is being freed.": run.steps.some(({ kind }) => kind === "free"),
    "Frames are shown after each step.": explain,
    [`These are steps ${withCommas(from)} to ${withCommas(to)}: move to another step to see the rest.`]:
      columns.length < run.steps.length - 1,
  };
  return Object.keys(entries)
    .filter((text) => entries[text])
    .join(" ");
}

/**
 * Cuts the columns into blocks of equal length that each fit across `box`, and sets their width.
 * @type {(box: HTMLElement, rows: Row[], columns: Step[]) => Step[][]}
 */
function blocksIn(box, rows, columns) {
  /** @param {string[]} texts */
  const ems = (texts) =>
    PADDING_EMS + CHARACTER_EMS * Math.max(...texts.map((text) => text.length));
  const room =
    box.clientWidth / Number.parseFloat(getComputedStyle(box).fontSize) -
    LABEL_SHARE * ems(rows.map(({ label }) => label));
  const least = ems(
    rows.flatMap(({ cellOf }) =>
      columns.filter(({ kind }) => kind !== "start").map((step) => cellOf(step)[0]),
    ),
  );
  const spare = columns[0].kind === "start" ? Math.max(ems(["start"]) - least, 0) : 0;
  const count = Math.ceil(columns.length / Math.max(Math.floor((room - spare) / least), 1));
  const length = Math.ceil(columns.length / count);
  box.style.setProperty(
    "--column",
    `${clamp((room - spare) / length, least, least + PADDING_EMS)}em`,
  );
  return Array.from({ length: Math.ceil(columns.length / length) }, (_, i) =>
    columns.slice(i * length, (i + 1) * length),
  );
}

/**
 * Draws the table as far as steps[at], and returns its legend. Later columns show only their
 * reference. Each cell's data-step is its column's place in `steps`.
 * @param {HTMLElement} box
 * @param {Run} run
 * @param {{at: number, current: number, explain: boolean}} how  `current` is the marked column
 */
export function drawTable(box, run, { at, current, explain }) {
  const { steps } = run;
  const parts = sections(run, explain);
  const most = clamp(Math.floor(MOST_CELLS / parts.flat().length), 20, MOST_COLUMNS);
  const from = 1 + Math.floor(Math.max(current - 1, 0) / most) * most;
  const showsStart = from === 1 && (steps[0].frames.size || steps[0].hand);
  const columns = steps.slice(showsStart ? 0 : from, from + most);
  const places = new Map(steps.map((step, place) => [step, place]));

  /** @type {(row: Row, step: Step) => HTMLElement} */
  function cell(row, step) {
    const place = places.get(step) ?? 0;
    const unseen = place === current && row.label === "fault" ? "?" : "";
    const [text, look = ""] = place <= at || parts[0].includes(row) ? row.cellOf(step) : [unseen];
    const made = element("td", place === current ? `${look} current` : look, text);
    made.dataset.step = `${place}`;
    return made;
  }

  /** @type {(row: Row, block: Step[]) => HTMLElement} */
  function line(row, block) {
    const label = Object.assign(element("th", "", row.label), { scope: "row" });
    return element("tr", row.className ?? "", label, ...block.map((step) => cell(row, step)));
  }

  /** @param {Step[]} block */
  const table = (block) =>
    element(
      "table",
      "",
      ...parts.map((rows) => element("tbody", "", ...rows.map((row) => line(row, block)))),
    );

  box.replaceChildren(...blocksIn(box, parts.flat(), columns).map(table));
  const marked = box.querySelector(".current")?.closest("table");
  box.scrollTop = marked
    ? marked.offsetTop - Math.max(box.clientHeight - marked.offsetHeight, 0) / 2
    : 0;
  return legend(run, explain, columns);
}
