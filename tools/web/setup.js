// The policies, frames, seed and options that a question asks for. This checks the names, and
// leaves the options' values to the kernel.

import { contents } from "./contents.js";
import { settingOf } from "./report/run.js";
import { withCommas } from "./report/units.js";

/**
 * @import { Policy } from "./report/run.js"
 *
 * @typedef {[key: string, value: string]} Assignment
 *
 * @typedef {object} Setup
 * @property {Policy} policy  its settings hold the values in force
 * @property {number} frames
 * @property {string[]} words  key=value, for the kernel
 * @property {string[]} changed  the keys that were given
 */

const MOST_SEED = 2 ** 32 - 1;

/** @param {string} name */
const bare = (name) => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/**
 * Case, spaces and hyphens make no difference. A file's own name comes before any alias.
 * @param {string} typed
 */
export function findPolicy(typed) {
  const { policies } = contents;
  return (
    policies.find(({ name }) => name === typed) ??
    policies.find(({ name }) => bare(name) === bare(typed)) ??
    policies.findLast(({ aliases }) => aliases.map(bare).includes(bare(typed)))
  );
}

/** @param {string} typed */
export function policyNamed(typed) {
  const policy = findPolicy(typed);
  if (policy) return policy;
  const names = contents.policies.map(({ name }) => name).join(", ");
  throw new Error(`unknown policy '${typed}'. The policies are: ${names}`);
}

/** @type {(key: string, text: string, least: number, most: number) => number} */
export function wholeNumber(key, text, least, most) {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new Error(
    `${key} must be a whole number from ${least} to ${withCommas(most)} here, not '${text}'`,
  );
}

/**
 * Each `set` holds one or more KEY=VALUE. `Low_Water = 4` is `low-water=4`.
 * @type {(question: URLSearchParams) => Assignment[]}
 */
export function assignmentsOf(question) {
  const text = question.getAll("set").join(" ").toLowerCase();
  const words = text
    .split("=")
    .map((part) => part.trim())
    .join("=");
  return words
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => {
      const [key, ...value] = word.split("=");
      return [key.replaceAll("_", "-"), value.join("=")];
    });
}

/**
 * An option goes to the policies that have it. If its value is a word that only some of them know,
 * it goes to those.
 * @type {(policies: Policy[], groups: string[], assignment: Assignment) => Policy[]}
 */
function takers(policies, groups, [key, value]) {
  const owners = policies.filter((policy) => groups.includes(settingOf(policy, key)?.group ?? ""));
  const knowing = owners.filter((policy) => settingOf(policy, key)?.words?.includes(value));
  if (owners.length) return knowing.length ? knowing : owners;

  if (key === "seed") throw new Error("seed is a key of its own, and does not go in set");
  const others = contents.policies.filter((policy) => settingOf(policy, key));
  if (others.length && settingOf(others[0], key)?.group === "program") {
    throw new Error(`${key} applies to programs, in the terminal, and not to a reference string`);
  }
  /** @type {(some: Policy[], joint: string) => string} */
  const names = (some, joint) => some.map(({ name }) => name).join(joint);
  if (others.length)
    throw new Error(
      `${key} is an option of ${names(others, " and ")}, not of ${names(policies, " or ")}`,
    );
  const keys = policies
    .flatMap(({ settings }) => settings)
    .filter(({ group }) => groups.includes(group));
  throw new Error(
    `unknown option '${key}'. The options are: ${[...new Set(keys.map(({ name }) => name))].join(", ")}`,
  );
}

/** @type {(policy: Policy, frames: number, seed: number, assignments: Assignment[]) => Setup} */
function configure(policy, frames, seed, assignments) {
  if (policy.most_frames && frames > policy.most_frames) {
    throw new Error(`${policy.name} takes at most ${policy.most_frames} frames, not ${frames}`);
  }
  const given = new Map(assignments);
  if (seed !== 1) given.set("seed", `${seed}`);
  const settings = policy.settings.map((setting) => {
    const text = given.get(setting.name);
    return text === undefined
      ? setting
      : { ...setting, value: setting.words ? text : Number(text) };
  });
  const words = [...given].map((each) => each.join("="));
  return { policy: { ...policy, settings }, frames, words, changed: [...given.keys()] };
}

/**
 * One for each policy. `groups` are those of mm/support/settings.h whose keys are allowed.
 * @type {(question: URLSearchParams, policies: Policy[], frames: number, groups: string[]) => Setup[]}
 */
export function setupsFor(question, policies, frames, groups) {
  const seed = wholeNumber("seed", question.get("seed") ?? "1", 0, MOST_SEED);
  const assignments = assignmentsOf(question);
  return policies.map((policy) =>
    configure(
      policy,
      frames,
      seed,
      assignments.filter((each) => takers(policies, groups, each).includes(policy)),
    ),
  );
}
