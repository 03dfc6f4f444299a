// What assemble.py has put in the page: the policies, their kernels, and the other files.

import { pageData } from "./report/dom.js";
import { inflate } from "./report/inflate.js";

/**
 * @import { Masks } from "./report/state.js"
 *
 * @typedef {Uint8Array<ArrayBuffer>} Bytes
 *
 * @typedef {object} Setting
 * @property {string} name
 * @property {string} group  as in mm/support/settings.h
 * @property {number | string | null} value  the default; null if it is worked out in the run
 * @property {number} least
 * @property {number} most
 * @property {string[] | null} words
 * @property {string} help
 *
 * @typedef {object} Policy  What its simulator says of it.
 * @property {string} name
 * @property {string} summary
 * @property {boolean} needs_future
 * @property {boolean} uses_ticks
 * @property {boolean} looks_at_m
 * @property {boolean} beyond_textbook
 * @property {number | null} most_frames
 * @property {Setting[]} settings
 *
 * @typedef {object} Contents
 * @property {Policy[]} policies
 * @property {string} defaultPolicy
 * @property {Record<string, string>} spellings  each policy, by the letters and digits of its names
 * @property {string[]} formats  that the reader knows
 * @property {string[]} machines  that translate knows
 * @property {Record<"markdown" | "latex", Record<string, string>>} escapes
 * @property {Record<string, string>} files  worker, emulator, those of programs.js, and bin/PROGRAM
 * @property {string} kernels  in the order of the policies, a piece of each in turn
 * @property {number} kernelPiece
 * @property {Masks} masks
 * @property {Record<"swap" | "link", string>} signatures
 * @property {Record<string, number>} streams  of drivers/link.h
 * @property {Record<"string" | "replayer" | "program" | "fewest" | "most", number>} frames
 * @property {Record<"references" | "pages", number>} stepped  the most that have entries shown
 */

/** @type {Contents} */
export const contents = pageData();

/** @type {Map<string, Promise<Bytes>>} */
const unpacked = new Map();

/** @param {string} packed */
function unpack(packed) {
  const bytes = unpacked.get(packed) ?? inflate(packed);
  unpacked.set(packed, bytes);
  return bytes;
}

/** @param {string} name */
export const file = (name) => unpack(contents.files[name]);

/** @param {Policy} policy */
export async function kernelOf(policy) {
  const { policies, kernelPiece: piece } = contents;
  const all = await unpack(contents.kernels);
  const place = policies.findIndex(({ name }) => name === policy.name);
  const kernel = new Uint8Array(all.length / policies.length);
  for (let at = 0; at < kernel.length; at += piece) {
    const from = at * policies.length + place * piece;
    kernel.set(all.subarray(from, from + piece), at);
  }
  return kernel;
}
