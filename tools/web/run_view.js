// One policy's part of an answer: its table, its totals, and the step that is shown.

import { contents } from "./contents.js";
import { setLines } from "./report/dom.js";
import { addCopy, StepView } from "./report/step_view.js";
import { countsSoFar, isOver } from "./report/stepper.js";
import { withCommas } from "./report/units.js";
import { drawTable } from "./table.js";
import { subtitle, title, totals } from "./words.js";

/**
 * @import { Run } from "./report/run.js"
 * @import { Setup } from "./setup.js"
 */

export class RunView {
  /**
   * @param {HTMLElement} holder
   * @param {Setup} setup
   * @param {Run} run
   * @param {string} prefix  of its parts' ids
   */
  constructor(holder, setup, run, prefix) {
    this.run = run;
    this.part = addCopy("run-view", holder, prefix);
    this.part("title").textContent = title(setup);
    this.part("subtitle").textContent = subtitle(run);
    this.step = run.steps[1] && new StepView(this.part("view"), run, contents.masks, prefix);
    if (this.step) return;

    const { references, pages } = contents.stepped;
    this.part("legend").textContent =
      `Only the totals are shown, because the input has more than ${withCommas(references)} references or ticks, or more than ${pages} pages.`;
    this.showTotals(0);
  }

  /** @param {number} at */
  showTotals(at) {
    const [first, ...rest] =
      !this.step || isOver(this.run, at)
        ? totals(this.run)
        : ["", `So far: ${countsSoFar(this.run, at)}.`, "The totals come at the last step."];
    this.part("totals").textContent = first;
    setLines(this.part("more-totals"), "p", rest);
  }

  /**
   * @param {number} at  the latest step that may be seen
   * @param {number} current  the step to mark
   * @param {boolean} explain
   */
  show(at, current, explain) {
    this.part("legend").textContent = drawTable(this.part("table"), this.run, {
      at,
      current,
      explain,
    });
    this.showTotals(at);
    this.step?.show(at);
  }
}
