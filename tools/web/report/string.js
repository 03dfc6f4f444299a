// The report of a short string: a strip of its references, above one step.

import { byId, element, pageData, reveal } from "./dom.js";
import { showHeading, showTotals } from "./page.js";
import { asShown } from "./run.js";
import { StepView } from "./step_view.js";
import { isOver, Stepper } from "./stepper.js";

/**
 * @import { Report } from "./page.js"
 * @import { Run, Step } from "./run.js"
 * @import { Masks } from "./state.js"
 */

/** @type {Report & {states: Run, masks: Masks}} */
const data = pageData();
const shownRun = asShown(data.states);
const view = new StepView(byId("view"), shownRun, data.masks);
const stepper = new Stepper((at) => {
  drawStrip(at);
  view.show(at);
  showTotals(isOver(shownRun, at) ? data.totals : []);
});

/** @type {(step: Step, index: number) => HTMLElement} */
function stripButton(step, index) {
  const label = step.kind === "tick" ? "|" : step.page + (step.write ? "w" : "");
  const outcome =
    step.kind !== "reference"
      ? step.kind
      : step.fault
        ? "fault"
        : step.tlb?.hit === false
          ? "miss"
          : "hit";
  const button = element("button", outcome, label, element("small", "", outcome));
  button.tabIndex = -1;
  button.addEventListener("click", () => stepper.show(index + 1));
  return button;
}

const buttons = shownRun.steps.slice(1).map(stripButton);

/** @param {number} at */
function drawStrip(at) {
  buttons.forEach((button, index) => {
    button.classList.toggle("future", index >= at);
    if (index === at - 1) button.setAttribute("aria-current", "step");
    else button.removeAttribute("aria-current");
  });
  reveal(buttons[Math.max(at - 1, 0)], byId("strip"));
}

// FILE.html#7 opens at the seventh reference.
function showLinked() {
  stepper.show(shownRun.steps.findIndex((step) => step.number === Number(location.hash.slice(1))));
}

showHeading(data);
stepper.runs = [shownRun];
byId("strip").append(...buttons);
addEventListener("resize", () => view.fitPanels());
addEventListener("hashchange", showLinked);
showLinked();
document.body.dataset.ready = "yes";
