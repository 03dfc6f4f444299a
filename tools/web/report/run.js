// The steps of a string's run, from the lines that the reader and the kernel printed.
// tools/reader/reader.h and kernel/instruments/string_steps.h describe those lines.

/**
 * @typedef {object} Setting
 * @property {string} name
 * @property {string} group
 * @property {number | string | null} value  null if the policy works it out as it runs
 * @property {number} least
 * @property {number} most
 * @property {string[] | null} words
 * @property {string} help
 *
 * @typedef {object} Policy  What its simulator says of it. The settings hold the values in force.
 * @property {string} name
 * @property {string} summary
 * @property {string[]} aliases
 * @property {string | null} value_name
 * @property {boolean} shows_hand
 * @property {boolean} needs_future
 * @property {boolean} by_last_use
 * @property {boolean} beyond_textbook
 * @property {number | null} most_frames
 * @property {Setting[]} settings
 *
 * @typedef {object} Reading  What the reader made of the input.
 * @property {string} description
 * @property {string[]} notes
 * @property {number} tickEvery
 * @property {number} ticksMarked
 * @property {number} pages
 * @property {number} references
 * @property {string[]} names  what the user calls each page
 * @property {bigint} pageSize  0 unless the input is addresses
 * @property {boolean} isHex
 * @property {bigint[]} addresses
 * @property {bigint[]} namedFrames  the start's own numbers for its frames
 * @property {bigint[]} greatestCount  in the start, and its line
 *
 * @typedef {{page: string, r: number, m: number, value: bigint, note: string}} Frame
 * @typedef {{address: number, pte: number, slot: number}} Entry
 *
 * @typedef {object} Step  What happened, and the state afterwards.
 * @property {string} kind  start, reference, tick or free
 * @property {number} number  of the references so far
 * @property {string} page
 * @property {boolean} write
 * @property {boolean} fault
 * @property {number} pageOuts
 * @property {Frame | null} victim  as it was when chosen; its note is the reason
 * @property {boolean} byChance
 * @property {Map<number, Frame>} frames  those in use
 * @property {number | null} hand
 * @property {Map<string, Entry>} entries  by page; one that is 0 is not there
 * @property {{cr3: number, pde: number} | null} walk
 *
 * @typedef {object} Run
 * @property {Policy} policy
 * @property {number} frames
 * @property {Reading} reading
 * @property {Step[]} steps  the first is always the start
 * @property {Record<string, number>} counts
 * @property {boolean} usesTicks
 * @property {boolean} hasNotes  on any frame, from the policy
 * @property {bigint[]} frameNames  what the user calls each frame
 * @property {number[]} framesShown
 */

const FEW_FRAMES = 32;
const NO_ENTRY = { address: 0, pte: 0, slot: 0 };

/** @type {(lines: string[], keyword: string) => string[][]} */
const fieldsOf = (lines, keyword) =>
  lines.filter((line) => line.startsWith(`${keyword}\t`)).map((line) => line.split("\t").slice(1));

/** @param {string[]} lines */
export const namedFrames = (lines) => fieldsOf(lines, "named").map(([number]) => BigInt(number));

/** @type {(lines: string[]) => Record<string, number>} */
const parseCounts = (lines) =>
  Object.fromEntries(fieldsOf(lines, "count").map(([name, number]) => [name, Number(number)]));

/** @type {(lines: string[]) => Reading} */
export function parseReading(lines) {
  /** @param {string} keyword */
  const first = (keyword) => fieldsOf(lines, keyword)[0] ?? ["0", "0"];
  const [tickEvery, ticksMarked] = first("ticks").map(Number);
  return {
    description: first("input")[1],
    notes: fieldsOf(lines, "note").map((fields) => fields.join(" ")),
    tickEvery,
    ticksMarked,
    pages: Number(first("pages")[0]),
    references: parseCounts(lines).references,
    names: fieldsOf(lines, "name").map(([, name]) => name),
    pageSize: BigInt(first("bytes")[0]),
    isHex: first("bytes")[1] === "16",
    addresses: fieldsOf(lines, "at").map(([address]) => BigInt(address)),
    namedFrames: namedFrames(lines),
    greatestCount: first("most").map(BigInt),
  };
}

/** @type {(kind: string, number: number, page?: string) => Step} */
const newStep = (kind, number, page = "") => ({
  kind,
  number,
  page,
  write: false,
  fault: false,
  pageOuts: 0,
  victim: null,
  byChance: false,
  frames: new Map(),
  hand: null,
  entries: new Map(),
  walk: null,
});

/** @type {(lines: string[], names: string[]) => Step[]} */
function parseSteps(lines, names) {
  /** @type {(fields: string[]) => Frame} */
  const frameFrom = ([page, r, m, value, ...note]) => ({
    page: names[Number(page)],
    r: Number(r),
    m: Number(m),
    value: BigInt(value),
    note: note.join(" "),
  });
  const steps = [newStep("start", 0)];
  let coming = newStep("reference", 1); // its victim is told of first

  for (const [keyword, ...fields] of lines.map((line) => line.split("\t"))) {
    const step = steps[steps.length - 1];
    const [first, second, third, fourth] = fields.map(Number);
    if (keyword === "final") break;
    if (keyword === "frame") step.frames.set(first, frameFrom(fields.slice(1)));
    else if (keyword === "entry")
      step.entries.set(names[first], { address: second, pte: third, slot: fourth });
    else if (keyword === "hand") step.hand = first;
    else if (keyword === "walk") step.walk = { cr3: first, pde: second };
    else if (keyword === "chance") coming.byChance = true;
    else if (keyword === "victim") coming.victim = frameFrom(fields);
    else if (keyword === "tick" || keyword === "free")
      steps.push(newStep(keyword, step.number, names[first]));
    else if (keyword === "step") {
      steps.push({
        ...coming,
        page: names[first],
        write: second > 0,
        fault: third > 0,
        pageOuts: fourth,
      });
      coming = newStep("reference", coming.number + 1);
    }
  }
  return steps;
}

/**
 * The start's numbers, and the lowest that are unused.
 * @type {(named: bigint[], frames: number) => bigint[]}
 */
function nameFrames(named, frames) {
  const numbers = new Set(named);
  for (let number = 0n; numbers.size < frames; number++) numbers.add(number);
  return [...numbers].sort((a, b) => Number(a - b));
}

/** @type {(lines: string[], policy: Policy, frames: number) => Run} */
export function parseRun(lines, policy, frames) {
  const reading = parseReading(lines);
  const steps = parseSteps(lines, reading.names);
  const frameNames = nameFrames(reading.namedFrames, frames);
  const used = new Set(steps.flatMap((step) => [...step.frames.keys()]));
  return {
    policy,
    frames,
    reading,
    steps,
    frameNames,
    counts: parseCounts(lines),
    usesTicks: lines.includes("uses-ticks\t1"),
    hasNotes: steps.some((step) => [...step.frames.values()].some((frame) => frame.note)),
    framesShown: [...frameNames.keys()].filter((frame) => frames <= FEW_FRAMES || used.has(frame)),
  };
}

/**
 * Leaves the ticks out, unless the input or one of the policies cares for them. Runs of one string
 * so keep the same steps.
 * @param {Run[]} runs
 */
export function withoutIdleTicks(runs) {
  if (runs.some((run) => run.usesTicks || run.reading.ticksMarked)) return runs;
  return runs.map((run) => ({ ...run, steps: run.steps.filter((step) => step.kind !== "tick") }));
}

/** @type {(policy: Policy, name: string) => Setting | undefined} */
export const settingOf = (policy, name) => policy.settings.find((each) => each.name === name);

/** @type {(step: Step, page: string) => Entry} */
export const entryOf = (step, page) => step.entries.get(page) ?? NO_ENTRY;

/**
 * -1 if the page is in no frame.
 * @type {(step: Step, page: string) => number}
 */
export const frameOf = (step, page) =>
  [...step.frames].find(([, frame]) => frame.page === page)?.[0] ?? -1;

/**
 * A policy's counter. A shift register is in binary, as the books draw it.
 * @type {(policy: Policy, value: bigint) => string}
 */
export function valueText(policy, value) {
  const bits = settingOf(policy, "bits");
  if (value === -1n) return "never";
  if (policy.needs_future && policy.value_name === "next use") return String(value + 1n);
  return bits?.group === "policy"
    ? value.toString(2).padStart(Number(bits.value), "0")
    : String(value);
}

/**
 * For a reference of an input that is addresses: its address, offset and physical address.
 * @type {(run: Run, step: Step) => Record<"virtual" | "offset" | "physical", string>}
 */
export function translation({ reading, frameNames }, step) {
  /** @param {bigint} number */
  const text = (number) => (reading.isHex ? `0x${number.toString(16)}` : String(number));
  const address = reading.addresses[step.number - 1];
  const offset = address % reading.pageSize;
  const physical = frameNames[frameOf(step, step.page)] * reading.pageSize + offset;
  return { virtual: text(address), offset: text(offset), physical: text(physical) };
}
