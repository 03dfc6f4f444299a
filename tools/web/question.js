// A question is the part of the page's address after the #. It holds all that is on the screen.
// This reads and writes it, and refuses what is too large to be worth reading.

import { withCommas } from "./report/units.js";

export const MOST_CHARACTERS = 200_000;
export const READER_KEYS = [
  "start",
  "hand",
  "now",
  "tick",
  "format",
  "columns",
  "skip",
  "base",
  "page-size",
  "tlb",
  "start-tlb",
];
export const MACHINE_KEYS = ["machine", "address-bits", "entry-bytes", "levels", "mapped"];

const TEXT_KEYS = ["refs", "start", "start-tlb", "addresses", "answers", "replies", "run"];
const MOST_IN_OTHERS = 1000; // characters
/** @type {Record<string, RegExp>} */
const FORMS = {
  mode: /^(string|practice|translate|terminal)$/,
  step: /^\d+(\.\d+)?$/,
  exercise: /^\d{1,9}$/,
  answers: /^[hf\d.]+$/,
};
const KEYS = [
  "policy",
  "frames",
  "versus",
  "versus-frames",
  "set",
  "seed",
  "refs",
  "explain",
  "walk",
  ...READER_KEYS,
  "mode",
  "step",
  "exercise",
  "answers",
  ...MACHINE_KEYS,
  "addresses",
  "practise",
  "replies",
  "run",
];

// A browser ignores a page that changes its address much more often than this.
const MOST_CHANGES = 30;
const IN_MILLISECONDS = 10_000;

/**
 * A key whose value is blank counts as absent, but for `refs`. Only `set` can repeat.
 * @param {Iterable<string[]>} pairs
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
        `this link has the unknown key '${key.slice(0, 40)}'. The keys are: ${KEYS.join(", ")}`,
      );
    }
    if (text.length > most) {
      throw new Error(
        `--${key} has ${withCommas(text.length)} characters, and the limit here is ${withCommas(most)}`,
      );
    }
    if (text.includes("\0")) throw new Error(`--${key} has a NUL character, so it is not text`);
    if (FORMS[key]?.test(text) === false)
      throw new Error(`this link is damaged: its ${key} cannot be '${text.slice(0, 40)}'`);
  }
}

/** @param {URLSearchParams} question */
export const linkTo = (question) =>
  new URL(`#${question}`.replaceAll("%3D", "="), location.href).href;

/** @type {number[]} */
let changes = [];
let waiting = 0;

/**
 * If it is a new place, the browser's Back button then leads to the question before.
 * @param {URLSearchParams} question
 */
export function putInAddress(question, isNewPlace = false) {
  const link = linkTo(question);
  clearTimeout(waiting);
  if (link === location.href) return;
  changes = changes.filter((time) => time > Date.now() - IN_MILLISECONDS);
  if (changes.length >= MOST_CHANGES && !isNewPlace) {
    waiting = setTimeout(
      () => history.replaceState(null, "", link),
      IN_MILLISECONDS / MOST_CHANGES,
    );
    return;
  }
  changes.push(Date.now());
  if (isNewPlace) history.pushState(null, "", link);
  else history.replaceState(null, "", link);
}

addEventListener("hashchange", () => clearTimeout(waiting));
