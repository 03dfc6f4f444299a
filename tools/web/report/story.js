// What happened at a step, in words. The reason for a victim is the policy's own.

import { entryOf, frameOf, translation, valueText } from "./run.js";
import { counted } from "./units.js";

/** @import { Frame, Policy, Run, Step } from "./run.js" */

/** @param {Step} step */
export const referenceName = (step) => `${step.write ? "Write" : "Read"} page ${step.page}`;

/** @param {Step} step */
export function headline(step) {
  if (step.kind === "tick") return "The timer ticks.";
  if (step.kind === "free") return `The program frees page ${step.page}.`;
  if (step.kind === "reference")
    return `${referenceName(step)}: ${step.fault ? "a page fault" : "a hit"}.`;
  return step.frames.size
    ? `Memory starts with ${counted(step.frames.size, "page")}.`
    : "No page is in memory yet.";
}

/** @type {(policy: Policy, step: Step, victim: Frame) => string} */
function reason(policy, step, victim) {
  const value = policy.value_name
    ? `, ${policy.value_name} ${valueText(policy, victim.value)}`
    : "";
  const facts = `R=${victim.r}, M=${victim.m}${value}`;
  return `Page ${step.page} replaced page ${victim.page} (${facts}), because ${victim.note}.`;
}

/** @type {(victim: Frame, slot: number) => string} */
function fate({ page, m }, slot) {
  if (m) return `Page ${page} was dirty, so it was written to swap slot ${slot}.`;
  if (slot) return `Page ${page} needs no write: swap slot ${slot} already has it.`;
  return `Page ${page} needs no write: it holds only zeros, and is dropped.`;
}

/** @type {(run: Run, step: Step, before: Step) => string[]} */
function referenceStory(run, step, before) {
  const { page, victim } = step;
  const frame = `frame ${run.frameNames[frameOf(step, page)]}`;
  if (!step.fault) return [`Page ${page} is already in ${frame}.`];

  const lines = victim
    ? [reason(run.policy, step, victim), fate(victim, entryOf(step, victim.page).slot)]
    : [];
  const early = step.pageOuts - (victim?.m ?? 0);
  if (early > 0)
    lines.push(`The policy also had ${counted(early, "dirty page")} written to the disk.`);

  const { slot } = entryOf(before, page);
  const origin = slot ? `read from swap slot ${slot} into` : "filled with zeros in";
  return [...lines, `Page ${page} is ${origin} ${frame}${victim ? "" : ", which was free"}.`];
}

/** @type {(run: Run, step: Step, before: Step) => string[]} */
function tickStory({ policy, usesTicks }, step, before) {
  if (!usesTicks) return [`The policy ${policy.name} does not use ticks.`];

  /** @type {(what: string, changed: (now: Frame, then: Frame) => boolean) => string[]} */
  function sentence(what, changed) {
    const frames = [...step.frames].filter(([number, now]) =>
      changed(now, before.frames.get(number) ?? now),
    );
    return frames.length ? [`The policy ${what} of ${counted(frames.length, "page")}.`] : [];
  }
  return [
    ...sentence(
      `changed the ${policy.value_name ?? "counter"}`,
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
  if (step.kind === "start") return ["Press Next, or the right arrow key."];
  if (step.kind === "tick") return tickStory(run, step, run.steps[at - 1]);
  if (step.kind !== "reference") return [];

  const lines = referenceStory(run, step, run.steps[at - 1]);
  if (!run.reading.pageSize) return lines;
  const { virtual, offset, physical } = translation(run, step);
  return [
    ...lines,
    `The input's address ${virtual} has offset ${offset}, so its physical address is ${physical}.`,
  ];
}
