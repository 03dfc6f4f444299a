// Numbers as people read them.

/** @type {(number: number, least: number, most: number) => number} */
export const clamp = (number, least, most) => Math.min(Math.max(number, least), most);

/** @param {number} number */
export const withCommas = (number) => number.toLocaleString("en", { maximumFractionDigits: 6 });

/** @type {(number: number, noun: string) => string} */
export const counted = (number, noun) => `${withCommas(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} number */
export const hex = (number) => number.toString(16).padStart(8, "0");
