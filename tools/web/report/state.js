// The state after a step, as tables: any TLB, the frames, the page table and the swap disk.

import { element, reveal } from "./dom.js";
import { entryOf, frameOf, heldIn, holding } from "./run.js";
import { hex } from "./units.js";

/**
 * @import { Held, Run, Step } from "./run.js"
 *
 * @typedef {"present" | "writable" | "accessed" | "dirty" | "resident"} Bit
 * @typedef {Record<Bit | "soft_accessed" | "soft_dirty", number>} Masks  of mm/page_table.h
 * @typedef {Record<string, string | number | undefined>} Row  `key` finds it in another step
 * @typedef {[field: string, heading: string, className: string, marksChange?: boolean]} Column
 * @typedef {{id: string, columns: Column[], rowsOf: (step: Step) => Row[]}} StateTable
 */

const NO_BIT = "–";

/** @type {(pte: number, masks: Masks) => boolean} */
export const isHidden = (pte, masks) => (pte & (masks.resident | masks.present)) === masks.resident;

/** @type {(step: Step, frame?: Held) => string} */
function frameRemark(step, frame) {
  if (frame?.page !== step.page) return frame ? "" : "free";
  if (!step.fault) return "hit";
  return step.victim ? `replaces ${step.victim.page}` : "loaded";
}

/** @type {(run: Run) => StateTable} */
function framesTable({ steps, value_name: valueName, frame_names: names }) {
  /** @type {Column[]} */
  const columns = [
    ["key", "frame", ""],
    ["page", "page", "page", true],
    ["r", "R", "", true],
    ["m", "M", "", true],
  ];
  if (steps[0].hand !== undefined) columns.unshift(["hand", "", "hand"]);
  if (valueName) columns.push(["value", valueName, "", true]);
  if (steps.some((step) => step.frames.some((held) => held.note)))
    columns.push(["note", "note", "", true]);
  columns.push(["remark", "", "remark"]);

  /** @type {(step: Step, frame: number) => Row} */
  const row = (step, frame) => ({
    page: "·",
    ...heldIn(step, frame),
    key: names[frame],
    hand: step.hand === frame ? "hand ▶" : "",
    remark: frameRemark(step, heldIn(step, frame)),
  });
  return {
    id: "frames",
    columns,
    rowsOf: (step) => Object.keys(names).map((frame) => row(step, Number(frame))),
  };
}

/** @type {(run: Run, masks: Masks) => StateTable} */
function pageTable(run, masks) {
  /** @type {(step: Step, page: string) => string} */
  function whereIs(step, page) {
    const { pte, slot } = entryOf(step, page);
    if (pte & masks.resident) {
      return frameOf(run, step, page) + (isHidden(pte, masks) ? ", hidden" : "");
    }
    if (slot) return `slot ${slot}`;
    return pte ? "dropped" : "not in use";
  }

  /** @type {(step: Step, page: string) => Row} */
  function row(step, page) {
    const { address, pte } = entryOf(step, page);
    // Once a page has left its frame, the entry's other bits mean something else.
    /** @param {number} mask */
    const bit = (mask) => (pte & masks.resident ? Number((pte & mask) !== 0) : NO_BIT);
    return {
      key: page,
      page,
      address,
      pte: hex(pte),
      p: pte & masks.present,
      w: bit(masks.writable),
      a: bit(run.soft_bits ? masks.soft_accessed : masks.accessed),
      d: bit(run.soft_bits ? masks.soft_dirty : masks.dirty),
      remark: (page === step.victim?.page ? "victim: " : "") + whereIs(step, page),
    };
  }

  return {
    id: "page-table",
    columns: [
      ["page", "page", "page"],
      ["pte", "entry", "code"],
      ["p", "P", "", true],
      ["w", "W", "", true],
      ["a", "A", "", true],
      ["d", "D", "", true],
      ["remark", "where", "remark"],
    ],
    rowsOf: (step) => run.pages.map((page) => row(step, page)),
  };
}

/** @type {(step: Step) => Row[]} */
function slotRows(step) {
  /** @param {Held | undefined} frame */
  const copyState = (frame) => (!frame ? "only copy" : frame.m ? "out of date" : "up to date");
  return step.entries
    .filter(({ slot }) => slot)
    .sort((a, b) => a.slot - b.slot)
    .map(({ page, slot }) => ({ key: slot, page, remark: copyState(holding(step, page)) }));
}

/** @type {(run: Run) => StateTable} */
function tlbTable(run) {
  /** @type {Column[]} */
  const columns = [
    ["key", "entry", ""],
    ["page", "page", "page", true],
    ["frame", "frame", ""],
  ];
  if (run.tlb_replace !== "random") columns.push(["age", "age", ""]);
  return {
    id: "tlb",
    columns,
    rowsOf: (step) => step.tlb?.entries.map((entry) => ({ page: "·", ...entry })) ?? [],
  };
}

/** @type {(run: Run, masks: Masks) => StateTable[]} */
export const stateTables = (run, masks) => [
  tlbTable(run),
  framesTable(run),
  pageTable(run, masks),
  {
    id: "swap",
    columns: [
      ["key", "slot", ""],
      ["page", "page", "page", true],
      ["remark", "state", "remark"],
    ],
    rowsOf: slotRows,
  },
];

/** @type {(table: HTMLElement, what: StateTable, step: Step, before: Step) => void} */
export function drawState(table, { columns, rowsOf }, step, before) {
  const earlier = new Map(rowsOf(before).map((row) => [row.key, row]));
  const lines = rowsOf(step).map((row) => {
    const cells = columns.map(([field, , className, marksChange]) => {
      const text = String(row[field] ?? "");
      const changed =
        marksChange && ![NO_BIT, ""].includes(text) && row[field] !== earlier.get(row.key)?.[field];
      return element("td", className, changed ? element("mark", "", text) : text);
    });
    const role = row.page === step.page ? "used" : row.page === step.victim?.page ? "victim" : "";
    const line = element("tr", role, ...cells);
    if (row.address) line.title = `at address 0x${hex(Number(row.address))}`;
    return line;
  });
  const headings = columns.map(([, heading, className]) =>
    element("th", className === "remark" ? className : "", heading),
  );
  table.replaceChildren(
    element("thead", "", element("tr", "", ...headings)),
    element("tbody", "", ...lines),
  );

  const used = lines.find((line) => line.className === "used");
  if (used && table.parentElement) reveal(used, table.parentElement);
}
