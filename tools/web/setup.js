// Finds the policies and options that a question names. The kernel checks the options' values.

import { contents } from "./contents.js";
import { withCommas } from "./report/units.js";

/**
 * @import { Policy, Setting } from "./contents.js"
 *
 * @typedef {object} Setup
 * @property {Policy} policy
 * @property {string[]} words  key=value, for the kernel
 */

/** @param {string} typed */
export function findPolicy(typed) {
  const name = contents.spellings[typed.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "")];
  return [typed, name]
    .map((wanted) => contents.policies.find((policy) => policy.name === wanted))
    .find(Boolean);
}

/**
 * The first, and the one that it is compared with if there is one.
 * @param {URLSearchParams} question
 */
export const policiesOf = (question) =>
  ["policy", "versus"]
    .filter((key) => question.has(key))
    .map((key) => {
      const policy = findPolicy(question.get(key) ?? "");
      if (policy) return policy;
      throw new Error(`--${key} has no '${question.get(key)}' in its list: choose another`);
    });

/** @type {(policy: Policy, name: string) => Setting | undefined} */
export const settingOf = (policy, name) => policy.settings.find((each) => each.name === name);

/**
 * The page has limits of its own for this.
 * @type {(key: string, text: string, policy: Policy, least: number) => string}
 */
export function checkedFrames(key, text, policy, least) {
  const most = Math.min(contents.frames.most, policy.most_frames ?? Infinity);
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return `${Number(text)}`;
  throw new Error(
    `--${key} must be a whole number from ${least} to ${withCommas(most)} here, not '${text}'`,
  );
}

/**
 * In a link, each `set` holds one or more KEY=VALUE, perhaps with spaces around the sign.
 * @type {(question: URLSearchParams) => Map<string, string>}
 */
export const optionsInLink = (question) =>
  new Map(
    [
      ...question
        .getAll("set")
        .join(" ")
        .matchAll(/([^\s,=]+)(?:\s*=\s*([^\s,]*))?/g),
    ].map(([, key, value]) => [
      key.toLowerCase().replaceAll("_", "-"),
      value?.toLowerCase() || "?",
    ]),
  );

/**
 * An option goes to each policy that has its field. Where the field is a list of words that only
 * some of them know, it goes to those.
 * @type {(policies: Policy[], groups: string[], word: string) => Policy[]}
 */
function takers(policies, groups, word) {
  const [key, value] = word.split("=");
  const owners = policies.filter((policy) => groups.includes(settingOf(policy, key)?.group ?? ""));
  const knowing = owners.filter((policy) => settingOf(policy, key)?.words?.includes(value));
  if (owners.length) return knowing.length ? knowing : owners;
  throw new Error(
    `--set ${key} is not an option of ${policies.map(({ name }) => name).join(" or ")} on this screen: clear it`,
  );
}

/**
 * One for each policy of a form's question. `groups` are those whose keys are allowed.
 * @type {(question: URLSearchParams, groups: string[]) => Setup[]}
 */
export function setupsFor(question, groups) {
  const policies = policiesOf(question);
  const common = [
    ...question.getAll("seed").map((text) => `seed=${text}`),
    ...question.getAll("tlb").map((text) => `tlb=${text}`),
  ];
  return policies.map((policy) => {
    const own = question
      .getAll("set")
      .filter((word) => takers(policies, groups, word).includes(policy));
    // A plain space would start another word of the kernel's command line.
    return { policy, words: [...common, ...own].map((word) => word.replace(/\s/g, "\u00a0")) };
  });
}
