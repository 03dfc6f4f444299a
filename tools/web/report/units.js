// Numbers: as people read them, within bounds, and in order.

/** @type {(number: number, least: number, most: number) => number} */
export const clamp = (number, least, most) => Math.min(Math.max(number, least), most);

/** @param {number} number */
export const withCommas = (number) => number.toLocaleString("en", { maximumFractionDigits: 6 });

/** @type {(number: number, noun: string) => string} */
export const counted = (number, noun) => `${withCommas(number)} ${noun}${number === 1 ? "" : "s"}`;

/** @param {number} number */
export const hex = (number) => number.toString(16).padStart(8, "0");

/**
 * In the unit that suits `scale`, and with at most so many digits.
 * @type {(ns: number, scale?: number, digits?: number) => string}
 */
export function duration(ns, scale = ns, digits = 15) {
  const [unit, size] = scale >= 1e9 ? ["s", 1e9] : scale >= 1e6 ? ["ms", 1e6] : ["µs", 1e3];
  return `${withCommas(Number((ns / size).toPrecision(digits)))} ${unit}`;
}

/**
 * The first place in a rising array whose value is `value` or more.
 * @type {(array: ArrayLike<number>, value: number) => number}
 */
export function firstFrom(array, value) {
  let low = 0,
    high = array.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (array[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
