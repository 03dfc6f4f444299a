// Answers a question about a reference string as `faultline refs` does: the reader prepares the
// string, and a program makes its references on each policy's kernel.

import { contents, file } from "./contents.js";
import { runMachine } from "./machine.js";
import { READER_KEYS, START_KEYS } from "./question.js";
import { prepare } from "./reader.js";
import { namedFrames, parseReading, parseRun, settingOf, withoutIdleTicks } from "./report/run.js";
import { withCommas } from "./report/units.js";
import { policyNamed, setupsFor, wholeNumber } from "./setup.js";

/**
 * @import { Reading, Run } from "./report/run.js"
 * @import { Setup } from "./setup.js"
 *
 * @typedef {{setups: Setup[], runs: Run[], notes: string[]}} Answer
 */

export const MOST_REFERENCES = 20_000;
export const STRING_GROUPS = ["policy", "common"];
const MOST_PRINTED = 20_000; // characters

/**
 * The command takes 4K for a size and 0xB for a frame, and gives the reader plain numbers.
 * @type {(key: string, text: string) => string}
 */
function plain(key, text) {
  const size = key === "page-size" && text.toLowerCase().match(/^(\d+) *(?:([kmg])i?)?b?$/);
  if (size) return String(BigInt(size[1]) << BigInt(10 * " kmg".indexOf(size[2] ?? " ")));
  return key === "hand" && /^0x[\da-f]+$/i.test(text) ? String(BigInt(text)) : text;
}

/** @type {(question: URLSearchParams, keys: string[]) => string[]} */
const flagsFor = (question, keys) =>
  [...question]
    .filter(([key]) => keys.includes(key))
    .flatMap(([key, text]) => [`--${key}`, plain(key, text)]);

/**
 * Those asked for; or else as many as the start names; or else the usual number.
 * @param {URLSearchParams} question
 */
async function framesFor(question) {
  let frames = question.get("frames");
  if (!frames && question.has("start")) {
    const { lines } = await prepare(flagsFor(question, [...START_KEYS, "base", "page-size"]));
    frames = String(namedFrames(lines).length || "");
  }
  return frames ? wholeNumber("frames", frames, 1, contents.frames.most) : contents.frames.string;
}

/** @type {(setup: Setup, reading: Reading) => void} */
function checkCounts({ policy }, { greatestCount: [count, line] }) {
  const bits = settingOf(policy, "bits");
  const needed = count.toString(2).length;
  if (bits?.group === "policy" && needed > Number(bits.value)) {
    throw new Error(
      `the start, line ${line}: the count ${count} does not fit in the ${bits.value} bits of ${policy.name}: correct it, or set bits=${needed}`,
    );
  }
}

/**
 * The page has each policy's word on this only for its default options.
 * @param {Setup} setup
 */
const goesByLastUse = ({ policy }) =>
  policy.by_last_use || settingOf(policy, "ties")?.value === "least-recent";

/** @param {Reading} reading */
function isStepped({ references, ticksMarked, names }) {
  const most = contents.stepped;
  return Math.max(references, ticksMarked) <= most.references && names.length <= most.pages;
}

/**
 * @param {Setup} setup
 * @param {Awaited<ReturnType<typeof prepare>>} prepared
 * @param {Reading} reading
 * @param {AbortSignal} signal
 */
async function replay(setup, prepared, reading, signal) {
  const files = new Map([["bin/replay", await file("bin/replay")]]);
  for (const [name, bytes] of prepared.files) {
    if (name !== "future" || setup.policy.needs_future) files.set(`sys/${name}`, bytes);
  }
  const frames = Math.min(setup.frames, reading.names.length) + contents.frames.replayer;
  const words = [
    `frames=${frames}`,
    `steps=${Number(isStepped(reading))}`,
    "--",
    "/bin/replay",
    "--file",
    "/sys/string",
    String(setup.frames),
  ];
  const { results, stderr, notes, printf } = await runMachine({ setup, words, files, signal });
  if (!results.endsWith("exit\t0\n"))
    throw new Error(`the replay failed: ${(stderr + notes).trim()}`);

  checkCounts(setup, reading); // only now is `bits` known to be good
  return {
    run: parseRun([...prepared.lines, ...results.split("\n")], setup.policy, setup.frames),
    printed: (notes + printf).slice(0, MOST_PRINTED).trim(),
  };
}

/** @type {(question: URLSearchParams, runs: Run[]) => string[]} */
function idleKeys(question, runs) {
  const who = `${runs.map((run) => run.policy.name).join(" and ")} ${runs[1] ? "do" : "does"}`;
  const notes = [];
  if (Number(question.get("tick")) && !runs.some((run) => run.usesTicks)) {
    notes.push(`tick changes nothing, because ${who} not use ticks`);
  }
  if (question.has("hand") && !runs.some((run) => run.policy.shows_hand)) {
    notes.push(`hand changes nothing, because ${who} not use a hand`);
  }
  return notes;
}

/** @type {(question: URLSearchParams, signal: AbortSignal) => Promise<Answer>} */
export async function answer(question, signal) {
  const names = [question.get("policy") ?? contents.defaultPolicy, ...question.getAll("versus")];
  const policies = names.map(policyNamed);
  const frames = await framesFor(question);
  const setups = setupsFor(question, policies, frames, STRING_GROUPS);
  const prepared = await prepare([
    ...["--string", "string", "--numbers", "numbers", "--future", "future", "--state", "start"],
    ...[
      "--frames",
      `${frames}`,
      "--most",
      `${MOST_REFERENCES}`,
      "--addresses",
      `${contents.stepped.references}`,
    ],
    ...["--by-last-use", `${Number(setups.some(goesByLastUse))}`],
    ...flagsFor(question, [...START_KEYS, ...READER_KEYS]),
    ...["--text", question.get("refs") ?? ""],
  ]);
  const reading = parseReading(prepared.lines);

  if (question.get("mode") === "practice" && !isStepped(reading)) {
    const { references, pages } = contents.stepped;
    throw new Error(
      `this input is too long to practise on: the limits are ${withCommas(references)} references and ${pages} pages`,
    );
  }
  const done = await Promise.all(setups.map((setup) => replay(setup, prepared, reading, signal)));
  const runs = withoutIdleTicks(done.map(({ run }) => run));
  const notes = [
    ...reading.notes,
    ...idleKeys(question, runs),
    ...done.map(({ printed }) => printed),
  ];
  return { setups, runs, notes: notes.filter(Boolean) };
}
