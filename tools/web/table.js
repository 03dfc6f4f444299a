// Lays out the textbook's table, whose cells come from tools/explain/. Two runs share its head and
// its columns, so that they line up step by step.

import { element } from "./report/dom.js";
import { clamp } from "./report/units.js";

/**
 * @import { Cell, Told } from "./strings.js"
 *
 * @typedef {{caption?: string, rows: Cell[][]}} Section  a row is its label, and then its cells
 *
 * @typedef {object} Grid
 * @property {Section[]} sections  the first is the head
 * @property {number} first  the place in the run's steps of the first column
 * @property {number} columns
 *
 * @typedef {object} Sight
 * @property {number} at  the latest step that may be seen; later columns show only their head
 * @property {number} current  the step to mark
 * @property {number[]} [missed]  the steps that were answered wrongly
 */

// On the screen, a table that is larger than this is drawn a part at a time.
const MOST_COLUMNS = 250;
const MOST_CELLS = 10_000;

const CHARACTER_EMS = 0.72; // a bold digit of a wide font
const LABEL_SHARE = 0.8; // of that width, for the small letters of a label
const PADDING_EMS = 0.5;
const ROW_EMS = 1.5;

/**
 * Without the rows that have the label `secret`.
 * @type {(runs: Told[], secret: string) => Grid}
 */
export function gridOf(runs, secret) {
  const [head] = runs[0].table?.sections ?? [];
  const bodies = runs.flatMap(({ table, setup }) =>
    (table?.sections.slice(1) ?? []).map((rows, place) => ({
      caption: runs[1] && !place ? setup : undefined,
      rows: rows.filter(([[label]]) => label.trim() !== secret),
    })),
  );
  const first = runs[0].states.steps[0].is_column ? 0 : 1;
  return { sections: [{ rows: head }, ...bodies], first, columns: head[0].length - 1 };
}

/** @param {Cell[]} cells */
const emsOf = (cells) =>
  PADDING_EMS +
  CHARACTER_EMS *
    cells.reduce((most, [text, , mark]) => Math.max(most, text.length + mark.length), 1);

/**
 * In ems: the width of the labels and of one column, and the height of the whole.
 * @param {Grid} grid
 */
export function measure({ sections, first }) {
  const rows = sections.flatMap((section) => section.rows);
  const column = Math.max(...rows.map((row) => emsOf(row.slice(first ? 1 : 2))));
  const start = first ? column : Math.max(...rows.map((row) => emsOf([row[1]])));
  return {
    labels: LABEL_SHARE * emsOf(rows.map(([label]) => label)) + Math.max(start - column, 0),
    column,
    height: ROW_EMS * (rows.length + sections.filter(({ caption }) => caption).length),
  };
}

/**
 * The columns that the screen shows while `current` is marked: from the first, and up to the second.
 * @type {(grid: Grid, current: number) => number[]}
 */
export function partAround({ sections, first, columns }, current) {
  const rows = sections.flatMap((section) => section.rows).length;
  const most = clamp(Math.floor(MOST_CELLS / rows), 20, MOST_COLUMNS);
  const from = Math.floor(Math.max(current - first, 0) / most) * most;
  return [from, Math.min(from + most, columns)];
}

/** @type {(grid: Grid, columns: number[], sight: Sight) => HTMLElement} */
function block({ sections, first }, columns, { at, current, missed }) {
  /** @type {(row: Cell[], column: number, isHead: boolean) => HTMLElement} */
  function cell(row, column, isHead) {
    const place = first + column;
    const unseen = [place === current && row[0][0] === "fault" ? "?" : "", "", ""];
    const [text, style, mark] = place <= at || isHead ? row[1 + column] : unseen;
    const made = element("td", style, text + mark);
    made.classList.toggle("current", place === current);
    made.classList.toggle("missed", missed?.includes(place) ?? false);
    made.dataset.step = `${place}`;
    return made;
  }

  /** @type {(row: Cell[], isHead: boolean) => HTMLElement} */
  function line(row, isHead) {
    const [label, style] = row[0];
    const heading = Object.assign(element("th", "", label.trim()), { scope: "row" });
    return element("tr", style, heading, ...columns.map((column) => cell(row, column, isHead)));
  }

  /** @param {string} text */
  const captionRow = (text) =>
    element(
      "tr",
      "caption",
      Object.assign(element("th", "", text), { colSpan: columns.length + 1 }),
    );

  const bodies = sections.map(({ caption, rows }, place) =>
    element(
      "tbody",
      "",
      ...(caption ? [captionRow(caption)] : []),
      ...rows.map((row) => line(row, !place)),
    ),
  );
  return element("table", "", ...bodies);
}

/**
 * Cuts the columns into blocks of equal length that each fit in `width` ems. Each cell's data-step
 * is its place in the run's steps.
 * @type {(box: HTMLElement, grid: Grid, part: number[], width: number, sight: Sight) => void}
 */
export function drawTable(box, grid, [from, to], width, sight) {
  const { labels, column } = measure(grid);
  const count = Math.ceil((to - from) / Math.max(Math.floor((width - labels) / column), 1));
  const length = Math.ceil((to - from) / count);
  const columns = Array.from({ length: to - from }, (_, i) => from + i);
  const blocks = columns
    .filter((_, i) => i % length === 0)
    .map((_, i) => columns.slice(i * length, (i + 1) * length));

  box.style.setProperty(
    "--column",
    `${clamp((width - labels) / length, column, column + 2 * PADDING_EMS)}em`,
  );
  box.replaceChildren(...blocks.map((each) => block(grid, each, sight)));
}
