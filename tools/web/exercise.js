// Makes a string to practise on. Links hold only the seed, so a seed must always give the same one.

/** @import { Policy } from "./contents.js" */

const MOST_FRAMES = 16; // with more, the string grows no longer
const SHARE_RECENT = 0.3;
const SHARE_WRITES = 0.35;

/**
 * Lehmer's generator, as Park and Miller gave it. Each call gives a number from 0 up to 1.
 * @param {number} seed
 */
function dice(seed) {
  const modulus = 2 ** 31 - 1;
  let state = seed + 1;
  const roll = () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
  roll(); // a small seed's first numbers are small too
  roll();
  return roll;
}

export const newSeed = () => `${1 + Math.floor(Math.random() * 999_999)}`;

/**
 * It has three more pages than fit, and writes only if the policy looks at M.
 * @type {(seed: number, frames: number, policy?: Policy) => string}
 */
export function exerciseString(seed, frames, policy) {
  const roll = dice(seed);
  const size = Math.min(frames, MOST_FRAMES);
  /** @type {number[]} */
  const pages = [];
  while (pages.length < 3 * size + 6 || new Set(pages).size < size + 2) {
    const from = pages.length > 1 && roll() < SHARE_RECENT ? pages.slice(-size - 1) : [];
    const page = from[Math.floor(roll() * from.length)] ?? 1 + Math.floor(roll() * (size + 3));
    if (page !== pages.at(-1)) pages.push(page);
  }
  return pages
    .map((page) => page + (roll() < SHARE_WRITES && policy?.looks_at_m ? "w" : ""))
    .join(" ");
}
