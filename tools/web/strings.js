// Answers a question about a reference string as `faultline refs` does: the reader prepares the
// string, a program makes its references on the policy's kernel, and explain tells of the result.

import { contents, file } from "./contents.js";
import { runMachine, warmUp } from "./machine.js";
import { compiled, runProgram } from "./programs.js";
import { READER_KEYS } from "./question.js";
import { asShown } from "./report/run.js";
import { checkedFrames, setupsFor } from "./setup.js";

/**
 * @import { Run } from "./report/run.js"
 * @import { Setup } from "./setup.js"
 *
 * @typedef {[text: string, style: string, mark: string]} Cell
 *
 * @typedef {object} Told  What tools/explain/ says of a run.
 * @property {string} setup
 * @property {string} title
 * @property {string} subtitle
 * @property {string[]} totals
 * @property {boolean} has_soft_faults
 * @property {string[]} notes
 * @property {string | null} count_too_wide
 * @property {Run} states
 * @property {{sections: Cell[][][], legend: string}} [table]  unless it is too long to step through
 *
 * @typedef {{runs: Told[], notes: string[], printed: string[]}} Answer
 * @typedef {{lines: string, printed: string}} Replay
 */

export const MOST_REFERENCES = 20_000;
export const STRING_GROUPS = ["policy", "common"];
const MOST_PRINTED = 20_000; // characters
const MOST_KEPT = 4;

/**
 * The latest runs, so that a change to one of two, or to what is shown, boots no more than it must.
 * @type {Map<string, Replay>}
 */
const kept = new Map();

/** @type {(lines: string, keyword: string) => number[]} */
const numbersOn = (lines, keyword) =>
  (lines.match(new RegExp(`^${keyword}\t(.*)`, "m"))?.[1] ?? "").split("\t").map(Number);

/** @type {(setup: Setup, flags: string[], signal: AbortSignal) => Promise<Replay>} */
async function replay(setup, flags, signal) {
  const { stepped } = contents;
  const preparing = runProgram("prepare", [
    ...["--string", "string", "--numbers", "numbers", "--state", "start", "--tlb-pages", "tlb"],
    ...(setup.policy.needs_future ? ["--future", "future"] : []),
    ...["--most", `${MOST_REFERENCES}`, "--addresses", `${stepped.references}`, ...flags],
  ]);
  warmUp(setup);
  const { output, files: prepared } = await preparing;
  const [[frames], [, pages], [, ticks], [references]] = [
    "frames",
    "pages",
    "ticks",
    "count\treferences",
  ].map((keyword) => numbersOn(output, keyword));
  checkedFrames("frames", `${frames}`, setup.policy, 1); // the start may have set them

  const isStepped = Math.max(references, ticks) <= stepped.references && pages <= stepped.pages;
  const files = new Map([["bin/replay", await file("bin/replay")]]);
  for (const [name, bytes] of prepared) files.set(`sys/${name}`, bytes);
  const words = [
    `frames=${Math.min(frames, pages) + contents.frames.replayer}`,
    `steps=${Number(isStepped)}`,
    ...["--", "/bin/replay", "--file", "/sys/string", `${frames}`],
  ];
  const { results, stderr, notes, printf } = await runMachine({ setup, words, files, signal });
  if (!results.endsWith("exit\t0\n"))
    throw new Error(`the replay failed: ${(stderr + notes).trim()}`);

  const head = ["run", "kernel", frames, ...setup.words.map((word) => word.split("=")[0])];
  return {
    lines: `${head.join("\t")}\n${output}${results}`,
    printed: (notes + printf).slice(0, MOST_PRINTED).trim(),
  };
}

/** @type {(question: URLSearchParams, setup: Setup, framesKey: string, signal: AbortSignal) => Promise<Replay>} */
async function replayOnce(question, setup, framesKey, signal) {
  const flags = [
    ...question
      .getAll(framesKey)
      .flatMap((text) => ["--frames", checkedFrames(framesKey, text, setup.policy, 1)]),
    ...[...question]
      .filter(([key]) => READER_KEYS.includes(key))
      .flatMap(([key, text]) => [`--${key}`, text]),
    ...["--text", question.get("refs") ?? ""],
  ];
  const key = JSON.stringify([setup.policy.name, setup.words, flags]);
  const done =
    kept.get(key) ??
    (await replay(setup, flags, signal).catch((/** @type {Error} */ { message }) => {
      throw new Error(message.replace(/^--frames/, `--${framesKey}`));
    }));
  kept.delete(key);
  kept.set(key, done);
  if (kept.size > MOST_KEPT) kept.delete([...kept.keys()][0]);
  return done;
}

/**
 * `how.runs` is the most that are wanted, and `how.explain` adds R, M and counters to the table.
 * @type {(question: URLSearchParams, how: {runs: number, explain: boolean}, signal: AbortSignal) => Promise<Answer>}
 */
export async function answer(question, how, signal) {
  const setups = setupsFor(question, STRING_GROUPS).slice(0, how.runs);
  const framesKeys = ["frames", question.has("versus-frames") ? "versus-frames" : "frames"];
  const running = setups.map((setup, i) => replayOnce(question, setup, framesKeys[i], signal));
  compiled("explain"); // while the kernel runs
  const done = await Promise.all(running);
  const { output } = await runProgram(
    "explain",
    ["--states", "--table", ...(how.explain ? ["--explain"] : [])],
    done.map(({ lines }) => lines).join(""),
  );

  /** @type {{runs: Told[], idle_flags: string[]}} */
  const { runs, idle_flags: idleFlags } = JSON.parse(output);
  for (const run of runs) {
    if (run.count_too_wide) throw new Error(run.count_too_wide);
    run.states = asShown(run.states);
  }
  return {
    runs,
    notes: [...new Set(runs.flatMap(({ notes }) => notes)), ...idleFlags],
    printed: done.map(({ printed }) => printed).filter(Boolean),
  };
}
