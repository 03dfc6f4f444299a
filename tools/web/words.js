// The lines above and below the table, as tools/launcher/output/table.py words them.
// tests/test_web.py holds the two to each other.

import { settingOf } from "./report/run.js";
import { counted } from "./report/units.js";

/**
 * @import { Run } from "./report/run.js"
 * @import { Setup } from "./setup.js"
 */

const THREE_FIGURES = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 3,
  roundingMode: "halfEven",
});

/**
 * Python rounds the exact value, so all its digits are given.
 * @param {number} number
 */
const threeFigures = (number) =>
  THREE_FIGURES.format(/** @type {`${number}`} */ (number.toPrecision(70)));

/** @param {number} nanoseconds */
function duration(nanoseconds) {
  for (const [unit, size] of Object.entries({ s: 1e9, ms: 1e6, µs: 1e3 })) {
    if (nanoseconds >= 0.9995 * size) return `${threeFigures(nanoseconds / size)} ${unit}`;
  }
  return `${threeFigures(nanoseconds)} ns`;
}

/**
 * An option that is a number is always shown.
 * @param {Setup} setup
 */
export function title({ policy, frames, changed }) {
  const options = policy.settings
    .filter(
      ({ name, group, words, most, value }) =>
        value !== null && (changed.includes(name) || (group === "policy" && !words && most > 1)),
    )
    .map(({ name, value }) => `${name}=${value}`);
  const shown = options.length ? ` (${options.join(", ")})` : "";
  return `${policy.name}${shown} with ${counted(frames, "frame")}, on the kernel and its MMU`;
}

/** @param {Run} run */
export function subtitle({ reading: { description, pages, ticksMarked, tickEvery }, usesTicks }) {
  const text = `Input: ${description}; ${counted(pages, "distinct page")}`;
  const ticks = [];
  if (ticksMarked) ticks.push(`${counted(ticksMarked, "tick")} marked`);
  if (tickEvery) ticks.push(`a tick every ${counted(tickEvery, "reference")} (--tick)`);
  return usesTicks ? `${text}; ${ticks.join(", and ") || "no ticks (--tick)"}` : text;
}

/** @param {Run} run */
export function totals({ counts, policy }) {
  const { references, faults, replacements, page_outs: pageOuts, soft_faults: softFaults } = counts;
  const hits = references - faults;
  const memory = Number(settingOf(policy, "memory-ns")?.value);
  const disk = 1000 * Number(settingOf(policy, "disk-us")?.value);
  const access = (hits * memory + (faults + pageOuts) * disk) / references;
  const work = [
    counted(hits, "hit"),
    counted(replacements, "replacement"),
    counted(pageOuts, "page-out"),
  ];
  if (softFaults) work.push(counted(softFaults, "soft fault"));
  return [
    `${counted(faults, "fault")} in ${counted(references, "reference")}: a fault rate of ${threeFigures(100 * (faults / references))}%`,
    work.join(", "),
    `Effective access time ${duration(access)} (memory ${duration(memory)}, disk ${duration(disk)})`,
  ];
}
