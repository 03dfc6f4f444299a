// The buttons and keys of stepper.html, which move through the steps of one run or of two.

import { bindControls, byId } from "./dom.js";
import { clamp, counted } from "./units.js";

/** @import { Run } from "./run.js" */

/**
 * What has happened up to a step, which gives away nothing that comes after it.
 * @type {(run: Run, at: number) => string}
 */
export function countsSoFar(run, at) {
  const past = run.steps.slice(0, at + 1);
  const pageOuts = past.reduce((sum, step) => sum + step.page_outs, 0);
  return `${counted(past.filter((step) => step.fault).length, "fault")}, ${counted(pageOuts, "page-out")}`;
}

/**
 * Whether the last reference has been made, so that the totals may be shown.
 * @type {(run: Run, at: number) => boolean}
 */
export const isOver = (run, at) => run.steps[at].number === run.references;

export class Stepper {
  /** @type {Run[]} */
  runs = [];
  at = 0;

  /** @param {(at: number) => void} draw */
  constructor(draw) {
    this.draw = draw;
    bindControls({
      first: () => this.show(0),
      back: () => this.show(this.at - 1),
      next: () => this.show(this.at + 1),
      last: () => this.show(Infinity),
      "back-fault": () => this.showFault(-1),
      "next-fault": () => this.showFault(1),
    });
  }

  /** @param {number} index */
  show(index) {
    const [run, other] = this.runs;
    const last = run.steps.length - 1;
    this.at = clamp(index, 0, last);
    byId("position").textContent =
      `Step ${run.steps[this.at].number} of ${run.references}${other ? "" : `: ${countsSoFar(run, this.at)}`}`;
    for (const id of ["first", "back"]) byId(id).toggleAttribute("disabled", this.at === 0);
    for (const id of ["last", "next"]) byId(id).toggleAttribute("disabled", this.at === last);
    this.draw(this.at);
  }

  /** @param {number} direction */
  showFault(direction) {
    for (let index = this.at + direction; this.runs[0].steps[index]; index += direction) {
      if (this.runs.some((run) => run.steps[index].fault)) {
        this.show(index);
        return;
      }
    }
  }
}
