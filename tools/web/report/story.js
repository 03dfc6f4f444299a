// What happened at a step, in words. The reason for a victim is that of --explain.

import { entryOf, frameOf, heldIn } from "./run.js";
import { counted } from "./units.js";

/** @import { Held, Run, Step } from "./run.js" */

/** @param {Step} step */
export const referenceName = (step) => `${step.write ? "Write" : "Read"} page ${step.page}`;

/** @param {Step} step */
export function headline(step) {
  if (step.kind === "tick") return "The timer ticks.";
  if (step.kind === "free") return `The program frees page ${step.page}.`;
  if (step.kind === "reference")
    return `${referenceName(step)}: ${step.fault ? "a page fault" : step.tlb?.hit === false ? "a TLB miss, but no fault" : "a hit"}.`;
  return step.frames.length
    ? `Memory starts with ${counted(step.frames.length, "page")}.`
    : "No page is in memory yet.";
}

/** @type {(victim: Held, slot: number) => string} */
function fate({ page, m }, slot) {
  if (m) return `Page ${page} was dirty, so it was written to swap slot ${slot}.`;
  if (slot) return `Page ${page} needs no write: swap slot ${slot} already has it.`;
  return `Page ${page} needs no write: it holds only zeros, and is dropped.`;
}

/** @type {(run: Run, step: Step, before: Step) => string[]} */
function referenceStory(run, step, before) {
  const { page, victim } = step;
  const frame = frameOf(run, step, page);
  if (!step.fault) return [`Page ${page} is already in ${frame}.`];

  const lines = victim ? [step.reason ?? "", fate(victim, entryOf(step, victim.page).slot)] : [];
  const early = step.page_outs - (victim?.m ?? 0);
  if (early > 0)
    lines.push(`The policy also had ${counted(early, "dirty page")} written to the disk.`);

  const { slot } = entryOf(before, page);
  const origin = slot ? `read from swap slot ${slot} into` : "filled with zeros in";
  return [...lines, `Page ${page} is ${origin} ${frame}${victim ? "" : ", which was free"}.`];
}

/** @type {(run: Run, step: Step, before: Step) => string[]} */
function tickStory(run, step, before) {
  if (!run.uses_ticks) return [`The policy ${run.policy} does not use ticks.`];

  /** @type {(what: string, changed: (now: Held, then: Held) => boolean) => string[]} */
  function sentence(what, changed) {
    const frames = step.frames.filter((now) => changed(now, heldIn(before, now.frame) ?? now));
    return frames.length ? [`The policy ${what} of ${counted(frames.length, "page")}.`] : [];
  }
  return [
    ...sentence(
      `changed the ${run.value_name || "counter"}`,
      (now, then) => now.value !== then.value,
    ),
    ...sentence("cleared the R bit", (now, then) => now.r < then.r),
  ];
}

/**
 * The sentences under the headline of steps[at].
 * @type {(run: Run, at: number) => string[]}
 */
export function story(run, at) {
  const step = run.steps[at];
  if (at === 0) return ["Press Next, or the right arrow key."];
  if (step.kind === "tick") return tickStory(run, step, run.steps[at - 1]);
  if (step.kind !== "reference") return [];

  const { finding = "", losses = "" } = step.tlb ?? {};
  const lines = [finding, ...referenceStory(run, step, run.steps[at - 1]), losses].filter(Boolean);
  if (!step.address) return lines;
  const { virtual, offset, physical } = step.address;
  return [
    ...lines,
    `The address ${virtual} has offset ${offset}, so its physical address is ${physical}.`,
  ];
}
