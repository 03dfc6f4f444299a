// Makes a string or a translation to practise on. Links hold only the seed, so a seed must always
// give the same one.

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

/**
 * A small machine with its two tables, and three addresses: in some order, a hit in the TLB, a miss
 * that the page table serves, and a fault.
 * @type {(seed: number) => Record<string, string>}
 */
export function exerciseTranslation(seed) {
  const roll = dice(seed);
  /** @param {number} limit */
  const below = (limit) => Math.floor(roll() * limit);
  /** @param {number} count */
  const shuffled = (count) =>
    Array.from({ length: count }, (_, number) => [roll(), number])
      .sort(([a], [b]) => a - b)
      .map(([, number]) => number);
  /** @param {number} number */
  const hex = (number) => `0x${number.toString(16).padStart(2, "0")}`;

  const [offsetBits, pageBits, sets] = [6 + below(3), 5 + below(3), 4];
  const frames = shuffled(64);
  const tags = shuffled(2 ** pageBits / sets);
  const cached = [0, 1, 2, 3].map((set) => ({ set, tag: tags[set], frame: frames[set] }));
  const pages = cached.map(({ set, tag }) => tag * sets + set);
  pages.push(
    ...shuffled(2 ** pageBits)
      .filter((page) => !pages.includes(page))
      .slice(0, 4),
  );

  const [valid, asked] = [6, [pages[below(4)], pages[4 + below(2)], pages[6 + below(2)]]];
  const rows = pages.map(
    (page, i) => `${hex(page)} ${i < valid ? `${hex(frames[i])}  1` : "-     0"}`,
  );
  return {
    addresses: shuffled(3)
      .map((i) => hex(asked[i] * 2 ** offsetBits + below(2 ** offsetBits)))
      .join(" "),
    "address-bits": `${offsetBits + pageBits}`,
    "page-size": `${2 ** offsetBits}`,
    tlb: `${sets}:1`,
    start: ["page frame valid", ...rows.sort()].join("\n"),
    "start-tlb": [
      "set tag  frame",
      ...cached.map(({ set, tag, frame }) => `${set}   ${hex(tag)} ${hex(frame)}`),
    ].join("\n"),
  };
}
