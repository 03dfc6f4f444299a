// A question is the part of the page's address after the #. Its keys are named as the command's
// flags are. This reads and writes it, and refuses what is too large to be worth reading.

import { withCommas } from "./report/units.js";

export const MOST_CHARACTERS = 200_000;
export const READER_KEYS = ["tick", "format", "columns", "skip", "base", "page-size"];
export const START_KEYS = ["start", "hand", "now"];

const TEXT_KEYS = ["refs", "start"];
const MOST_IN_OTHERS = 1000; // characters
const KEYS = [
  "mode",
  "policy",
  "versus",
  "frames",
  "set",
  "seed",
  "explain",
  ...START_KEYS,
  ...READER_KEYS,
  "refs",
];

/**
 * A key whose value is blank counts as absent, but for `refs`. Only `set` can repeat.
 * @param {Iterable<[string, string]>} pairs
 */
export function questionFrom(pairs) {
  const question = new URLSearchParams();
  for (const [key, value] of pairs) {
    if (!value.trim() && key !== "refs") continue;
    if (key === "set") question.append(key, value);
    else question.set(key, TEXT_KEYS.includes(key) ? value : value.trim());
  }
  return question;
}

export const questionInAddress = () => questionFrom(new URLSearchParams(location.hash.slice(1)));

/** @param {URLSearchParams} question */
export function checkQuestion(question) {
  for (const key of new Set(question.keys())) {
    const text = question.getAll(key).join(" ");
    const most = TEXT_KEYS.includes(key) ? MOST_CHARACTERS : MOST_IN_OTHERS;
    if (!KEYS.includes(key)) {
      throw new Error(
        `the address has the unknown key '${key.slice(0, 40)}'. The keys are: ${KEYS.join(", ")}`,
      );
    }
    if (text.length > most) {
      throw new Error(
        `${key} has ${withCommas(text.length)} characters, and the limit here is ${withCommas(most)}`,
      );
    }
    if (text.includes("\0")) throw new Error(`${key} has a NUL character, so it is not text`);
  }
}

/**
 * The browser's Back button then leads to the question before.
 * @param {URLSearchParams} question
 */
export function putInAddress(question) {
  const hash = `#${question}`.replaceAll("%3D", "=");
  if (hash !== location.hash) history.pushState(null, "", hash);
}
