// Reads the events into typed arrays, one for each field, so that a million stay quick.

import { pageData } from "./dom.js";
import { inflate } from "./inflate.js";

/**
 * @import { Report } from "./page.js"
 *
 * @typedef {object} Timeline  What timeline.py puts in the page.
 * @property {string} events
 * @property {number} eventsKept
 * @property {number} eventsInAll
 * @property {string[] | null} pageNames  a string has them, and lacks what is only a program's
 * @property {number} frames
 * @property {number} windowTicks
 * @property {number} tickMs
 * @property {string} timeName
 * @property {string} workUnit
 * @property {Record<"work" | "time", number>} ends
 * @property {Record<number, string>} processes
 * @property {Record<string, string>} texts
 * @property {string} film
 * @property {string} culprits  for each fault, its places in the next two, as 32-bit numbers
 * @property {string[]} lines
 * @property {string[]} dataNames
 * @property {string[]} [nameNotes]
 *
 * @typedef {ReturnType<typeof parseEvents>} Fields
 * @typedef {{pid: number, page: number, holds: string, faults: number}} PageRow
 * @typedef {{row: Uint32Array, rows: PageRow[], processCount: number}} Rows
 * @typedef {Fields & Rows & {culprits: Uint32Array}} Events
 */

/** @type {Report & Timeline} */
export const data = pageData();

export const KINDS = "hit out evict read write working-set mid-tick suspend resume".split(" ");
export const [HIT, OUT, EVICT, READ, WRITE, WORKING_SET, MID_TICK, SUSPEND, RESUME] = KINDS.keys();
/** @type {(kind: number) => boolean} */
export const isAboutPage = (kind) => kind <= WRITE;
/** @type {(kind: number) => boolean} */
export const isFault = (kind) => kind === READ || kind === WRITE;

/**
 * A line is KIND, time, work, PID and a number. Work is instructions, or a string's references.
 * @param {Uint8Array} bytes
 * @param {number} count
 */
function parseEvents(bytes, count) {
  const [NEWLINE, ZERO] = [10, 48];
  /** @type {(name: string) => number} */
  const hashOf = (name) => [...name].reduce((hash, c) => (hash * 31 + c.charCodeAt(0)) | 0, 0);
  const kinds = new Map(KINDS.map((name, i) => [hashOf(name), i]));
  const kind = new Uint8Array(count);
  const time = new Float64Array(count),
    work = new Float64Array(count);
  const pid = new Uint32Array(count),
    number = new Uint32Array(count);
  let at = 0;

  function readHash() {
    let hash = 0;
    for (let byte = bytes[at++]; byte > NEWLINE; byte = bytes[at++]) hash = (hash * 31 + byte) | 0;
    return hash;
  }

  function readNumber() {
    let value = 0;
    for (let byte = bytes[at++]; byte >= ZERO; byte = bytes[at++]) value = value * 10 + byte - ZERO;
    return value;
  }

  for (let i = 0; i < count; i++) {
    kind[i] = kinds.get(readHash()) ?? KINDS.length;
    time[i] = readNumber();
    work[i] = readNumber();
    pid[i] = readNumber();
    number[i] = readNumber();
  }
  return { count, kind, time, work, pid, number };
}

/**
 * Each page that appears gets a row, by process and then address. So the gaps between a program's
 * regions take no room.
 * @type {(fields: Fields, culprits: Uint32Array) => Rows}
 */
function assignRows({ count, kind, pid, number }, culprits) {
  const byProcess = new Map(),
    row = new Uint32Array(count);
  /** @type {PageRow[]} */
  const rows = [];
  for (let i = 0; i < count; i++) {
    if (!isAboutPage(kind[i])) continue;
    if (!byProcess.has(pid[i])) byProcess.set(pid[i], new Map());
    byProcess.get(pid[i]).set(number[i] | 0, 0); // a signed key is a far quicker one
  }
  for (const owner of Uint32Array.from(byProcess.keys()).sort()) {
    const pages = byProcess.get(owner);
    for (const page of Uint32Array.from(pages.keys()).sort()) {
      pages.set(page | 0, rows.push({ pid: owner, page, holds: "", faults: 0 }) - 1);
    }
  }
  for (let i = 0, fault = 0; i < count; i++) {
    if (!isAboutPage(kind[i])) continue;
    row[i] = byProcess.get(pid[i]).get(number[i] | 0);
    if (!isFault(kind[i]) || !culprits.length) continue;
    rows[row[i]].holds = data.dataNames[culprits[2 * fault++ + 1]];
    rows[row[i]].faults++;
  }
  return { row, rows, processCount: byProcess.size };
}

/** @type {() => Promise<Events>} */
export async function loadEvents() {
  const events = parseEvents(await inflate(data.events), data.eventsKept);
  const culprits = new Uint32Array(data.culprits ? (await inflate(data.culprits)).buffer : []);
  return { ...events, ...assignRows(events, culprits), culprits };
}

/**
 * The line and the data of a program's fault.
 * @type {(events: Events, i: number) => {line: string, holds: string}}
 */
export function culpritOf({ kind, culprits }, i) {
  let fault = 0;
  for (let before = 0; before < i; before++) fault += Number(isFault(kind[before]));
  return { line: data.lines[culprits[2 * fault]], holds: data.dataNames[culprits[2 * fault + 1]] };
}
