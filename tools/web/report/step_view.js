// One run at one step: its story, its state and the MMU's walk, in the template of stepper.html.

import { byId, setLines } from "./dom.js";
import { drawState, isHidden, stateTables } from "./state.js";
import { headline, story } from "./story.js";
import { walk } from "./walk.js";

/**
 * @import { Run } from "./run.js"
 * @import { Masks } from "./state.js"
 */

const LEAST_TYPE_PIXELS = 11;

/**
 * Adds a copy of a template to `holder`. Each id in it gets the prefix, so that two copies can
 * share a page. Returns the function that finds a part by its id in the template.
 * @type {(template: string, holder: HTMLElement, prefix: string) => (id: string) => HTMLElement}
 */
export function addCopy(template, holder, prefix) {
  const copy = document.importNode(
    /** @type {HTMLTemplateElement} */ (byId(template)).content,
    true,
  );
  const parts = new Map([...copy.querySelectorAll("[id]")].map((part) => [part.id, part]));
  for (const part of parts.values()) part.id = prefix + part.id;
  holder.append(copy);
  return (id) => /** @type {HTMLElement} */ (parts.get(id));
}

export class StepView {
  /**
   * @param {HTMLElement} holder
   * @param {Run} run
   * @param {Masks} masks
   * @param {string} prefix
   */
  constructor(holder, run, masks, prefix = "") {
    this.run = run;
    this.masks = masks;
    this.tables = stateTables(run, masks);
    this.part = addCopy("step-view", holder, prefix);
    this.fittedTo = 0;
    this.part("tlb-panel").hidden = !run.steps[0].tlb;
    this.part("age-key").hidden = run.tlb_replace === "random";
    this.part("soft-key").hidden = !run.soft_bits;
    this.part("hidden-key").hidden = !run.steps.some((step) =>
      step.entries.some(({ pte }) => isHidden(pte, masks)),
    );
  }

  /** @param {number} at */
  show(at) {
    const { run, part } = this;
    const step = run.steps[at];
    part("headline").textContent = headline(step);
    setLines(part("story"), "p", story(run, at));
    for (const table of this.tables)
      drawState(part(table.id), table, step, run.steps[Math.max(at - 1, 0)]);
    part("swap-key").hidden = step.entries.some(({ slot }) => slot);
    part("walk").replaceChildren(...walk(run, at, this.masks));
    this.fitPanels();
  }

  /** The type only shrinks, until the window changes, so that it does not jump between steps. */
  fitPanels() {
    const panels = this.part("panels");
    if (this.fittedTo !== innerWidth) panels.style.fontSize = "";
    this.fittedTo = innerWidth;

    let size = Number.parseFloat(getComputedStyle(panels).fontSize);
    while (panels.scrollWidth > panels.clientWidth && size > LEAST_TYPE_PIXELS) {
      panels.style.fontSize = `${--size}px`;
    }
  }
}
